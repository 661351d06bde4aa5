//! What the engines share: projection operators, lifting, single cells and solution formulas.

pub mod decomposition;
mod line;
mod projection;
pub mod regions;
pub mod samples;
pub mod single_cell;
pub mod solution;
mod stack;

pub use line::{Cut, Side, Subset};
pub use projection::{Level, Operator, Projection, basis, project_once};
pub use stack::{Base, Stack, Unsound};

#[cfg(test)]
mod tests;
