//! Hash-consed terms, formulas over polynomial atoms, and clauses.

mod boolean;
pub mod circuit;
pub mod clauses;
mod evaluate;
mod lower;
mod quantifiers;
mod rewrite;
pub mod term;

pub use boolean::{Formula, Quantifier, View};
pub use evaluate::{Evaluator, Model, Value};
pub use lower::{Lowered, Purpose, lower};
pub use quantifiers::Prenex;

#[cfg(test)]
pub mod arbitrary;
