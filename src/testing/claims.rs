//! Random inequalities of the textbook kind: true and tight, or missing that by very little.

use super::{plane, x};
use crate::algebra::{Int, Point, Poly, Signs, Var};
use crate::engine::{Verdict, mcsat};
use crate::formula::{Formula, Quantifier};
use proptest::prelude::*;

/// "This form is not negative where its three variables are not."
#[derive(Clone, Debug)]
pub struct Claim(Poly);

impl Claim {
    pub fn violation(&self) -> Formula {
        Formula::and((0..3).map(|var| Formula::atom(&x(var), Signs::GE))) & Formula::atom(&self.0, Signs::LT)
    }

    /// A counterexample can be moved off the walls, and then scaled until its last variable is one.
    pub fn is_false(&self) -> bool {
        let mut one = Point::default();
        one.set(Var(2), crate::algebra::Rat::ONE.into());
        has_solution(&self.violation().specialize(&one))
    }
}

/// By the oracle, so in two variables at most.
pub fn has_solution(formula: &Formula) -> bool {
    plane::holds(&Formula::quantify(Quantifier::Exists, &formula.free_variables(), formula.clone()), &Point::default())
}

/// For the remainders of the engine under test.
pub fn complete(formula: &Formula, _: Point) -> Verdict {
    mcsat::solve(formula, mcsat::Settings::fixed(formula.free_variables()))
}

fn cyclic_sum(term: impl Fn(Poly, Poly, Poly) -> Poly) -> Poly {
    (0..3).fold(Poly::constant(0), |sum, first| sum + term(x(first), x((first + 1) % 3), x((first + 2) % 3)))
}

/// Cubics that are zero where the variables are equal. Only the third is not symmetric, and only the last is false.
fn cubics() -> [Poly; 4] {
    [
        cyclic_sum(|a, b, c| &a * &(&a - &b) * (&a - &c)),
        cyclic_sum(|a, b, c| &a * &(&b - &c).pow(2)),
        cyclic_sum(|a, b, c| &a * &b * (&a - &c)),
        cyclic_sum(|a, b, c| &a * &(&b * &c - &a * &a)),
    ]
}

pub fn claim() -> impl Strategy<Value = Claim> {
    let abc = x(0) * x(1) * x(2);
    let flaws = vec![Poly::constant(0), Poly::constant(0), abc.clone(), x(0).pow(3), x(0).pow(2) * x(1) - abc];
    let weights = [0..=3i64, 0..=3, 0..=2, -2..=1];
    (weights, prop::sample::select(flaws)).prop_map(|(weights, flaw)| {
        let weighted = cubics().into_iter().zip(weights).map(|(form, weight)| form.scale(&Int::from(1000 * weight)));
        Claim(weighted.fold(Poly::constant(0), |sum, form| sum + form) - flaw)
    })
}
