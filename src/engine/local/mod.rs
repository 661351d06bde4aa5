//! Local search: numeric descent from random points, then exact repair (after Li, Xia and Zhao 2023; Li and Cai 2023).

mod descent;
mod landscape;
mod repair;

use super::Complete;
use crate::algebra::Point;
use crate::formula::Formula;
use landscape::Landscape;

/// The restarts cycle through these: how far inside each inequality to aim, and the size of the starting values.
const MARGINS: [f64; 5] = [1e-3, 1e-5, 1e-1, 0.0, 1e-2];
const SPREADS: [f64; 3] = [1.0, 0.4, 4.0];

/// Finds solutions only, and never gives up. Needs a quantifier-free formula over densely numbered variables.
pub fn solve(formula: &Formula, seed: u64, complete: Complete) -> Point {
    let (mut landscape, mut random) = (Landscape::new(formula), fastrand::Rng::with_seed(seed));
    let mut repairer = repair::Repairer::new(formula, complete);
    let mut best: Option<(f64, Vec<f64>)> = None;
    for restart in 0.. {
        landscape.margin = MARGINS[restart % MARGINS.len()];
        let spread = SPREADS[restart % SPREADS.len()];
        let mut values: Vec<f64> = (0..landscape.variables()).map(|_| spread * (2.0 * random.f64() - 1.0)).collect();
        // Every other descent keeps most of the best point so far.
        if let Some((_, kept)) = best.as_ref().filter(|_| restart % 2 == 1) {
            let keeps = 0.5 + 0.45 * random.f64();
            values.iter_mut().zip(kept).filter(|_| random.f64() < keeps).for_each(|(value, kept)| *value = *kept);
        }
        let penalty = descent::descend(&mut landscape, &mut values);
        log::trace!("local: penalty {penalty:e}");
        if penalty <= landscape.tolerance() {
            if let Some(point) = repairer.repair(&landscape, &values) {
                return point;
            }
        } else if best.as_ref().is_none_or(|best| penalty < best.0) || restart % 64 == 0 {
            best = Some((penalty, values));
        }
    }
    unreachable!("the restarts do not end")
}
