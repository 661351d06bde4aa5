//! The rules of propositional logic.

use crate::Result;
use crate::graph::{Graph, Literal, Node};
use std::collections::HashSet;

/// A conjunction implies each of its parts, and all of them imply it (Tseitin 1968). The clause must include the
/// first of these for the part at `position`, or without one the second. Needs a sorted clause.
pub fn gate(clause: &[Literal], gate: Literal, position: Option<usize>, graph: &Graph) -> Result<()> {
    let Node::And(parts) = &*graph.nodes()[gate.node] else { refuse!("the statement is not a conjunction") };
    let gate = Literal { is_positive: true, ..gate };
    let has = |literal: Literal| clause.binary_search(&literal).is_ok();
    let follows = match position {
        Some(position) => has(!gate) && parts.get(position).is_some_and(|&part| has(part)),
        None => has(gate) && parts.iter().all(|&part| has(!part)),
    };
    ensure!(follows, "the clause does not follow from the conjunction");
    Ok(())
}

/// Reverse unit propagation with hints, as in LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp 2017).
/// If the clause is false, each premise in turn has one literal left, which is then true, until one has none.
pub fn propagation<'a>(clause: &[Literal], premises: impl Iterator<Item = Result<&'a Vec<Literal>>>) -> Result<()> {
    let mut falsified: HashSet<Literal> = clause.iter().copied().collect();
    for (premise, position) in premises.zip(1..) {
        let mut open = premise?.iter().filter(|literal| !falsified.contains(literal));
        match (open.next(), open.next()) {
            (None, _) => return Ok(()),
            (Some(&unit), None) => falsified.insert(!unit),
            _ => refuse!("premise {position} has more than one literal that is not false"),
        };
    }
    refuse!("no premise becomes false")
}
