//! Virtual substitution, judged on whole lines of parameters by an oracle that isolates roots instead.

use super::*;
use crate::algebra::Point;
use crate::algebra::arbitrary::poly;
use crate::formula::arbitrary::{clauses, formula, lattice_point, quantified, relation};
use crate::formula::{Connective, Quantifier};
use crate::testing::{Tally, check, plane, x};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

/// The oracle tries every value of this parameter, and one value of the other, `Var(1)`.
const SWEPT: Var = Var(0);
const ELIMINATED: Var = Var(2);

/// A polynomial of at most this degree in the eliminated variable; each coefficient is linear in the parameters.
fn of_degree(degree: usize) -> impl Strategy<Value = Poly> + Clone {
    prop::collection::vec(poly(2, 1, 2), degree + 1).prop_map(|own| Poly::from_coefficients(&own, ELIMINATED))
}

fn within_reach() -> impl Strategy<Value = Poly> + Clone {
    prop_oneof![
        3 => of_degree(1),
        3 => of_degree(2),
        1 => (of_degree(0), of_degree(2)).prop_map(|(root, f)| (x(2) - root) * f),
        1 => of_degree(1).prop_map(|f| f.pow(2)),
    ]
}

fn exists(body: Formula) -> Formula {
    Formula::quantify(Quantifier::Exists, &[ELIMINATED], body)
}

/// Plans a step under what is given, and compares its cases with the formula wherever that holds.
fn judge(formula: &Formula, given: &Formula, point: &Point, tally: &Tally) -> Result<Option<Step>, TestCaseError> {
    let Some(step) = tally.finished("planned", 95, Step::plan(formula, ELIMINATED, &Knowledge::of(given))) else {
        return Ok(None);
    };
    let cases: Vec<Formula> = step.cases().collect();
    prop_assert!(cases[..step.points.len()].iter().all(|case| !case.contains(ELIMINATED)));
    let [before, after] = [formula.clone(), Formula::or(cases)].map(|body| exists(body) & given.clone());
    prop_assert!(plane::agree(&before, &after, &[SWEPT], point), "it became {:?}", after);
    Ok(Some(step))
}

fn count_places(step: &Step, tally: &Tally) {
    let has = |is_kind: fn(&Place) -> bool| step.points.iter().any(|point| is_kind(&point.place));
    tally.count("with minus infinity", 40, has(|place| *place == Place::MinusInfinity));
    tally.count("with a linear root", 60, has(|place| matches!(place, Place::Linear { .. })));
    tally.count("with a quadratic root", 40, has(|place| matches!(place, Place::Quadratic { .. })));
}

#[test]
fn the_cases_of_a_step_are_equivalent_to_the_existential() {
    check(70, (clauses(within_reach(), 2..=3), lattice_point(2)), |(formula, point), tally| {
        judge(&formula, &Formula::constant(true), &point, tally)?.iter().for_each(|step| count_places(step, tally));
        Ok(())
    });
}

#[test]
fn known_signs_of_coefficients_leave_out_no_case() {
    let case = (clauses(within_reach(), 2..=2), [relation(), relation(), relation()], lattice_point(2));
    check(80, case, |(formula, relations, point), tally| {
        let polys = formula.polys();
        let coefficients = polys.iter().flat_map(|poly| poly.coefficients(ELIMINATED).into_iter().skip(1).rev());
        let known = coefficients.filter(|coefficient| !coefficient.is_constant()).zip(relations);
        let given = Formula::and(known.map(|(coefficient, signs)| Formula::atom(&coefficient, signs)));
        let step = judge(&formula, &given, &point, tally)?;
        let cost = |step: Option<Step>| step.map(|step| step.points.len());
        let uninformed = Step::plan(&formula, ELIMINATED, &Knowledge::default());
        tally.count("with fewer points", 30, cost(step) < cost(uninformed));
        Ok(())
    });
}

#[test]
fn an_equation_carries_atoms_of_higher_degree() {
    let case = (prop_oneof![of_degree(1), of_degree(2)], of_degree(3), relation(), lattice_point(2));
    check(70, case, |(equation, cubic, signs, point), tally| {
        if tally.count("with an equation", 80, equation.contains(ELIMINATED)) {
            let formula = Formula::atom(&equation, Signs::EQ) & Formula::atom(&cubic, signs);
            let step = judge(&formula, &Formula::constant(true), &point, tally)?;
            tally.count("with a remainder", 20, step.is_some_and(|step| step.remainder.is_some()));
        }
        Ok(())
    });
}

#[test]
fn a_common_power_becomes_the_variable() {
    check(60, (clauses(of_degree(1), 2..=2), 2..=4u32, lattice_point(2)), |(formula, exponent, point), tally| {
        let raised = formula.substitute(ELIMINATED, &x(2).pow(exponent), &Poly::constant(1));
        judge(&raised, &Formula::constant(true), &point, tally).map(drop)
    });
}

#[test]
fn an_irreducible_cubic_is_out_of_reach() {
    let plan = |poly: Poly| Step::plan(&Formula::atom(&poly, Signs::GT), ELIMINATED, &Knowledge::default());
    assert!(plan(x(2).pow(3) + x(2) + x(0)).is_none());
    assert!(plan(x(2).pow(3) + x(2) * x(0)).is_some());
}

/// The two sides of a root differ only in rare formulas, so each relation is tried at each kind of test point.
#[test]
fn each_relation_has_its_true_sign_at_and_just_above_a_root() -> TestCaseResult {
    let (y, a) = (x(2), x(0));
    let quadratic = &a * &y.pow(2) + y.clone() - Poly::constant(1);
    let others = [&y - &a, &a * &y.pow(2) - Poly::constant(2), (&y + &a).pow(2), &quadratic * &(&y + &a)];
    let relations = [Signs::LT, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GT];
    for other in &others {
        for (own, theirs) in relations.into_iter().flat_map(|own| relations.map(|theirs| (own, theirs))) {
            let formula = Formula::atom(&quadratic, own) & Formula::atom(other, theirs);
            let step = judge(&formula, &Formula::constant(true), &Point::default(), &Tally::default())?;
            prop_assert!(step.is_some());
        }
    }
    Ok(())
}

#[test]
fn reducing_quantifiers_keeps_the_truth_on_a_whole_line() {
    check(
        100,
        (quantified(2, 3), formula(2), prop::sample::select(&[Connective::And, Connective::Or][..]), lattice_point(2)),
        |(inner, beside, connective, point), tally| {
            let formula = Formula::junction(connective, [inner, beside]);
            for (name, effort, floor) in [("cheap", Effort::Cheap, 30), ("full", Effort::Full, 60)] {
                let reduced = reduce(&formula, effort, &|block, _| block);
                tally.count(format!("eliminated with {name} effort"), floor, !reduced.is_quantified());
                prop_assert!(plane::agree(&formula, &reduced, &[Var(0)], &point), "it became {:?}", reduced);
            }
            Ok(())
        },
    );
}
