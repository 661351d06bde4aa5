//! The kernel against oracles that share no code with it: they compute in num-bigint, by other methods.

mod kinds;
mod numbers;
mod resultants;
mod roots;

use super::{Int, Rat};
use crate::testing::cases;
use num_bigint::BigInt;
use num_rational::BigRational;

/// Coefficients from the constant term up; the last is not zero.
type Dense = Vec<BigInt>;

fn to_int(value: &BigInt) -> Int {
    let magnitude = Int::from_digits(&value.magnitude().to_string()).unwrap();
    if *value < BigInt::ZERO { -&magnitude } else { magnitude }
}

fn from_int(value: &Int) -> BigInt {
    value.to_string().parse().unwrap()
}

/// As it stands, so that a fraction not in lowest terms shows.
fn from_rat(value: &Rat) -> BigRational {
    BigRational::new_raw(from_int(value.numerator()), from_int(value.denominator()))
}
