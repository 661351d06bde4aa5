//! Intervals with rational ends, each open or closed. Sums, products and powers give their exact ranges.

use super::{Int, Poly, Rational, Sign, Signs, Var, denominator, power};
use crate::Result;
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Extended {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

use Extended::{Finite, MinusInfinity, PlusInfinity};

impl Extended {
    fn sign(&self) -> Sign {
        self.cmp(&Finite(Rational::ZERO)).into()
    }

    fn infinite(sign: Sign) -> Extended {
        if sign == Sign::Negative { MinusInfinity } else { PlusInfinity }
    }
}

#[derive(Clone, Debug)]
pub struct End {
    place: Extended,
    is_closed: bool,
}

impl End {
    pub fn open(value: Rational) -> End {
        End { place: Finite(value), is_closed: false }
    }

    pub fn closed(value: Rational) -> End {
        End { place: Finite(value), is_closed: true }
    }

    fn is_closed_zero(&self) -> bool {
        self.is_closed && self.place.sign() == Sign::Zero
    }

    /// Needs two lower or two upper ends, so that opposite infinities do not meet.
    fn plus(&self, other: &End) -> End {
        let place = match (&self.place, &other.place) {
            (Finite(a), Finite(b)) => Finite(a + b),
            (Finite(_), infinite) | (infinite, _) => infinite.clone(),
        };
        End { place, is_closed: self.is_closed && other.is_closed }
    }

    /// Zero times infinity counts as zero: the other corners of the product supply what lies beyond.
    fn times(&self, other: &End) -> End {
        let place = match (&self.place, &other.place, self.place.sign() * other.place.sign()) {
            (_, _, Sign::Zero) => Finite(Rational::ZERO),
            (Finite(a), Finite(b), _) => Finite(a * b),
            (_, _, sign) => Extended::infinite(sign),
        };
        End { place, is_closed: self.is_closed && other.is_closed || self.is_closed_zero() || other.is_closed_zero() }
    }

    fn pow(&self, exponent: u32) -> Result<End> {
        let place = match &self.place {
            Finite(base) => {
                let (top, bottom) = (power(base.numerator(), exponent)?, power(&denominator(base), exponent)?);
                Finite(Rational::from_parts_signed(top, bottom))
            }
            infinite => Extended::infinite(infinite.sign().pow(exponent)),
        };
        Ok(End { place, is_closed: self.is_closed })
    }

    /// Orders lower ends: a closed one reaches further down than an open one at the same place.
    fn as_lower(a: &End, b: &End) -> Ordering {
        a.place.cmp(&b.place).then(b.is_closed.cmp(&a.is_closed))
    }

    fn as_upper(a: &End, b: &End) -> Ordering {
        a.place.cmp(&b.place).then(a.is_closed.cmp(&b.is_closed))
    }
}

#[derive(Clone, Debug)]
pub struct Interval {
    pub low: End,
    pub high: End,
}

impl Interval {
    pub const ALL: Interval = Interval {
        low: End { place: MinusInfinity, is_closed: false },
        high: End { place: PlusInfinity, is_closed: false },
    };

    pub fn point(value: Rational) -> Interval {
        Interval { low: End::closed(value.clone()), high: End::closed(value) }
    }

    pub fn raise(&mut self, low: End) {
        self.low = std::cmp::max_by(self.low.clone(), low, End::as_lower);
    }

    pub fn lower(&mut self, high: End) {
        self.high = std::cmp::min_by(self.high.clone(), high, End::as_upper);
    }

    pub fn is_empty(&self) -> bool {
        let is_closed = self.low.is_closed && self.high.is_closed;
        self.low.place > self.high.place || self.low.place == self.high.place && !is_closed
    }

    /// The signs of its members. Like the operations below, it needs an interval that is not empty.
    pub fn signs(&self) -> Signs {
        let (has_negative, has_positive) =
            (self.low.place.sign() == Sign::Negative, self.high.place.sign() == Sign::Positive);
        let has_zero = has_negative && has_positive || self.low.is_closed_zero() || self.high.is_closed_zero();
        let all = [(Sign::Negative, has_negative), (Sign::Zero, has_zero), (Sign::Positive, has_positive)];
        all.into_iter().filter_map(|(sign, is_reached)| is_reached.then_some(sign)).collect()
    }

    fn hull(first: End, others: impl IntoIterator<Item = End>) -> Interval {
        let mut hull = Interval { low: first.clone(), high: first };
        for end in others {
            hull.low = std::cmp::min_by(hull.low, end.clone(), End::as_lower);
            hull.high = std::cmp::max_by(hull.high, end, End::as_upper);
        }
        hull
    }

    fn times(&self, other: &Interval) -> Interval {
        let corners = [self.low.times(&other.high), self.high.times(&other.low), self.high.times(&other.high)];
        Interval::hull(self.low.times(&other.low), corners)
    }

    /// A power is monotone on either side of zero.
    fn pow(&self, exponent: u32) -> Result<Interval> {
        let zero = self.signs().contains(Sign::Zero).then(|| End::closed(Rational::ZERO));
        Ok(Interval::hull(self.low.pow(exponent)?, zero.into_iter().chain([self.high.pow(exponent)?])))
    }

    /// Holds every value of the polynomial on the box (Moore 1966, the inclusion property).
    pub fn of(poly: &Poly, range: impl Fn(Var) -> Interval) -> Result<Interval> {
        let mut sum = Interval::point(Rational::ZERO);
        for (monomial, coefficient) in poly.terms() {
            let mut term = Interval::point(Int::clone(coefficient).into());
            for &(var, exponent) in monomial {
                term = term.times(&range(var).pow(exponent)?);
            }
            sum = Interval { low: sum.low.plus(&term.low), high: sum.high.plus(&term.high) };
        }
        Ok(sum)
    }
}
