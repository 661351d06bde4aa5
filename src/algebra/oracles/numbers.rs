//! The arithmetic that is trusted at run time, and the floats that filter it, against exact fractions.

use super::kinds::{integer, spread};
use super::{cases, from_int, from_rat, to_int};
use crate::algebra::approx::Approx;
use crate::algebra::flint::Ball;
use crate::algebra::{Int, Rat};
use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// Half of them are next to a power of two, where carries run far and representations change.
fn edgy_integer(random: &mut Rng) -> BigInt {
    let bits = if random.bool() { random.usize(60..=66) } else { spread(random, 400) };
    if random.bool() { integer(random, bits) } else { (integer(random, 1) << bits) + random.i8(-1..=1) }
}

fn to_rat(value: &BigRational) -> Rat {
    Rat::new(to_int(value.numer()), to_int(value.denom()))
}

#[test]
fn integer_and_rational_operations_agree() {
    let mut random = Rng::with_seed(1);
    for _ in 0..cases(1000) {
        let [a, b, common] = [(); 3].map(|()| edgy_integer(&mut random));
        let (ours, places) = (to_int(&a), random.u64(..130));
        assert_eq!(from_int(&ours.shifted(places)), &a << places);
        let mut sum = ours.clone();
        sum += &to_int(&b);
        assert_eq!(sum, to_int(&(&a + &b)));
        for value in [&a * &a, &a * &a + &b] {
            let root = (!value.is_negative()).then(|| value.sqrt()).filter(|root| root * root == value);
            assert_eq!(to_int(&value).exact_sqrt().as_ref().map(from_int), root);
        }
        if b.is_zero() || common.is_zero() {
            continue;
        }
        let (x, y) = (BigRational::new(a.clone(), b.clone()), BigRational::new(common.clone(), b.clone()));
        assert_eq!(from_int(&ours.div_floor(&to_int(&b))), x.floor().to_integer());
        let gcd = to_int(&(&a * &common)).gcd(&to_int(&(&b * &common)));
        assert_eq!(from_int(&gcd), (&b * &common / x.denom()).abs());
        let (u, v) = (Rat::new(ours, to_int(&b)), to_rat(&y));
        for (found, expected) in [(&u + &v, &x + &y), (&u - &v, &x - &y), (&u * &v, &x * &y), (&u / &v, &x / &y)] {
            assert_eq!(from_rat(&found).into_raw(), expected.into_raw());
        }
        assert_eq!(u.cmp(&v), x.cmp(&y));
    }
}

/// Many are near the sizes at which floats, or their squares, overflow or underflow.
fn edgy_fraction(random: &mut Rng) -> BigRational {
    let exponent = random.choice([0, 0, 53, 250, 500, 512, 900, 1024, 1074]).unwrap() + random.usize(..8);
    let scale = BigRational::from(BigInt::one() << exponent);
    let value = BigRational::new(integer(random, 6), integer(random, 6).abs() + 1);
    if random.bool() { value * scale } else { value / scale }
}

fn encloses(approx: Approx, value: &BigRational) -> bool {
    let is_above = |end: f64, value: &BigRational| match BigRational::from_float(end) {
        Some(end) => end <= *value,
        None => end == f64::NEG_INFINITY,
    };
    let has_its_sign = approx.sign().is_none_or(|sign| sign.ordering() == value.cmp(&BigRational::zero()));
    is_above(approx.low(), value) && is_above(-approx.high(), &-value) && has_its_sign
}

#[test]
fn floats_and_balls_enclose_exact_values() {
    let mut random = Rng::with_seed(2);
    let (total, mut decided) = (cases(400), 0);
    for _ in 0..total {
        let [x, y, z] = [(); 3].map(|()| edgy_fraction(&mut random));
        let [a, b, c] = [&x, &y, &z].map(|value| Approx::from(&to_rat(value)));
        let [p, q, r] = [&x, &y, &z].map(|value| Ball::from_rat(&to_rat(value), 70));
        let mut results = vec![
            (a, p.clone(), x.clone()),
            (a * b + c, p.mul(&q, 70).add(&r, 70), &x * &y + &z),
            (a.pow(3) - b, p.pow(3, 70).sub(&q, 70), x.pow(3) - &y),
            (a + b - a, p.add(&q, 70).sub(&p, 70), y.clone()),
        ];
        if !y.is_zero() {
            results.push(((a - c) / b, p.sub(&r, 70).div(&q, 70), (&x - &z) / &y));
        }
        if (a * a).sign().is_some() {
            decided += 1;
            results.push(((a * a).sqrt(), p.mul(&p, 70).sqrt(70), x.abs()));
        }
        for (approx, ball, exact) in results {
            assert!(encloses(approx, &exact) && encloses(Approx::from(&ball), &exact), "{x}, {y}, {z}");
            let [low, high] = [ball.lower(70), ball.upper(70)].map(|end| from_rat(&end.midpoint()));
            assert!(low <= exact && exact <= high, "{x}, {y}, {z}");
        }
    }
    assert!(decided > total / 8);
    assert_eq!(Approx::from(&-&Int::ZERO).mid.to_bits(), 0, "comparisons would put -0.0 below 0.0");
}
