//! Seeded generators of formulas, aimed at where decompositions go wrong.

use super::{Formula, Quantifier};
use crate::algebra::arbitrary::poly;
use crate::algebra::{Poly, Signs, Var};
use proptest::prelude::*;

/// Plain polynomials, products with multiple roots, and polynomials that are nullified along a line.
pub fn awkward_poly(variables: u32) -> impl Strategy<Value = Poly> + Clone {
    let linear = poly(variables, 1, 2);
    prop_oneof![
        4 => poly(variables, 2, 4),
        1 => poly(variables, 3, 3),
        1 => (linear.clone(), linear.clone()).prop_map(|(f, g)| f.pow(2) * g),
        1 => (linear.clone(), linear.clone(), linear).prop_map(move |(f, g, h)| f * Poly::variable(Var(variables - 1)) + g * h),
    ]
}

pub fn formula(variables: u32) -> impl Strategy<Value = Formula> {
    let relation =
        prop::sample::select(vec![Signs::LT, Signs::LE, Signs::EQ, Signs::EQ, Signs::NE, Signs::GE, Signs::GT]);
    let atom = (awkward_poly(variables), relation).prop_map(|(poly, signs)| Formula::atom(&poly, signs));
    let clause = prop_oneof![3 => atom.clone(), 1 => prop::collection::vec(atom, 2).prop_map(Formula::or)];
    prop::collection::vec(clause, 2..=4).prop_map(Formula::and)
}

/// The variables from `free` on are bound, each by a quantifier of its own.
pub fn quantified(free: u32, variables: u32) -> impl Strategy<Value = Formula> {
    (formula(variables), prop::collection::vec(any::<bool>(), variables as usize)).prop_map(
        move |(matrix, negations)| {
            (free..variables).rev().fold(matrix, |body, var| {
                Formula::quantify(Quantifier::Exists, &[Var(var)], body).negate_if(negations[var as usize])
            })
        },
    )
}
