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

/// Frees FLINT's thread-local caches when a worker ends. Any use of a large number passes through here first.
#[inline]
fn charge(ticks: u64) {
    static REGISTER: std::sync::Once = std::sync::Once::new();
    REGISTER.call_once(|| crate::budget::on_thread_exit(|| unsafe { flint3_sys::flint_cleanup() }));
    crate::budget::charge(ticks);
}

/// Ticks for a product of numbers with these many limbs: quadratic at first, then nearly linear.
fn product_cost(left: u64, right: u64) -> u64 {
    let (short, long) = (left.min(right), left.max(right));
    long * short.min(6 * short.isqrt()).min(400)
}
