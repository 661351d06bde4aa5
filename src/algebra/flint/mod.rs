//! A safe layer over FLINT.
//!
//! Every type owns the FLINT object inside it, which is initialised on construction and cleared on drop. That is
//! the whole safety argument for the calls here, unless a comment adds more. FLINT cannot be interrupted, so each
//! call is charged to the budget, in advance where it may run long.
//!
//! What FLINT returns is a claim. Beyond the basic arithmetic of numbers and balls, each is checked by a function named
//! `confirmed…`, which a test can hand a false one. A failed check panics, which ends a computation with `unknown`.

mod ball;
mod dense;
mod int;
mod modular;
mod multivariate;
mod nullspace;
mod rat;
mod residue;
mod residue_poly;
pub mod size;
mod univariate;

pub use ball::Ball;
pub use int::Int;
pub use modular::{Field, Remainders};
pub use multivariate::{Packed, Ring};
pub use nullspace::nullspace;
pub use rat::Rat;
pub use residue::Residue;
pub use residue_poly::ResiduePoly;
pub use univariate::Univariate;

/// Frees FLINT's caches when its thread ends.
struct ThreadCaches;

impl Drop for ThreadCaches {
    fn drop(&mut self) {
        unsafe { flint3_sys::flint_cleanup() }
    }
}

thread_local! {
    static THREAD_CACHES: ThreadCaches = const { ThreadCaches };
}

/// Thread-locals are dropped last in, first out, so one that holds numbers calls this when it is made.
#[inline]
pub fn register_thread() {
    _ = THREAD_CACHES.try_with(|_| {});
}

#[inline]
fn charge(ticks: u64) {
    register_thread();
    crate::budget::charge(ticks);
}

/// Charges an operation on numbers. A long one first waits for its turn and meets the limits; for the many short ones
/// the loops around them do that.
#[inline]
fn announce(ticks: u64) {
    charge(ticks);
    if ticks > 10 * crate::budget::MICROSECOND {
        crate::budget::tick(0);
    }
}

/// Ticks for a product of numbers with these many limbs: quadratic at first, then nearly linear.
fn product_cost(left: u64, right: u64) -> u64 {
    let (short, long) = (left.min(right), left.max(right));
    long * short.min(6 * short.isqrt()).min(400)
}

/// The ticks for a product, once its size is found to be allowed.
#[inline]
fn checked_product_cost(left: u64, right: u64) -> u64 {
    // A factor of one word adds little, and lets a numeral of any length be scaled.
    if left > 1 && right > 1 {
        size::check_number(64 * (left + right - 2));
    }
    product_cost(left, right)
}
