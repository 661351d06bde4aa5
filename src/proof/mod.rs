//! Certificates: what was derived and why, and its text. `docs/certificates.md` specifies the format.
//!
//! Engines add clauses over [`Fact`]s to a [`Log`], each with the [`Rule`] that makes it true. They give no hints for
//! propositional steps, and leave costly justifications for later. `trim` then works back from the contradiction, finds
//! the hints, and hands only the steps that were used to `write`, which alone knows the syntax.

mod boxes;
mod definitions;
mod fact;
mod identity;
mod log;
mod model;
mod trim;
mod write;

pub use boxes::Bounds;
pub use definitions::assume;
pub use fact::{Fact, IndexedRoot};
pub use identity::Summand;
pub use log::{Cell, Extent, Log, Rule};
pub use model::model;
pub use trim::refutation;
pub use write::{Origin, Symbols};
