//! Exact arithmetic: signs, polynomials, intervals, and points with real algebraic coordinates.

mod chain;
mod enclosure;
mod interval;
mod point;
mod poly;
mod signs;
#[cfg(test)]
mod tests;

pub use chain::{discriminant, resultant};
pub use dashu_int::IBig as Int;
pub use dashu_ratio::RBig as Rational;
pub use interval::{End, Interval};
pub use point::{Number, Point};
pub use poly::{Fraction, Poly, Var};
pub use signs::{Sign, Signs};

use crate::Result;
use dashu_int::ops::BitTest;

/// No product or power may need more than 128 MB. The fuzzer has small limits, so that slow means stuck.
const MOST_BITS: usize = if cfg!(fuzzing) { 1 << 16 } else { 1 << 30 };

fn ensure_size(bits: usize) -> Result<()> {
    ensure!(bits <= MOST_BITS, "a number or polynomial is too large");
    Ok(())
}

fn power(base: &Int, exponent: u32) -> Result<Int> {
    ensure_size(base.bit_len().saturating_mul(exponent as usize))?;
    Ok(base.pow(exponent as usize))
}

pub fn denominator(value: &Rational) -> Int {
    value.denominator().clone().into()
}
