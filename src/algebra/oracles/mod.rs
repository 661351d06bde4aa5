//! The kernel against oracles that share no code with it: they compute in num-bigint, by other methods.

mod kinds;
mod numbers;
mod resultants;
mod roots;
mod sturm;

use super::{Int, Rat};
use num_bigint::BigInt;
use num_rational::BigRational;

/// Coefficients from the constant term up; the last is not zero.
type Dense = Vec<BigInt>;

/// The environment variable `CADSOLVE_CASES` multiplies the number of cases, for a long run.
fn cases(quick: u64) -> u64 {
    quick * std::env::var("CADSOLVE_CASES").map_or(1, |factor| factor.parse().unwrap())
}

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
