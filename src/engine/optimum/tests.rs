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
    check(250, (poly(2, 2, 5), domains), |(objective, (domain, is_bounded)), tally| {
        let domain = if is_bounded { domain & disc.clone() } else { domain };
        let formula = domain.clone() & Formula::atom(&(x(2) - &objective), Signs::GE);
        let found = budget::within(60 * MILLISECOND, || minimize(&formula, Var(2), 0, &complete)).flatten();
        let Some(least) = tally.finished("found", 25, found) else { return Ok(()) };
        let is_attained = matches!(least, Least::At(_));
        tally.count("only approached", 3, !is_attained);
        let value = match least {
            Least::At(mut point) => {
                [Var(0), Var(1)].into_iter().for_each(|var| point.set(var, point.get_or_zero(var)));
                prop_assert!(formula.holds_at(&point));
                point.get_or_zero(Var(2))
            }
            Least::Approached(value) => value,
        };
        let (low, high) = value.bounds(20);
        let high = high + Rat::new(1.into(), (1 << 20).into());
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
        if let Some(exact) = value.as_rational() {
            prop_assert!(!reaches(exact, Signs::LT));
            prop_assert_eq!(reaches(exact, Signs::LE), is_attained);
        }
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

#[test]
fn a_point_of_the_weakened_inequalities_need_not_be_a_limit() {
    let at = |value: i64| {
        let mut point = Point::default();
        point.set(Var(0), Rat::from(value).into());
        point
    };
    // With the weak sign, zero is an isolated solution.
    let beyond_one = Formula::atom(&(x(0).pow(3) - x(0).pow(2)), Signs::GT);
    assert!(is_approached(&beyond_one, &at(1), &at(2)));
    assert!(!is_approached(&beyond_one, &at(0), &at(2)));
}

#[test]
fn a_value_that_one_case_only_approaches_may_be_attained_in_another() {
    for (other, is_attained) in [(Signs::GE, true), (Signs::GT, false)] {
        for side in [1, -1] {
            let right = x(0).scale(&side.into());
            let one = Poly::constant(1);
            let domain = Formula::atom(&(&right - &one), Signs::GT) | Formula::atom(&(-&right - one), other);
            let formula = domain & Formula::atom(&(x(1) - x(0).pow(2)), Signs::GE);
            let found = match minimize(&formula, Var(1), 0, &complete).unwrap() {
                Least::At(point) => (point.get_or_zero(Var(1)), true),
                Least::Approached(value) => (value, false),
            };
            assert_eq!(found, (Rat::from(1).into(), is_attained));
        }
    }
}
