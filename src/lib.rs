//! cadsolve decides formulas of nonlinear real arithmetic exactly, and eliminates their quantifiers.

#![deny(unsafe_code)]

mod algebra;
mod budget;
mod cad;
mod cli;
mod engine;
mod formula;
mod order;
mod preprocess;
mod script;
mod strategy;
mod syntax;

/// The entry point of the `cadsolve` binary; not part of the API.
#[doc(hidden)]
pub use cli::run as run_command_line;
