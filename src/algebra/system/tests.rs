//! Systems whose solutions are known by construction, and the proof's two ways of refusing an unlucky prime.

use super::*;
use crate::algebra::{Rat, Sign, roots_at, sign_at};
use crate::testing::cases;

fn var(index: u32) -> Poly {
    Poly::variable(Var(index))
}

fn int(value: i64) -> Poly {
    Poly::constant(value)
}

fn first_prime() -> Poly {
    int(Field::first_narrow().next().unwrap().prime() as i64)
}

fn finite(guess: Guess) -> Box<Solutions> {
    let Guess::Finite(solutions) = guess else { panic!("it has finitely many solutions") };
    solutions
}

fn proved(equations: &[Poly]) -> Vec<Point> {
    guesses(equations)
        .map(finite)
        .find(|solutions| solutions.are_complete())
        .expect("some prime is lucky")
        .points()
        .collect()
}

fn rational_points(equations: &[Poly]) -> Vec<Vec<Rat>> {
    let coordinates =
        |point: &Point| point.iter().map(|(_, value)| value.minimal().as_rational().unwrap().clone()).collect();
    let mut points: Vec<Vec<Rat>> = proved(equations).iter().map(coordinates).collect();
    points.sort();
    points
}

fn integers<const N: usize>(points: &[[i64; N]]) -> Vec<Vec<Rat>> {
    points.iter().map(|point| point.iter().map(|&value| value.into()).collect()).collect()
}

/// A triangular system over a grid, hidden by a change of variables and by mixing the equations. Exponents make
/// solutions multiple, also with a corank above one; a factor without real roots adds complex ones; and mixing raises
/// degrees, which brings solutions at infinity.
#[test]
fn a_hidden_grid_is_found_whole() {
    let (mut multiple, mut with_falls) = (0, 0);
    for seed in 0..cases(120) {
        let mut random = fastrand::Rng::with_seed(seed);
        let count = random.u32(2..=3);
        let (mut equations, mut expected) = (Vec::<Poly>::new(), vec![Vec::<i64>::new()]);
        for index in 0..count {
            let weights: Vec<i64> = (0..index).map(|_| random.i64(-2..=2)).collect();
            let bends = index > 0 && random.bool();
            let shift = weights.iter().zip(0..).fold(int(0), |sum, (&weight, own)| sum + int(weight) * var(own));
            let own = var(index) - if bends { shift + var(0).pow(2) } else { shift };
            let size = if random.u8(..8) == 0 { 1 << 40 } else { 4 };
            let mut roots: Vec<i64> = (0..random.u32(1..=2))
                .map(|_| random.i64(-size..size) >> (20 * (index == 0 && size > 4) as u32))
                .collect();
            roots.dedup();
            let factor = |&root: &i64| (own.clone() - int(root)).pow(if random.u8(..4) == 0 { 2 } else { 1 });
            let product = roots.iter().map(factor).fold(int(1), |product, next| product * next);
            equations.push(if index == 0 && random.bool() { product * (own.pow(2) + int(3)) } else { product });
            let offset = |point: &[i64]| {
                weights.iter().zip(point).map(|(a, b)| a * b).sum::<i64>() + if bends { point[0] * point[0] } else { 0 }
            };
            let extended = |point: &Vec<i64>| {
                roots.iter().map(|root| [&point[..], &[root + offset(point)]].concat()).collect::<Vec<_>>()
            };
            expected = expected.iter().flat_map(extended).collect();
        }
        for _ in 0..random.u8(..4) {
            let (target, step) = (random.usize(..equations.len()), random.usize(1..equations.len()));
            let factor = int(random.i64(-3..=3)) * var(random.u32(..count)).pow(random.u32(..=1));
            equations[target] = &equations[target] + &(factor * &equations[(target + step) % equations.len()]);
        }
        let mut expected: Vec<Vec<Rat>> =
            expected.iter().map(|point| point.iter().map(|&own| own.into()).collect()).collect();
        expected.sort();
        assert_eq!(rational_points(&equations), expected, "seed {seed}: {equations:?}");
        let solutions = finite(guesses(&equations).next().unwrap());
        multiple += u64::from(solutions.factors.iter().any(|factor| factor.seems_multiple));
        let falls = |source: &trace::Source| matches!(source, trace::Source::Reduced(own) if own.falls && !own.support.is_empty() && own.scaling == trace::Scaling::Monic);
        with_falls += u64::from(solutions.trace.0.iter().any(falls));
    }
    assert!(4 * multiple > cases(120) && 4 * with_falls > cases(120), "{multiple} multiple, {with_falls} with falls");
}

/// On both sides of the degrees at which coordinates are reduced and zeros are tested in the field.
#[test]
fn irrational_solutions_are_those_that_lifting_finds() {
    let mut points = 0;
    for (seed, degrees) in (0..).zip([[1, 5], [2, 3], [2, 5], [1, 11], [3, 4], [4, 4]].repeat(2)) {
        let mut random = fastrand::Rng::with_seed(seed);
        let [f, g] = degrees.map(|degree: u32| {
            let powers = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| var(0).pow(i) * var(1).pow(j)));
            powers.fold(int(0), |sum, power| sum + power * int(random.i64(1..=9) * [1, -1][random.usize(..2)]))
        });
        let mut expected = Vec::new();
        for x in roots_at(&super::super::resultant::resultant(&f, &g, Var(1)), Var(0), &Point::default()).roots {
            let mut point = Point::default();
            point.set(Var(0), x.clone());
            for y in roots_at(&f, Var(1), &point).roots {
                point.set(Var(1), y.clone());
                // Simple intersections are well conditioned, so floats tell which root it is.
                let value = |(monomial, c): &(Monomial, Int)| {
                    c.small().unwrap() as f64
                        * x.to_f64().powi(monomial.degree(Var(0)) as i32)
                        * y.to_f64().powi(monomial.degree(Var(1)) as i32)
                };
                let (sum, size) =
                    g.terms().iter().map(value).fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
                expected.extend((sum.abs() < 1e-9 * size).then(|| [x.nearest_f64(), y.nearest_f64()]));
            }
        }
        let found = proved(&[f.clone(), g.clone()]);
        for point in &found {
            assert_eq!([&f, &g].map(|own| sign_at(own, point)), [Sign::Zero; 2]);
            assert_eq!(sign_at(&(g.scale(&Int::from(2).pow(300)) - int(1)), point), Sign::Negative);
        }
        let mut found: Vec<[f64; 2]> =
            found.iter().map(|point| [0, 1].map(|own| point.get_or_zero(Var(own)).nearest_f64())).collect();
        found.sort_by(|a, b| a[0].total_cmp(&b[0]));
        assert_eq!(found, expected, "seed {seed}");
        points += found.len();
    }
    assert!(points >= 15);
}

#[test]
fn a_solution_that_escapes_to_infinity_modulo_the_prime_is_missed_and_that_is_noticed() {
    let (x, y, p) = (var(0), var(1), first_prime());
    let inverse = Rat::new(Int::ONE, p.constant_term());
    // No leading coefficient of these is a multiple of the prime; that of their difference is.
    let equations = [&x + &y, &x + &(&y * &(&p + &int(1))) - int(1)];
    let first = finite(guesses(&equations).next().unwrap());
    assert!(first.points().next().is_none() && !first.are_complete());
    assert_eq!(rational_points(&equations), [vec![-&inverse, inverse.clone()]]);

    let equations = [&x * &(&p * &x - int(1)), &y - &x];
    let first = finite(guesses(&equations).next().unwrap());
    assert!(first.points().count() == 1 && !first.are_complete());
    assert_eq!(rational_points(&equations), [vec![Rat::ZERO; 2], vec![inverse; 2]]);
}

#[test]
fn two_solutions_that_meet_modulo_the_prime_are_not_taken_for_a_double_one() {
    let (x, y, p) = (var(0), var(1), first_prime());
    let equations = [&x * &(&x - &p), &y - &x];
    let prime = p.constant_term().small().unwrap();
    assert!(guess(&equations, Field::first_narrow().next().unwrap()).is_none_or(|first| !finite(first).are_complete()));
    assert_eq!(rational_points(&equations), integers(&[[0, 0], [prime, prime]]));

    // The first claim of a double solution is refuted by its local ring alone.
    let mut claimed = finite(guesses(&[x.pow(2), &y - &x]).next().unwrap());
    assert!(claimed.reach_count());
    claimed.equations = equations.to_vec();
    assert!(!claimed.reach_count());
}

#[test]
fn an_unlucky_later_prime_is_passed_over() {
    let second = Field::first_narrow().next().unwrap().successors().next().unwrap().prime() as i64;
    let equations = [int(second) * var(0) - int(second + 1), var(1).pow(2) - var(0).pow(2)];
    let x = Rat::new((second + 1).into(), second.into());
    assert_eq!(rational_points(&equations), [vec![x.clone(), -&x], vec![x.clone(), x]]);
}

#[test]
fn ideals_that_are_not_in_shape_position() {
    let (x, y) = (var(0), var(1));
    assert_eq!(
        rational_points(&[x.pow(2) - int(1), y.pow(2) - int(1)]),
        integers(&[[-1, -1], [-1, 1], [1, -1], [1, 1]])
    );
    // No linear form generates this quotient ring.
    assert_eq!(rational_points(&[x.pow(2), &x * &y, y.pow(3)]), integers(&[[0, 0]]));
    let irrational = [(x.pow(2) - int(2)).pow(2), (&y - &x).pow(2)];
    assert_eq!(proved(&irrational).len(), 2);
    assert_eq!(proved(&[&x * &y - int(1), x.pow(2) * &y]).len(), 0);
}

#[test]
fn a_curve_is_no_finite_set_even_with_one_real_point() {
    let circle = var(0).pow(2) + var(1).pow(2);
    let Some(Guess::Infinite { free }) = guesses(&[circle.clone(), circle * var(0)]).next() else { panic!() };
    assert_eq!(free.len(), 1);
}

#[test]
fn a_wrong_representation_is_not_verified() {
    let dense = |values: &[i64]| Univariate::new(values.iter().map(|&value| value.into()).collect());
    // y^2 = 2 and x y = 1, so x = 1/y = 2 / 2y. The numerator of y is 2y^2 = 4.
    let (equations, variables) = ([var(1).pow(2) - int(2), var(0) * var(1) - int(1)], [Var(1), Var(0)]);
    let passes = |form: &[i64], top: i64| {
        let lifted = lift::Lifted { eliminant: dense(&[-2, 0, 1]), numerators: vec![dense(&[4]), dense(&[top])] };
        verified(&equations, &variables, form, &lifted).is_some()
    };
    assert!(passes(&[1, 0], 2));
    assert!(!passes(&[1, 0], 3), "a coordinate is wrong");
    assert!(!passes(&[1, 1], 2), "the form does not give the root");
}
