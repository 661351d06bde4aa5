//! The laws of each operation, on seeded random input.

use super::arbitrary::{poly, rational, rational_point, seeded};
use super::resultant::{chain, modular};
use super::*;
use num_bigint::BigInt;
use proptest::prelude::*;

const X: Var = Var(0);
const Y: Var = Var(1);
const Z: Var = Var(2);

fn int() -> impl Strategy<Value = Int> {
    (any::<i64>(), 0..64u32, 1..3u32).prop_map(|(value, shift, exponent)| Int::from(value >> shift).pow(exponent))
}

fn oracle(value: &Int) -> BigInt {
    value.to_string().parse().unwrap()
}

fn ints(values: &[i64]) -> Vec<Int> {
    values.iter().map(|&value| value.into()).collect()
}

/// A point whose coordinates are roots over the earlier ones where there are any.
fn tower_point() -> impl Strategy<Value = Point> {
    (poly(1, 3, 4), poly(2, 3, 4), 0..3usize, rational()).prop_map(|(first, second, choice, fallback)| {
        let mut point = Point::default();
        for (var, poly) in [(X, first), (Y, second)] {
            let roots = roots_at(&(poly + Poly::variable(var).pow(2)), var, &point).roots;
            point.set(var, roots.get(choice % roots.len().max(1)).cloned().unwrap_or(fallback.clone().into()));
        }
        point
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn integers_agree_with_another_library(a in int(), b in int()) {
        prop_assert_eq!(oracle(&(&a + &b)), oracle(&a) + oracle(&b));
        prop_assert_eq!(oracle(&(&a - &b)), oracle(&a) - oracle(&b));
        prop_assert_eq!(oracle(&(&a * &b)), oracle(&a) * oracle(&b));
        prop_assert_eq!(a.cmp(&b), oracle(&a).cmp(&oracle(&b)));
        prop_assert_eq!(a.bits(), oracle(&a).bits());
    }

    #[test]
    fn polynomials_form_a_ring(f in poly(3, 5, 25), g in poly(3, 5, 25), h in poly(3, 2, 3)) {
        prop_assert_eq!((&f + &h) * &g, &f * &g + &h * &g);
        prop_assert_eq!((&f * &g).derivative(Y), f.derivative(Y) * &g + g.derivative(Y) * &f);
        prop_assert_eq!(&Poly::from_coefficients(&f.coefficients(Y), Y), &f);
        if !g.is_zero() {
            prop_assert_eq!((&f * &g).divide(&g), Some(f));
        }
    }

    #[test]
    fn factors_multiply_back(f in poly(3, 2, 4), g in poly(3, 3, 4)) {
        let whole = &f * &g * &g;
        prop_assume!(!whole.is_zero());
        let found = factors(&whole);
        prop_assert_eq!(found.iter().fold(Poly::constant(1), |product, (p, e)| product * p.pow(*e)), whole.normalized());
        prop_assert!(factors(&g).iter().all(|(p, e)| found.iter().any(|(q, d)| p == q && *d >= 2 * e)));
    }

    #[test]
    fn pseudo_remainders_differ_by_a_multiple(f in poly(3, 4, 6), g in poly(3, 3, 4)) {
        prop_assume!(g.contains(Z));
        let (remainder, power) = f.sparse_pseudo_remainder(&g, Z);
        prop_assert!(remainder.degree(Z) < g.degree(Z));
        prop_assert!((f * g.leading_coefficient(Z).pow(power) - remainder).divide(&g).is_some());
    }

    #[test]
    fn resultants_agree_and_multiply(f in poly(3, 5, 6), g in poly(3, 4, 5), h in poly(3, 2, 4)) {
        prop_assume!(f.contains(Z) && g.contains(Z) && h.contains(Z));
        let of = |a: &Poly, b: &Poly| resultant::resultant(a, b, Z);
        let product = &f * &g;
        prop_assert_eq!(of(&product, &h), of(&f, &h) * of(&g, &h));
        prop_assert_eq!(modular::Plan::new(&f, &g, Z).unwrap().resultant(), Some(of(&f, &g)));
        let shared = chain::principal_coefficients(&(&product * &h), &(&g * &h), Z);
        prop_assert!(shared.iter().all(Poly::is_zero));
    }

    #[test]
    fn a_basis_generates_its_input_and_is_canonical(f in poly(3, 2, 3), g in poly(3, 2, 3), h in poly(3, 2, 4)) {
        let basis = groebner::basis(&[f.clone(), g.clone(), h.clone()]);
        prop_assert!([&f, &g, &h].iter().all(|input| groebner::normal_form(input, &basis).is_zero()));
        prop_assert_eq!(groebner::basis(&[&f * &g + &h, g.clone(), &f - &g, &f * &h]), basis);
        prop_assert_eq!(groebner::basis(&[f.clone(), g.clone()]), groebner::basis(&[f.clone(), g.clone(), f + g]));
    }

    #[test]
    fn intervals_enclose_values(f in poly(2, 4, 5), point in rational_point(2), width in 0.0..2.0f64) {
        let range = |var| point.get(var).unwrap().enclosure() + Interval { low: -width, high: 0.0 };
        prop_assert!(Interval::of_poly(&f, &range).signs().contains(sign_at(&f, &point)));
    }

    #[test]
    fn signs_multiply_over_towers(f in poly(2, 3, 4), g in poly(2, 3, 4), point in tower_point()) {
        prop_assert_eq!(sign_at(&(&f * &g), &point), sign_at(&f, &point) * sign_at(&g, &point));
        let value = Real::quotient(&f, &Poly::constant(1), &point);
        prop_assert_eq!(value.sign(), sign_at(&f, &point));
        prop_assert_eq!(&value.minimal(), &value);
    }

    #[test]
    fn roots_of_a_product_are_those_of_its_factors(f in poly(3, 3, 4), g in poly(3, 2, 4), mut point in tower_point()) {
        let whole = &f * &g * &g;
        let found = roots_at(&whole, Z, &point);
        prop_assume!(!found.is_nullified());
        let mut expected = [roots_at(&f, Z, &point).roots, roots_at(&g, Z, &point).roots].concat();
        expected.sort();
        expected.dedup();
        prop_assert_eq!(&found.roots, &expected);
        for (index, &sign) in found.signs.iter().enumerate() {
            point.set(Z, Real::between(index.checked_sub(1).map(|i| &expected[i]), expected.get(index)));
            prop_assert_eq!(sign_at(&whole, &point), sign);
        }
    }
}

#[test]
fn a_sum_of_square_roots_has_its_known_minimal_polynomial() {
    let mut point = Point::default();
    point.set(X, Real::roots_of(&ints(&[-2, 0, 1]))[1].clone());
    point.set(Y, Real::roots_of(&ints(&[-3, 0, 1]))[1].clone());
    let sum = Real::quotient(&(Poly::variable(X) + Poly::variable(Y)), &Poly::constant(1), &point);
    assert_eq!(sum.minimal_polynomial(), ints(&[1, 0, -10, 0, 1]));
}

#[test]
fn a_conjugate_that_nullifies_the_definition_does_no_harm() {
    // Over x = y = sqrt 2, (x + y)(z^2 - x) vanishes for the conjugate y = -x.
    let mut point = Point::default();
    [X, Y].into_iter().for_each(|var| point.set(var, Real::roots_of(&ints(&[-2, 0, 1]))[1].clone()));
    let poly = (Poly::variable(X) + Poly::variable(Y)) * (Poly::variable(Z).pow(2) - Poly::variable(X));
    assert_eq!(roots_at(&poly, Z, &point).roots[1].minimal_polynomial(), ints(&[-2, 0, 0, 0, 1]));
}

#[test]
fn very_close_roots_are_told_apart() {
    // Mignotte's polynomial has two roots within 10^-60 of 1/1000000.
    let x = Poly::variable(X);
    let poly = x.pow(20) - (x.scale(&1_000_000.into()) - Poly::constant(1)).pow(2).scale(&2.into());
    let roots = roots_at(&poly, X, &Point::default()).roots;
    assert_eq!(roots.len(), 4);
    assert_eq!(Real::between(Some(&roots[1]), Some(&roots[2])), Rat::new(1.into(), 1_000_000.into()).into());
}

fn power_of_two(exponent: u64) -> Poly {
    Poly::constant(Int::ONE.shifted(exponent))
}

fn largest_root(poly: &Poly, var: Var, point: &Point) -> Real {
    roots_at(poly, var, point).roots.pop().expect("it has a root")
}

#[test]
fn three_roots_that_round_to_one_float_keep_their_order() {
    // The first and the last share their polynomial and the sign above them, so only their brackets differ.
    let offset = (Poly::variable(X) - Poly::constant(1)) * power_of_two(100);
    let poly = offset.pow(3) - offset.scale(&3.into()) + Poly::constant(1);
    let [roots, again] = [(); 2].map(|()| roots_at(&poly, X, &Point::default()).roots);
    assert_eq!(roots.len(), 3);
    for (i, root) in roots.iter().enumerate() {
        for (j, other) in again.iter().enumerate() {
            assert_eq!(root.cmp(other), i.cmp(&j), "roots {i} and {j}");
        }
    }
}

#[test]
fn a_tiny_difference_is_not_taken_for_zero() {
    // The difference is short, so only the heights of the two numbers tell how small it can be.
    let (x, y) = (Poly::variable(X), Poly::variable(Y));
    let mut point = Point::default();
    point.set(X, largest_root(&(x.pow(2) - Poly::constant(2)), X, &point));
    // First y is a root over the rationals, then one over x.
    for square in [Poly::constant(2), x.pow(2)] {
        for (bits, nudge) in [100, 300, 3000].into_iter().flat_map(|bits| [-1i64, 0, 1].map(|nudge| (bits, nudge))) {
            let definition = (y.pow(2) - &square) * power_of_two(bits) - Poly::constant(nudge);
            point.set(Y, largest_root(&definition, Y, &point));
            assert_eq!(sign_at(&(&y - &x), &point).ordering(), nudge.cmp(&0), "{definition:?}");
        }
    }
}

#[test]
fn a_root_beyond_floats_is_found_from_coefficients_within_them() {
    // With x = 2^-450 sqrt 2, the root of x y - 2^800 is 2^1249 sqrt 2.
    let (x, y) = (Poly::variable(X), Poly::variable(Y));
    let mut point = Point::default();
    point.set(X, largest_root(&(x.pow(2) * power_of_two(899) - Poly::constant(1)), X, &point));
    let signs = crate::budget::within(1000 * crate::budget::MILLISECOND, || {
        point.set(Y, largest_root(&(&x * &y - power_of_two(800)), Y, &point));
        [2498, 2499, 2500].map(|exponent| sign_at(&(y.pow(2) - power_of_two(exponent)), &point))
    });
    assert_eq!(signs, Some([Sign::Positive, Sign::Zero, Sign::Negative]));
}
