//! Both searches on tight claims and near misses. The plane's oracle is the judge; `strategy::certify` has the checker
//! judge their identities.

use super::*;
use crate::algebra::{Poly, Signs};
use crate::budget::{self, MILLISECOND};
use crate::engine::{Complete, Verdict};
use crate::proof::Log;
use crate::testing::claims::{claim, complete};
use crate::testing::{check, x};
use proptest::prelude::*;

type Prover = fn(&Formula, Complete, Option<&Log>) -> Option<Verdict>;

fn run(prover: Prover, formula: &Formula) -> Option<Verdict> {
    budget::within(200 * MILLISECOND, || prover(formula, &complete, None)).flatten()
}

#[test]
fn true_claims_are_proved_and_their_near_misses_are_not() {
    check(80, claim(), |claim, tally| {
        let (violation, is_false) = (claim.violation(), claim.is_false());
        tally.count("false claims", 25, is_false);
        for (name, prover) in [("cones", by_cones as Prover), ("Gram matrices", by_gram_matrices)] {
            let verdict = run(prover, &violation);
            match &verdict {
                Some(Verdict::Sat(point)) => prop_assert!(violation.holds_at(point), "{} has a wrong model", name),
                Some(Verdict::Unsat) => prop_assert!(!is_false, "{} proves a false claim", name),
                None => {}
            }
            if !is_false {
                tally.finished(format!("proved by {name}"), 60, verdict);
            }
        }
        Ok(())
    });
}

/// Not negative, and no sum of squares without a multiplier.
fn motzkin(thousandths: i64) -> Poly {
    let (a, b, c) = (x(0).pow(2), x(1).pow(2), x(2).pow(2));
    (&a * &a * &b + &a * &b * &b + c.pow(3)).scale(&1000.into()) - (a * b * c).scale(&thousandths.into())
}

#[test]
fn a_form_that_needs_a_multiplier_is_proved_up_to_its_best_constant() {
    let is_proved = |thousandths| {
        matches!(run(by_gram_matrices, &Formula::atom(&motzkin(thousandths), Signs::LT)), Some(Verdict::Unsat))
    };
    assert_eq!([2999, 3000, 3001].map(is_proved), [true, true, false]);
}

#[test]
fn a_weak_claim_with_a_zero_keeps_that_solution() {
    let touching = Formula::atom(&((x(0) - x(1)).pow(2) + (x(0) * x(1) - Poly::constant(4)).pow(2)), Signs::LE);
    for prover in [by_cones as Prover, by_gram_matrices] {
        assert!(!matches!(run(prover, &touching), Some(Verdict::Unsat)));
    }
}
