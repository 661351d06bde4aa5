//! Exact optimisation. Eliminating everything but a bound on the objective races with a guess that is then proved.

use super::{Engine, STATS, Settings, check, data, eliminate, evaluate, ground};
use crate::algebra::{Point, Poly, Rat, Real, Sign, Signs, Var, roots_at};
use crate::budget::{self, Entrant, MILLISECOND, Stop};
use crate::cad::{Cut, Side};
use crate::engine::optimum::{self, Least};
use crate::formula::term::{Operator, Sort, Term, Terms};
use crate::formula::{Formula, Lowered, Model, Purpose, Value, lower};
use crate::preprocess::{simplify, solutions};
use std::sync::Arc;

/// Ticks that elimination has to itself. It settles small problems in fewer, whatever the kind of their optimum.
const HEAD_START: u64 = 10 * MILLISECOND;
/// Ticks for showing that a radicand is never negative. Sums of squares and stated bounds need far fewer.
const RADICAND: u64 = 200 * MILLISECOND;

#[derive(Clone, Copy)]
pub struct Objective {
    pub term: Term,
    pub is_maximized: bool,
}

#[derive(Clone, PartialEq)]
pub enum Optimum {
    Attained(Real),
    Approached(Real),
    Unbounded,
}

/// The optima in lexicographic priority, and a model that attains those that can be attained.
pub fn optimize(
    terms: &Terms,
    assertions: &[Term],
    objectives: &[Objective],
    settings: &Settings,
) -> Option<(Model, Vec<Optimum>)> {
    let written = objectives.iter().map(|objective| objective.term);
    if !objectives.is_empty()
        && data::is_involved(terms, &written.chain(assertions.iter().copied()).collect::<Vec<_>>())
    {
        return data::optimize(terms, assertions, objectives, settings);
    }
    let mut model = check(terms, assertions, settings)?;
    if objectives.is_empty() {
        return Some((model, Vec::new()));
    }
    let (mut terms, mut assertions, mut optima) = (terms.clone(), assertions.to_vec(), Vec::new());
    for objective in objectives {
        let Found { optimum, model: attaining } = optimum(&mut terms, &assertions, objective, settings);
        if let Optimum::Attained(value) = &optimum {
            let value = terms.real(value);
            assertions.push(terms.equal(objective.term, value));
            // A search would have to find what is often the only solution.
            let holds =
                |own: &Model| evaluate(&terms, own, &assertions).iter().all(|truth| *truth == Value::Bool(true));
            model = attaining
                .filter(holds)
                .or_else(|| check(&terms, &assertions, settings))
                .unwrap_or_else(|| budget::stop(Stop::Fault("an optimum has no model".into())));
        }
        optima.push(optimum);
    }
    Some((model, optima))
}

fn optimum(terms: &mut Terms, assertions: &[Term], objective: &Objective, settings: &Settings) -> Found {
    if let Some(found) = by_radicand(terms, assertions, objective, settings) {
        return found;
    }
    let bound = terms.variable(Operator::Constant, Sort::Real);
    let reaches = terms
        .apply(Operator::Compare(if objective.is_maximized { Signs::GE } else { Signs::LE }), &[objective.term, bound]);
    let lowered = Arc::new(lower(terms, &[assertions, &[reaches]].concat(), Purpose::Satisfiability));
    let bound = terms.variable_of(bound).expect("it is a variable");
    let task = Task { lowered: lowered.clone(), bound, objective: *objective, settings: settings.clone() };
    let guessing = task.clone();
    let mut entrants = vec![Entrant::new("elimination", 1, move || Some((task.by_elimination(), None)))];
    if settings.engine == Engine::Auto && lowered.open_quotients.is_empty() {
        entrants.push(Entrant::new("a guess", 1, move || guessing.by_guess()).after(HEAD_START));
    }
    let ((optimum, point), winner) =
        budget::race(entrants).unwrap_or_else(|| budget::stop(Stop::Incomplete("no method found the optimum")));
    log::info!(target: STATS, "optimised by: {winner}");
    Found { optimum, model: point.map(|point| Model::new(terms, &lowered, point)) }
}

/// A root grows with its radicand, so a distance is best where its square is. `None` if the objective is no root, or
/// may be an even root of a negative number, which can have any value.
fn by_radicand(terms: &mut Terms, assertions: &[Term], objective: &Objective, settings: &Settings) -> Option<Found> {
    let Operator::Radical(degree) = terms[objective.term].operator else { return None };
    let (radicand, is_even) = (terms[objective.term].arguments[0], degree.is_multiple_of(2));
    // A minimum tells by its own sign.
    if is_even && objective.is_maximized {
        let zero = terms.number(Rat::ZERO);
        let is_negative = terms.apply(Operator::Compare(Signs::LT), &[radicand, zero]);
        let undefined = [assertions, &[is_negative]].concat();
        if budget::within(RADICAND, || check(terms, &undefined, settings))?.is_some() {
            return None;
        }
    }
    let root = |value: Real| {
        if is_even && value.sign() == Sign::Negative {
            return None;
        }
        let (power, root, mut point) = (Var(0), Var(1), Point::default());
        point.set(power, value);
        let equation = Poly::variable(root).pow(degree) - Poly::variable(power);
        roots_at(&equation, root, &point).roots.last().map(Real::minimal)
    };
    let found = optimum(terms, assertions, &Objective { term: radicand, ..*objective }, settings);
    let optimum = match found.optimum {
        Optimum::Attained(value) => Optimum::Attained(root(value)?),
        Optimum::Approached(value) => Optimum::Approached(root(value)?),
        Optimum::Unbounded if is_even && !objective.is_maximized => return None,
        Optimum::Unbounded => Optimum::Unbounded,
    };
    Some(Found { optimum, ..found })
}

struct Found {
    optimum: Optimum,
    /// One that attains it, if the method gives one.
    model: Option<Model>,
}

/// The lowered assertions say that the objective reaches `bound`.
#[derive(Clone)]
struct Task {
    lowered: Arc<Lowered>,
    bound: Var,
    objective: Objective,
    settings: Settings,
}

impl Task {
    fn by_elimination(&self) -> Optimum {
        let mut others = self.lowered.conjunction().free_variables();
        others.retain(|&var| var != self.bound);
        let reachable = eliminate::without(&others, &self.lowered, &Formula::constant(true), &self.settings);
        let bounds = solutions(&reachable, self.bound, &Point::default());
        let (low, high) = bounds.intervals().first().expect("the assertions are satisfiable");
        match if self.objective.is_maximized { high } else { low } {
            Cut::At(value, side) if (*side == Side::Above) == self.objective.is_maximized => {
                Optimum::Attained(value.minimal())
            }
            Cut::At(value, _) => Optimum::Approached(value.minimal()),
            Cut::Bottom | Cut::Top => Optimum::Unbounded,
        }
    }

    fn by_guess(&self) -> Option<(Optimum, Option<Point>)> {
        let formula = self.lowered.conjunction().renamed_apart(&mut self.lowered.fresh_variable());
        let formula = Some(formula.without_outer_existentials()).filter(|own| !own.is_quantified())?;
        let (height, sign) =
            (Poly::variable(self.bound), Poly::constant(if self.objective.is_maximized { -1 } else { 1 }));
        let formula = simplify(&formula.substitute(self.bound, &height, &sign));
        let complete = |formula: &Formula, _: Point| ground::solve(formula, &self.settings);
        let value_at = |point: &Point| Real::quotient(&height, &sign, point).minimal();
        Some(match optimum::minimize(&formula, self.bound, self.settings.seed, &complete)? {
            Least::At(mut point) => {
                let value = value_at(&point);
                point.set(self.bound, value.clone());
                (Optimum::Attained(value), Some(point))
            }
            Least::Approached(least) => {
                let mut point = Point::default();
                point.set(self.bound, least);
                (Optimum::Approached(value_at(&point)), None)
            }
        })
    }
}
