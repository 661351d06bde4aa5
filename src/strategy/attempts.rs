//! The attempts that a schedule is made of: an engine on some formulation in some order. `None` gives up.

use super::plan::{Free, Plan};
use super::{Settings, audit};
use crate::algebra::{Point, Poly, Rat, Signs, Var};
use crate::budget::{self, Entrant, MILLISECOND};
use crate::cad::Operator;
use crate::engine::linear::{self, domains};
use crate::engine::mcsat::Exchange;
use crate::engine::{Verdict, covering, equations as finite, interval, local, mcsat, pcad, subtropical};
use crate::formula::Formula;
use crate::order::{self, Heuristic, Problem};
use crate::preprocess::equations::{self, Reach};
use crate::preprocess::reduce::best_step;
use crate::preprocess::{Eliminated, Knowledge, simplify};

/// The first ticks of an attempt that restarts with growing allowances.
const FIRST_ALLOWANCE: u64 = 5 * MILLISECOND;
/// The values of confined variables, as fractions; each stage takes a longer prefix.
const DOMAIN: [(i64, i64); 11] =
    [(0, 1), (1, 1), (-1, 1), (2, 1), (-2, 1), (1, 2), (3, 1), (4, 1), (-1, 2), (-3, 1), (-4, 1)];
const DOMAIN_SIZES: [usize; 4] = [3, 5, 8, 11];

pub type Attempt = fn(&Formula, &Settings) -> Option<Verdict>;

/// The first verdict, and the name of the attempt that gave it. Each attempt comes with its name and share.
pub fn race(attempts: &[(&str, u64, Attempt)], formula: &Formula, settings: &Settings) -> Option<(Verdict, String)> {
    let entrant = |&(name, share, attempt): &(&str, u64, Attempt)| {
        let (formula, settings) = (formula.clone(), settings.clone());
        Entrant::new(name, share, move || attempt(&formula, &settings))
    };
    budget::race(attempts.iter().map(entrant).collect())
}

pub fn brown(formula: &Formula) -> Vec<Var> {
    order::brown(&formula.polys(), &[formula.free_variables()])
}

pub fn search(order: Vec<Var>, is_dynamic: bool, settings: &Settings) -> mcsat::Settings {
    let (exchange, audit, log) = (settings.exchange.clone(), audit::of_lemmas(settings), settings.log.clone());
    mcsat::Settings { is_dynamic, exchange, audit, log, ..mcsat::Settings::fixed(order) }
}

pub fn dynamic_mcsat(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    Some(mcsat::solve(formula, search(brown(formula), true, settings)))
}

pub fn probe(formula: &Formula, ticks: u64) -> mcsat::Probe {
    mcsat::probe(formula, search(brown(formula), true, &Settings::default()), ticks)
}

pub fn fixed_mcsat(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    Some(mcsat::solve(formula, search(brown(formula), false, settings)))
}

/// With the order and the formulation that the settings choose.
/// It shares no clauses, so it can succeed where they mislead.
pub fn planned_mcsat(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let plan = Plan::new(formula, Free::Sought, settings);
    Some(mcsat::solve(
        &simplify(&plan.prenex.matrix),
        mcsat::Settings { exchange: None, ..search(plan.order, false, settings) },
    ))
}

pub fn pcad(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    Some(by_pcad(formula, settings))
}

/// Never gives up, and takes quantifiers whose variables are named apart.
pub fn by_pcad(formula: &Formula, settings: &Settings) -> Verdict {
    let plan = Plan::new(formula, Free::Sought, settings);
    pcad::solve(&plan.prenex, &plan.order, settings.projection)
}

fn restored(mut verdict: Verdict, eliminated: &Eliminated) -> Verdict {
    if let Verdict::Sat(point) = &mut verdict {
        eliminated.extend(point);
    }
    verdict
}

pub fn mcsat_after_solving(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let mut eliminated = Eliminated::default();
    let solved = equations::solve(formula, Reach::Bold, &mut eliminated);
    if eliminated.is_empty() {
        return None;
    }
    Some(restored(mcsat_over_orders(&solved, settings)?, &eliminated))
}

/// Running times vary wildly with the order, so many short searches beat one long one. The allowances grow without
/// bound, which keeps it complete.
pub fn mcsat_over_orders(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let (polys, groups) = (formula.polys(), [formula.free_variables()]);
    let chordal = || {
        order::choose(Problem { polys: &polys, groups: &groups, operator: Operator::Brown }, &Heuristic::Chordal, 0)
            .order
    };
    let by_degrees = [order::by_degree_sum(&polys, &groups), order::brown(&polys, &groups)];
    let orders: Vec<Vec<Var>> = by_degrees.into_iter().chain(budget::within(4 * FIRST_ALLOWANCE, chordal)).collect();
    let exchange =
        settings.exchange.clone().map(|shared| if shared.is_about(formula) { shared } else { Exchange::new(formula) });
    let mut random = fastrand::Rng::with_seed(settings.seed);
    let mut allowance = FIRST_ALLOWANCE + 100 * budget::MICROSECOND * polys.len() as u64;
    (0..).find_map(|round: usize| {
        let mut order = orders[round % orders.len()].clone();
        match round {
            0 | 2 => {}
            1 | 3 => order.reverse(),
            _ if round % 7 < 2 => random.shuffle(&mut order),
            _ => {
                let blur = order.len() as f64 / 2.0;
                let mut keyed: Vec<(f64, Var)> =
                    order.iter().enumerate().map(|(rank, &var)| (rank as f64 + blur * random.f64(), var)).collect();
                keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
                order = keyed.into_iter().map(|entry| entry.1).collect();
            }
        }
        allowance = allowance.saturating_add(allowance / 8);
        let variant = mcsat::Settings {
            decides_atoms: round % 4 == 1,
            substitutes: round % 5 != 4,
            exchange: exchange.clone(),
            ..search(order, round % 4 != 2, settings)
        };
        budget::within(allowance, || mcsat::solve(formula, variant))
    })
}

/// Depth-first virtual substitution, with a search for what is left when the degrees get too high.
pub fn substitution(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let cases = formula.disjuncts();
    let step =
        (cases.len() == 1).then(|| best_step(&formula.free_variables(), formula, &mut Knowledge::default())).flatten();
    let first_solution = |cases: &mut dyn Iterator<Item = Formula>| {
        cases
            .map(|case| substitution(&simplify(&case), settings))
            .find(|verdict| !matches!(verdict, Some(Verdict::Unsat)))
            .unwrap_or(Some(Verdict::Unsat))
    };
    match step {
        None if cases.len() == 1 => dynamic_mcsat(formula, settings),
        None => first_solution(&mut cases.into_iter()),
        Some((step, others)) => {
            let mut eliminated = Eliminated::default();
            eliminated.push(step.var, formula.clone());
            Some(restored(first_solution(&mut step.cases().map(|case| case & others.clone()))?, &eliminated))
        }
    }
}

/// What the incomplete engines hand their remainders to.
pub fn complete(formula: &Formula, hints: Point) -> Verdict {
    let mut eliminated = Eliminated::default();
    let formula = equations::solve(&simplify(formula), Reach::Cautious, &mut eliminated);
    restored(
        mcsat::solve(
            &formula,
            mcsat::Settings { hints: Some(hints), ..search(brown(&formula), true, &Settings::default()) },
        ),
        &eliminated,
    )
}

pub fn linear(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let exchange = settings.exchange.as_ref().filter(|exchange| exchange.is_about(formula));
    Some(match exchange.and_then(|exchange| exchange.heritage.as_ref()) {
        Some(heritage) => linear::solve_inheriting(formula, &complete, heritage),
        None => linear::solve(formula, &complete),
    })
}

/// Tries ever larger domains for two covers: a small one, and one of variables that cannot be negative.
pub fn small_domains(formula: &Formula, _: &Settings) -> Option<Verdict> {
    let (polys, knowledge) = (formula.polys(), Knowledge::of(formula));
    let is_one_sided = |var: Var| knowledge.signs(&Poly::variable(var)) != Signs::ANY;
    let mut covers =
        vec![domains::cover(&polys, |_, uses| uses), domains::cover(&polys, |var, _| usize::from(is_one_sided(var)))];
    covers.dedup();
    let values = |var: Var, size: usize| {
        let all = DOMAIN[..size].iter().map(|&(numerator, denominator)| Rat::new(numerator.into(), denominator.into()));
        all.filter(|value| knowledge.signs(&Poly::offset(var, value)).contains(crate::algebra::Sign::Zero)).collect()
    };
    let mut stages: Vec<_> = covers.iter().map(|cover| (cover, DOMAIN_SIZES.into_iter().peekable())).collect();
    let mut allowance = 20 * FIRST_ALLOWANCE;
    while !stages.is_empty() {
        for (cover, sizes) in &mut stages {
            while let Some(&size) = sizes.peek() {
                match budget::within(allowance, || {
                    linear::solve(&domains::confine(formula, cover, |var| values(var, size)), &complete)
                }) {
                    Some(Verdict::Sat(point)) => return Some(Verdict::Sat(point)),
                    Some(Verdict::Unsat) => _ = sizes.next(),
                    None => break,
                }
            }
        }
        stages.retain_mut(|stage| stage.1.peek().is_some());
        allowance = allowance.saturating_mul(4);
    }
    None
}

pub fn equations(formula: &Formula, _: &Settings) -> Option<Verdict> {
    finite::solve(formula, &|rest, point| {
        let rest = simplify(&rest.specialize(point));
        if rest.free_variables().iter().any(|&var| point.get(var).is_some()) {
            return covering::solve_over(&rest, &brown(&rest), point);
        }
        let mut verdict = complete(&rest, Point::default());
        if let Verdict::Sat(model) = &mut verdict {
            point.iter().for_each(|(var, value)| model.set(var, value.clone()));
        }
        verdict
    })
}

pub fn intervals(formula: &Formula, _: &Settings) -> Option<Verdict> {
    interval::solve(formula)
}

pub fn tight_intervals(formula: &Formula, _: &Settings) -> Option<Verdict> {
    interval::solve_tightly(formula)
}

pub fn subtropical(formula: &Formula, _: &Settings) -> Option<Verdict> {
    let knowledge = Knowledge::of(formula);
    subtropical::solve(formula, |var| knowledge.signs(&Poly::variable(var)), |linear| linear::solve(linear, &complete))
        .map(Verdict::Sat)
}

pub fn local(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    Some(Verdict::Sat(local::solve(formula, settings.seed, &complete)))
}
