//! Deciding formulas with quantifiers.

use super::attempts::{self, Entry, by_pcad};
use super::blockwise::{after_cheap_steps, blockwise};
use super::plan::{Free, Plan};
use super::{Engine, STATS, Settings, audit, ground};
use crate::budget::{self, MILLISECOND, Stop};
use crate::engine::substitution::{Effort, reduce};
use crate::engine::{Verdict, covering};
use crate::formula::{Connective, Formula, View};
use crate::order::Heuristic;
use crate::preprocess::simplify;

/// Ticks for the attempt that needs no race.
const QUICK: u64 = 3 * MILLISECOND;

pub fn solve(formula: &Formula, settings: &Settings) -> Verdict {
    if !formula.is_quantified() {
        return ground::solve(formula, settings);
    }
    let first_bound = formula.fresh_variable();
    let formula = simplify(&formula.renamed_apart(&mut first_bound.clone()).without_outer_existentials());
    let mut verdict = solve_cases(&formula, settings);
    if let Verdict::Sat(point) = &mut verdict {
        point.truncate(first_bound);
    }
    verdict
}

/// The sides of a top-level disjunction have their own quantifiers, and so their own best orders.
fn solve_cases(formula: &Formula, settings: &Settings) -> Verdict {
    if !formula.is_quantified() {
        return ground::solve(formula, settings);
    }
    if let View::Junction(Connective::Or, parts) = formula.view() {
        let mut cases: Vec<Formula> = parts.collect();
        cases.sort_by_key(Formula::is_quantified);
        return cases
            .iter()
            .map(|case| solve(case, settings))
            .find(|verdict| matches!(verdict, Verdict::Sat(_)))
            .unwrap_or(Verdict::Unsat);
    }
    match settings.engine {
        Engine::Pcad => return by_pcad(formula, settings),
        Engine::Covering => return by_covering(formula, settings.order.clone(), settings),
        Engine::Auto => {}
        _ => return by_elimination(formula, settings),
    }
    if let Some(reduced) = budget::within(QUICK, || reduce(formula, Effort::Full, &|block, _| block))
        .filter(|f| !f.is_quantified() && f.size() < 10 * formula.size())
    {
        return ground::solve(&reduced, settings);
    }
    let reduced = after_cheap_steps(formula).renamed_apart(&mut formula.fresh_variable()).without_outer_existentials();
    if !reduced.is_quantified() {
        return ground::solve(&reduced, settings);
    }
    race(&reduced, settings)
}

fn race(formula: &Formula, settings: &Settings) -> Verdict {
    let all = [
        Entry::new("covering", |formula, settings| Some(by_covering(formula, settings.order.clone(), settings)))
            .with_share(3),
        Entry::new("substitution", |formula, settings| Some(by_elimination(formula, settings))).with_share(4),
        Entry::new("covering, by degree sums", |formula, settings| {
            Some(by_covering(formula, Heuristic::DegreeSum, settings))
        })
        .with_share(2),
        Entry::new("pcad", attempts::pcad),
        Entry::new("without the quantified conjuncts", refute_plain_conjuncts),
    ];
    let (verdict, winner) = attempts::race(&all, formula, settings)
        .unwrap_or_else(|| budget::stop(Stop::Incomplete("every engine gave up")));
    log::info!(target: STATS, "quantifiers decided by: {winner}");
    verdict
}

fn refute_plain_conjuncts(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let plain = Formula::and(formula.conjuncts().into_iter().filter(|conjunct| !conjunct.is_quantified()));
    Some(ground::solve(&plain, settings)).filter(|verdict| matches!(verdict, Verdict::Unsat))
}

fn by_covering(formula: &Formula, heuristic: Heuristic, settings: &Settings) -> Verdict {
    covering::solve(formula, &Plan::order(formula, Free::Parameters, heuristic), audit::of_cells(settings))
}

fn by_elimination(formula: &Formula, settings: &Settings) -> Verdict {
    ground::solve(&blockwise(formula, settings, solve), settings)
}
