//! Claims in three variables that scale, or in one with a radical. Either is a problem in the plane for the oracle.

use super::*;
use crate::algebra::arbitrary::poly;
use crate::budget::{self, MILLISECOND};
use crate::formula::arbitrary::relation;
use crate::testing::claims::complete;
use crate::testing::claims::{claim, has_solution};
use crate::testing::{Tally, check, x};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

fn agrees(formula: &Formula, is_satisfiable: bool, tally: &Tally) -> TestCaseResult {
    let verdict = budget::within(100 * MILLISECOND, || solve(formula, &complete)).flatten();
    let Some(verdict) = tally.finished("decided", 50, verdict) else { return Ok(()) };
    tally.count("satisfiable", 15, is_satisfiable);
    tally.count("unsatisfiable", 15, !is_satisfiable);
    prop_assert_eq!(matches!(verdict, Verdict::Sat(_)), is_satisfiable);
    if let Verdict::Sat(mut point) = verdict {
        formula.free_variables().into_iter().for_each(|var| point.set(var, point.get_or_zero(var)));
        prop_assert!(formula.holds_at(&point));
    }
    Ok(())
}

#[test]
fn tight_claims_and_their_near_misses_are_told_apart() {
    check(120, claim(), |claim, tally| agrees(&claim.violation(), claim.is_false(), tally));
}

#[test]
fn a_normalizing_equation_changes_no_answer() {
    let products = [x(0) * x(1) * x(2), x(0) * x(0) + x(1) * x(1) + x(2) * x(2), x(0) + x(1) + x(2)];
    check(90, (claim(), prop::sample::select(products.to_vec())), |(claim, form), tally| {
        let positive = Formula::and((0..3).map(|var| Formula::atom(&x(var), Signs::GT)));
        let normalized = claim.violation() & positive & Formula::atom(&(form - Poly::constant(3)), Signs::EQ);
        agrees(&normalized, claim.is_false(), tally)
    });
}

#[test]
fn one_radical_is_decided_as_in_the_plane() {
    let atoms = prop::collection::vec((poly(2, 2, 3), relation()), 1..=3);
    check(300, (poly(1, 2, 3), poly(1, 1, 2), 2..=3u32, atoms), |(radicand, denominator, degree, atoms), tally| {
        let definition = Formula::atom(&(denominator * x(1).pow(degree) - radicand), Signs::EQ);
        let others = atoms.iter().map(|(poly, signs)| Formula::atom(poly, *signs & Signs::NE));
        let weak = atoms.first().map(|(poly, signs)| Formula::atom(&(poly + &x(0)), *signs | Signs::GT));
        let formula = Formula::and(others.chain(weak).chain([definition, Formula::atom(&x(1), Signs::GE)]));
        agrees(&formula, has_solution(&formula), tally)
    });
}
