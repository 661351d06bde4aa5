//! Every engine, operator, order and preconditioning must agree, on seeded random formulas.

use super::eliminate::quantifier_free;
use super::*;
use crate::algebra::arbitrary::{rational_point, seeded};
use crate::algebra::{Point, Var, roots_at};
use crate::budget::{self, MILLISECOND};
use crate::engine::{Verdict, covering};
use crate::formula::Formula;
use crate::formula::arbitrary::{formula, quantified};
use proptest::prelude::*;

const ORDERS: [Heuristic; 8] = [
    Heuristic::Brown,
    Heuristic::DegreeSum,
    Heuristic::Sotd,
    Heuristic::Greedy,
    Heuristic::Ndrr,
    Heuristic::Layered,
    Heuristic::LayeredRace,
    Heuristic::Chordal,
];
const METHODS: [Method; 7] = [
    Method::None,
    Method::Groebner,
    Method::ReduceMain,
    Method::ReduceSecondary,
    Method::Reduce,
    Method::Pprecond,
    Method::Sprecond,
];

/// The environment variable `CADSOLVE_CASES` multiplies the number of cases, for a long run.
fn cases(quick: u32) -> ProptestConfig {
    seeded(quick * std::env::var("CADSOLVE_CASES").map_or(1, |factor| factor.parse().unwrap()))
}

fn with_engine(engine: Engine) -> Settings {
    Settings { engine, audits: true, ..Settings::default() }
}

fn pcad_variants() -> Vec<Settings> {
    let pcad = with_engine(Engine::Pcad);
    let operators = Operator::ALL.map(|operator| Settings { projection: Some(operator), ..pcad.clone() });
    let orders = ORDERS.map(|order| Settings { order, ..pcad.clone() });
    let methods = METHODS.map(|precondition| Settings { precondition, ..pcad.clone() });
    operators.into_iter().chain(orders).chain(methods).collect()
}

fn completed(mut point: Point, variables: u32) -> Point {
    (0..variables).map(Var).for_each(|var| point.set(var, point.get_or_zero(var)));
    point
}

/// The truth by a covering of the formula as it stands, which shares no preprocessing with the rest.
fn truth_at(formula: &Formula, point: &Point, variables: u32) -> Option<bool> {
    let order: Vec<Var> = (0..variables).rev().map(Var).collect();
    budget::within(100 * MILLISECOND, || covering::holds_at(formula, &order, point))
}

fn closure(formula: &Formula) -> Formula {
    Formula::quantify(crate::formula::Quantifier::Exists, &formula.free_variables(), formula.clone())
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn all_attempts_agree_and_their_models_hold(formula in formula(4)) {
        let Some(expected) = truth_at(&closure(&formula), &Point::default(), 4) else { return Ok(()) };
        let attempts = [
            attempts::fixed_mcsat, attempts::dynamic_mcsat, attempts::planned_mcsat, attempts::mcsat_after_solving, attempts::mcsat_over_orders,
            attempts::pcad, attempts::substitution, attempts::linear, attempts::small_domains, attempts::intervals, attempts::subtropical,
            attempts::local, |formula: &Formula, settings: &Settings| Some(ground::solve(formula, settings)),
        ];
        for (index, attempt) in attempts.into_iter().enumerate() {
            match budget::within(6 * MILLISECOND, || attempt(&formula, &Settings { audits: true, ..Settings::default() })).flatten() {
                Some(Verdict::Sat(point)) => prop_assert!(expected && formula.holds_at(&completed(point, 4)), "attempt {}", index),
                Some(Verdict::Unsat) => prop_assert!(!expected, "attempt {}", index),
                None => {}
            }
        }
    }

    #[test]
    fn a_formula_with_a_planted_solution_is_never_refuted(parts in prop::collection::vec(formula(4), 3), point in rational_point(4), seed: u64) {
        // Each conjunct is turned so that it holds at the point.
        let planted = Formula::and(Formula::or(parts).atoms().iter().map(|(poly, _)| Formula::atom(poly, crate::algebra::sign_at(poly, &point).into())));
        for attempt in [attempts::fixed_mcsat, attempts::mcsat_over_orders, attempts::linear, attempts::intervals] {
            let verdict = budget::within(20 * MILLISECOND, || attempt(&planted, &Settings { seed, ..Settings::default() })).flatten();
            prop_assert!(!matches!(verdict, Some(Verdict::Unsat)));
        }
    }

    #[test]
    fn every_operator_order_and_preconditioning_gives_the_same_truth(sentence in quantified(0, 3)) {
        let Some(expected) = truth_at(&sentence, &Point::default(), 3) else { return Ok(()) };
        for settings in pcad_variants().into_iter().chain([Engine::Auto, Engine::Covering, Engine::Substitution].map(with_engine)) {
            if let Some(verdict) = budget::within(30 * MILLISECOND, || quantified::solve(&sentence, &settings)) {
                prop_assert_eq!(matches!(verdict, Verdict::Sat(_)), expected, "{:?}", settings);
            }
        }
    }

    #[test]
    fn an_elimination_agrees_at_random_points_and_on_its_boundaries(formula in quantified(2, 4), points in prop::collection::vec(rational_point(2), 4)) {
        for engine in [Engine::Auto, Engine::Pcad, Engine::Covering, Engine::Substitution] {
            let Some(answer) = budget::within(30 * MILLISECOND, || quantifier_free(&formula, &Formula::constant(true), &with_engine(engine))) else { continue };
            prop_assert!(!answer.is_quantified());
            let mut points = points.clone();
            for (poly, var) in answer.polys().iter().take(6).flat_map(|poly| [(poly, Var(0)), (poly, Var(1))]) {
                // Starting from the last point makes both coordinates irrational in turn.
                let mut point = points[points.len() - 1].clone();
                for root in roots_at(poly, var, &point).roots {
                    point.set(var, root);
                    points.push(point.clone());
                }
                points.extend(points.len().is_multiple_of(3).then(|| points[0].clone()));
            }
            for point in &points {
                let (expected, found) = (truth_at(&formula, point, 4), budget::within(100 * MILLISECOND, || answer.holds_at(point)));
                prop_assert!(expected.zip(found).is_none_or(|(a, b)| a == b), "{:?} gave {:?}, wrong at {:?}", engine, answer, point);
            }
        }
    }
}
