//! Seeded generators of formulas, aimed at where decompositions go wrong.

use super::{Formula, Quantifier};
use crate::algebra::arbitrary::poly;
use crate::algebra::{Point, Poly, Rat, Signs, Var};
use proptest::prelude::*;
use std::ops::RangeInclusive;

/// Plain polynomials, products with multiple roots, and polynomials that are nullified along a line.
pub fn awkward_poly(variables: u32) -> impl Strategy<Value = Poly> + Clone {
    let linear = poly(variables, 1, 2);
    prop_oneof![
        2 => poly(variables, 2, 4),
        3 => (poly(variables, 2, 4), poly(variables, 2, 4)).prop_map(|(f, g)| f + g),
        1 => poly(variables, 3, 3),
        1 => (linear.clone(), linear.clone()).prop_map(|(f, g)| f.pow(2) * g),
        1 => (linear.clone(), linear.clone(), linear).prop_map(move |(f, g, h)| f * Poly::variable(Var(variables - 1)) + g * h),
    ]
}

pub fn relation() -> impl Strategy<Value = Signs> + Clone {
    prop::sample::select(vec![Signs::LT, Signs::LE, Signs::EQ, Signs::EQ, Signs::NE, Signs::GE, Signs::GT])
}

/// A conjunction of clauses with one or two atoms each.
pub fn clauses(
    poly: impl Strategy<Value = Poly> + Clone + 'static,
    count: RangeInclusive<usize>,
) -> impl Strategy<Value = Formula> {
    // A constant atom would settle many formulas before any engine sees them.
    let poly = poly.prop_filter("an atom has a variable", |poly| !poly.is_constant());
    let atom = (poly, relation()).prop_map(|(poly, signs)| Formula::atom(&poly, signs));
    let clause = prop_oneof![3 => atom.clone(), 1 => prop::collection::vec(atom, 2).prop_map(Formula::or)];
    prop::collection::vec(clause, count).prop_map(Formula::and)
}

pub fn formula(variables: u32) -> impl Strategy<Value = Formula> {
    clauses(awkward_poly(variables), 2..=4)
}

/// A ball, and surfaces in general position. Where it has no solution, no atom or pair of bounds shows that alone.
pub fn crowded(variables: u32) -> impl Strategy<Value = Formula> {
    let coordinates = move || (0..variables).map(|index| Poly::variable(Var(index)));
    let hyperplane = prop::collection::vec(-3i64..=3, variables as usize + 1).prop_map(move |coefficients| {
        let terms = coordinates().zip(&coefficients[1..]).map(|(own, &coefficient)| own.scale(&coefficient.into()));
        terms.fold(Poly::constant(coefficients[0]), |sum, term| sum + term)
    });
    let surface = (hyperplane, poly(variables, 2, 2)).prop_map(|(flat, bend)| flat + bend);
    let ball = coordinates().fold(Poly::constant(-2), |sum, own| sum + own.pow(2));
    clauses(surface, 3..=5).prop_map(move |others| others & Formula::atom(&ball, Signs::LE))
}

/// Coordinates so small that coefficients often vanish there.
pub fn lattice_point(variables: usize) -> impl Strategy<Value = Point> {
    prop::collection::vec(-2i64..=2, variables).prop_map(|values| {
        let mut point = Point::default();
        (0..).zip(values).for_each(|(index, value)| point.set(Var(index), Rat::from(value).into()));
        point
    })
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
