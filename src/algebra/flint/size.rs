//! Limits on what one operation may build.
//!
//! GMP and FLINT end the process when a number outgrows their types or an allocation fails. So an operation whose
//! result can be far larger than its operands asks here first, and the computation ends with a reason instead.

use crate::budget::{self, Stop};

/// Room for a product of four of the largest constants. Multiplying up to this size takes seconds.
const NUMBER_BITS: u64 = 1 << 28;
/// One GiB. FLINT's working space is a few times its result, and must still fit an ordinary machine.
const VECTOR_BITS: u64 = 1 << 33;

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
