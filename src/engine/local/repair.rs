//! From an approximate solution to an exact one: round most variables, and solve for those the equations determine.

use super::Complete;
use super::landscape::{Landscape, Residual};
use crate::algebra::{Point, Rat, Var};
use crate::budget::{self, MILLISECOND, work};
use crate::engine::Verdict;
use crate::formula::Formula;
use std::collections::BTreeMap;

/// Coarse roundings give small models; fine ones stay inside narrow margins.
const TOLERANCES: [f64; 5] = [1e-1, 1e-2, 1e-4, 1e-6, 1e-9];
/// A constraint this close to zero counts as an equation.
const TIGHT: f64 = 1e-7;

pub struct Repairer<'a> {
    formula: &'a Formula,
    complete: Complete<'a>,
    /// Grows with each failure, so that a hard repair gets its turn.
    allowance: u64,
}

impl<'a> Repairer<'a> {
    pub fn new(formula: &'a Formula, complete: Complete<'a>) -> Repairer<'a> {
        Repairer {
            formula,
            complete,
            allowance: 10 * MILLISECOND + 20 * budget::MICROSECOND * formula.atoms().len() as u64,
        }
    }

    /// A solution that is just a rounding of the values.
    pub fn round(&self, values: &[f64]) -> Option<Point> {
        TOLERANCES.into_iter().map(|tolerance| rounded(values, tolerance)).find(|point| self.formula.holds_at(point))
    }

    /// The landscape must be evaluated at `values`.
    pub fn repair(&mut self, landscape: &Landscape, values: &[f64]) -> Option<Point> {
        let roundings = TOLERANCES.map(|tolerance| rounded(values, tolerance));
        if let Some(point) = roundings.iter().find(|point| self.formula.holds_at(point)) {
            return Some(point.clone());
        }
        let determined = pivots(landscape.residuals(values, TIGHT));
        self.allowance = self.allowance.saturating_add(self.allowance / 8);
        roundings[2..].iter().find_map(|hints| {
            let mut fixed = hints.clone();
            determined.iter().for_each(|&var| _ = fixed.unset(var));
            let Verdict::Sat(rest) =
                budget::within(self.allowance, || (self.complete)(&self.formula.specialize(&fixed), hints.clone()))?
            else {
                return None;
            };
            rest.iter()
                .filter(|(var, _)| determined.contains(var))
                .for_each(|(var, value)| fixed.set(var, value.clone()));
            Some(fixed)
        })
    }
}

fn rounded(values: &[f64], tolerance: f64) -> Point {
    let mut point = Point::default();
    for (index, &value) in values.iter().enumerate() {
        let value = if value.is_finite() { value } else { 0.0 };
        let simple = Rat::roughly_between(value - tolerance, value + tolerance);
        point.set(Var(index as u32), simple.unwrap_or_else(|| Rat::from_f64(value)).into());
    }
    point
}

/// Variables in which the tight constraints have a regular Jacobian, by Gaussian elimination.
fn pivots(mut residuals: Vec<Residual>) -> Vec<Var> {
    residuals.sort_by_key(|residual| residual.gradient.len());
    let mut reduced: Vec<(usize, BTreeMap<usize, f64>)> = Vec::new();
    for residual in residuals {
        let mut row = BTreeMap::<usize, f64>::new();
        residual.gradient.into_iter().for_each(|(var, slope)| *row.entry(var).or_default() += slope);
        for (var, earlier) in &reduced {
            budget::tick(work::SPARSE_LOOKUP);
            if let Some(factor) = row.get(var).map(|slope| slope / earlier[var]) {
                budget::tick(work::SPARSE_ROW_STEP.over(earlier.len()));
                earlier.iter().for_each(|(&other, slope)| *row.entry(other).or_default() -= factor * slope);
                row.remove(var);
            }
        }
        row.retain(|_, slope| slope.abs() > 1e-6);
        if let Some((&var, _)) = row.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
            reduced.push((var, row));
        }
    }
    reduced.into_iter().map(|(var, _)| Var(var as u32)).collect()
}
