//! The record of a refutation: clauses in the order in which they were found, each with its rule.

use super::{Fact, IndexedRoot, Summand};
use crate::algebra::{Poly, Var};
use crate::formula::Formula;
use std::sync::{Arc, Mutex, MutexGuard};

/// Why a clause holds. The *hypotheses* of a clause are the negations of its facts.
pub enum Rule {
    /// It is one assertion.
    Input,
    /// It is an axiom of one defined variable, or the congruence of two.
    Definition(Vec<Var>),
    /// Unit propagation refutes the hypotheses, over the earlier clauses and the meaning of conjunctions.
    Propagation,
    /// The summands add up to the zero polynomial, and yet the hypotheses keep their sum from being zero.
    Identity(Vec<Summand>),
    /// The hypotheses compare one polynomial with numbers, and contradict each other.
    Comparison,
    /// The polynomial cannot have its assumed sign within the assumed bounds of its variables.
    Interval(Poly),
    Cell(Box<Cell>),
    /// The hypotheses and the steps of this log propagate to a contradiction.
    Refutation(Log),
    /// Called only if the clause is used in the end, as few are.
    Later(Box<dyn FnOnce() -> Rule + Send>),
    /// The conjunction implies its part at this position.
    Part(Formula, usize),
    /// All parts of the conjunction imply it.
    Whole(Formula),
}

/// The hypotheses confine the other variables to a cell, over which they leave `last` no value.
pub struct Cell {
    pub last: Var,
    /// The first assigned variable first.
    pub levels: Vec<(Var, Extent)>,
    /// The irreducible polynomials that are invariant on the cell.
    pub members: Vec<Poly>,
    /// The factors of each reducible polynomial that the projection met.
    pub products: Vec<Vec<(Poly, u32)>>,
    /// A hypothesis to whose roots `last` is confined.
    pub equation: Option<Poly>,
}

pub enum Extent {
    Section(IndexedRoot),
    /// The lower and the upper bound; `None` is infinite.
    Sector([Option<IndexedRoot>; 2]),
}

impl Rule {
    /// The hypotheses in this variable have no other, and leave it no value.
    pub fn univariate(var: Var) -> Rule {
        let (levels, members, products) = Default::default();
        Rule::Cell(Box::new(Cell { last: var, levels, members, products, equation: None }))
    }

    pub fn later(justify: impl FnOnce() -> Rule + Send + 'static) -> Rule {
        Rule::Later(Box::new(justify))
    }
}

pub(super) struct Step {
    pub clause: Vec<Fact>,
    pub rule: Rule,
}

/// Clones share one record, so searches that pass clauses to each other can run on several threads.
#[derive(Clone, Default)]
pub struct Log(Arc<Mutex<Vec<Step>>>);

impl Log {
    pub fn add(&self, clause: impl IntoIterator<Item = impl Into<Fact>>, rule: Rule) {
        let clause = clause.into_iter().map(Into::into).collect();
        self.steps().push(Step { clause, rule });
    }

    pub(super) fn take(&self) -> Vec<Step> {
        std::mem::take(&mut self.steps())
    }

    fn steps(&self) -> MutexGuard<'_, Vec<Step>> {
        self.0.lock().expect("nothing panics under the lock")
    }
}

impl std::fmt::Debug for Log {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} logged clauses", self.steps().len())
    }
}
