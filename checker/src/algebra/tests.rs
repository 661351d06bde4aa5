//! The algebra against oracles in num-bigint: evaluation, Sylvester determinants, planted roots and known values.

use super::enclosure::Enclosure;
use super::*;
use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

type Exact = BigRational;

fn big(value: &Int) -> BigInt {
    value.to_string().parse().unwrap()
}

fn ratio(top: i64, bottom: i64) -> Exact {
    Exact::new(top.into(), bottom.into())
}

fn rational(value: &Exact) -> Rational {
    value.to_string().parse().unwrap()
}

fn sign(value: &Exact) -> Sign {
    value.cmp(&Exact::zero()).into()
}

fn evaluate(poly: &Poly, values: &[Exact]) -> Exact {
    let term = |(monomial, coefficient): (&[(Var, u32)], &Int)| {
        monomial
            .iter()
            .fold(Exact::from(big(coefficient)), |term, &(var, exponent)| term * values[var].pow(exponent as i32))
    };
    poly.terms().map(term).sum()
}

/// Each term is a coefficient and the exponents of the variables from 0 on.
fn poly(terms: &[(i64, &[u32])]) -> Poly {
    let mut poly = Poly::default();
    for &(coefficient, exponents) in terms {
        poly.add_powers(&exponents.iter().copied().enumerate().collect::<Vec<_>>(), coefficient.into()).unwrap();
    }
    poly
}

/// Sparse, so that remainder sequences skip degrees.
fn random_poly(rng: &mut Rng, degrees: &[u32]) -> Poly {
    let mut sum = Poly::default();
    for _ in 0..rng.u8(1..6) {
        let exponents: Vec<u32> = degrees.iter().map(|&degree| rng.u32(..=degree)).collect();
        sum = sum.minus(&poly(&[(rng.i64(-4..=4), &exponents)]));
    }
    sum
}

fn random_ratio(rng: &mut Rng) -> Exact {
    ratio(rng.i64(-6..=6), rng.i64(1..=3))
}

fn product(factors: impl IntoIterator<Item = Poly>) -> Poly {
    factors.into_iter().fold(Poly::constant(1), |product, factor| product.times(&factor).unwrap())
}

fn roots(point: &Point, poly: &Poly, var: Var) -> Vec<Number> {
    point.roots(poly, var).unwrap().unwrap()
}

/// The point with a further coordinate, the root with this index.
fn adjoin(point: Point, poly: &Poly, var: Var, index: usize) -> Point {
    let root = roots(&point, poly, var).swap_remove(index);
    point.with(var, root).unwrap()
}

/// Enclosures rest on these rounding down, at and around the sizes of machine words too.
#[test]
fn shifts_and_divisions_round_down() {
    use dashu_int::ops::DivEuclid;
    for (bits, shift) in
        (0..270).step_by(3).flat_map(|bits| [1, 63, 64, 65, 100, 128, 129, 192].map(|shift| (bits, shift)))
    {
        for value in [-(Int::ONE << bits), Int::ONE - (Int::ONE << bits), -(Int::from(5) << bits) - 1] {
            assert_eq!(big(&(&value >> shift)), big(&value).div_floor(&(BigInt::one() << shift)));
            assert_eq!(big(&(&value).div_euclid(Int::from(shift))), big(&value).div_floor(&shift.into()));
        }
    }
}

#[test]
fn arithmetic_commutes_with_evaluation() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..300 {
        let (f, g) = (random_poly(rng, &[3, 2, 2]), random_poly(rng, &[2, 3, 1]));
        let values = [(); 3].map(|()| random_ratio(rng));
        let at = |poly: &Poly| evaluate(poly, &values);
        let both = f.times(&g).unwrap();
        assert_eq!(at(&both), at(&f) * at(&g));
        assert_eq!(at(&f.pow(5).unwrap()), at(&f).pow(5));
        assert_eq!(at(&both.derivative(1)), at(&f.derivative(1)) * at(&g) + at(&f) * at(&g.derivative(1)));
        assert_eq!(sign(&at(&f.at(1, &rational(&values[1])).unwrap())), sign(&at(&f)));
        assert_eq!(sign(&at(&f.clone().normal())) * f.leading_sign(), sign(&at(&f)));
        assert_eq!(Poly::from_coefficients(&f.coefficients(1), 1).unwrap(), f);
        assert_eq!(both.over(&g).ok(), (!g.is_zero()).then_some(f));
    }
    assert!(poly(&[(1, &[2]), (1, &[])]).over(&Poly::variable(0)).is_err());
    assert!(Poly::variable(0).over(&Poly::constant(2)).is_err());
}

/// Of the Sylvester matrix in variable 1, by Gaussian elimination.
fn sylvester_determinant(f: &Poly, g: &Poly, parameter: &Exact) -> Exact {
    let [f, g]: [Vec<Exact>; 2] =
        [f, g].map(|poly| poly.coefficients(1).iter().map(|c| evaluate(c, std::slice::from_ref(parameter))).collect());
    let size = f.len() + g.len() - 2;
    let mut rows = Vec::new();
    for (own, other) in [(&f, &g), (&g, &f)] {
        for shift in 0..other.len() - 1 {
            rows.push(vec![Exact::zero(); size]);
            rows.last_mut().unwrap()[shift..shift + own.len()].clone_from_slice(own);
        }
    }
    let mut determinant = Exact::one();
    for column in 0..size {
        let Some(found) = rows.iter().position(|row| !row[column].is_zero()) else { return Exact::zero() };
        let pivot = rows.swap_remove(found);
        for row in &mut rows {
            let factor = &row[column] / &pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &factor * above);
        }
        determinant *= &pivot[column];
    }
    determinant.abs()
}

#[test]
fn resultants_and_discriminants_are_sylvester_determinants() {
    let (rng, mut nonzero) = (&mut Rng::with_seed(2), 0);
    for _ in 0..400 {
        let (f, g, parameter) = (random_poly(rng, &[2, 7]), random_poly(rng, &[2, 5]), random_ratio(rng));
        if f.degree(1) == 0 || g.is_zero() {
            continue;
        }
        let at = |poly: &Poly| evaluate(poly, std::slice::from_ref(&parameter)).abs();
        let expected = sylvester_determinant(&f, &g, &parameter);
        assert_eq!(at(&resultant(&f, &g, 1).unwrap()), expected, "{f:?} {g:?}");
        let scaled = at(&discriminant(&f, 1).unwrap()) * at(f.coefficients(1).last().unwrap());
        assert_eq!(scaled, sylvester_determinant(&f, &f.derivative(1), &parameter), "{f:?}");
        nonzero += usize::from(!expected.is_zero());
    }
    assert!(nonzero > 150, "{nonzero}");
}

/// `value * |value|` orders numbers as they are ordered, and is rational for a square root.
#[test]
fn planted_roots_are_found_in_order() {
    let (rng, origin) = (&mut Rng::with_seed(3), Point::default());
    for _ in 0..150 {
        let (mut factors, mut planted) = (vec![Poly::constant(rng.choice([-3, 1]).unwrap())], Vec::new());
        for _ in 0..rng.u8(1..5) {
            let scale = rng.choice([1, 1, 1 << 40]).unwrap();
            let (top, bottom) = (rng.i64(-4..=4) * scale + rng.i64(0..2), rng.choice([1, 3, scale]).unwrap());
            let (value, degree) = (ratio(top, bottom), rng.u32(1..=2));
            factors.push(poly(&[(bottom, &[degree]), (-top, &[])]).pow(rng.u32(1..=3)).unwrap());
            match degree {
                1 => planted.push(&value * value.abs()),
                _ if top >= 0 => planted.extend([-&value, value]),
                _ => {}
            }
        }
        planted.sort();
        planted.dedup();
        let found = roots(&origin, &product(factors), 0);
        assert_eq!(found.len(), planted.len());
        for (root, square) in found.into_iter().zip(planted) {
            let (point, size) = (origin.clone().with(0, root).unwrap(), rational(&square.abs()));
            let gap = poly(&[(1, &[2])]).scaled(&denominator(&size)).minus(&Poly::constant(size.numerator().clone()));
            assert_eq!(point.sign(&Poly::variable(0)), Ok(sign(&square)));
            assert_eq!(point.sign(&gap), Ok(Sign::Zero));
            assert_eq!(point.sign(&gap.scaled(&(Int::ONE << 90)).minus(&Poly::constant(1))), Ok(Sign::Negative));
        }
    }
}

/// The sign of `a + b √2`.
fn sign_with_root_two((a, b): (i64, i64)) -> Sign {
    (a * a.abs() + 2 * b * b.abs()).cmp(&0).into()
}

/// The definition of the coordinate is reducible, so coefficients vanish at it that do not reduce to zero.
#[test]
fn roots_over_an_irrational_coordinate_are_the_planted_ones() {
    let rng = &mut Rng::with_seed(4);
    let vanishing = poly(&[(1, &[2]), (-2, &[])]);
    for _ in 0..80 {
        let point = adjoin(Point::default(), &product([vanishing.clone(), poly(&[(1, &[2]), (-3, &[])])]), 0, 2);
        let mut planted: Vec<(i64, i64)> = (0..rng.u8(1..5)).map(|_| (rng.i64(-2..=2), rng.i64(-1..=1))).collect();
        let linear = |&(a, b): &(i64, i64)| poly(&[(1, &[0, 1]), (-a, &[]), (-b, &[1])]);
        let rootless = poly(&[(rng.i64(0..2), &[0, 2]), (1, &[1])]);
        let noise = vanishing.times(&random_poly(rng, &[1, 7])).unwrap();
        let found = roots(&point, &product(planted.iter().map(linear).chain([rootless])).minus(&noise), 1);
        let gap = |p: &(i64, i64), q: &(i64, i64)| sign_with_root_two((p.0 - q.0, p.1 - q.1));
        planted.sort_by_key(|&(a, b)| a * 1000 + b * 1414);
        planted.dedup();
        assert_eq!(found.len(), planted.len());
        for (root, own) in found.iter().zip(&planted) {
            for other in &planted {
                assert_eq!(point.clone().with(1, root.clone()).unwrap().sign(&linear(other)), Ok(gap(own, other)));
                assert_eq!(point.compare(root, &roots(&point, &linear(other), 1)[0]), Ok(gap(own, other)));
            }
        }
        for pair in found.windows(2) {
            let middle = point.between(Some(&pair[0]), Some(&pair[1])).unwrap();
            assert_eq!([0, 1].map(|end| point.compare(&middle, &pair[end]).unwrap()), [Sign::Positive, Sign::Negative]);
        }
        assert!(point.roots(&noise, 1).unwrap().is_none());
    }
}

/// `√(5 + 2 √6) = √2 + √3`, by two towers that know nothing of each other.
#[test]
fn a_nested_radical_has_its_known_value() {
    let mut point = Point::default();
    let definitions = [
        poly(&[(1, &[2]), (-2, &[])]),
        poly(&[(1, &[0, 2]), (-3, &[])]),
        poly(&[(1, &[0, 0, 2]), (-6, &[])]),
        poly(&[(1, &[0, 0, 0, 2]), (-2, &[0, 0, 1]), (-5, &[])]),
    ];
    for (var, definition) in definitions.iter().enumerate() {
        point = adjoin(point, definition, var, 1);
    }
    let gap = poly(&[(1, &[0, 0, 0, 1]), (-1, &[1]), (-1, &[0, 1])]);
    assert_eq!(point.sign(&gap), Ok(Sign::Zero));
    assert_eq!(point.sign(&gap.scaled(&(Int::ONE << 200)).minus(&Poly::constant(-1))), Ok(Sign::Positive));
    assert_eq!(point.sign(&poly(&[(1, &[0, 0, 0, 1]), (1, &[1]), (-1, &[0, 1])])), Ok(Sign::Positive));
}

/// An interval, and the numbers of a grid that lie in it.
fn random_interval(rng: &mut Rng) -> (Interval, Vec<Exact>) {
    let (mut interval, mut inside) = (Interval::ALL, [-400, -4, -3, -2, -1, 0, 1, 2, 3, 4, 400].to_vec());
    for direction in [1, -1] {
        let (place, is_closed) = (2 * rng.i64(-2..=2), rng.bool());
        let end = (if is_closed { End::closed } else { End::open })(rational(&ratio(place, 4)));
        if rng.u8(..4) > 0 {
            inside.retain(|&value| direction * (value - place) > 0 || is_closed && value == place);
            if direction > 0 { interval.raise(end) } else { interval.lower(end) }
        }
    }
    assert_eq!(interval.is_empty(), inside.is_empty());
    if inside.is_empty() {
        random_interval(rng)
    } else {
        (interval, inside.iter().map(|&value| ratio(value, 4)).collect())
    }
}

#[test]
fn an_interval_holds_every_sampled_value_and_a_term_has_no_other_signs() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..600 {
        let (f, sides) = (random_poly(rng, &[3, 3]), [(); 2].map(|()| random_interval(rng)));
        let range = Interval::of(&f, |var| sides[var].0.clone()).unwrap();
        let grid = sides[0].1.iter().flat_map(|x| sides[1].1.iter().map(|y| evaluate(&f, &[x.clone(), y.clone()])));
        let values: Vec<Exact> = grid.collect();
        for value in &values {
            let mut common = range.clone();
            common.raise(End::closed(rational(value)));
            common.lower(End::closed(rational(value)));
            assert!(!common.is_empty() && range.signs().contains(sign(value)), "{f:?} {sides:?} {value}");
        }
        assert!(f.terms().count() > 1 || range.signs() == values.iter().map(sign).collect(), "{f:?} {sides:?}");
    }
}

/// The precision is so low that rounding the wrong way shows.
#[test]
fn an_enclosure_gives_only_the_sign_of_every_sampled_value() {
    let (rng, mut settled) = (&mut Rng::with_seed(6), 0);
    for _ in 0..3000 {
        let (f, precision) = (random_poly(rng, &[3, 3]), rng.usize(..5));
        let sides = [(); 2].map(|()| random_ratio(rng)).map(|low| [low.clone(), low + ratio(rng.i64(0..2), 7)]);
        let enclose = |[low, high]: &[Exact; 2]| Enclosure::new(&rational(low), &rational(high), precision);
        let ranges: BTreeMap<Var, Enclosure> = sides.iter().map(enclose).enumerate().collect();
        let Some(found) = Enclosure::sign(&f, &ranges, precision).unwrap() else { continue };
        for (x, y) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            assert_eq!(sign(&evaluate(&f, &[sides[0][x].clone(), sides[1][y].clone()])), found);
        }
        settled += 1;
    }
    assert!(settled > 1000, "{settled}");
}

#[test]
fn sets_of_signs_combine_as_their_members_do() {
    let members = |bits: u8| (-2i64..=2).filter(move |value| bits >> (value.signum() + 1) & 1 == 1);
    let signs = |values: Vec<i64>| values.iter().map(Sign::of).collect::<Signs>();
    for (a, b) in (0..8).flat_map(|a| (0..8).map(move |b| (a, b))) {
        let all = |combine: fn(i64, i64) -> i64| {
            signs(members(a).flat_map(|x| members(b).map(move |y| combine(x, y))).collect())
        };
        let [left, right] = [a, b].map(|bits| signs(members(bits).collect()));
        assert_eq!((left + right, left * right), (all(|x, y| x + y), all(|x, y| x * y)));
        assert_eq!(left.pow(u32::from(b) + 1), signs(members(a).map(|x| x.pow(u32::from(b) + 1)).collect()));
    }
}
