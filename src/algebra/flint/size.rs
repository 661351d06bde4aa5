//! Limits on what one operation may build.
//!
//! GMP and FLINT end the process when a number outgrows their types or an allocation fails. So an operation whose
//! result can be far larger than its operands asks here first, and the computation ends with a reason instead.

use crate::budget::{self, Stop};

/// Room for a product of four of the largest constants. Multiplying up to this size takes seconds.
const NUMBER_BITS: u64 = 1 << 28;
/// One GiB, so that FLINT's working space still fits an ordinary machine.
const VECTOR_BITS: u64 = 1 << 33;
/// A product by Fourier transform holds its packed operands and their transforms: about this many times its result.
const WORKING_SPACE: u64 = 8;
/// Eight MiB. A smaller product fits the margin that `budget` keeps, and is not worth asking the system about.
pub const MODEST_BITS: u64 = 1 << 26;

/// Ends the computation unless a number, or a precision, of this many bits is allowed.
///
/// Outside a computation there is none to end. There a number is a numeral being read, about as long as its text.
#[inline]
pub fn check_number(bits: u64) {
    if bits > NUMBER_BITS && budget::may_give_up() {
        number_too_large();
    }
}

#[cold]
pub fn number_too_large() -> ! {
    budget::stop(Stop::Incomplete("a number exceeds 2^28 bits"))
}

/// Whether `length` entries of `bits` each are allowed.
#[inline]
pub fn vector_fits(length: u64, bits: u64) -> bool {
    length.saturating_mul(bits) <= VECTOR_BITS
}

/// Ends the computation unless `length` coefficients or terms of `bits` each are allowed.
#[inline]
pub fn check_vector(length: u64, bits: u64) {
    if !vector_fits(length, bits) {
        budget::stop(Stop::Incomplete("a polynomial exceeds 2^30 bytes"));
    }
}

/// As [`check_vector`], for a product that FLINT computes in one step, during which nobody watches the memory.
pub fn check_product(length: u64, bits: u64) {
    check_vector(length, bits);
    if length * bits > MODEST_BITS && !budget::has_room_for((length * bits / 8 * WORKING_SPACE) as usize) {
        budget::stop(Stop::Incomplete("a product needs more memory than is left"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_number_ends_a_computation_but_not_the_reading_of_a_numeral() {
        let computes = |bits: u64| budget::within(budget::MILLISECOND, || check_number(bits)).is_some();
        assert!(computes(NUMBER_BITS) && !computes(NUMBER_BITS + 1));
        assert!(std::panic::catch_unwind(|| check_number(NUMBER_BITS + 1)).is_ok());
    }
}
