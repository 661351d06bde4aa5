//! The checker as its users meet it: through `check` and the program. One binary, so that it is linked once.

mod cell;
mod corpus;
mod hostile;
mod models;
mod mutants;
mod program;
mod rules;
mod scripts;
mod support;
