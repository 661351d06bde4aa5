//! The value of `--order`. Whatever is no heuristic is a list of variables, so a slip shows only beside the input.

use crate::formula::term::Sort;
use crate::order::Heuristic;
use crate::syntax::Environment;
use std::sync::Once;

const HEURISTICS: &[(&str, Heuristic)] = &[
    ("auto", Heuristic::Auto),
    ("brown", Heuristic::Brown),
    ("sotd", Heuristic::Sotd),
    ("greedy", Heuristic::Greedy),
    ("ndrr", Heuristic::Ndrr),
    ("layered", Heuristic::Layered),
    ("layered-race", Heuristic::LayeredRace),
    ("chordal", Heuristic::Chordal),
];

/// The Jaro similarity above which clap suggests a value for the other options.
const NEAR: f64 = 0.7;

pub fn heuristic(name: &str) -> Option<Heuristic> {
    HEURISTICS.iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone())
}

fn is_variable(name: &str, environment: &Environment) -> bool {
    environment.variables().iter().any(|own| *own.0 == *name)
}

/// The real variables that the order does not name.
fn omitted<'a>(order: &[String], environment: &'a Environment) -> impl Iterator<Item = &'a str> {
    let reals = environment.variables().iter().filter(|own| own.1 == Sort::Real);
    reals.map(|own| &*own.0).filter(|own| !order.iter().any(|name| name == own))
}

/// What is wrong with the first name of the order that the input lacks.
pub fn complaint(order: &[String], environment: &Environment) -> Option<String> {
    let unknown = order.iter().find(|name| !is_variable(name, environment))?;
    if heuristic(unknown).is_some() {
        return Some(format!("--order: the heuristic '{unknown}' cannot be part of a list"));
    }
    let heuristics = HEURISTICS.iter().map(|entry| entry.0).filter(|_| order.len() == 1);
    let similarity = |candidate: &str| strsim::jaro(&unknown.to_lowercase(), &candidate.to_lowercase());
    let nearest = heuristics.chain(omitted(order, environment)).max_by(|a, b| similarity(a).total_cmp(&similarity(b)));
    let suggestion = nearest.filter(|name| similarity(name) > NEAR).map(|name| format!("; did you mean '{name}'?"));
    let suggestion = suggestion.unwrap_or_default();
    Some(format!("--order: '{unknown}' is neither a heuristic nor a variable of the input{suggestion}"))
}

/// For scripts an unknown name is no error: one order may serve many files, and a variable may be declared later. Nor
/// is it worth a word if the other names settle the whole order.
pub fn warn_once(order: &[String], environment: &Environment) {
    static WARNING: Once = Once::new();
    let is_settled =
        || order.iter().any(|name| is_variable(name, environment)) && omitted(order, environment).next().is_none();
    if let Some(complaint) = complaint(order, environment).filter(|_| !is_settled()) {
        WARNING.call_once(|| super::warn(&complaint));
    }
}
