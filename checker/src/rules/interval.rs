//! A polynomial that cannot have its assumed sign on the box that the bounds of its variables describe.

use super::Hypotheses;
use crate::Result;
use crate::algebra::{End, Interval, Poly, Rational, Sign, Signs, Var};
use crate::graph::{Graph, PolyId};
use std::collections::HashMap;

/// What the hypotheses say about one variable. The signs can exclude zero from the middle of the interval.
#[derive(Clone)]
struct Range {
    interval: Interval,
    signs: Signs,
}

const UNBOUNDED: Range = Range { interval: Interval::ALL, signs: Signs::ANY };

pub fn interval(hypotheses: &Hypotheses, subject: PolyId, graph: &Graph) -> Result<()> {
    let mut ranges = HashMap::<Var, Range>::new();
    for (&poly, &signs) in &hypotheses.signs {
        if let Some((var, threshold)) = as_bound(&graph.poly(poly)) {
            ranges.entry(var).or_insert(UNBOUNDED).restrict(threshold, signs);
        }
    }
    if ranges.values().any(|range| range.interval.is_empty()) {
        return Ok(());
    }
    let (poly, range) = (graph.poly(subject), |var| ranges.get(&var).unwrap_or(&UNBOUNDED));
    let by_intervals = Interval::of(&poly, |var| range(var).interval.clone())?.signs();
    let mut by_signs = Signs::from(Sign::Zero);
    for (monomial, coefficient) in poly.terms() {
        let powers = monomial.iter().map(|&(var, exponent)| range(var).signs.pow(exponent));
        by_signs = by_signs + powers.fold(Signs::from(Sign::of(coefficient)), |product, power| product * power);
    }
    let possible = by_intervals & by_signs & hypotheses.of_normal(subject);
    ensure!(possible == Signs::NONE, "the bounds allow the polynomial its sign");
    Ok(())
}

/// `x` and `t`, if the polynomial is a multiple of `x - t`. The multiple is positive because the polynomial is normal.
fn as_bound(poly: &Poly) -> Option<(Var, Rational)> {
    let var = *poly.variables().first()?;
    let [constant, slope] = &poly.coefficients(var)[..] else { return None };
    Some((var, Rational::from_parts_signed(-constant.as_constant()?, slope.as_constant()?)))
}

impl Range {
    /// The variable minus the threshold has one of these signs.
    fn restrict(&mut self, threshold: Rational, signs: Signs) {
        if threshold.is_zero() {
            self.signs = self.signs & signs;
        }
        let end = if signs.contains(Sign::Zero) { End::closed(threshold) } else { End::open(threshold) };
        if !signs.contains(Sign::Negative) {
            self.interval.raise(end.clone());
        }
        if !signs.contains(Sign::Positive) {
            self.interval.lower(end);
        }
        self.signs = self.signs & self.interval.signs();
    }
}
