//! The schedule for one connected quantifier-free problem: which attempts race, and with what share of the time.

use super::attempts::{self, Attempt};
use super::plan::{Free, Plan};
use super::{Engine, STATS, Settings, audit, inequalities, refuting};
use crate::algebra::Point;
use crate::budget::{self, MILLISECOND, Stop};
use crate::engine::cdcl::Heritage;
use crate::engine::mcsat::Exchange;
use crate::engine::{Verdict, boundary, covering, equations, mcsat, squares};
use crate::formula::Formula;
use crate::order::Heuristic;
use crate::preprocess::precondition::Method;
use std::ops::RangeInclusive;

/// Most problems fall to one search within this many ticks, and pay nothing for the schedule.
const QUICK: u64 = 2 * MILLISECOND;
/// Smaller formulas are prepared in no time. Larger sizes come from sharing, and say nothing of the work.
const UNPREPARED_ATOMS: RangeInclusive<u64> = 1000..=200_000;
/// About what preparing would take.
const UNPREPARED_TICKS_PER_ATOM: u64 = 4 * budget::MICROSECOND;
/// A whole projection is hopeless in more variables than this.
const FEW_VARIABLES: usize = 6;
/// Up to this many variables, the algebra decides the time more than the Boolean search does.
const SOME_VARIABLES: usize = 40;

/// Needs densely numbered variables.
pub fn solve(formula: &Formula, heritage: Option<Heritage>, settings: &Settings) -> Verdict {
    if let Some(truth) = formula.as_constant() {
        return if truth { Verdict::Sat(Point::default()) } else { Verdict::Unsat };
    }
    let settings = &Settings { exchange: Some(Exchange::inheriting(formula, heritage)), ..settings.clone() };
    let is_directed = is_directed(settings);
    let attempts: Vec<(&str, u64, Attempt)> = match settings.engine {
        Engine::Pcad => vec![("pcad", 1, attempts::pcad)],
        Engine::Mcsat if is_directed => vec![("mcsat", 1, attempts::planned_mcsat)],
        Engine::Mcsat => vec![("mcsat, dynamic order", 1, attempts::dynamic_mcsat)],
        Engine::Covering => vec![("covering", 1, |formula, settings| {
            let plan = Plan::new(formula, Free::Sought, settings);
            Some(covering::solve(&plan.prenex.matrix, &plan.order, audit::of_cells(settings)))
        })],
        Engine::Substitution => vec![("substitution", 1, attempts::substitution)],
        Engine::Linear => vec![("linear", 1, attempts::linear), ("linear, small domains", 1, attempts::small_domains)],
        Engine::Local => vec![("local search", 1, attempts::local), ("subtropical", 1, attempts::subtropical)],
        Engine::Equations => vec![("equations", 1, attempts::equations)],
        Engine::Boundary => vec![("boundary", 1, inequalities::boundary)],
        Engine::Squares => vec![("cones", 1, inequalities::cones), ("squares", 1, inequalities::squares)],
        Engine::Auto if is_directed => vec![("mcsat", 2, attempts::planned_mcsat), ("pcad", 1, attempts::pcad)],
        Engine::Auto => {
            if let Some(verdict) = quickly(formula, settings) {
                log::debug!(target: STATS, "{} variables: mcsat in a dynamic order from Brown's, at once", formula.fresh_variable().0);
                return verdict;
            }
            by_structure(formula)
        }
    };
    let (verdict, winner) = attempts::race(&attempts, formula, settings)
        .unwrap_or_else(|| budget::stop(Stop::Incomplete("the engine gave up")));
    log::info!(target: STATS, "decided by: {winner}");
    verdict
}

/// One short search on a large formula as it stands. Unit propagation does most of what simplifying would, far faster.
pub fn unprepared(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let is_free = settings.engine == Engine::Auto && !is_directed(settings);
    if !is_free || !UNPREPARED_ATOMS.contains(&formula.size()) {
        return None;
    }
    let search = || mcsat::solve(formula, attempts::search(formula.free_variables(), true, settings));
    let verdict = budget::within(UNPREPARED_TICKS_PER_ATOM * formula.size(), search)?;
    log::debug!(target: STATS, "mcsat without preprocessing, at once");
    Some(verdict)
}

/// Whether the user has chosen an order or a preconditioning.
fn is_directed(settings: &Settings) -> bool {
    settings.order != Heuristic::Auto || !matches!(settings.precondition, Method::Auto | Method::None)
}

fn quickly(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let allowance = QUICK + 2 * formula.term_count() * budget::MICROSECOND;
    budget::within(allowance, || attempts::dynamic_mcsat(formula, settings)).flatten()
}

/// The same with only the attempts that justify their steps in the log of the settings.
pub fn refute(formula: &Formula, settings: &Settings) -> Verdict {
    let settings = &Settings { exchange: Some(Exchange::new(formula)), ..settings.clone() };
    if let Some(verdict) = quickly(formula, settings) {
        return verdict;
    }
    let is_small = formula.free_variables().len() <= SOME_VARIABLES;
    let share = |if_small: u64, otherwise: u64| if is_small { if_small } else { otherwise };
    let mut attempts: Vec<(&str, u64, Attempt)> = if formula.polys().iter().all(|poly| poly.total_degree() <= 1) {
        vec![("linear", 3, refuting::linear), ("mcsat, dynamic order", 1, attempts::dynamic_mcsat)]
    } else {
        vec![
            ("cones", if squares::applies(formula) { 8 } else { 0 }, inequalities::cones),
            ("squares", if squares::applies(formula) { 4 } else { 0 }, inequalities::squares),
            ("mcsat, fixed order", 4, attempts::fixed_mcsat),
            ("intervals", 1, refuting::intervals),
            ("mcsat, dynamic order", 6, attempts::dynamic_mcsat),
            ("mcsat, equations solved", share(4, 2), refuting::mcsat_after_solving),
            ("mcsat, restarts over orders", 4, attempts::mcsat_over_orders),
            ("mcsat, planned order", share(2, 0), refuting::planned_mcsat),
            ("linear", share(1, 3), refuting::linear),
        ]
    };
    attempts.retain(|attempt| attempt.1 > 0);
    let (verdict, winner) = attempts::race(&attempts, formula, settings)
        .unwrap_or_else(|| budget::stop(Stop::Incomplete("the engines that can justify their steps gave up")));
    log::info!(target: STATS, "refuted by: {winner}");
    verdict
}

fn by_structure(formula: &Formula) -> Vec<(&'static str, u64, Attempt)> {
    let polys = formula.polys();
    let variables = formula.fresh_variable().index();
    if polys.iter().all(|poly| poly.total_degree() <= 1) {
        return vec![("linear", 3, attempts::linear), ("mcsat, dynamic order", 1, attempts::dynamic_mcsat)];
    }
    let (is_small, is_tiny) = (variables <= SOME_VARIABLES, variables <= FEW_VARIABLES);
    let share = |if_small: u64, otherwise: u64| if is_small { if_small } else { otherwise };
    let all: [(&str, u64, Attempt); 17] = [
        // Where it applies, it usually wins by orders of magnitude or gives up at once.
        ("equations", if equations::applies(formula) { 40 } else { 0 }, attempts::equations),
        ("cones", if squares::applies(formula) { 8 } else { 0 }, inequalities::cones),
        ("boundary", if boundary::applies(formula) { 8 } else { 0 }, inequalities::boundary),
        ("squares", if squares::applies(formula) { 2 } else { 0 }, inequalities::squares),
        ("mcsat, fixed order", 4, attempts::fixed_mcsat),
        ("intervals", 1, attempts::intervals),
        ("intervals, Bernstein bounds", 1, attempts::tight_intervals),
        ("local search", 4, attempts::local),
        ("mcsat, dynamic order", 6, attempts::dynamic_mcsat),
        ("subtropical", 1, attempts::subtropical),
        ("mcsat, equations solved", share(4, 2), attempts::mcsat_after_solving),
        ("mcsat, restarts over orders", 4, attempts::mcsat_over_orders),
        ("mcsat, preconditioned", share(2, 0), attempts::planned_mcsat),
        ("substitution", share(2, 0), attempts::substitution),
        ("linear, small domains", share(1, 4), attempts::small_domains),
        ("linear", share(1, 3), attempts::linear),
        ("pcad", u64::from(is_tiny), attempts::pcad),
    ];
    all.into_iter().filter(|attempt| attempt.1 > 0).collect()
}
