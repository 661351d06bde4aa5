#![doc = include_str!("../docs/library.md")]
#![deny(unsafe_code, missing_docs)]

mod algebra;
mod api;
mod budget;
mod cad;
mod cli;
mod engine;
mod formula;
mod order;
mod preprocess;
mod proof;
mod script;
mod strategy;
mod syntax;
#[cfg(test)]
mod testing;

/// The entry points of the targets in `fuzz/`; not part of the API.
#[cfg(fuzzing)]
pub mod fuzzing;

pub use api::{
    Answer, Bool, Cancel, Cell, Certificate, Limits, Model, Number, Optimum, Real, Script, ScriptError, Solutions,
    Solver, Unknown,
};

/// The entry points of the `cadsolve` program; not part of the API.
#[doc(hidden)]
pub use cli::{run as run_command_line, run_program};
