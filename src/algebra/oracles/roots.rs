//! Real roots against Sturm's theorem and planted roots.

use super::kinds::{HIGHEST_DEGREE, Kind, Sample, spread, stretched};
use super::{Dense, cases, from_rat, to_int};
use crate::algebra::{Point, Poly, Rat, Real, Roots, Sign, Var, roots_at};
use crate::budget::{self, MILLISECOND};
use crate::testing::sturm::{self, Counter};
use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::collections::BTreeMap;

const X: Var = Var(0);
const Y: Var = Var(1);

/// A wrong sign can make refinement endless. This is far above what any case here needs.
const ALLOWANCE: u64 = 20_000 * MILLISECOND;

fn in_variable(poly: &Dense, var: Var) -> Poly {
    Poly::from_dense(&poly.iter().map(to_int).collect::<Vec<_>>(), var)
}

fn roots_of(poly: &Poly, var: Var, point: &Point) -> Roots {
    budget::within(ALLOWANCE, || roots_at(poly, var, point)).unwrap_or_else(|| panic!("no end for {poly:?}"))
}

fn converted(sign: num_bigint::Sign) -> Sign {
    sign.cmp(&num_bigint::Sign::NoSign).into()
}

/// Every tenth case takes the degrees in turn. The others have low degrees, which cost a hundredth as much.
fn degree_of_case(seed: u64) -> usize {
    1 + if seed.is_multiple_of(10) { seed as usize / 10 % HIGHEST_DEGREE } else { seed as usize / 10 % 10 }
}

/// Half of the cases keep their roots. The others get huge or tiny ones, mostly with coefficients that no float holds.
fn stretch(random: &mut Rng, degree: usize) -> i64 {
    let size = match random.u8(..8) {
        0..4 => 0,
        4 => spread(random, 1100 / degree),
        _ => random.usize(900 / degree..=2000 / degree),
    };
    if random.bool() { size as i64 } else { -(size as i64) }
}

#[test]
fn root_counts_equal_the_oracles() {
    let (mut by_kind, mut by_degree) = (BTreeMap::<Kind, u64>::new(), [0; HIGHEST_DEGREE]);
    let (total, mut beyond_floats, mut planted, mut roots) = (cases(2000), 0, 0, 0);
    for seed in 0..total {
        let (mut random, degree) = (Rng::with_seed(seed), degree_of_case(seed));
        let sample = Sample::new(&mut random, degree);
        let expected = sample.planted.unwrap_or_else(|| Counter::of(&sample.poly).count());
        let poly = stretched(&sample.poly, stretch(&mut random, degree));
        let found = roots_of(&in_variable(&poly, X), X, &Point::default());
        assert_eq!(found.roots.len(), expected, "seed {seed}: {poly:?}");
        assert_eq!(found.signs[0], converted(sturm::sign_far_below(&poly)), "seed {seed}: {poly:?}");
        *by_kind.entry(sample.kind).or_default() += 1;
        by_degree[degree - 1] += 1;
        beyond_floats += u64::from(poly.iter().any(|c| c.bits() > f64::MAX_EXP as u64));
        planted += u64::from(sample.planted.is_some());
        roots += expected;
    }
    let rarest = by_degree.into_iter().min().unwrap();
    println!("{total} polynomials with {roots} roots: {by_kind:?}");
    println!("{planted} planted, {beyond_floats} beyond floats, at least {rarest} of each degree");
    assert!(by_kind.len() == Kind::ALL.len() && rarest > 0 && beyond_floats > total / 5);
}

/// Checks each root's place and enclosure, and the sign in each gap. `poly` is `base` stretched by `exponent`.
fn check_places(found: &Roots, base: &Dense, exponent: i64) {
    let (counter, unit) = (Counter::of(base), Rat::dyadic(1.into(), -exponent));
    assert_eq!(found.roots.len(), counter.count(), "{base:?} stretched by {exponent}");
    let in_base = |value: &Rat| from_rat(&(value * &unit));
    let mut gaps = Vec::new();
    for (index, &sign) in found.signs.iter().enumerate() {
        let gap = Real::between(index.checked_sub(1).map(|below| &found.roots[below]), found.roots.get(index));
        let gap = in_base(gap.as_rational().unwrap());
        assert_eq!(converted(sturm::sign_at(base, &gap)), sign, "{base:?} stretched by {exponent}");
        assert_eq!(counter.count_below(&gap), index, "{base:?} stretched by {exponent}");
        gaps.push(gap);
    }
    let is_root = |point: &BigRational| sturm::sign_at(base, point) == num_bigint::Sign::NoSign;
    for (index, root) in found.roots.iter().enumerate() {
        let (floats, exact) = (root.enclosure(), root.bounds(80));
        let floats = [floats.low, floats.high].map(|end| end.is_finite().then(|| in_base(&Rat::from_f64(end))));
        for [low, high] in [floats, [Some(in_base(&exact.0)), Some(in_base(&exact.1))]] {
            let low = low.into_iter().fold(gaps[index].clone(), Ord::max);
            let high = high.into_iter().fold(gaps[index + 1].clone(), Ord::min);
            let encloses = is_root(&low) || is_root(&high) || counter.count_below(&low) < counter.count_below(&high);
            assert!(low <= high && encloses, "root {index} of {base:?} stretched by {exponent}");
        }
    }
}

#[test]
fn roots_and_signs_lie_where_the_oracle_says() {
    for seed in 0..cases(300) {
        let (mut random, degree) = (Rng::with_seed(!seed), 1 + seed as usize % 12);
        let sample = Sample::new(&mut random, degree);
        assert!(sample.planted.is_none_or(|count| count == Counter::of(&sample.poly).count()), "the oracles agree");
        let exponent = stretch(&mut random, degree);
        let found = roots_of(&in_variable(&stretched(&sample.poly, exponent), X), X, &Point::default());
        check_places(&found, &sample.poly, exponent);
    }
}

#[test]
fn roots_over_an_irrational_are_counted_too() {
    let mut point = Point::default();
    point.set(X, Real::roots_of(&[(-2).into(), 0.into(), 1.into()])[1].clone());
    let moved = Poly::variable(Y) - Poly::variable(X);
    for seed in 0..cases(150) {
        let (mut random, degree) = (Rng::with_seed(seed << 32), 1 + seed as usize % 6);
        let sample = Sample::new(&mut random, degree);
        let poly = in_variable(&sample.poly, Y).substitute(Y, &moved, &Poly::constant(1));
        assert_eq!(roots_of(&poly, Y, &point).roots.len(), Counter::of(&sample.poly).count(), "{:?}", sample.poly);
    }
}

/// Polynomials whose largest root FLINT 3.6 misses, from where floats underflow to where they overflow.
#[test]
fn a_root_near_the_bound_is_found_at_every_scale() {
    let lost: [&[i64]; 2] = [&[-1, -2, -1, -1, 1], &[-2, -1, -100, -39, -1, -4, -2, 1]];
    for coefficients in lost {
        let base: Dense = coefficients.iter().map(|&c| BigInt::from(c)).collect();
        for exponent in [-4000, -1074, -1022, -498, -250, -124, -60, 0, 60, 128, 225, 400, 900, 1023, 4000] {
            let found = roots_of(&in_variable(&stretched(&base, exponent), X), X, &Point::default());
            check_places(&found, &base, exponent);
        }
    }
}
