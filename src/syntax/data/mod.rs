//! Values of Int, declared sorts, arrays and datatypes, as the terms of sort Real and Bool that they are made of.

mod callable;
mod datatypes;
mod operators;
mod show;
mod typed;
mod types;

pub use callable::{Callable, Origin};
pub use datatypes::{Member, Role};
pub use operators::Operation;
pub use show::Shower;
pub use typed::{Source, Typed};
pub use types::{Constructor, Datatype, Declared, Type};
