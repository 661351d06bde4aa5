//! Virtual substitution, depth first (Weispfenning 1997).
//!
//! A variable of degree two or less need only be tried at finitely many terms, each of which leaves a case without it.
//! An elimination would expand them all. A decision stops at the first case with a solution, and hands a case to
//! `mcsat` once its degrees are too high.

use super::{dynamic_mcsat, restored};
use crate::engine::Verdict;
use crate::engine::substitution::best_step;
use crate::formula::Formula;
use crate::preprocess::{Eliminated, Knowledge, simplify};
use crate::strategy::Settings;

pub fn substitution(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let disjuncts = formula.disjuncts();
    if disjuncts.len() != 1 {
        return first_solution(disjuncts.into_iter(), settings);
    }
    let Some((step, others)) = best_step(&formula.free_variables(), formula, &mut Knowledge::default()) else {
        return dynamic_mcsat(formula, settings);
    };
    let mut eliminated = Eliminated::default();
    eliminated.push(step.var, formula.clone());
    let verdict = first_solution(step.cases().map(|case| case & others.clone()), settings)?;
    Some(restored(verdict, &eliminated))
}

fn first_solution(cases: impl Iterator<Item = Formula>, settings: &Settings) -> Option<Verdict> {
    for case in cases {
        if let sat @ Verdict::Sat(_) = substitution(&simplify(&case), settings)? {
            return Some(sat);
        }
    }
    Some(Verdict::Unsat)
}
