//! The public Rust API. Whatever is exported here can never change, so it is kept small.

mod certificate;
mod display;
mod expression;
mod limits;
mod model;
mod node;
mod number;
pub(crate) mod plot;
mod script;
mod solutions;
mod solver;
mod translate;

pub use certificate::Certificate;
pub use expression::{Bool, Real};
pub use limits::{Cancel, Limits, Unknown};
pub use model::Model;
pub use number::Number;
pub use script::{Script, ScriptError};
pub use solutions::{Optimum, Solutions};
pub use solver::{Answer, Cell, Solver};
