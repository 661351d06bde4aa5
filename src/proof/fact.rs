//! The literals of a certificate. They say what they mean, so engines need no common numbering.

use crate::algebra::{Poly, Sign, Signs, Var};
use crate::formula::Formula;
use std::sync::Arc;

/// A real root of a polynomial in `var`, as a function of the other variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IndexedRoot {
    pub poly: Poly,
    pub var: Var,
    /// The number of distinct real roots below it.
    pub index: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// It has no quantifier.
    Formula(Formula),
    /// That the root exists and its variable minus it has the sign; or the opposite.
    Root { comparison: Arc<(IndexedRoot, Sign)>, is_negated: bool },
}

impl Fact {
    pub fn sign(poly: &Poly, signs: Signs) -> Fact {
        Formula::atom(poly, signs).into()
    }

    pub fn root(root: IndexedRoot, side: Sign) -> Fact {
        Fact::Root { comparison: Arc::new((root, side)), is_negated: false }
    }

    pub fn is_negated(&self) -> bool {
        match self {
            Fact::Formula(formula) => formula.is_negated(),
            Fact::Root { is_negated, .. } => *is_negated,
        }
    }

    /// What the fact and its negation have in common: an atom with one sign, a conjunction, or a comparison with a root.
    pub(super) fn statement(&self) -> Fact {
        if self.is_negated() { !self.clone() } else { self.clone() }
    }

    pub fn as_atom(&self) -> Option<(&Poly, Signs)> {
        match self {
            Fact::Formula(formula) => formula.as_atom(),
            Fact::Root { .. } => None,
        }
    }
}

impl From<Formula> for Fact {
    fn from(formula: Formula) -> Fact {
        Fact::Formula(formula)
    }
}

impl std::ops::Not for Fact {
    type Output = Fact;
    fn not(self) -> Fact {
        match self {
            Fact::Formula(formula) => Fact::Formula(!formula),
            Fact::Root { comparison, is_negated } => Fact::Root { comparison, is_negated: !is_negated },
        }
    }
}
