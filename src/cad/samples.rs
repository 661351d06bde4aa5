//! Points with known truth values, and enough polynomials to tell the true ones from the false ones.

use super::basis;
use super::single_cell::Requirements;
use super::solution::{self, Signature};
use crate::algebra::{Point, Poly, Var, sign_at};
use crate::formula::Formula;
use rustc_hash::{FxHashMap, FxHashSet};

/// Samples that the last guess got right are kept only up to this number per batch; they just steer the next guess.
const MOST_CONFIRMING: usize = 300;
/// Rounds of derivatives to try on a pair of points.
const MOST_ROUNDS: usize = 12;

pub struct Sample {
    pub point: Point,
    pub truth: bool,
    /// What keeps the truth constant around the point.
    pub requirements: Requirements,
    pub is_mistake: bool,
}

pub struct Samples {
    /// In the order of lifting.
    variables: Vec<Var>,
    polys: Vec<Poly>,
    known: FxHashSet<Poly>,
    samples: Vec<(Sample, Signature)>,
}

impl Samples {
    pub fn new(variables: &[Var]) -> Samples {
        Samples { variables: variables.to_vec(), polys: Vec::new(), known: FxHashSet::default(), samples: Vec::new() }
    }

    /// `None` if no polynomial is found to separate some pair.
    pub fn extend(&mut self, batch: Vec<Sample>) -> Option<()> {
        let stride = batch.len().div_ceil(MOST_CONFIRMING).max(1);
        for (_, sample) in
            batch.into_iter().enumerate().filter(|(index, sample)| sample.is_mistake || index % stride == 0)
        {
            sample.requirements.polys().for_each(|poly| self.add_poly(poly));
            let signature = self.polys.iter().map(|poly| sign_at(poly, &sample.point).into()).collect();
            self.samples.push((sample, signature));
        }
        while let Some([a, b]) = self.confused_pair() {
            let separator = self.separator(&self.samples[a].0, &self.samples[b].0)?;
            self.add_poly(&separator);
        }
        let mut seen = FxHashSet::default();
        self.samples.retain(|(_, signature)| seen.insert(signature.clone()));
        Some(())
    }

    fn add_poly(&mut self, poly: &Poly) {
        if self.known.insert(poly.clone()) {
            self.polys.push(poly.clone());
            self.samples.iter_mut().for_each(|(sample, signature)| signature.push(sign_at(poly, &sample.point).into()));
        }
    }

    fn confused_pair(&self) -> Option<[usize; 2]> {
        crate::budget::tick((self.samples.len() * (30 + 2 * self.polys.len())) as u64);
        let mut first = FxHashMap::default();
        self.samples.iter().enumerate().find_map(|(index, (sample, signature))| {
            let other = *first.entry(signature).or_insert(index);
            (self.samples[other].0.truth != sample.truth).then_some([other, index])
        })
    }

    /// The smallest polynomial with different signs, among derivatives and the projections for the two cells.
    fn separator(&self, a: &Sample, b: &Sample) -> Option<Poly> {
        let mut pool: Vec<Poly> = a.requirements.polys().chain(b.requirements.polys()).cloned().collect();
        let best = |pool: &[Poly]| {
            let separating = pool.iter().filter(|poly| sign_at(poly, &a.point) != sign_at(poly, &b.point));
            separating.min_by_key(|poly| poly.sotd()).cloned()
        };
        for _ in 0..MOST_ROUNDS {
            let last_variable = |poly: &Poly| self.variables.iter().rfind(|&&var| poly.contains(var)).copied();
            let derivatives: Vec<Poly> =
                pool.iter().filter_map(|poly| Some(poly.derivative(last_variable(poly)?))).collect();
            let mut larger = basis(&derivatives);
            for sample in [a, b] {
                let mut requirements = Requirements::default();
                pool.iter().for_each(|poly| requirements.require_sign(poly));
                for &var in self.variables.iter().rev() {
                    let slice = requirements.slice(var, &sample.point);
                    slice.project(&mut requirements, &sample.point);
                    larger.extend(slice.polys().cloned());
                }
            }
            pool = larger.into_iter().collect();
            if let Some(found) = best(&pool) {
                return Some(found);
            }
        }
        None
    }

    pub fn separating_formula(&self) -> Formula {
        let with_truth =
            |truth| self.samples.iter().filter(|s| s.0.truth == truth).map(|s| s.1.clone()).collect::<Vec<_>>();
        solution::formula(&self.polys, &with_truth(true), &with_truth(false))
    }
}
