//! Resultants, discriminants and subresultants against determinants of Sylvester's matrix.

use super::kinds::{self, HIGHEST_DEGREE, Sample, spread};
use super::{Dense, cases, from_int, to_int};
use crate::algebra::resultant::{discriminant, modular, principal_subresultants, resultant};
use crate::algebra::{Monomial, Poly, Var};
use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

const X: Var = Var(0);
const Y: Var = Var(1);

/// By Bareiss's elimination, whose divisions are exact.
fn determinant(mut rows: Vec<Vec<BigInt>>) -> BigInt {
    let (mut last_pivot, mut sign) = (BigInt::one(), 1);
    for step in 0..rows.len() {
        let Some(chosen) = (step..rows.len()).find(|&row| !rows[row][step].is_zero()) else { return BigInt::ZERO };
        if chosen != step {
            rows.swap(chosen, step);
            sign = -sign;
        }
        let (pivot_row, lower) = rows[step..].split_first_mut().unwrap();
        for row in lower {
            for column in step + 1..row.len() {
                row[column] = (&row[column] * &pivot_row[step] - &row[step] * &pivot_row[column]) / &last_pivot;
            }
        }
        last_pivot = pivot_row[step].clone();
    }
    last_pivot * sign
}

/// The principal subresultant coefficient; that of index zero is the resultant. Leading coefficients may be zero.
fn sylvester(f: &[BigInt], g: &[BigInt], index: usize) -> BigInt {
    let (f_rows, g_rows) = (g.len() - 1 - index, f.len() - 1 - index);
    let row = |poly: &[BigInt], indent: usize| {
        let mut row = vec![BigInt::ZERO; indent];
        row.extend(poly.iter().rev().cloned());
        row.resize(f_rows + g_rows, BigInt::ZERO);
        row
    };
    determinant((0..f_rows).map(|indent| row(f, indent)).chain((0..g_rows).map(|indent| row(g, indent))).collect())
}

/// Entry `i` holds the coefficients in `Y` of `X^i`; the first entry is the longest.
struct Bivariate(Vec<Dense>);

impl Bivariate {
    fn new(random: &mut Rng, degree: usize, x_degree: usize) -> Bivariate {
        let mut parts = vec![Sample::new(random, degree).poly];
        for _ in 0..x_degree {
            let (degree, bits) = (random.usize(degree / 2..=degree), spread(random, 70));
            parts.push(if random.bool() {
                kinds::dense(random, degree, bits)
            } else {
                kinds::sparse(random, degree, 1)
            });
        }
        Bivariate(parts)
    }

    fn poly(&self) -> Poly {
        let mut terms = Vec::new();
        for (i, part) in (0..).zip(&self.0) {
            terms.extend((0..).zip(part).map(|(j, c)| (Monomial::from_powers([(X, i), (Y, j)]), to_int(c))));
        }
        Poly::from_terms(terms)
    }

    fn at(&self, x: &BigInt) -> Dense {
        let mut values = vec![BigInt::ZERO; self.0[0].len()];
        for (i, part) in (0..).zip(&self.0) {
            values.iter_mut().zip(part).for_each(|(value, c)| *value += c * x.pow(i));
        }
        values
    }
}

fn value_at(poly: &Poly, x: &BigInt) -> BigInt {
    assert!(!poly.contains(Y));
    poly.terms().iter().map(|(monomial, c)| from_int(c) * x.pow(monomial.degree(X))).sum()
}

fn check_resultant(f: &Bivariate, g: &Bivariate, x: &BigInt) {
    let (expected, f, g) = (sylvester(&f.at(x), &g.at(x), 0), f.poly(), g.poly());
    assert_eq!(value_at(&resultant(&f, &g, Y), x), expected, "{f:?} and {g:?}");
    let interpolated = modular::Plan::new(&f, &g, Y).unwrap().resultant().unwrap();
    assert_eq!(value_at(&interpolated, x), expected, "{f:?} and {g:?}");
}

#[test]
fn projections_equal_their_determinants() {
    for seed in 0..cases(100) {
        let mut random = Rng::with_seed(seed);
        let [f, g] = [(); 2].map(|()| {
            let (degree, x_degree) = (random.usize(1..=6), random.usize(..=2));
            Bivariate::new(&mut random, degree, x_degree)
        });
        // At small points leading coefficients vanish.
        let x = kinds::integer(&mut random, if seed % 2 == 1 { 1 } else { 30 });
        check_resultant(&f, &g, &x);
        let (f_values, g_values) = (f.at(&x), g.at(&x));
        let principal = principal_subresultants(&f.poly(), &g.poly(), Y);
        assert_eq!(principal.len(), f_values.len().min(g_values.len()) - 1);
        for (index, coefficient) in principal.iter().enumerate() {
            assert_eq!(value_at(coefficient, &x).abs(), sylvester(&f_values, &g_values, index).abs(), "seed {seed}");
        }
        let derivative: Dense = f_values.iter().enumerate().skip(1).map(|(degree, c)| c * degree).collect();
        let times_leading = value_at(&discriminant(&f.poly(), Y), &x) * &f_values[f_values.len() - 1];
        assert_eq!(times_leading.abs(), sylvester(&f_values, &derivative, 0).abs(), "seed {seed}");
    }
}

#[test]
fn resultants_of_every_degree_equal_their_determinants() {
    for seed in 0..cases(HIGHEST_DEGREE as u64) {
        let (mut random, degree) = (Rng::with_seed(!seed), 1 + seed as usize % HIGHEST_DEGREE);
        let (other_degree, bits) = (spread(&mut random, 16), spread(&mut random, 8));
        let f = Bivariate(vec![[kinds::dense, kinds::sparse][random.usize(..2)](&mut random, degree, bits)]);
        let g = Bivariate(vec![kinds::dense(&mut random, other_degree, bits)]);
        check_resultant(&f, &g, &BigInt::ZERO);
    }
}
