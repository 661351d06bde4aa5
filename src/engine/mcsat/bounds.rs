//! Explanations by intervals: a conflict that the bounds of the other variables already force.

use super::Search;
use crate::algebra::{Interval, Poly, Signs, Var, contract};
use crate::formula::clauses::Literal;

/// Passes of contraction over the core. With two, each constraint sees what every other has narrowed.
pub const SWEEPS: usize = 2;

/// A core that interval propagation refutes. Its variables are numbered from zero, as indices into `variables`.
pub struct Refuted {
    pub variables: Vec<Var>,
    pub core: Vec<(Poly, Signs)>,
    /// True literals in one variable each, with the range that they leave it.
    pub bounds: Vec<(Literal, Var, Interval)>,
}

impl Search {
    /// Cores that are linear in `var` have exact explanations that are as cheap.
    pub(super) fn refuting_bounds(&mut self, core: &[(Poly, Signs)], var: Var) -> Option<Refuted> {
        if core.iter().all(|(poly, _)| poly.degree(var) <= 1) {
            return None;
        }
        let mut variables: Vec<Var> = core.iter().flat_map(|(poly, _)| poly.variables()).copied().collect();
        variables.sort_unstable();
        variables.dedup();
        let local = |var: Var| Var(variables.partition_point(|&other| other < var) as u32);
        let mut bounds = Vec::new();
        for &other in &variables {
            let restrictions = self.variables[other.index()].restrictions.iter().map(|restriction| restriction.0);
            let is_bound = |literal: &Literal| {
                self.constraint(literal.atom()).is_some_and(|constraint| constraint.poly.variables().len() == 1)
            };
            for literal in restrictions.filter(is_bound).collect::<Vec<_>>() {
                bounds.push((literal, local(other), self.feasible_set(literal, other).enclosure()));
            }
        }
        let core: Vec<(Poly, Signs)> = core.iter().map(|(poly, signs)| (poly.rename(local), *signs)).collect();
        let refutes = |bounds: &[(Literal, Var, Interval)]| {
            let mut ranges = vec![Interval::ALL; variables.len()];
            bounds.iter().for_each(|&(_, var, range)| ranges[var.index()] = ranges[var.index()].intersect(range));
            !(0..SWEEPS).all(|_| core.iter().all(|(poly, signs)| contract(poly, *signs, &mut ranges)))
        };
        if !refutes(&bounds) {
            return None;
        }
        for index in (0..bounds.len()).rev() {
            let bound = bounds.remove(index);
            if !refutes(&bounds) {
                bounds.insert(index, bound);
            }
        }
        Some(Refuted { variables, core, bounds })
    }
}
