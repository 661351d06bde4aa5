//! Seeded polynomials in one variable, of the kinds on which root isolation goes wrong.

use super::Dense;
use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::{One, Zero};

pub const HIGHEST_DEGREE: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Dense,
    Sparse,
    /// Nearly every term opposes the leading one, so that a root comes close to each of the usual bounds.
    NearBound,
    /// Planted rational roots, some multiple, at or next to the points where bisection cuts.
    AtPowersOfTwo,
    /// Planted roots at or next to powers of two, all moved a little, which makes them irrational.
    NearPowersOfTwo,
    /// Real or complex roots that are very close together.
    Cluster,
    /// A square divides it.
    MultipleRoots,
}

impl Kind {
    pub const ALL: [Kind; 7] = [
        Kind::Dense,
        Kind::Sparse,
        Kind::NearBound,
        Kind::AtPowersOfTwo,
        Kind::NearPowersOfTwo,
        Kind::Cluster,
        Kind::MultipleRoots,
    ];
}

pub struct Sample {
    pub kind: Kind,
    pub poly: Dense,
    /// The number of distinct real roots, where the construction gives it.
    pub planted: Option<usize>,
}

impl Sample {
    pub fn new(random: &mut Rng, degree: usize) -> Sample {
        let kind = random.choice(Kind::ALL).unwrap();
        // Sturm's chain takes time like degree^4 bits^2. Coefficients of high degrees grow by `stretched` instead.
        let bits = spread(random, (30_000 / (degree * degree)).min(1300));
        let (mut poly, planted) = match kind {
            Kind::Dense => (dense(random, degree, bits), None),
            Kind::Sparse => (sparse(random, degree, 2 * bits), None),
            Kind::NearBound => (near_bound(random, degree, bits), None),
            Kind::AtPowersOfTwo => at_powers_of_two(random, degree),
            Kind::NearPowersOfTwo => near_powers_of_two(random, degree, bits),
            Kind::Cluster => (cluster(random, degree, bits), None),
            Kind::MultipleRoots => (multiple_roots(random, degree, bits), None),
        };
        // Mirrored or reciprocal roots, and the other sign, leave the count as it is.
        if random.bool() {
            poly.iter_mut().skip(random.usize(..2)).step_by(2).for_each(|c| *c = -&*c);
        }
        if random.u8(..4) == 0 && !poly[0].is_zero() {
            poly.reverse();
        }
        assert!(poly.len() == degree + 1 && !poly[degree].is_zero());
        Sample { kind, poly, planted }
    }
}

/// A positive multiple of the polynomial whose roots are `2^exponent` times as large.
pub fn stretched(poly: &Dense, exponent: i64) -> Dense {
    let steps = |degree: usize| if exponent > 0 { poly.len() - 1 - degree } else { degree };
    poly.iter().enumerate().map(|(degree, c)| c << (steps(degree) * exponent.unsigned_abs() as usize)).collect()
}

/// From one to `most`, with every order of magnitude as likely.
pub fn spread(random: &mut Rng, most: usize) -> usize {
    (((most + 1) as f64).powf(random.f64()) as usize).clamp(1, most)
}

fn either_sign(random: &mut Rng, value: BigInt) -> BigInt {
    if random.bool() { value } else { -value }
}

/// Below `2^bits`.
fn natural(random: &mut Rng, bits: usize) -> BigInt {
    let words = bits.div_ceil(64);
    (0..words).fold(BigInt::ZERO, |value, _| (value << 64) + random.u64(..)) >> (64 * words - bits)
}

pub fn integer(random: &mut Rng, bits: usize) -> BigInt {
    let magnitude = natural(random, bits);
    either_sign(random, magnitude)
}

fn nonzero(random: &mut Rng, bits: usize) -> BigInt {
    let magnitude = natural(random, bits).max(BigInt::one());
    either_sign(random, magnitude)
}

fn product(f: &Dense, g: &Dense) -> Dense {
    let mut product = vec![BigInt::ZERO; f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        g.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

/// In half of them the coefficients differ widely in size.
pub fn dense(random: &mut Rng, degree: usize, bits: usize) -> Dense {
    let least = if random.bool() { bits } else { 1 };
    let sizes: Vec<usize> = (0..=degree).map(|_| random.usize(least..=bits)).collect();
    let mut poly: Dense = sizes[..degree].iter().map(|&bits| integer(random, bits)).collect();
    poly.push(nonzero(random, sizes[degree]));
    poly
}

pub fn sparse(random: &mut Rng, degree: usize, bits: usize) -> Dense {
    let mut poly = vec![BigInt::ZERO; degree + 1];
    for place in [0, degree, random.usize(..=degree), random.usize(..=degree), random.usize(..=degree)] {
        let bits = random.usize(1..=bits);
        poly[place] = nonzero(random, bits);
    }
    poly
}

/// The terms next to the leading one are all about as large as it is at some point between 1 and 4.
fn near_bound(random: &mut Rng, degree: usize, bits: usize) -> Dense {
    let growth = [0, random.usize(..=8)][random.usize(..2)];
    let mut poly = vec![BigInt::one()];
    for places in 1..=degree {
        let size = (growth * places / 4).min(bits) + 1;
        let magnitude = natural(random, size) + random.u8(..2);
        poly.push(if random.u8(..10) == 0 { magnitude } else { -magnitude });
    }
    poly.reverse();
    poly
}

/// Distinct integers, each a power of two or next to one, of either sign.
fn beside_powers_of_two(random: &mut Rng, count: usize) -> Vec<BigInt> {
    let (mut found, highest) = (Vec::new(), count / 4 + spread(random, 1 + 200 / (count * count)));
    while found.len() < count {
        let magnitude = (BigInt::one() << random.usize(..=highest)) + [0, 0, 1, -1][random.usize(..4)];
        let candidate = either_sign(random, magnitude);
        if !found.contains(&candidate) {
            found.push(candidate);
        }
    }
    found
}

fn with_roots<'a>(roots: impl Iterator<Item = &'a BigInt>) -> Dense {
    roots.fold(vec![BigInt::one()], |poly, root| product(&poly, &vec![-root, BigInt::one()]))
}

fn at_powers_of_two(random: &mut Rng, degree: usize) -> (Dense, Option<usize>) {
    let complex = 2 * random.usize(..=(degree - 1) / 2);
    let distinct = random.usize(1..=degree - complex);
    let roots = beside_powers_of_two(random, distinct);
    // Even powers with positive coefficients have no real root.
    let coefficient = |degree: usize| BigInt::from(if degree % 2 == 1 { 0 } else { random.u8(1..4) });
    let positive: Dense = (0..=complex).map(coefficient).collect();
    (product(&with_roots(roots.iter().cycle().take(degree - complex)), &positive), Some(distinct))
}

/// Half a unit from its integer roots the product is at least `2^-degree`, so a smaller change keeps a root near each.
fn near_powers_of_two(random: &mut Rng, degree: usize, bits: usize) -> (Dense, Option<usize>) {
    let roots = beside_powers_of_two(random, degree);
    let mut poly: Dense = with_roots(roots.iter()).into_iter().map(|c| c << (degree + bits)).collect();
    poly[0] += either_sign(random, BigInt::one());
    (poly, Some(degree))
}

/// `x^degree` plus or minus a multiple of a power of `ax - b` with a large `a`, after Mignotte.
fn cluster(random: &mut Rng, degree: usize, bits: usize) -> Dense {
    let size = random.usize(2..=4).min(degree - 1);
    let bits = 2 + bits / 4;
    let slope = if random.bool() { BigInt::one() << bits } else { natural(random, bits) + 2 };
    let line = vec![-BigInt::from(random.u8(1..4)), slope];
    let mut poly = (0..size).fold(vec![nonzero(random, 2)], |power, _| product(&power, &line));
    poly.resize(degree, BigInt::ZERO);
    poly.push(BigInt::one());
    poly
}

fn multiple_roots(random: &mut Rng, degree: usize, bits: usize) -> Dense {
    let (repeated_degree, bits) = (random.usize(..degree.div_ceil(2)).max(degree.min(2) / 2), bits.div_ceil(3));
    let repeated = dense(random, repeated_degree, bits);
    product(&product(&repeated, &repeated), &dense(random, degree - 2 * repeated_degree, bits))
}
