//! Each rewriting against the oracle for the plane. Variables 0 and 1 are parameters, at points so small that
//! coefficients often vanish, and 2 and 3 are bound. Half of the cases have their structure broken by one term.

use super::coefficients::{Generic, on_half_lines};
use super::pivot::{Kind, Pivot, with_nonzero_factors};
use super::*;
use crate::algebra::arbitrary::poly;
use crate::algebra::{Monomial, Point, Poly, Rat, Real, Signs};
use crate::formula::Quantifier;
use crate::formula::arbitrary::{clauses, lattice_point, relation};
use crate::preprocess::simplify;
use crate::testing::{Tally, check, plane, x};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

const BOUND: [Var; 2] = [Var(2), Var(3)];

fn block(body: &Formula) -> Block {
    Block { bound: BOUND.into(), body: body.clone(), context: Formula::constant(true) }
}

fn number(value: i64) -> Poly {
    Poly::constant(value)
}

fn has_solution(body: &Formula, point: &Point) -> bool {
    plane::holds(&Formula::quantify(Quantifier::Exists, &BOUND, body.clone()), point)
}

fn points() -> impl Strategy<Value = Vec<Point>> {
    prop::collection::vec(lattice_point(2), 3)
}

fn same_at(points: &[Point], body: &Formula, rewritten: &Formula, tally: &Tally) -> TestCaseResult {
    for point in points {
        let truth = has_solution(body, point);
        prop_assert_eq!(has_solution(rewritten, point), truth, "{:?} at {:?}", rewritten, point);
        tally.count("true", 10, truth);
        tally.count("false", 10, !truth);
    }
    Ok(())
}

/// A sum of these monomials in the bound variables, with coefficients in the parameters.
fn over(monomials: &[(u32, u32)], coefficient: impl Strategy<Value = Poly> + 'static) -> BoxedStrategy<Poly> {
    let term =
        (prop::sample::select(monomials.to_vec()), coefficient).prop_map(|((i, j), c)| c * x(2).pow(i) * x(3).pow(j));
    prop::collection::vec(term, 2..=3)
        .prop_map(|terms| terms.into_iter().fold(number(0), |sum, term| sum + term))
        .boxed()
}

fn any_relation() -> impl Strategy<Value = Signs> {
    prop_oneof![relation(), Just(Signs::ANY)]
}

fn sign_of_variable() -> impl Strategy<Value = Formula> {
    (2u32..4, any_relation()).prop_map(|(index, signs)| Formula::atom(&x(index), signs))
}

const UP_TO_QUADRATIC: [(u32, u32); 6] = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2)];

#[test]
fn a_pivot_keeps_the_case_in_which_its_coefficient_vanishes() {
    let equation = (poly(3, 1, 2), poly(3, 2, 2)).prop_map(|(slope, offset)| slope * x(3) + offset);
    let others = clauses(over(&UP_TO_QUADRATIC, poly(2, 1, 1)), 1..=2);
    check(150, (equation, others, any_relation(), points()), |(equation, others, side, points), tally| {
        let slope = Formula::atom(&equation.coefficient(Var(3), 1), side);
        let body = Formula::and([Formula::atom(&equation, Signs::EQ), slope, others]);
        let body = with_nonzero_factors(&block(&body)).unwrap_or(body);
        let Some(pivot) = tally.finished("has a pivot", 40, Pivot::best(&block(&body), |_| true)) else {
            return Ok(());
        };
        tally.count("splits", 5, pivot.kind == Kind::Splitting);
        same_at(&points, &body, &Formula::or(pivot.cases(&block(&body))), tally)
    });
}

#[test]
fn only_a_square_becomes_the_variable() {
    let even = [(0, 0), (1, 0), (0, 2), (1, 2), (0, 4)];
    let body = |monomials: &[(u32, u32)]| clauses(over(monomials, poly(2, 1, 1)), 1..=3);
    let bodies = prop_oneof![body(&even), body(&[&even[..], &[(0, 1)]].concat())];
    check(200, (bodies, sign_of_variable(), points()), |(body, sign, points), tally| {
        let body = body & sign;
        match tally.finished("applies", 30, symmetry::by_square(&block(&body))) {
            Some(rewritten) => same_at(&points, &body, &rewritten, tally),
            None => Ok(()),
        }
    });
}

#[test]
fn only_a_homogeneous_block_is_scaled() {
    let body = |monomials: &[(u32, u32)]| clauses(over(monomials, poly(2, 1, 1)), 2..=3).boxed();
    let weights: [&[(u32, u32)]; 3] = [&[(2, 0), (1, 1), (0, 2)], &[(2, 0), (0, 1)], &[(0, 0), (1, 1), (2, 2)]];
    let broken = weights.map(|own| body(&[own, &[(1, 0)]].concat()));
    let bodies = prop::strategy::Union::new(weights.map(body).into_iter().chain(broken));
    check(200, (bodies, sign_of_variable(), points()), |(body, sign, points), tally| {
        let body = body & sign;
        match tally.finished("applies", 30, symmetry::by_scaling(&block(&body))) {
            Some(cases) => same_at(&points, &body, &Formula::or(cases), tally),
            None => Ok(()),
        }
    });
}

#[test]
fn generic_coefficients_and_half_lines_keep_the_truth() {
    let interval = (relation(), relation(), -3i64..=0, 1i64..=3).prop_map(|(below, above, low, high)| {
        let end = |numerator: i64| Poly::offset(Var(2), &Rat::new(numerator.into(), 2.into()));
        Formula::atom(&end(low), below & Signs::GE | Signs::GT)
            & Formula::atom(&end(high), above & Signs::LE | Signs::LT)
    });
    let body = clauses(over(&[(0, 0), (1, 0), (2, 0), (0, 1), (2, 1)], poly(2, 2, 2)), 1..=2);
    check(120, (body, interval, points()), |(body, interval, points), tally| {
        let body = body & interval;
        let mapped = on_half_lines(&block(&body));
        tally.count("mapped", 15, mapped.body != body);
        let Some(generic) = tally.finished("compound", 40, Generic::of(&mapped)) else { return Ok(()) };
        prop_assert!(generic.block.parameters().iter().all(|var| var.0 >= 2));
        prop_assert!(points.iter().all(|point| plane::holds(&generic.restore(&generic.block.context), point)));
        same_at(&points, &body, &generic.restore(&generic.block.body), tally)
    });
}

#[test]
fn a_basis_keeps_the_truth() {
    let polys = prop::collection::vec(over(&UP_TO_QUADRATIC, poly(2, 1, 1)), 3);
    check(100, (polys, poly(4, 1, 2), relation(), points()), |(polys, factor, signs, points), tally| {
        let equations = polys[..2].iter().map(|poly| Formula::atom(poly, Signs::EQ));
        let body = Formula::and(equations) & Formula::atom(&(&polys[0] * &factor + &polys[2]), signs);
        let ideal = ideal::of_equations(&block(&body));
        let Some(ideal) = tally.finished("has equations", 50, ideal) else { return Ok(()) };
        let rewritten = ideal::simplified(&block(&body), &ideal);
        tally.count("changed", 50, rewritten != body);
        same_at(&points, &body, &rewritten, tally)
    });
}

#[test]
fn an_eliminant_has_the_least_degree() {
    // Here x0 = x1 + x2 with x1^2 = 2 and 4*x2^2 = 3, while x3 is free.
    let equations = [x(0) - x(1) - x(2), x(1).pow(2) - number(2), x(2).pow(2) * number(4) - number(3)];
    let ideal = crate::algebra::system::Ideal::new(&equations, &[0, 1, 2, 3].map(Var)).unwrap();
    let expected = x(0).pow(4) * number(16) - x(0).pow(2) * number(88) + number(25);
    assert_eq!(ideal.eliminant(Var(0), 4), Some(expected));
    assert_eq!(ideal.eliminant(Var(0), 3), None);
    assert_eq!(ideal.eliminant(Var(3), 8), None);
}

/// That `x2 + i*x3` is a root, by the binomial theorem. The constant coefficient comes first.
fn is_root(coefficients: &[Poly]) -> [Poly; 2] {
    let mut parts = [number(0), number(0)];
    for (degree, coefficient) in (0u32..).zip(coefficients) {
        let mut binomial = 1;
        for power in 0..=degree {
            let monomial = Monomial::from_powers([(Var(2), degree - power), (Var(3), power)]);
            let term = coefficient.times_term(&monomial, &(if power % 4 < 2 { binomial } else { -binomial }).into());
            parts[power as usize % 2] = &parts[power as usize % 2] + &term;
            binomial = binomial * i64::from(degree - power) / i64::from(power + 1);
        }
    }
    parts
}

fn root_in(parts: &[Poly; 2], edge: &Poly, signs: Signs) -> Formula {
    simplify(&Formula::and(parts.iter().map(|part| Formula::atom(part, Signs::EQ)).chain([Formula::atom(edge, signs)])))
}

fn circle() -> Poly {
    x(2).pow(2) + x(3).pow(2) - number(1)
}

#[test]
fn the_criterion_agrees_where_the_degree_drops_and_on_the_edge() {
    let edges = prop::sample::select(vec![x(2), x(2) * number(2) + x(0), circle(), circle() - number(1), x(2) + x(3)]);
    let flaws = prop::sample::select(vec![number(0), number(0), number(0), x(3).pow(2)]);
    let coefficients = prop::collection::vec(poly(2, 1, 2), 3..=4);
    check(
        250,
        (coefficients, flaws, edges, relation(), points()),
        |(coefficients, flaw, edge, signs, points), tally| {
            let [real, imaginary] = is_root(&coefficients);
            let body = root_in(&[real + flaw, imaginary], &edge, signs);
            let Some(criterion) = tally.finished("applies", 5, stability::criterion(&block(&body))) else {
                return Ok(());
            };
            for point in &points {
                let truth = has_solution(&body, point);
                prop_assert_eq!(plane::holds(&criterion, point), truth, "at {:?}", point);
                tally.count("stable", 8, !truth);
            }
            Ok(())
        },
    );
}

#[test]
fn the_criterion_finds_planted_roots_of_high_degree() {
    // Each factor has the roots (a ± bi) / 4. The parameter is zero, and keeps the product from being factored.
    let roots = prop::collection::vec((prop_oneof![4 => -4i64..0, 1 => 0i64..=1], 0i64..=3), 2..=4);
    check(100, (roots, 0u32..2), |(roots, extra), tally| {
        let factor = |&(a, b): &(i64, i64)| (x(2) * number(4) - number(a)).pow(2) + number(b * b);
        let product = roots.iter().map(factor).fold((x(2) * number(2) + number(1)).pow(extra), |all, own| all * own);
        let parts = is_root(&(product + x(0)).coefficients(Var(2)));
        let mut zero = Point::default();
        zero.set(Var(0), Real::ZERO);
        let is_right = roots.iter().any(|root| root.0 >= 0);
        let is_outside = roots.iter().any(|(a, b)| a * a + b * b >= 16);
        for (name, edge, truth) in [("right", x(2), is_right), ("outside", circle(), is_outside)] {
            let criterion = stability::criterion(&block(&root_in(&parts, &edge, Signs::GE)));
            prop_assert_eq!(criterion.map(|own| plane::holds(&own, &zero)), Some(truth));
            tally.count(name, 20, truth);
            tally.count(format!("not {name}"), 20, !truth);
        }
        Ok(())
    });
}
