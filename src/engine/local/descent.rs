//! The Levenberg–Marquardt method, with conjugate gradients for its sparse linear systems.

use super::landscape::{Landscape, Residual};

const MOST_STEPS: usize = 400;
/// A descent is stuck if this many steps do not take a tenth off the penalty.
const PATIENCE: usize = 15;
const MOST_CONJUGATE_STEPS: usize = 40;

/// Moves `values` downhill, leaves the landscape evaluated there, and returns the penalty.
pub fn descend(landscape: &mut Landscape, values: &mut Vec<f64>) -> f64 {
    let mut penalty = landscape.penalty(values);
    let mut residuals = landscape.residuals(values, 0.0);
    let (mut damping, mut milestone) = (1.0, f64::INFINITY);
    for step in 0..MOST_STEPS {
        let is_stuck = step % PATIENCE == 0 && penalty >= 0.9 * std::mem::replace(&mut milestone, penalty);
        if is_stuck || penalty <= 1e-6 * landscape.tolerance() {
            break;
        }
        let moved: Vec<f64> = values
            .iter()
            .zip(direction(&residuals, values.len(), damping))
            .map(|(value, change)| value + change)
            .collect();
        let new_penalty = landscape.penalty(&moved);
        if new_penalty < penalty {
            (*values, penalty, damping) = (moved, new_penalty, (damping / 4.0).max(1e-12));
            residuals = landscape.residuals(values, 0.0);
        } else {
            damping *= 6.0;
        }
    }
    landscape.penalty(values)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Solves `(J'J + damping) step = -J'r` approximately.
fn direction(residuals: &[Residual], variables: usize, damping: f64) -> Vec<f64> {
    let spread = |target: &mut [f64], residual: &Residual, weight: f64| {
        residual.gradient.iter().for_each(|&(var, slope)| target[var] += weight * slope)
    };
    let (mut step, mut left) = (vec![0.0; variables], vec![0.0; variables]);
    residuals.iter().for_each(|residual| spread(&mut left, residual, -residual.value));
    let (mut heading, mut image) = (left.clone(), vec![0.0; variables]);
    let mut error = dot(&left, &left);
    let (goal, work) =
        (1e-6 * error, 4 * variables + residuals.iter().map(|residual| 4 + 2 * residual.gradient.len()).sum::<usize>());
    for _ in 0..MOST_CONJUGATE_STEPS.min(variables + 1) {
        if error <= goal {
            break;
        }
        crate::budget::tick(30 + work as u64);
        image.iter_mut().zip(&heading).for_each(|(image, heading)| *image = damping * heading);
        for residual in residuals {
            spread(&mut image, residual, residual.gradient.iter().map(|&(var, slope)| slope * heading[var]).sum());
        }
        let length = error / dot(&heading, &image);
        step.iter_mut().zip(&heading).for_each(|(step, heading)| *step += length * heading);
        left.iter_mut().zip(&image).for_each(|(left, image)| *left -= length * image);
        let previous = std::mem::replace(&mut error, dot(&left, &left));
        heading.iter_mut().zip(&left).for_each(|(heading, left)| *heading = left + error / previous * *heading);
    }
    step
}
