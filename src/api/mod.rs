//! The public Rust API. Whatever is exported here can never change, so it is kept small.

mod expression;
mod limits;
mod number;
mod solver;
mod translate;

pub use expression::{Bool, Real};
pub use limits::{Cancel, Limits, Unknown};
pub use number::Number;
pub use solver::{Answer, Cell, Model, Solver};
