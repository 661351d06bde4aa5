//! Interval propagation in floats, retold as steps that a checker repeats in rationals.
//!
//! Propagation solves a constraint for one variable. The checker only evaluates, so each narrowing becomes the claim
//! that the constraint fails on the part that was cut off. Floats were rounded outwards, so exact intervals confirm it.

use super::{Fact, Log, Rule};
use crate::algebra::{Interval, Poly, Rat, Signs, Var, contract_observed};
use crate::formula::Formula;

/// Logs for constraints whose variables index a slice of ranges.
#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub log: &'a Log,
    /// The problem's variable for each index, ascending.
    pub variables: &'a [Var],
}

impl Bounds<'_> {
    /// That the variable lies at or above the lower end, and at or below the upper one; nothing for an infinite end.
    fn ends(&self, var: Var, range: Interval) -> [Option<Fact>; 2] {
        [(range.low, Signs::GE), (range.high, Signs::LE)].map(|(end, signs)| {
            end.is_finite().then(|| Fact::sign(&Poly::offset(self.variables[var.index()], &Rat::from_f64(end)), signs))
        })
    }

    /// Logs that the variable lies on one side of the cut, and returns that it is the lower one.
    pub fn split(&self, var: Var, cut: f64) -> Fact {
        let [above, below] = self.ends(var, Interval::point(cut)).map(|end| end.expect("a cut is finite"));
        self.log.add([above, below.clone()], Rule::Comparison);
        below
    }

    /// Logs that the steps so far have refuted a branch.
    pub fn close(&self, decisions: &[Fact]) {
        self.log.add(decisions.iter().map(|decision| !decision.clone()), Rule::Propagation);
    }

    /// Logs that a fact about one variable keeps it within the range.
    pub fn enclose(&self, fact: &Fact, var: Var, range: Interval) {
        for end in self.ends(var, range).into_iter().flatten() {
            self.log.add([!fact.clone(), end], Rule::univariate(self.variables[var.index()]));
        }
    }

    /// Logs that within the ranges the polynomial has none of these signs, unless `escape` holds.
    pub fn exclude(&self, poly: &Poly, signs: Signs, ranges: &[Interval], escape: Option<Fact>) {
        let subject = poly.rename(|var| self.variables[var.index()]);
        let ends = poly.variables().iter().flat_map(|&var| self.ends(var, ranges[var.index()])).flatten();
        let hypotheses = ends.chain([Formula::atom(&subject, signs).into()]);
        self.log.add(hypotheses.map(|fact| !fact).chain(escape), Rule::Interval(subject));
    }

    /// As `algebra::contract`. Propagation over the logged clauses takes the old ends to the new ones, or to a conflict.
    pub fn contract(&self, poly: &Poly, signs: Signs, ranges: &mut [Interval]) -> bool {
        let mut known = ranges.to_vec();
        let is_possible = contract_observed(poly, signs, ranges, |var, narrowed| {
            let old_ends = self.ends(var, known[var.index()]);
            for (new, old) in self.ends(var, narrowed).into_iter().zip(old_ends) {
                if new != old {
                    self.exclude(poly, signs, &known, new);
                }
            }
            known[var.index()] = narrowed;
        });
        if !is_possible {
            self.exclude(poly, signs, &known, None);
        }
        is_possible
    }
}
