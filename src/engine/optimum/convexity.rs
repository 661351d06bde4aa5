//! Whether a quadratic polynomial is convex, exactly.

use crate::algebra::{Point, Poly, Sign, Var, sign_at};

/// Whether the polynomial is at most quadratic in `variables`, with a positive semidefinite Hessian. `point` has the
/// values of its other variables.
pub fn is_convex_quadratic(poly: &Poly, variables: &[Var], point: &Point) -> bool {
    let poly = poly.specialize(|var| point.get(var).filter(|_| !variables.contains(&var))?.as_rational());
    let row = |&first: &Var| {
        let partial = poly.derivative(first);
        variables.iter().map(|&second| partial.derivative(second)).collect()
    };
    let hessian: Vec<Vec<Poly>> = variables.iter().map(row).collect();
    let is_constant = |entry: &Poly| !variables.iter().any(|&var| entry.contains(var));
    hessian.iter().flatten().all(is_constant) && is_semidefinite(hessian, point)
}

/// Bareiss's elimination on the upper triangle. Its entries are those of the Schur complement times a positive minor,
/// and in a semidefinite matrix a zero on the diagonal has a zero row.
fn is_semidefinite(mut rows: Vec<Vec<Poly>>, point: &Point) -> bool {
    let mut previous = Poly::constant(1);
    for step in 0..rows.len() {
        let top = std::mem::take(&mut rows[step]);
        match sign_at(&top[step], point) {
            Sign::Positive => {}
            Sign::Zero if top[step..].iter().all(|entry| sign_at(entry, point) == Sign::Zero) => continue,
            _ => return false,
        }
        for (index, row) in rows.iter_mut().enumerate().skip(step + 1) {
            for (entry, above) in row.iter_mut().zip(&top).skip(index) {
                let crossed = &top[step] * entry - &top[index] * above;
                *entry = crossed.divide(&previous).expect("Bareiss's divisions are exact");
            }
        }
        previous = top[step].clone();
    }
    true
}
