//! Intervals whose ends are integer multiples of `2^-precision`, rounded outwards. They need no greatest common
//! divisors, so signs at irrational points come far cheaper than from rational intervals.

use super::{Int, Poly, Rational, Sign, Var, denominator, ensure_size};
use crate::Result;
use dashu_int::ops::{BitTest, DivEuclid};
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Enclosure {
    low: Int,
    high: Int,
    precision: usize,
}

impl Enclosure {
    pub fn new(low: &Rational, high: &Rational, precision: usize) -> Enclosure {
        let floor = |value: &Rational| (value.numerator() << precision).div_euclid(denominator(value));
        Enclosure { low: floor(low), high: -floor(&-high), precision }
    }

    /// A shift to the right rounds down, also for negative numbers.
    fn times(&self, other: &Enclosure) -> Result<Enclosure> {
        ensure_size(self.low.bit_len().max(self.high.bit_len()) + other.low.bit_len().max(other.high.bit_len()))?;
        let mut corners =
            [&self.low * &other.low, &self.low * &other.high, &self.high * &other.low, &self.high * &other.high];
        corners.sort_unstable();
        let ([least, _, _, greatest], precision) = (corners, self.precision);
        Ok(Enclosure { low: least >> precision, high: -(-greatest >> precision), precision })
    }

    /// Needs a positive exponent.
    fn pow(&self, exponent: u32) -> Result<Enclosure> {
        match exponent {
            1 => Ok(self.clone()),
            _ if exponent % 2 == 1 => self.pow(exponent - 1)?.times(self),
            _ => self.times(self)?.pow(exponent / 2),
        }
    }

    /// The sign of the polynomial, if it is plainly the same and not zero throughout the box. The box must have each
    /// of its variables, at this precision.
    pub fn sign(poly: &Poly, ranges: &BTreeMap<Var, Enclosure>, precision: usize) -> Result<Option<Sign>> {
        let one = Enclosure::new(&Rational::ONE, &Rational::ONE, precision);
        let (mut low, mut high, mut powers) = (Int::ZERO, Int::ZERO, BTreeMap::new());
        for (monomial, coefficient) in poly.terms() {
            let mut product = one.clone();
            for power in monomial {
                if !powers.contains_key(power) {
                    _ = powers.insert(power, ranges[&power.0].pow(power.1)?);
                }
                product = product.times(&powers[power])?;
            }
            let ends = [coefficient * product.low, coefficient * product.high];
            low += (&ends[0]).min(&ends[1]);
            high += (&ends[0]).max(&ends[1]);
        }
        Ok(Some(Sign::of(&low)).filter(|&sign| sign != Sign::Zero && sign == Sign::of(&high)))
    }
}
