//! The oracles on facts known from elsewhere, each with a near miss, and the tally on both sides of a floor.

use super::fourier_motzkin::{Inequality, is_feasible};
use super::*;
use crate::algebra::{Point, Signs};
use crate::formula::{Formula, Quantifier};
use proptest::strategy::Just;
use std::cell::Cell;

fn number(value: i64) -> Poly {
    Poly::constant(value)
}

fn exists(var: u32, body: Formula) -> Formula {
    Formula::quantify(Quantifier::Exists, &[Var(var)], body)
}

fn is_true(sentence: &Formula) -> bool {
    plane::holds(sentence, &Point::default())
}

#[test]
fn the_plane_oracle_finds_a_single_irrational_point() {
    // The circle of radius two touches the hyperbola where both coordinates are the square root of two.
    let meet = |signs| {
        let disc = Formula::atom(&(x(0).pow(2) + x(1).pow(2) - number(4)), Signs::LE);
        is_true(&exists(0, exists(1, disc & Formula::atom(&(x(0) * x(1) - number(2)), signs))))
    };
    assert_eq!([Signs::GE, Signs::EQ, Signs::GT].map(meet), [true, true, false]);
}

#[test]
fn the_plane_oracle_sees_a_root_escape_and_a_polynomial_vanish() {
    let always_solvable = |constant: Poly| {
        let equation = Formula::atom(&((x(0).pow(2) - number(2)) * x(1) - constant), Signs::EQ);
        is_true(&!exists(0, !exists(1, equation)))
    };
    assert!(!always_solvable(number(1)));
    assert!(always_solvable(x(0).pow(4) - number(4)));
}

#[test]
fn the_plane_oracle_knows_when_a_cubic_has_a_positive_root() {
    // On the positive axis, the least value of y^3 - 3y/4 is -1/4.
    let mut point = Point::default();
    point.set(Var(2), Rat::new(3.into(), 4.into()).into());
    let cubic = Formula::atom(&(x(1).pow(3) - x(2) * x(1) + x(0)), Signs::EQ);
    let has_root = exists(1, cubic & Formula::atom(&x(1), Signs::GT));
    let agrees =
        |signs| plane::agree(&has_root, &Formula::atom(&(number(4) * x(0) - number(1)), signs), &[Var(0)], &point);
    assert_eq!([Signs::LE, Signs::LT].map(agrees), [true, false]);
}

#[test]
fn fourier_motzkin_tells_a_point_from_nothing() {
    let inequality = |coefficients: [i64; 2], limit: i64, is_strict| Inequality {
        coefficients: coefficients.map(|coefficient| BigInt::from(coefficient).into()).to_vec(),
        limit: BigInt::from(limit).into(),
        is_strict,
    };
    let corner = |is_strict| {
        vec![inequality([-2, 0], -2, false), inequality([0, -3], -6, false), inequality([1, 1], 3, is_strict)]
    };
    assert!(is_feasible(corner(false)) && !is_feasible(corner(true)));
}

/// Every other case gives up.
fn finish_half(least_percent: u32) {
    let gives_up = Cell::new(false);
    check(10, Just(()), |(), tally| {
        tally.count("finished", least_percent, gives_up.replace(!gives_up.get()));
        Ok(())
    });
}

#[test]
fn a_tally_on_its_floor_passes() {
    finish_half(50);
}

#[test]
#[should_panic(expected = "too few cases remain")]
fn a_tally_below_its_floor_fails() {
    finish_half(51);
}
