//! Problems with solutions that plain descent and rounding miss. The oracle evaluates the models.

use super::*;
use crate::algebra::{Poly, Signs};
use crate::budget::MILLISECOND;
use crate::engine::Verdict;
use crate::testing::{plane, x};

/// Nothing is repaired, so a model is a rounding.
fn has_rational_model(formula: &Formula, ticks: u64) -> bool {
    let point = budget::within(ticks, || solve(formula, 0, &|_, _| Verdict::Unsat));
    point.inspect(|point| assert!(plane::holds(formula, point))).is_some()
}

/// `4 x[i] >= x[i + 1] x[i + 2] + constant` round a ring. It has a solution up to a constant of 4.
fn ring(constant: i64) -> Formula {
    let floor = |i: u32| x(i).scale(&4.into()) - x((i + 1) % 30) * x((i + 2) % 30) - Poly::constant(constant);
    Formula::and((0..30).flat_map(|i| [Formula::atom(&floor(i), Signs::GE), Formula::atom(&x(i), Signs::GE)]))
}

#[test]
fn iteration_finds_the_least_solution_or_diverges() {
    let least = |constant| {
        let mut landscape = Landscape::new(&ring(constant));
        landscape.margin = 1e-6;
        floors::least_solution(&mut landscape)
    };
    assert!(least(3).unwrap().iter().all(|value| (value - 1.0).abs() < 1e-4));
    assert_eq!(least(5), None);
    assert!(has_rational_model(&ring(3), 5 * MILLISECOND));
}

#[test]
fn a_rigid_frame_is_turned_until_it_is_rational() {
    let product = |a: u32, b: u32| (0..3).fold(Poly::constant(0), |sum, i| sum + x(3 * a + i) * x(3 * b + i));
    let pairs = (0..3).flat_map(|a| (0..=a).map(move |b| product(a, b) - Poly::constant(i64::from(a == b))));
    let orthonormal = Formula::and(pairs.map(|poly| Formula::atom(&poly, Signs::EQ)));
    assert!(has_rational_model(&orthonormal, 200 * MILLISECOND));
}
