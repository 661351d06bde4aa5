//! The oracle for the plane judges each formula, with its square root squared away by hand where it has a third variable.

use super::*;
use crate::algebra::Rat;
use crate::algebra::arbitrary::poly;
use crate::budget::{self, MILLISECOND};
use crate::cad::solution::of_subset;
use crate::engine::covering;
use crate::formula::Quantifier;
use crate::formula::arbitrary::{clauses, relation};
use crate::preprocess::simplify;
use crate::testing::{check, plane, x};
use proptest::prelude::*;

fn complete(formula: &Formula, _: Point) -> Verdict {
    covering::solve(formula, &[3, 2, 1, 0].map(Var), None)
}

fn exists(variables: &[u32], body: Formula) -> Formula {
    Formula::quantify(Quantifier::Exists, &variables.iter().copied().map(Var).collect::<Vec<Var>>(), body)
}

fn is_root(index: u32, radicand: &Poly, side: Signs) -> Formula {
    Formula::atom(&(x(index).pow(2) - radicand), Signs::EQ) & Formula::atom(&x(index), side)
}

fn side() -> impl Strategy<Value = Signs> {
    prop::sample::select(vec![Signs::GT, Signs::GE, Signs::LT, Signs::ANY])
}

#[test]
fn a_root_that_only_touches_its_bound_is_found_and_a_near_miss_is_not() {
    // The root is at least |bound| + excess, with equality on a curve, at points or nowhere.
    let cases = (
        poly(2, 1, 3),
        poly(2, 2, 3),
        poly(2, 1, 3),
        prop::sample::select(vec![-1i64, 0, 0, 0, 1]),
        prop::sample::select(vec![Signs::LE, Signs::LE, Signs::LT]),
    );
    check(200, cases, |(bound, first, second, excess, signs), tally| {
        let radicand = (bound.pow(2) + first.pow(2) + second.pow(2)) * Poly::constant(1024) + Poly::constant(excess);
        let bound = bound * Poly::constant(32);
        let formula = is_root(2, &radicand, Signs::GT) & Formula::atom(&(x(2) - &bound), signs);
        let squared = [(&radicand, Signs::GT), (&bound, Signs::GT), (&(&radicand - &bound.pow(2)), signs)];
        let truth = plane::holds(
            &exists(&[0, 1], Formula::and(squared.map(|own| Formula::atom(own.0, own.1)))),
            &Point::default(),
        );
        let verdict = budget::within(100 * MILLISECOND, || solve(&formula, &complete)).flatten();
        if let Some(verdict) = tally.finished("decided", 70, verdict) {
            prop_assert_eq!(matches!(verdict, Verdict::Sat(_)), truth);
            tally.count("touches", 3, truth && excess == 0);
            tally.count("misses", 20, !truth);
        }
        Ok(())
    });
}

#[test]
fn a_tower_in_the_plane_agrees_with_the_oracle() {
    let cases = (poly(1, 1, 2), poly(1, 3, 3), side(), clauses(poly(2, 2, 3), 1..=3), any::<bool>());
    check(300, cases, |(leading, radicand, side, others, has_root), tally| {
        let root = Formula::atom(&(leading * x(1).pow(2) - radicand), Signs::EQ) & Formula::atom(&x(1), side);
        let formula = if has_root { root & others } else { others };
        let verdict = budget::within(100 * MILLISECOND, || solve(&formula, &complete)).flatten();
        if let Some(verdict) = tally.finished("decided", 70, verdict) {
            let truth = plane::holds(&exists(&[0, 1], formula), &Point::default());
            prop_assert_eq!(matches!(verdict, Verdict::Sat(_)), truth);
            tally.count("unsatisfiable", 10, !truth);
        }
        Ok(())
    });
}

#[test]
fn the_range_of_a_rational_function_agrees_on_the_whole_line() {
    check(200, (poly(1, 4, 4), poly(1, 2, 3), poly(1, 2, 3), relation()), |(top, bottom, edge, signs), tally| {
        let link = Formula::atom(&(&bottom * &x(1) - top), Signs::EQ) & Formula::atom(&bottom, Signs::NE);
        let formula = link & Formula::atom(&(edge + x(0)), signs | Signs::GT);
        if let Some(range) = tally.finished("found", 40, range(&formula, Var(1), &complete)) {
            let answer = of_subset(Var(1), &range);
            prop_assert!(plane::agree(&exists(&[0], formula), &answer, &[Var(1)], &Point::default()), "{:?}", range);
            tally.count("has an end", 40, answer.as_constant().is_none());
        }
        Ok(())
    });
}

#[test]
fn the_range_of_a_root_agrees_at_its_ends_and_between() {
    let cases = (poly(1, 3, 3), side(), poly(2, 2, 3), poly(2, 1, 2), poly(2, 1, 3), relation());
    check(250, cases, |(radicand, side, top, bottom, edge, signs), tally| {
        let link = Formula::atom(&(&bottom * &x(2) - top - x(1)), Signs::EQ) & Formula::atom(&bottom, Signs::NE);
        let formula = simplify(&Formula::and([
            is_root(1, &(radicand + x(0)), side),
            link,
            Formula::atom(&edge, signs | Signs::GT),
        ]));
        let found = budget::within(200 * MILLISECOND, || range(&formula, Var(2), &complete)).flatten();
        let Some(range) = tally.finished("found", 25, found) else { return Ok(()) };
        let ends = range.intervals().iter().flat_map(|(low, high)| [low, high]).filter_map(|cut| cut.number());
        let ends: Vec<Real> = ends.map(Real::minimal).collect();
        let rational: Vec<Real> = ends.iter().filter(|end| end.as_rational().is_some()).cloned().collect();
        tally.count("has a closed end", 10, rational.iter().any(|end| range.contains(end)));
        tally.count("has an open end", 20, rational.iter().any(|end| !range.contains(end)));
        let beside = ends.iter().flat_map(|end| [-1e-3, 1e-3].map(|step| end.to_f64() + step));
        let beside =
            beside.map(|value| Rat::simplest_between(&Rat::from_f64(value - 1e-4), &Rat::from_f64(value + 1e-4)));
        for value in beside.chain((-2..=2).map(Rat::from)).map(Real::from).chain(rational) {
            let mut point = Point::default();
            point.set(Var(2), value.clone());
            let truth = plane::holds(&exists(&[0, 1], formula.clone()), &point);
            prop_assert_eq!(range.contains(&value), truth, "{:?} at {:?}", range, value);
        }
        Ok(())
    });
}
