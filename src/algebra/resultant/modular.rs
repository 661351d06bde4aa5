//! Resultants by evaluation and interpolation modulo primes (Collins 1971).
//!
//! A resultant is a determinant in the coefficients, so it commutes with putting in values and with reducing by a prime,
//! as long as the degrees are taken to stay the same. Bounds on its degrees and coefficients say how many points and
//! primes determine it.

use crate::algebra::flint::{Field, Remainders, Residue, size};
use crate::algebra::{Monomial, Poly, Var};

/// The dense result must fit in memory.
const MOST_POINTS: usize = 4_000_000;

pub struct Plan<'a> {
    polys: [&'a Poly; 2],
    var: Var,
    /// The other variables, descending, each with the number of points that determine the result in it.
    axes: Vec<(Var, usize)>,
    points: usize,
}

/// A polynomial as a dense array; the last axis is the eliminated variable.
struct Grid {
    shape: Vec<usize>,
    entries: Vec<u64>,
}

impl<'a> Plan<'a> {
    pub fn new(f: &'a Poly, g: &'a Poly, var: Var) -> Option<Plan<'a>> {
        let mut others: Vec<Var> = f.variables().iter().chain(g.variables()).copied().filter(|&v| v != var).collect();
        others.sort_unstable_by(|a, b| b.cmp(a));
        others.dedup();
        let (m, n) = (f.degree(var) as usize, g.degree(var) as usize);
        let degree_bound = |other: Var| {
            let joint = |poly: &Poly| poly.terms().iter().map(|t| (t.0.degree(var) + t.0.degree(other)) as usize).max();
            let by_rows = n * f.degree(other) as usize + m * g.degree(other) as usize;
            by_rows.min(n * joint(f).unwrap_or(0) + m * joint(g).unwrap_or(0) - m * n)
        };
        let axes: Vec<_> = others.into_iter().map(|other| (other, degree_bound(other) + 1)).collect();
        let points = axes.iter().try_fold(1usize, |points, axis| points.checked_mul(axis.1))?;
        let grid_fits = |poly: &Poly| {
            let sides = poly.variables().iter().map(|&var| u64::from(poly.degree(var)) + 1);
            size::vector_fits(sides.fold(1, u64::saturating_mul), u64::BITS.into())
        };
        (points <= MOST_POINTS && grid_fits(f) && grid_fits(g)).then_some(Plan { polys: [f, g], var, axes, points })
    }

    /// The chain swells with its length and the size of the inputs, but unlike interpolation it gains from sparsity.
    pub fn pays(&self) -> bool {
        let [f, g] = self.polys;
        let steps = f.degree(self.var).min(g.degree(self.var)) as usize;
        steps >= 4 && f.len() * g.len() >= 200 && self.points <= f.len() * g.len() * steps * steps / 4
    }

    /// `None` if the result cannot be confirmed.
    pub fn resultant(&self) -> Option<Poly> {
        let [f, g] = self.polys;
        let bits = u64::from(g.degree(self.var)) * f.norm_bits() + u64::from(f.degree(self.var)) * g.norm_bits() + 1;
        let mut remainders = Remainders::new(self.points);
        let mut residues = vec![0; self.points];
        for field in Field::all().take(bits.div_ceil(Field::BITS) as usize) {
            let [f, g] = self.polys.map(|poly| self.grid(poly, field));
            self.interpolate(field, 0, [(&f.shape, &f.entries), (&g.shape, &g.entries)], &mut residues);
            remainders.add(field, &residues);
        }
        let nonzero = remainders.into_integers().enumerate().filter(|(_, coefficient)| !coefficient.is_zero());
        self.confirmed(Poly::from_terms(nonzero.map(|(index, c)| (self.monomial(index), c)).collect()))
    }

    /// One more prime and point, without FLINT, check its primes, resultants and remainders, and our bounds too.
    fn confirmed(&self, claim: Poly) -> Option<Poly> {
        let [f, g] = self.polys;
        (Residue::of_resultant(f, g, self.var)? == Residue::of_poly(&claim)).then_some(claim)
    }

    fn monomial(&self, index: usize) -> Monomial {
        let mut stride = self.points;
        Monomial::from_descending(self.axes.iter().map(|&(var, length)| {
            stride /= length;
            (var, (index / stride % length) as u64)
        }))
    }

    fn grid(&self, poly: &Poly, field: Field) -> Grid {
        let variables = || self.axes.iter().map(|axis| axis.0).chain([self.var]);
        let shape: Vec<usize> = variables().map(|var| poly.degree(var) as usize + 1).collect();
        let mut entries = vec![0; shape.iter().product()];
        for (monomial, coefficient) in poly.terms() {
            let index =
                variables().zip(&shape).fold(0, |index, (var, length)| index * length + monomial.degree(var) as usize);
            entries[index] = field.reduce(coefficient);
        }
        Grid { shape, entries }
    }

    fn interpolate(&self, field: Field, axis: usize, polys: [(&[usize], &[u64]); 2], result: &mut [u64]) {
        let Some(&(_, points)) = self.axes.get(axis) else {
            result[0] = formal_resultant(field, polys[0].1, polys[1].1);
            return;
        };
        let width = result.len() / points;
        let mut slices = polys.map(|(shape, entries)| vec![0; entries.len() / shape[axis]]);
        for (point, row) in result.chunks_mut(width).enumerate() {
            for (slice, (_, entries)) in slices.iter_mut().zip(polys) {
                slice.fill(0);
                let mut power = 1;
                for coefficient in entries.chunks(slice.len()) {
                    field.add_multiple(slice, coefficient, power);
                    power = field.mul(power, point as u64);
                }
            }
            self.interpolate(field, axis + 1, [(polys[0].0, &slices[0]), (polys[1].0, &slices[1])], row);
        }
        field.interpolate_rows(result, width);
    }
}

/// The Sylvester determinant for the degrees that the slices have room for, so that no point is unlucky.
fn formal_resultant(field: Field, f: &[u64], g: &[u64]) -> u64 {
    let length = |poly: &[u64]| poly.iter().rposition(|&c| c != 0).map_or(0, |degree| degree + 1);
    let (f_length, g_length) = (length(f), length(g));
    let (f_lost, g_lost) = (f.len() - f_length, g.len() - g_length);
    if f_length == 0 || g_length == 0 || f_lost > 0 && g_lost > 0 {
        return 0;
    }
    let scale = field.mul(field.pow(g[g.len() - 1], f_lost), field.pow(f[f.len() - 1], g_lost));
    let value = field.mul(scale, field.resultant(&f[..f_length], &g[..g_length]));
    if f_lost * (g.len() - 1) % 2 == 1 { field.neg(value) } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_false_resultant_is_dropped() {
        let (x, y) = (Poly::variable(Var(0)), Poly::variable(Var(1)));
        let (f, g) = (y.pow(3) - &x, &y - &x);
        let plan = Plan::new(&f, &g, Var(1)).unwrap();
        let truth = &x - &x.pow(3);
        assert_eq!(plan.confirmed(truth.clone()), Some(truth.clone()));
        for claim in [-&truth, &truth + &Poly::constant(1), Poly::constant(0)] {
            assert_eq!(plan.confirmed(claim), None);
        }
    }
}
