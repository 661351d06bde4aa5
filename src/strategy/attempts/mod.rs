//! The attempts that a schedule is made of: an engine on some formulation in some order. `None` gives up.

mod cases;
mod domains;
mod orders;

pub use cases::substitution;
pub use domains::small_domains;
pub use orders::mcsat_over_orders;

use super::plan::{Free, Plan};
use super::{Settings, audit};
use crate::algebra::{Point, Poly, Var};
use crate::budget::{self, Entrant};
use crate::engine::{Verdict, covering, equations as finite, interval, linear, local, mcsat, pcad, subtropical};
use crate::formula::Formula;
use crate::order;
use crate::preprocess::equations::{self, Reach};
use crate::preprocess::{Eliminated, Knowledge, ordering_atoms, simplify};

pub type Attempt = fn(&Formula, &Settings) -> Option<Verdict>;

/// An attempt in a race.
pub struct Entry {
    /// As `--stats` shows it.
    name: &'static str,
    attempt: Attempt,
    /// Its time, against that of the others.
    pub share: u64,
}

impl Entry {
    pub fn new(name: &'static str, attempt: Attempt) -> Entry {
        Entry { name, attempt, share: 1 }
    }

    pub fn with_share(self, share: u64) -> Entry {
        Entry { share, ..self }
    }
}

/// How `mcsat` uses the order that it is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ordering {
    Fixed,
    /// The order only breaks ties between activities.
    Dynamic,
}

/// The first verdict, and the name of the attempt that gave it.
pub fn race(entries: &[Entry], formula: &Formula, settings: &Settings) -> Option<(Verdict, String)> {
    let entrant = |&Entry { name, attempt, share }: &Entry| {
        let (formula, settings) = (formula.clone(), settings.clone());
        Entrant::new(name, share, move || attempt(&formula, &settings))
    };
    budget::race(entries.iter().map(entrant).collect())
}

pub fn brown(formula: &Formula) -> Vec<Var> {
    order::brown(&formula.polys(), &[formula.free_variables()])
}

pub fn search(order: Vec<Var>, ordering: Ordering, settings: &Settings) -> mcsat::Settings {
    let (exchange, audit, log) = (settings.exchange.clone(), audit::of_lemmas(settings), settings.log.clone());
    mcsat::Settings { is_dynamic: ordering == Ordering::Dynamic, exchange, audit, log, ..mcsat::Settings::fixed(order) }
}

pub fn dynamic_mcsat(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    Some(mcsat::solve(formula, search(brown(formula), Ordering::Dynamic, settings)))
}

pub fn probe(formula: &Formula, ticks: u64) -> mcsat::Probe {
    mcsat::probe(formula, search(brown(formula), Ordering::Dynamic, &Settings::default()), ticks)
}

pub fn fixed_mcsat(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    Some(mcsat::solve(formula, search(brown(formula), Ordering::Fixed, settings)))
}

/// Gives up unless a permutation of the variables keeps the problem.
pub fn mcsat_up_to_symmetry(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let order = Some(ordering_atoms(formula)).filter(|atoms| !atoms.is_empty())?;
    fixed_mcsat(&simplify(&(formula.clone() & Formula::and(order))), settings)
}

/// With the order and the formulation that the settings choose.
/// It shares no clauses, so it can succeed where they mislead.
pub fn planned_mcsat(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let plan = Plan::new(formula, Free::Sought, settings);
    Some(mcsat::solve(
        &simplify(&plan.prenex.matrix),
        mcsat::Settings { exchange: None, ..search(plan.order, Ordering::Fixed, settings) },
    ))
}

pub fn covering(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    let plan = Plan::new(formula, Free::Sought, settings);
    Some(covering::solve(&plan.prenex.matrix, &plan.order, audit::of_cells(settings)))
}

pub fn pcad(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    Some(by_pcad(formula, settings))
}

/// Never gives up, and takes quantifiers whose variables are named apart.
pub fn by_pcad(formula: &Formula, settings: &Settings) -> Verdict {
    let plan = Plan::new(formula, Free::Sought, settings);
    pcad::solve(&plan.prenex, &plan.order, settings.projection)
}

pub fn restored(mut verdict: Verdict, eliminated: &Eliminated) -> Verdict {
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

/// What the incomplete engines hand their remainders to.
pub fn complete(formula: &Formula, hints: Point) -> Verdict {
    let mut eliminated = Eliminated::default();
    let formula = equations::solve(&simplify(formula), Reach::Cautious, &mut eliminated);
    restored(
        mcsat::solve(
            &formula,
            mcsat::Settings { hints: Some(hints), ..search(brown(&formula), Ordering::Dynamic, &Settings::default()) },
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
