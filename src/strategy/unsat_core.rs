//! Small unsatisfiable cores, by deleting assertions in shrinking chunks.

use super::Settings;
use super::check::decide;
use crate::budget::{self, MILLISECOND};
use crate::engine::Verdict;
use crate::formula::term::{Term, Terms};
use crate::formula::{Formula, Purpose, lower};

/// All trials together may take this many times as long as one.
const TRIALS: u64 = 30;

/// The indices of some `candidates` that are unsatisfiable together with `fixed`, given that all of them are.
/// Each deletion is proved by a check of its own, so no preprocessing can invalidate the core.
pub fn unsat_core(
    terms: &Terms,
    fixed: &[Term],
    candidates: &[Term],
    first_ticks: u64,
    settings: &Settings,
) -> Vec<usize> {
    let lowered = lower(terms, &[candidates, fixed].concat(), Purpose::Satisfiability);
    let (optional, required) = lowered.formulas.split_at(candidates.len());
    let allowance = 2 * first_ticks + 20 * MILLISECOND;
    let end = budget::spent() + TRIALS * allowance;
    let is_unsat = |kept: &[usize]| {
        let formula = Formula::and(kept.iter().map(|&index| optional[index].clone()).chain(required.iter().cloned()));
        matches!(budget::within(allowance, || decide(&lowered, formula, settings)), Some(Verdict::Unsat))
    };
    let (mut core, mut chunk): (Vec<usize>, usize) = ((0..candidates.len()).collect(), candidates.len());
    while chunk > 0 {
        let mut start = 0;
        while start < core.len() && budget::spent() < end {
            let rest = [&core[..start], &core[(start + chunk).min(core.len())..]].concat();
            if is_unsat(&rest) { core = rest } else { start += chunk }
        }
        chunk /= 2;
    }
    core
}
