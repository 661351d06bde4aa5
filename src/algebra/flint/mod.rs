//! A safe layer over FLINT.
//!
//! Every type owns the FLINT object inside it, which is initialised on construction and cleared on drop. That is
//! the whole safety argument for the calls here, unless a comment adds more. FLINT cannot be interrupted, so each
//! call is charged to the budget, in advance where it may run long.

mod ball;
mod int;
mod modular;
mod multivariate;
mod rat;
mod univariate;

pub use ball::Ball;
pub use int::Int;
pub use modular::{Field, Remainders};
pub use multivariate::{Packed, Ring};
pub use rat::Rat;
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

/// Ticks for a product of numbers with these many limbs: quadratic at first, then nearly linear.
fn product_cost(left: u64, right: u64) -> u64 {
    let (short, long) = (left.min(right), left.max(right));
    long * short.min(6 * short.isqrt()).min(400)
}
