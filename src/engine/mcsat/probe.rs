//! A short search, run to learn where a problem's conflicts are.

use super::{Search, Settings};
use crate::algebra::{Poly, Var};
use crate::budget;
use crate::formula::Formula;
use crate::formula::clauses::Literal;

pub enum Probe {
    Sat,
    Unsat,
    Open(Conflicts),
}

#[derive(Default)]
pub struct Conflicts {
    /// The atoms of the formula that took part in conflicts and are still open, the most active first.
    pub atoms: Vec<Formula>,
    /// The most active first, which is the order in which the search would assign them.
    pub variables: Vec<Var>,
    /// The polynomials in one variable, given or learned; their roots bound the cells of a first variable.
    pub walls: Vec<Poly>,
}

pub fn probe(formula: &Formula, settings: Settings, ticks: u64) -> Probe {
    let Some(mut search) = Search::start(formula, settings) else { return Probe::Unsat };
    match budget::within(ticks, || search.run()) {
        Some(true) => Probe::Sat,
        Some(false) => Probe::Unsat,
        None => Probe::Open(conflicts_of(search)),
    }
}

/// Counts every conflict alike; the search's own activities remember only the last few dozen.
fn conflicts_of(search: Search) -> Conflicts {
    let Search { core, atoms, propositions, settings, first_variable_item, .. } = search;
    let constraints =
        || atoms.all.iter().enumerate().filter_map(|(index, atom)| Some((index, &atom.as_ref()?.constraint)));
    let given = constraints().take_while(|atom| atom.0 < first_variable_item);
    let mut open: Vec<(usize, Formula)> = given
        .map(|(index, constraint)| (index, Formula::atom(&constraint.poly, constraint.sign.into())))
        .chain(propositions.iter().map(|(var, index)| (index, Formula::proposition(var))))
        .filter(|&(index, _)| core.activity.total(index) > 0.0)
        .filter(|&(index, _)| !core.is_assigned(index) || core.level_of(Literal::new(index, true)) > 0)
        .collect();
    let by_activity = |a: usize, b: usize| core.activity.total(b).total_cmp(&core.activity.total(a));
    open.sort_by(|a, b| by_activity(a.0, b.0));
    let mut variables = settings.order;
    variables.sort_by(|a, b| by_activity(first_variable_item + a.index(), first_variable_item + b.index()));
    let walls = constraints().map(|atom| atom.1.poly.clone()).filter(|poly| poly.variables().len() == 1).collect();
    Conflicts { atoms: open.into_iter().map(|atom| atom.1).collect(), variables, walls }
}
