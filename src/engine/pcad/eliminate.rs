//! Quantifier elimination: the truth of each cell of the free variables, and a formula for the true ones.

use super::{Lifting, project};
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::cad::solution::{self, Signature};
use crate::cad::{Base, Operator, Projection, Stack, Unsound};
use crate::formula::{Formula, Prenex};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A cell on whose whole cylinder the formula has one truth value.
struct Leaf {
    truth: bool,
    /// Those of the factors of its levels, in order.
    signs: Vec<Sign>,
    path: Vec<Step>,
}

#[derive(Clone)]
struct Step {
    cell: usize,
    /// For each cell of the stack that is a section, its factor of least degree.
    owners: Rc<[Option<u32>]>,
}

/// An equivalent quantifier-free formula. The order must be admissible.
pub fn eliminate(prenex: &Prenex, order: &[Var], operator: Option<Operator>) -> Option<Formula> {
    let mut projection = project(prenex, order, operator);
    loop {
        let (mut lifting, mut leaves) = (Lifting::new(prenex, &projection), Vec::new());
        let trial = lifting.trial(0);
        if lifting.collect_leaves(trial, &mut Base::default(), &mut Vec::new(), &mut leaves).is_err() {
            projection = projection.repaired();
            continue;
        }
        let separators = separators(&projection, &leaves)?;
        log::debug!("pcad: {} leaves need {} more polynomials", leaves.len(), separators.len());
        if separators.is_empty() {
            let polys: Vec<Poly> =
                projection.levels[..prenex.free.len()].iter().flat_map(|level| level.factors.clone()).collect();
            let signature = |leaf: &Leaf| {
                (0..polys.len()).map(|i| leaf.signs.get(i).map_or(Signs::ANY, |&sign| sign.into())).collect()
            };
            let with_truth =
                |truth| leaves.iter().filter(|leaf| leaf.truth == truth).map(signature).collect::<Vec<Signature>>();
            return Some(solution::formula(&polys, &with_truth(true), &with_truth(false)));
        }
        projection = projection.with_more(&separators);
    }
}

impl Lifting<'_> {
    fn collect_leaves(
        &mut self,
        trial: Option<bool>,
        base: &mut Base,
        path: &mut Vec<Step>,
        leaves: &mut Vec<Leaf>,
    ) -> Result<(), Unsound> {
        let level = path.len();
        if trial.is_some() || self.quantifiers[level].is_some() {
            let truth = trial.map_or_else(|| self.truth(base), Ok)?;
            leaves.push(Leaf { truth, signs: self.signs[..level].concat(), path: path.clone() });
            crate::budget::tick(300 + 2 * leaves[leaves.len() - 1].signs.len() as u64);
            return Ok(());
        }
        let stack = Stack::over(self.projection, base)?;
        let own = &self.projection.levels[level];
        let owner = |cell| stack.simplest_section(own, cell).map(|(factor, _)| factor as u32);
        let owners: Rc<[Option<u32>]> = (0..stack.cells()).map(owner).collect();
        for cell in 0..stack.cells() {
            let trial = self.trial_on(&stack, level, cell);
            path.push(Step { cell, owners: owners.clone() });
            if trial.is_none() {
                base.enter(self.projection, &stack, cell);
            }
            self.collect_leaves(trial, base, path, leaves)?;
            if trial.is_none() {
                base.leave(self.projection);
            }
            path.pop();
        }
        Ok(())
    }
}

/// Derivatives that split the true and false leaves with equal signs, by Thom's lemma (Brown 1999).
fn separators(projection: &Projection, leaves: &[Leaf]) -> Option<Vec<Poly>> {
    let by_signs: FxHashMap<(&[Sign], bool), &Leaf> =
        leaves.iter().map(|leaf| ((&leaf.signs[..], leaf.truth), leaf)).collect();
    let mut found = Vec::new();
    for leaf in leaves {
        let mut length = 0;
        for level in &projection.levels[..leaf.path.len()] {
            crate::budget::tick(60);
            length += level.factors.len();
            if let Some(other) = by_signs.get(&(&leaf.signs[..length], !leaf.truth)) {
                let steps = leaf.path.iter().zip(&other.path).zip(&projection.levels);
                let ((own, other), level) = steps.into_iter().find(|((own, other), _)| own.cell != other.cell)?;
                let between = own.owners[own.cell.min(other.cell)..=own.cell.max(other.cell)].iter().flatten();
                let simplest =
                    between.map(|&factor| &level.factors[factor as usize]).min_by_key(|poly| poly.degree(level.var))?;
                if !found.contains(&(simplest, level.var)) {
                    found.push((simplest, level.var));
                }
            }
        }
    }
    Some(found.into_iter().map(|(poly, var)| poly.derivative(var)).collect())
}
