use super::*;
use crate::algebra::arbitrary::poly;
use crate::budget::{self, MILLISECOND};
use crate::engine::covering;
use crate::formula::Quantifier;
use crate::formula::arbitrary::clauses;
use crate::testing::{check, fraction, plane, x};
use proptest::prelude::*;

fn complete(formula: &Formula, _: Point) -> Verdict {
    covering::solve(formula, &formula.free_variables().into_iter().rev().collect::<Vec<Var>>(), None)
}

#[test]
fn the_oracle_finds_nothing_below_a_minimum_and_something_just_above() {
    let disc = Formula::atom(&(x(0).pow(2) + x(1).pow(2) - Poly::constant(4)), Signs::LE);
    let domains = (clauses(poly(2, 2, 3), 1..=2), any::<bool>());
    check(120, (poly(2, 2, 5), domains), |(objective, (domain, is_bounded)), tally| {
        let domain = if is_bounded { domain & disc.clone() } else { domain };
        let formula = domain.clone() & Formula::atom(&(x(2) - &objective), Signs::GE);
        let found = budget::within(60 * MILLISECOND, || minimize(&formula, Var(2), 0, &complete)).flatten();
        let Some(mut point) = tally.finished("found", 25, found) else { return Ok(()) };
        [Var(0), Var(1)].into_iter().for_each(|var| point.set(var, point.get_or_zero(var)));
        prop_assert!(formula.holds_at(&point));
        let (low, high) = point.get_or_zero(Var(2)).bounds(20);
        let reaches = |value: &Rat, signs: Signs| {
            let below = Formula::atom(
                &(objective.scale(value.denominator()) - Poly::constant(value.numerator().clone())),
                signs,
            );
            plane::holds(
                &Formula::quantify(Quantifier::Exists, &[Var(0), Var(1)], domain.clone() & below),
                &Point::default(),
            )
        };
        prop_assert!(!reaches(&low, Signs::LT) && reaches(&high, Signs::LE), "{}", fraction(&low));
        Ok(())
    });
}

#[test]
fn a_sum_of_squares_is_convex_and_one_with_a_slight_dip_is_not() {
    let variables = [0, 1, 2, 3].map(Var);
    check(100, prop::collection::vec(prop::collection::vec(-2i64..=2, 3), 1..=4), |forms, tally| {
        // Every form is zero along (1, 1, 1, 1), so the dip decides there.
        let form = |weights: &Vec<i64>| {
            (0..).zip(weights).fold(Poly::constant(0), |sum, (index, &own)| sum + (x(index) - x(3)).scale(&own.into()))
        };
        let squares = forms.iter().fold(x(0), |sum, weights| sum + form(weights).pow(2).scale(&1000.into()));
        let is_convex = |poly: Poly| is_convex_quadratic(&poly, &variables, &Point::default());
        prop_assert!(is_convex(squares.clone()) && is_convex(&squares + &x(1).pow(2)));
        prop_assert!(!is_convex(&squares - &x(1).pow(2)) && !is_convex(&squares - &(x(0) * x(2))));
        prop_assert!(!is_convex(&squares + &x(1).pow(3)));
        tally.count("singular beyond that", 20, forms.len() < 3);
        Ok(())
    });
}

#[test]
fn an_irrational_multiplier_may_make_the_hessian_just_singular() {
    let mut point = Point::default();
    point.set(Var(2), Real::roots_of(&[(-2).into(), 0.into(), 1.into()])[1].clone());
    let is_convex = |cross: i64| {
        let poly = (x(0).pow(2) + x(1).pow(2).scale(&2.into())).scale(&1000.into())
            + (x(0) * x(1) * x(2)).scale(&cross.into());
        is_convex_quadratic(&poly, &[Var(0), Var(1)], &point)
    };
    assert_eq!([1999, 2000, 2001].map(is_convex), [true, true, false]);
}
