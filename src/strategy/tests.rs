//! Every engine, operator, order and preconditioning on seeded random formulas.
//!
//! In two variables the judge is an oracle that shares no algebra with them. In more it is a plain decomposition, which
//! shares no search, cell or preprocessing, and they must also agree with each other where it gives up.

use super::attempts::Attempt;
use super::eliminate::quantifier_free;
use super::*;
use crate::algebra::arbitrary::rational_point;
use crate::algebra::{Point, Real, Var, roots_at, sign_at};
use crate::budget::{self, MILLISECOND};
use crate::cad::{basis, project_once};
use crate::engine::Verdict;
use crate::formula::arbitrary::{crowded, formula, lattice_point, quantified};
use crate::formula::{Connective, Formula, Quantifier, View};
use crate::preprocess::simplify;
use crate::testing::{Tally, check, plane};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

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

const ELIMINATORS: [Engine; 4] = [Engine::Auto, Engine::Pcad, Engine::Covering, Engine::Substitution];

/// Each attempt with its name, and the least percentages of the satisfiable and of the unsatisfiable formulas that it
/// must decide. Some attempts look for only one of the two.
const ATTEMPTS: [(&str, Attempt, Option<u32>, Option<u32>); 19] = [
    ("fixed mcsat", attempts::fixed_mcsat, Some(65), Some(65)),
    ("dynamic mcsat", attempts::dynamic_mcsat, Some(65), Some(65)),
    ("planned mcsat", attempts::planned_mcsat, Some(55), Some(40)),
    ("mcsat after solving", attempts::mcsat_after_solving, Some(18), Some(40)),
    ("mcsat over orders", attempts::mcsat_over_orders, Some(65), Some(65)),
    ("pcad", attempts::pcad, Some(60), Some(50)),
    ("covering", |formula, _| Some(ground::solve(formula, &with_engine(Engine::Covering))), Some(65), Some(45)),
    ("substitution", attempts::substitution, Some(65), Some(65)),
    ("linear", attempts::linear, Some(60), Some(60)),
    ("small domains", attempts::small_domains, Some(50), None),
    ("intervals", attempts::intervals, Some(40), Some(60)),
    ("intervals with Bernstein bounds", attempts::tight_intervals, Some(14), Some(55)),
    ("boundary", inequalities::boundary, Some(60), Some(45)),
    ("cones", inequalities::cones, Some(45), Some(35)),
    ("squares", inequalities::squares, None, Some(25)),
    ("equations", attempts::equations, Some(2), Some(5)),
    ("subtropical", attempts::subtropical, Some(30), None),
    ("local search", attempts::local, Some(65), None),
    ("the schedule", |formula, settings| Some(ground::solve(formula, settings)), Some(65), Some(65)),
];

fn with_engine(engine: Engine) -> Settings {
    Settings { engine, audits: true, ..Settings::default() }
}

/// The ways to decide a quantified formula, with their names.
fn configurations() -> Vec<(String, Settings)> {
    let pcad = || with_engine(Engine::Pcad);
    let operators =
        Operator::ALL.map(|own| (format!("projection {own:?}"), Settings { projection: Some(own), ..pcad() }));
    let orders = ORDERS.map(|order| (format!("order {order:?}"), Settings { order, ..pcad() }));
    let methods = METHODS.map(|own| (format!("precondition {own:?}"), Settings { precondition: own, ..pcad() }));
    let engines = ELIMINATORS.map(|engine| (format!("engine {engine:?}"), with_engine(engine)));
    operators.into_iter().chain(orders).chain(methods).chain(engines).collect()
}

fn closure(formula: &Formula) -> Formula {
    Formula::quantify(Quantifier::Exists, &formula.free_variables(), formula.clone())
}

/// The truth by trying every cell of Hong's projection. Inner quantifiers must have higher variables than outer ones.
fn by_all_cells(formula: &Formula, point: &Point) -> bool {
    let (quantifier, var, rest) = match formula.view() {
        View::Atom(poly, signs) => return signs.contains(sign_at(poly, point)),
        View::Junction(Connective::And, mut parts) => return parts.all(|part| by_all_cells(&part, point)),
        View::Junction(Connective::Or, mut parts) => return parts.any(|part| by_all_cells(&part, point)),
        View::Quantified(own, bound, body) => (own, bound[0], Formula::quantify(own, &bound[1..], body)),
    };
    let mut polys = basis(&rest.specialize(point).polys());
    for inner in (var.0 + 1..rest.fresh_variable().0).rev().map(Var) {
        polys.extend(project_once(&polys, inner, Operator::Hong));
        polys.retain(|poly| !poly.contains(inner));
    }
    let mut roots: Vec<Real> = polys.iter().flat_map(|poly| roots_at(poly, var, point).roots).collect();
    roots.sort();
    roots.dedup();
    let sector = |index: usize| Real::between(index.checked_sub(1).map(|below| &roots[below]), roots.get(index));
    let mut truths = (0..=roots.len()).map(sector).chain(roots.iter().cloned()).map(|sample| {
        let mut above = point.clone();
        above.set(var, sample);
        by_all_cells(&rest, &above)
    });
    if quantifier == Quantifier::Exists { truths.any(|truth| truth) } else { truths.all(|truth| truth) }
}

fn judged_by_all_cells(formula: &Formula, point: &Point, tally: &Tally) -> Option<bool> {
    tally.finished("judged by all cells", 50, budget::within(30 * MILLISECOND, || by_all_cells(formula, point)))
}

fn is_model(mut point: Point, formula: &Formula) -> bool {
    formula.free_variables().into_iter().for_each(|var| point.set(var, point.get_or_zero(var)));
    let is_rational = point.iter().all(|(_, value)| value.as_rational().is_some());
    if is_rational { plane::holds(formula, &point) } else { formula.holds_at(&point) }
}

/// The truth that the judge and all answers agree on; `None` if all gave up.
fn unanimous(judged: Option<bool>, answers: &[(impl std::fmt::Debug, Option<bool>)]) -> Option<bool> {
    let mut truths = answers.iter().filter_map(|answer| answer.1).chain(judged);
    let first = truths.next()?;
    assert!(truths.all(|truth| truth == first), "the judge says {judged:?}, and the others {answers:?}");
    Some(first)
}

fn compare_attempts(formula: &Formula, judged: Option<bool>, tally: &Tally) -> TestCaseResult {
    let mut answers = Vec::new();
    for (name, attempt, ..) in ATTEMPTS {
        let verdict = budget::within(6 * MILLISECOND, || attempt(formula, &with_engine(Engine::Auto))).flatten();
        answers.push((name, verdict.as_ref().map(|verdict| matches!(verdict, Verdict::Sat(_)))));
        if let Some(Verdict::Sat(point)) = verdict {
            prop_assert!(is_model(point, formula), "the model of {} is none", name);
        }
    }
    let Some(truth) = tally.finished("decided at all", 90, unanimous(judged, &answers)) else { return Ok(()) };
    tally.count("satisfiable", 35, truth);
    tally.count("unsatisfiable, but not plainly", 10, !truth && simplify(formula).as_constant().is_none());
    for ((name, _, models, refutations), (_, answer)) in ATTEMPTS.into_iter().zip(answers) {
        let (kind, floor) = if truth { ("models", models) } else { ("refutations", refutations) };
        if let Some(floor) = floor {
            tally.finished(format!("{kind} by {name}"), floor, answer);
        }
    }
    Ok(())
}

#[test]
fn every_attempt_agrees_with_the_oracle_in_the_plane() {
    check(120, prop_oneof![formula(2), crowded(2)], |formula, tally| {
        compare_attempts(&formula, Some(plane::holds(&closure(&formula), &Point::default())), tally)
    });
}

#[test]
fn all_attempts_agree_in_more_variables() {
    // Few clauses in four variables nearly always have a solution.
    check(150, prop_oneof![formula(4), crowded(3)], |formula, tally| {
        compare_attempts(&formula, judged_by_all_cells(&closure(&formula), &Point::default(), tally), tally)
    });
}

#[test]
fn a_formula_with_a_planted_solution_is_never_refuted() {
    let refuters: [(&str, Attempt, u32); 4] = [
        ("fixed mcsat", attempts::fixed_mcsat, 60),
        ("mcsat over orders", attempts::mcsat_over_orders, 60),
        ("linear", attempts::linear, 60),
        ("intervals", attempts::intervals, 30),
    ];
    check(
        150,
        (prop::collection::vec(formula(4), 3), rational_point(4), any::<u64>()),
        |(parts, point, seed), tally| {
            // Each atom is turned so that it holds at the point.
            let polys = Formula::or(parts).polys();
            let planted = Formula::and(polys.iter().map(|poly| Formula::atom(poly, sign_at(poly, &point).into())));
            prop_assert!(plane::holds(&planted, &point));
            for (name, attempt, floor) in refuters {
                let verdict =
                    budget::within(20 * MILLISECOND, || attempt(&planted, &Settings { seed, ..Settings::default() }));
                match tally.finished(name, floor, verdict.flatten()) {
                    Some(Verdict::Sat(point)) => {
                        prop_assert!(is_model(point, &planted), "the model of {} is none", name)
                    }
                    Some(Verdict::Unsat) => prop_assert!(false, "{} refutes it", name),
                    None => {}
                }
            }
            Ok(())
        },
    );
}

fn compare_configurations(sentence: &Formula, judged: Option<bool>, tally: &Tally) {
    let answer = |(name, settings): (String, Settings)| {
        let verdict = budget::within(30 * MILLISECOND, || quantified::solve(sentence, &settings));
        let truth = tally.finished(&name, 80, verdict).map(|verdict| matches!(verdict, Verdict::Sat(_)));
        (name, truth)
    };
    let truth = unanimous(judged, &configurations().into_iter().map(answer).collect::<Vec<_>>());
    tally.count("true", 30, truth == Some(true));
    tally.count("false", 30, truth == Some(false));
}

#[test]
fn every_configuration_agrees_with_the_oracle_in_the_plane() {
    check(100, quantified(0, 2), |sentence, tally| {
        compare_configurations(&sentence, Some(plane::holds(&sentence, &Point::default())), tally);
        Ok(())
    });
}

#[test]
fn all_configurations_agree_in_space() {
    check(150, quantified(0, 3), |sentence, tally| {
        compare_configurations(&sentence, judged_by_all_cells(&sentence, &Point::default(), tally), tally);
        Ok(())
    });
}

/// The answer of each engine that has one in time.
fn eliminations(formula: &Formula, tally: &Tally) -> Vec<(Engine, Formula)> {
    let eliminate = |engine: Engine| {
        let work = || quantifier_free(formula, &Formula::constant(true), &with_engine(engine));
        let answer = tally.finished(format!("{engine:?}"), 60, budget::within(30 * MILLISECOND, work))?;
        assert!(!answer.is_quantified());
        tally.count(format!("{engine:?}, with atoms"), 30, answer.as_constant().is_none());
        Some((engine, answer))
    };
    ELIMINATORS.into_iter().filter_map(eliminate).collect()
}

#[test]
fn an_elimination_agrees_with_the_oracle_on_a_whole_line() {
    check(60, (quantified(2, 3), lattice_point(2)), |(formula, point), tally| {
        for (engine, answer) in eliminations(&formula, tally) {
            prop_assert!(plane::agree(&formula, &answer, &[Var(0)], &point), "{:?} gave {:?}", engine, answer);
        }
        Ok(())
    });
}

/// Points at which a polynomial of the answer vanishes. Each is reached from the last along an axis, so that both
/// coordinates become irrational in turn.
fn boundary_points(answer: &Formula, start: &Point) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for (poly, var) in answer.polys().iter().take(6).flat_map(|poly| [(poly, Var(0)), (poly, Var(1))]) {
        // A fresh start now and then keeps the degrees of the coordinates low.
        let mut point = points.last().filter(|_| !points.len().is_multiple_of(3)).unwrap_or(start).clone();
        for root in roots_at(poly, var, &point).roots {
            point.set(var, root);
            points.push(point.clone());
        }
    }
    points
}

#[test]
fn an_elimination_agrees_at_random_points_and_on_its_boundaries() {
    check(
        100,
        (quantified(2, 4), [rational_point(2).boxed(), lattice_point(2).boxed()]),
        |(formula, points), tally| {
            let truths = points.each_ref().map(|point| plane::holds(&formula, point));
            for (engine, answer) in eliminations(&formula, tally) {
                let found = points.each_ref().map(|point| plane::holds(&answer, point));
                prop_assert_eq!(found, truths, "{:?} gave {:?}", engine, answer);
                for point in boundary_points(&answer, &points[0]) {
                    let found = budget::within(100 * MILLISECOND, || answer.holds_at(&point));
                    let both = found.zip(judged_by_all_cells(&formula, &point, tally));
                    if let Some((found, expected)) = tally.finished(format!("{engine:?}, on a boundary"), 60, both) {
                        prop_assert_eq!(found, expected, "{:?} gave {:?}, wrong at {:?}", engine, answer, point);
                    }
                }
            }
            Ok(())
        },
    );
}
