//! Hash-consed terms, formulas over polynomial atoms, and clauses.

pub mod analytic;
mod boolean;
pub mod circuit;
pub mod clauses;
pub mod closed;
pub mod data;
mod defined;
mod evaluate;
pub mod expand;
mod lower;
mod model;
pub mod purify;
mod quantifiers;
pub mod radicals;
mod rewrite;
pub mod root;
pub mod term;

pub use boolean::{Connective, Formula, Quantifier, View};
pub use evaluate::Evaluator;
pub use lower::{Lowered, OPEN_QUOTIENT, Purpose, lower};
pub use model::{Model, Value};
pub use quantifiers::Prenex;

#[cfg(test)]
pub mod arbitrary;
