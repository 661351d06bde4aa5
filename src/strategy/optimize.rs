//! Exact optimisation: eliminate everything but a bound on the objective.

use super::{Settings, check, data, eliminate};
use crate::algebra::{Point, Real, Signs};
use crate::budget::{self, Stop};
use crate::cad::Cut;
use crate::formula::term::{Operator, Sort, Term, Terms};
use crate::formula::{Formula, Model, Purpose, lower};
use crate::preprocess::solutions;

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
        let optimum = optimum(&mut terms, &assertions, objective, settings);
        if let Optimum::Attained(value) = &optimum {
            let value = terms.real(value);
            assertions.push(terms.equal(objective.term, value));
            model = check(&terms, &assertions, settings)
                .unwrap_or_else(|| budget::stop(Stop::Fault("an optimum has no model".into())));
        }
        optima.push(optimum);
    }
    Some((model, optima))
}

fn optimum(terms: &mut Terms, assertions: &[Term], objective: &Objective, settings: &Settings) -> Optimum {
    let bound = terms.variable(Operator::Constant, Sort::Real);
    let reaches = terms
        .apply(Operator::Compare(if objective.is_maximized { Signs::GE } else { Signs::LE }), &[objective.term, bound]);
    let lowered = lower(terms, &[assertions, &[reaches]].concat(), Purpose::Satisfiability);
    let bound = terms.variable_of(bound).expect("it is a variable");
    let mut others = lowered.conjunction().free_variables();
    others.retain(|&var| var != bound);
    let reachable = eliminate::without(&others, &lowered, &Formula::constant(true), settings);
    let bounds = solutions(&reachable, bound, &Point::default());
    let (low, high) = bounds.intervals().first().expect("the assertions are satisfiable");
    match if objective.is_maximized { high } else { low } {
        Cut::At(value, is_above) if *is_above == objective.is_maximized => Optimum::Attained(value.minimal()),
        Cut::At(value, _) => Optimum::Approached(value.minimal()),
        Cut::Bottom | Cut::Top => Optimum::Unbounded,
    }
}
