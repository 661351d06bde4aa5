//! The attempts that write their steps to the log, where they differ from the plain ones. The formula is known to be
//! unsatisfiable, so no model is carried back.

use super::Settings;
use super::attempts::{Ordering, brown, mcsat_over_orders, search};
use super::plan::{Free, Plan};
use crate::algebra::Point;
use crate::engine::{Verdict, interval, linear, mcsat};
use crate::formula::Formula;
use crate::order::Heuristic;
use crate::preprocess::equations::Reach;
use crate::preprocess::{Compact, justified};
use crate::proof::{Bounds, Log, Rule};

fn log(settings: &Settings) -> &Log {
    settings.log.as_ref().expect("a refutation has a log")
}

pub fn mcsat_after_solving(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    mcsat_over_orders(&justified::solve(formula, Reach::Bold, log(settings))?, settings)
}

/// In the order that trial projections choose. It shares no clauses, so it can succeed where they mislead.
pub fn planned_mcsat(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let order = Plan::order(formula, Free::Sought, Heuristic::Auto);
    Some(mcsat::solve(formula, mcsat::Settings { exchange: None, ..search(order, Ordering::Fixed, settings) }))
}

/// Logging costs far more than the search, so that runs without it, and again only if it wins.
pub fn intervals(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let (dense, variables) = (Compact::new(formula).formula, formula.free_variables());
    let verdict = interval::solve(&dense)?;
    if let Verdict::Unsat = verdict {
        let again = move || {
            let own = Log::default();
            interval::solve_logged(&dense, Some(Bounds { log: &own, variables: &variables }));
            Rule::Refutation(own)
        };
        log(settings).add([!formula.clone()], Rule::later(again));
    }
    Some(verdict)
}

pub fn linear(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let log = log(settings);
    Some(linear::solve_logged(formula, &|remainder, hints| complete(remainder, hints, log), Some(log.clone())))
}

/// What the incomplete engines hand their remainders to. If one has no solution, its negation is logged.
pub fn complete(remainder: &Formula, hints: Point, log: &Log) -> Verdict {
    let own = Log::default();
    let simplified = justified::simplify(remainder, &own);
    let solved = justified::solve(&simplified, Reach::Cautious, &own).unwrap_or(simplified);
    let plain = search(brown(&solved), Ordering::Dynamic, &Settings::default());
    let verdict = mcsat::solve(&solved, mcsat::Settings { hints: Some(hints), log: Some(own.clone()), ..plain });
    if let Verdict::Unsat = verdict {
        log.add([!remainder.clone()], Rule::Refutation(own));
    }
    verdict
}
