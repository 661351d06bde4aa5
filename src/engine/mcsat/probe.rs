//! A short search, run to learn where a problem's conflicts are.

use super::{Search, Settings};
use crate::algebra::{Poly, Var};
use crate::budget;
use crate::formula::Formula;
use crate::formula::clauses::Literal;

#[derive(Default)]
pub struct Probe {
    /// The atoms of the formula that took part in conflicts and are still open, the most active first.
    pub atoms: Vec<Formula>,
    /// The most active first, which is the order in which the search would assign them.
    pub variables: Vec<Var>,
    /// The polynomials in one variable, given or learned; their roots bound the cells of a first variable.
    pub walls: Vec<Poly>,
}

/// `None` if the search decides the formula within `ticks`.
pub fn probe(formula: &Formula, settings: Settings, ticks: u64) -> Option<Probe> {
    let mut search = Search::start(formula, settings)?;
    if budget::within(ticks, || search.run()).is_some() {
        return None;
    }
    let Search { core, atoms, propositions, settings, first_variable_item, .. } = search;
    let constraints =
        || atoms.all.iter().enumerate().filter_map(|(index, atom)| Some((index, &atom.as_ref()?.constraint)));
    let given = constraints().take_while(|atom| atom.0 < first_variable_item);
    let mut open: Vec<(usize, Formula)> = given
        .map(|(index, constraint)| (index, Formula::atom(&constraint.poly, constraint.sign.into())))
        .chain(propositions.iter().map(|(var, index)| (index, Formula::proposition(var))))
        .filter(|&(index, _)| core.activity.score(index) > 0.0)
        .filter(|&(index, _)| !core.is_assigned(index) || core.level_of(Literal::new(index, true)) > 0)
        .collect();
    let by_activity = |a: usize, b: usize| core.activity.score(b).total_cmp(&core.activity.score(a));
    open.sort_by(|a, b| by_activity(a.0, b.0));
    let mut variables = settings.order;
    variables.sort_by(|a, b| by_activity(first_variable_item + a.index(), first_variable_item + b.index()));
    let walls = constraints().map(|atom| atom.1.poly.clone()).filter(|poly| poly.variables().len() == 1).collect();
    Some(Probe { atoms: open.into_iter().map(|atom| atom.1).collect(), variables, walls })
}
