//! The sign of a polynomial at a point: floats first, then balls, then a proof that the value is zero.

use super::enclose::{approximate, ball_coefficients};
use super::tower::Tower;
use super::{Point, Real, Values};
use crate::algebra::flint::Ball;
use crate::algebra::{Poly, Sign, Var};
use crate::budget::{self, work};

/// Balls are tried only after floats have failed, so they start at more than twice a float's precision.
const FIRST_PRECISION: i64 = 128;
/// Up to this precision a ball is cheaper than reducing the polynomial symbolically.
const CHEAP_PRECISION: i64 = 1024;

/// The point must have a value for each variable of the polynomial.
pub fn sign_at(poly: &Poly, point: &Point) -> Sign {
    sign_of(poly, point)
}

pub(super) fn sign_of(poly: &Poly, values: &(impl Values + ?Sized)) -> Sign {
    budget::tick(work::FLOAT_VALUE.over(poly.len()));
    let nonzero_terms = poly.terms().iter().filter_map(|term| approximate(term, None, values));
    match nonzero_terms.reduce(|sum, term| sum + term) {
        None => Sign::Zero,
        Some(value) => value.sign().unwrap_or_else(|| exact_sign(poly, values)),
    }
}

fn ball_value(poly: &Poly, values: &[(Var, Real)], precision: i64) -> Ball {
    ball_coefficients(poly, Var(u32::MAX), values, precision).swap_remove(0)
}

/// Puts in the rational coordinates; returns what remains, and the settled roots that it still needs.
pub(super) fn settle_over(poly: &Poly, free: Option<Var>, values: &(impl Values + ?Sized)) -> (Poly, Vec<(Var, Real)>) {
    let bound = || poly.variables().iter().copied().filter(|&var| Some(var) != free);
    if bound().all(|var| values.value(var).as_rational().is_some()) {
        return (
            poly.specialize(|var| if Some(var) == free { None } else { values.value(var).as_rational() }),
            Vec::new(),
        );
    }
    let mut settled: Vec<(Var, Real)> = bound().map(|var| (var, values.value(var).settled())).collect();
    let rest = poly.specialize(|var| if Some(var) == free { None } else { settled[..].value(var).as_rational() });
    settled.retain(|entry| rest.contains(entry.0));
    (rest.shrink(&rest.content()), settled)
}

fn exact_sign(poly: &Poly, values: &(impl Values + ?Sized)) -> Sign {
    if poly
        .variables()
        .iter()
        .any(|&var| values.value(var).as_root().is_some_and(|root| root.is_defined_by(poly, var, values)))
    {
        return Sign::Zero;
    }
    let (poly, roots) = settle_over(poly, None, values);
    if roots.is_empty() {
        return poly.leading_sign();
    }
    let tower = Tower::of(&roots);
    let gap = tower.gap_bits(&poly, &roots);
    if let Some(sign) =
        sign_by_balls(&poly, &roots, gap, if gap < CHEAP_PRECISION { i64::MAX } else { FIRST_PRECISION })
    {
        return sign;
    }
    let adopted = tower.adopt(&poly, &roots);
    match tower.vanishes_in_field(&adopted) {
        Some(true) => return Sign::Zero,
        Some(false) => return sign_by_balls(&poly, &roots, gap, i64::MAX).expect("the precision is not limited"),
        None => {}
    }
    let reduced = tower.reduce(&adopted);
    if reduced.is_zero() {
        return Sign::Zero;
    }
    let reduced_roots = tower.values_of(&reduced);
    let reduced_gap = Tower::of(&reduced_roots).gap_bits(&reduced, &reduced_roots);
    if reduced_gap < gap && sign_by_balls(&reduced, &reduced_roots, reduced_gap, i64::MAX) == Some(Sign::Zero) {
        return Sign::Zero;
    }
    sign_by_balls(&poly, &roots, gap, i64::MAX).expect("the precision is not limited")
}

/// A value below `2^-gap` is known to be zero.
fn sign_by_balls(poly: &Poly, roots: &[(Var, Real)], gap: i64, most_precision: i64) -> Option<Sign> {
    let mut precision = if gap < CHEAP_PRECISION { (gap + 32).max(FIRST_PRECISION) } else { FIRST_PRECISION };
    while precision <= most_precision {
        let value = ball_value(poly, roots, precision);
        if let Some(sign) = value.sign() {
            return Some(sign);
        }
        let missing = gap + value.magnitude();
        if missing < 0 {
            return Some(Sign::Zero);
        }
        precision += (missing + 64).clamp(precision / 4, 3 * precision);
        // Paid in advance, so that a hopeless precision waits for its turn instead of filling the memory.
        budget::tick(precision as u64 * poly.len() as u64 / 8);
    }
    None
}
