//! Diving, as in integer programming: fix one variable at a simple value, descend again, and repeat.
//!
//! A rigid solution that a symmetry moves, such as a packing of spheres, is found in some arbitrary position. Rounding
//! all variables at once destroys it. Fixing them one by one turns it until the others are simple too.

use super::descent::descend;
use super::landscape::Landscape;
use crate::budget::{self, work};

/// The magnitudes that the dives fix at, in turn. Zeros suit sparse solutions, and ones put a unit vector on an axis.
const LADDERS: [[f64; 3]; 2] = [[1.0, 0.0, 0.5], [0.0, 1.0, 0.5]];
/// A variable farther than this from a value would take the solution out of its basin.
const REACH: f64 = 0.45;
/// The nearest variables are the likeliest, so after this many failures in a row the rest are left.
const PATIENCE: usize = 4;
/// A variable this near to its value is fixed without a descent.
const ALREADY: f64 = 1e-9;
/// A penalty. Fixing makes the solution singular, where descents are slow, and coarse roundings need no more.
const STILL_A_SOLUTION: f64 = 1e-8;

/// Fixes variables of an approximate solution for as long as it stays one, and shows each stage to `finish`.
/// The variables are free again afterwards.
pub fn dive<T>(
    landscape: &mut Landscape,
    mut values: Vec<f64>,
    number: usize,
    finish: impl Fn(&[f64]) -> Option<T>,
) -> Option<T> {
    let result = LADDERS[number % LADDERS.len()].iter().find_map(|&magnitude| {
        fix_near(magnitude, landscape, &mut values);
        finish(&values)
    });
    landscape.is_fixed.fill(false);
    result
}

fn fix_near(magnitude: f64, landscape: &mut Landscape, values: &mut Vec<f64>) {
    let (mut has_failed, mut failures) = (vec![false; values.len()], 0);
    while failures < PATIENCE {
        budget::tick(work::DIVE_STEP.over(values.len()));
        let distance = |var: &usize| (values[*var].abs() - magnitude).abs();
        let free = (0..values.len()).filter(|&var| !landscape.is_fixed[var] && !has_failed[var]);
        let nearest = free.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let Some(var) = nearest.filter(|var| distance(var) < REACH) else { return };

        let mut moved = values.clone();
        moved[var] = magnitude.copysign(values[var]);
        landscape.is_fixed[var] = true;
        if distance(&var) < ALREADY || descend(landscape, &mut moved) <= STILL_A_SOLUTION {
            (*values, failures) = (moved, 0);
        } else {
            (landscape.is_fixed[var], has_failed[var]) = (false, true);
            failures += 1;
        }
    }
}
