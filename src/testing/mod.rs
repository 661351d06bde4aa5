//! What the unit tests share: oracles that use none of the solver's algorithms, and a count of the cases judged.

pub mod claims;
mod dense;
pub mod fourier_motzkin;
pub mod plane;
pub mod sturm;
mod tally;

pub use tally::{Tally, cases, check};

use crate::algebra::{Poly, Rat, Var};
use num_bigint::BigInt;
use num_rational::BigRational;

pub fn x(index: u32) -> Poly {
    Poly::variable(Var(index))
}

/// Numbers reach the oracles as text, so that no conversion of ours is trusted.
fn integer(value: &impl ToString) -> BigInt {
    value.to_string().parse().expect("it is an integer")
}

pub fn fraction(value: &Rat) -> BigRational {
    BigRational::new(integer(value.numerator()), integer(value.denominator()))
}

mod tests;
