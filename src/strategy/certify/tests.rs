//! Each attempt that justifies its steps, alone on seeded random formulas. The checker is the judge.

use super::*;
use crate::algebra::arbitrary::poly;
use crate::algebra::{Monomial, Var};
use crate::budget::MILLISECOND;
use crate::formula::arbitrary::{awkward_poly, clauses, crowded};
use crate::formula::term::Sort;
use crate::formula::{Connective, View};
use crate::proof::Origin;
use crate::strategy::{attempts, inequalities, refuting};
use crate::testing::Tally;
use cadsolve_check::{Answer, Check};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

const VARIABLES: u32 = 4;

/// Each with the least percentage of the unsatisfiable formulas that it must refute.
const ATTEMPTS: [(&str, Attempt, u32); 10] = [
    ("linear", refuting::linear, 60),
    ("fixed mcsat", attempts::fixed_mcsat, 60),
    ("dynamic mcsat", attempts::dynamic_mcsat, 60),
    ("mcsat by cells alone", by_cells, 60),
    ("mcsat over orders", attempts::mcsat_over_orders, 60),
    ("planned mcsat", refuting::planned_mcsat, 50),
    ("mcsat after solving", refuting::mcsat_after_solving, 10),
    ("intervals", refuting::intervals, 55),
    ("cones", inequalities::cones, 50),
    ("squares", inequalities::squares, 8),
];

fn by_cells(formula: &Formula, settings: &Settings) -> Option<Verdict> {
    use crate::engine::mcsat;
    let search = attempts::search(attempts::brown(formula), attempts::Ordering::Fixed, settings);
    Some(mcsat::solve(formula, mcsat::Settings { substitutes: false, ..search }))
}

/// A formula as terms and as text, built side by side.
struct Problem {
    terms: Terms,
    variables: Vec<Term>,
}

impl Problem {
    fn apply(&mut self, name: &str, operator: Operator, arguments: Vec<(Term, String)>) -> (Term, String) {
        let (terms, texts): (Vec<Term>, Vec<String>) = arguments.into_iter().unzip();
        (self.terms.apply(operator, &terms), format!("({name} {})", texts.join(" ")))
    }

    fn term(&mut self, (monomial, coefficient): &(Monomial, crate::algebra::Int)) -> (Term, String) {
        let mut factors = vec![(self.terms.number(coefficient.clone().into()), coefficient.to_string())];
        for (var, exponent) in monomial.powers() {
            factors.extend((0..exponent).map(|_| (self.variables[var.index()], format!("x{}", var.0))));
        }
        self.apply("*", Operator::Multiply, factors)
    }

    fn formula(&mut self, formula: &Formula) -> (Term, String) {
        match formula.view() {
            View::Atom(poly, signs) => {
                let terms = poly.terms().iter().map(|term| self.term(term)).collect();
                let sides = vec![self.apply("+", Operator::Add, terms), (self.terms.number(0.into()), "0".into())];
                let name = ["", "<", "=", "<=", ">", "distinct", ">="][signs.index()];
                self.apply(name, Operator::Compare(signs), sides)
            }
            View::Junction(connective, parts) => {
                let parts = parts.map(|part| self.formula(&part)).collect();
                if connective == Connective::And {
                    self.apply("and", Operator::And, parts)
                } else {
                    self.apply("or", Operator::Or, parts)
                }
            }
            View::Quantified(..) => unreachable!("the formulas have no quantifiers"),
        }
    }
}

/// `rules` are steps that certificates of such formulas must often have, each with its least percentage.
fn certify_in_every_way(
    formula: &Formula,
    ways: &[(&str, Attempt, u32)],
    rules: &[(&str, u32)],
    tally: &Tally,
) -> TestCaseResult {
    let (mut terms, mut symbols, mut script) = (Terms::default(), Symbols::default(), String::new());
    let variables = (0..VARIABLES).map(|_| terms.variable(Operator::Constant, Sort::Real)).collect();
    for index in 0..VARIABLES {
        symbols.variables.insert(Var(index), Origin::Constant(format!("x{index}")));
        script += &format!("(declare-const x{index} Real)");
    }
    let mut problem = Problem { terms, variables };
    let (assertion, text) = problem.formula(formula);
    let (terms, script, settings) =
        (&problem.terms, format!("{script}(assert {text})(check-sat)"), Settings::default());
    let judge = |certificate: &str| cadsolve_check::check(&script, certificate, Check::Last);

    let answer = budget::within(30 * MILLISECOND, || check(terms, &[assertion], &settings));
    let Some(model) = tally.finished("decided", 80, answer) else { return Ok(()) };
    tally.count("unsatisfiable", 15, model.is_none());
    if let Some(model) = model {
        let certificate = certify_sat(terms, &[assertion], &model, &symbols, &settings);
        prop_assert_eq!(judge(&certificate), Ok(Answer::Sat), "{}\n{}", script, certificate);
        return Ok(());
    }
    let mut all = String::new();
    for &(name, attempt, floor) in ways {
        let found = budget::within(30 * MILLISECOND, || refutation(terms, &[assertion], &symbols, 0, attempt));
        if let Some(certificate) = tally.finished(name, floor, found.flatten()) {
            prop_assert_eq!(judge(&certificate), Ok(Answer::Unsat), "{}: {}\n{}", name, script, certificate);
            all += &certificate;
        }
    }
    rules.iter().for_each(|&(rule, floor)| _ = tally.count(rule, floor, all.contains(rule)));
    Ok(())
}

#[test]
fn surfaces_in_a_ball_are_refuted_by_cells_and_intervals() {
    crate::testing::check(150, prop_oneof![crowded(2), crowded(3)], |formula, tally| {
        let rules = [("(sector", 20), ("(section", 10), ("(root", 6), ("(interval", 40), ("(identity", 40)];
        certify_in_every_way(&formula, &ATTEMPTS, &rules, tally)
    });
}

#[test]
fn products_and_nullified_polynomials_are_refuted() {
    crate::testing::check(200, clauses(awkward_poly(3), 5..=8), |formula, tally| {
        certify_in_every_way(&formula, &ATTEMPTS, &[("(product", 5), ("(cell", 40), ("(identity", 50)], tally)
    });
}

#[test]
fn textbook_inequalities_are_refuted_by_identities() {
    let ways: [(&str, Attempt, u32); 2] = [("cones", inequalities::cones, 60), ("squares", inequalities::squares, 60)];
    crate::testing::check(60, crate::testing::claims::claim(), |claim, tally| {
        let violation = claim.violation();
        if violation.as_constant().is_some() {
            return Ok(());
        }
        certify_in_every_way(&violation, &ways, &[("(identity", 60)], tally)
    });
}

#[test]
fn linear_clauses_are_refuted_by_farkas_lemma() {
    crate::testing::check(100, clauses(poly(VARIABLES, 1, 4), 6..=12), |formula, tally| {
        certify_in_every_way(&formula, &ATTEMPTS[..2], &[("(identity", 40)], tally)
    });
}
