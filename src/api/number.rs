//! Exact values.

use crate::algebra::{self, Int, Rat};
use crate::syntax::notation::Notation;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use std::fmt;

/// A real algebraic number. Comparisons are exact, and it displays as an SMT-LIB value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(algebra::Real);

fn to_int(value: &BigInt) -> Int {
    let magnitude = Int::from_digits(&value.magnitude().to_string()).expect("it is written in digits");
    if value.sign() == Sign::Minus { -&magnitude } else { magnitude }
}

pub(super) fn to_rat(value: &BigRational) -> Rat {
    Rat::new(to_int(value.numer()), to_int(value.denom()))
}

fn from_int(value: &Int) -> BigInt {
    value.to_string().parse().expect("it is written in digits")
}

fn from_rat(value: &Rat) -> BigRational {
    BigRational::new_raw(from_int(value.numerator()), from_int(value.denominator()))
}

impl Number {
    pub(super) fn new(value: &algebra::Real) -> Number {
        Number(value.minimal())
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.0.as_rational().map(from_rat)
    }

    /// A nearby float.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }

    /// Its irreducible polynomial's coprime coefficients, from the constant term up to a positive last one.
    pub fn minimal_polynomial(&self) -> Vec<BigInt> {
        self.0.minimal_polynomial().iter().map(from_int).collect()
    }

    /// How many real roots of its minimal polynomial lie below it.
    pub fn root_index(&self) -> usize {
        self.0.root_index()
    }

    /// Rationals at or below and at or above it that agree in about this many leading bits.
    ///
    /// # Panics
    /// If more than 2^28 bits of an irrational number are asked for, where running out of memory would abort.
    pub fn bounds(&self, bits: u32) -> (BigRational, BigRational) {
        assert!(bits <= 1 << 28 || self.0.as_rational().is_some(), "bounds have at most 2^28 bits, not {bits}");
        let (low, high) = self.0.bounds(i64::from(bits.max(2)));
        (from_rat(&low), from_rat(&high))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&Notation::RootObject.number(&self.0))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
