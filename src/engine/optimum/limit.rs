//! Whether solutions come arbitrarily close to a point.

use crate::algebra::{Point, Poly, Sign, Var, sign_at};
use crate::formula::Formula;

/// Whether the formula holds just after `limit` on the straight line to `inside`. That is enough, and for a convex set
/// that has `inside` it is needed too. Both points have a value for each variable.
pub fn is_approached(formula: &Formula, limit: &Point, inside: &Point) -> bool {
    let step = formula.fresh_variable();
    let twin = |var: Var| Var(step.0 + 1 + var.0);
    let mut both = limit.clone();
    both.truncate(step);
    for var in formula.free_variables() {
        both.set(twin(var), inside.get_or_zero(var).minimal());
    }
    let just_after = |poly: &Poly| {
        let mut along = poly.clone();
        for &var in poly.variables() {
            let moved = Poly::variable(var) + Poly::variable(step) * (Poly::variable(twin(var)) - Poly::variable(var));
            along = along.substitute(var, &moved, &Poly::constant(1));
        }
        // For a small step, the lowest power that is present decides.
        let coefficients = along.coefficients(step);
        coefficients.iter().map(|own| sign_at(own, &both)).find(|&sign| sign != Sign::Zero).unwrap_or(Sign::Zero)
    };
    let truth = formula.map_atoms(|poly, signs| Some(Formula::constant(signs.contains(just_after(poly)))));
    truth.as_constant() == Some(true)
}
