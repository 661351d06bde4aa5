//! Learned clauses that pass from one check to the next.
//!
//! They are written with formulas for literals, so any search can take them up. Each has the [`Age`] of the newest
//! conjunct that it was derived from, and so holds for as long as the conjuncts up to that age are asserted.

use super::{Age, Core};
use crate::formula::Formula;
use crate::formula::clauses::{Clauses, Literal};
use std::sync::{Arc, Mutex, MutexGuard};

/// A longer clause seldom propagates again, and each of its atoms must be watched or evaluated.
const LONGEST_KEPT: usize = 12;

#[derive(Clone)]
pub struct Lemma {
    pub literals: Vec<Formula>,
    pub age: Age,
}

/// What the searches on one formula start with, and what the one that ends leaves behind.
#[derive(Clone)]
pub struct Heritage(Arc<Contents>);

struct Contents {
    /// Of each conjunct of the formula, in order.
    ages: Vec<Age>,
    inherited: Vec<Lemma>,
    left: Mutex<Vec<Lemma>>,
}

/// A formula as clauses for a search.
pub struct Start {
    pub input: Clauses,
    /// Of each input clause.
    pub ages: Vec<Age>,
    /// Consequences of the input clauses, over their atoms and some more.
    pub lemmas: Vec<(Vec<Literal>, Age)>,
}

impl Start {
    /// `heritage` must have been made for this formula.
    pub fn of(formula: &Formula, heritage: Option<&Heritage>) -> Start {
        let Some(Heritage(contents)) = heritage else {
            let input = Clauses::of(formula);
            return Start { ages: vec![Age::VALID; input.clauses.len()], input, lemmas: Vec::new() };
        };
        let (input, encoded) = Clauses::with_lemmas(formula, contents.inherited.iter().map(|own| &own.literals[..]));
        assert_eq!(input.asserting.len(), contents.ages.len(), "the heritage is of another formula");
        // The other clauses define gates, and are true whatever is asserted.
        let mut ages = vec![Age::VALID; input.clauses.len()];
        for (&clause, &age) in input.asserting.iter().zip(&contents.ages) {
            ages[clause] = age;
        }
        let aged = encoded.into_iter().zip(&contents.inherited);
        Start { input, ages, lemmas: aged.filter_map(|(clause, lemma)| Some((clause?, lemma.age))).collect() }
    }
}

impl Heritage {
    pub fn new(ages: Vec<Age>, inherited: Vec<Lemma>) -> Heritage {
        Heritage(Arc::new(Contents { ages, inherited, left: Mutex::default() }))
    }

    fn left(&self) -> MutexGuard<'_, Vec<Lemma>> {
        self.0.left.lock().expect("nothing panics under the lock")
    }

    /// Keeps what a search has learned, as far as its atoms have a `meaning`.
    pub fn leave(&self, core: &Core, meaning: impl Fn(usize) -> Option<Formula>) {
        let mut meanings = rustc_hash::FxHashMap::default();
        let mut lemmas = Vec::new();
        for (clause, age) in core.learned().filter(|(clause, _)| clause.len() <= LONGEST_KEPT) {
            let mut written = |literal: &Literal| {
                let atom = meanings.entry(literal.atom()).or_insert_with(|| meaning(literal.atom())).clone()?;
                Some(atom.negate_if(!literal.is_positive()))
            };
            lemmas
                .extend(clause.iter().map(&mut written).collect::<Option<_>>().map(|literals| Lemma { literals, age }));
        }
        *self.left() = lemmas;
    }

    pub fn take_left(&self) -> Vec<Lemma> {
        std::mem::take(&mut self.left())
    }
}
