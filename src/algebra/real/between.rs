//! Simple rationals: between two numbers, and near a float.

use super::Real;
use crate::algebra::approx::Approx;
use crate::algebra::{Int, Rat, Sign};
use crate::budget::{self, work};

impl Rat {
    /// The simplest fraction within the error of `approx`, if its denominator is at most `largest_denominator`.
    pub(super) fn recognize(approx: Approx, largest_denominator: i64) -> Option<Rat> {
        Rat::roughly_between(approx.low(), approx.high())
            .filter(|guess| *guess.denominator() <= largest_denominator.into())
    }

    /// A simple fraction between two floats, by continued fractions. Rounding may put it just outside.
    pub fn roughly_between(mut low: f64, mut high: f64) -> Option<Rat> {
        if high < 0.0 {
            return Rat::roughly_between(-high, -low).map(|mirrored| -&mirrored);
        }
        if low < 0.0 {
            return Some(Rat::ZERO);
        }
        let (mut current, mut previous) = ((1i64, 0i64), (0i64, 1i64));
        while low < 1e15 {
            let is_last = low.floor() + 1.0 < high;
            let digit = low.floor() as i64 + i64::from(is_last);
            let next = |current: i64, previous: i64| current.checked_mul(digit)?.checked_add(previous);
            (current, previous) = ((next(current.0, previous.0)?, next(current.1, previous.1)?), current);
            if is_last {
                return Some(Rat::new(current.0.into(), current.1.into()));
            }
            (low, high) = (1.0 / (high - digit as f64), 1.0 / (low - digit as f64));
        }
        None
    }
}

impl Real {
    /// A simple rational strictly between the bounds, where `None` is infinite. Needs `low < high`.
    pub fn between(low: Option<&Real>, high: Option<&Real>) -> Real {
        budget::tick(work::SAMPLE_BETWEEN);
        let is_inside = |value: &Real| low.is_none_or(|low| low < value) && high.is_none_or(|high| value < high);
        if is_inside(&Real::ZERO) {
            return Real::ZERO;
        }
        let (inner_low, inner_high) =
            (low.map_or(f64::MIN, |low| low.approx.high()), high.map_or(f64::MAX, |high| high.approx.low()));
        // The margin keeps a bound that is itself a simple fraction from being guessed.
        let margin = (inner_high.abs().min(inner_low.abs()) * 1e-13).max(1e-140);
        if inner_low + margin < inner_high - margin
            && let Some(guess) =
                Rat::roughly_between(inner_low + margin, inner_high - margin).map(Real::from).filter(is_inside)
        {
            return guess;
        }
        match (low, high) {
            (Some(low), Some(high)) => Real::between_close(low, high).into(),
            (Some(low), None) => Rat::from(low.bounds(64).1.floor() + Int::ONE).into(),
            (None, high) => Rat::from(high.map_or(Int::ZERO, |high| high.bounds(64).0.floor() - Int::ONE)).into(),
        }
    }

    fn between_close(low: &Real, high: &Real) -> Rat {
        let mut precision = 64;
        loop {
            budget::tick(precision as u64);
            let (start, end) = (low.bounds(precision).1, high.bounds(precision).0);
            let margin = (&end - &start) / Rat::from(16);
            if margin.sign() == Sign::Positive {
                return Rat::simplest_between(&(start + &margin), &(end - margin));
            }
            precision *= 2;
        }
    }
}
