//! Orders from the degrees of the input alone.

use crate::algebra::{Poly, Var};
use crate::budget::{self, work};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
pub struct Profile {
    degree: u32,
    /// The highest total degree of a term that holds the variable.
    term_degree: u32,
    terms: u32,
    /// The sum of its degrees in each polynomial.
    degree_sum: u32,
}

impl Profile {
    /// Smaller keys are projected earlier (Brown 2004).
    pub fn brown_key(self) -> (u32, u32, u32) {
        (self.degree, self.term_degree, self.terms)
    }
}

pub fn profiles(polys: &[Poly]) -> impl Fn(Var) -> Profile + use<> {
    let mut profiles = FxHashMap::<Var, (Profile, usize, u32)>::default();
    for (index, poly) in polys.iter().enumerate() {
        budget::tick(work::DEGREE_PROFILE.over(poly.len()));
        for (monomial, _) in poly.terms() {
            for (var, exponent) in monomial.powers() {
                let (profile, last_poly, degree_there) = profiles.entry(var).or_default();
                if std::mem::replace(last_poly, index) != index {
                    *degree_there = 0;
                }
                profile.degree_sum += exponent.saturating_sub(*degree_there);
                *degree_there = exponent.max(*degree_there);
                profile.degree = profile.degree.max(exponent);
                profile.term_degree = profile.term_degree.max(monomial.total_degree());
                profile.terms += 1;
            }
        }
    }
    move |var| profiles.get(&var).map_or_else(Profile::default, |entry| entry.0)
}

fn sorted_by<Key: Ord>(polys: &[Poly], groups: &[Vec<Var>], key: impl Fn(Profile) -> Key) -> Vec<Var> {
    let profile = profiles(polys);
    let sorted = |group: &Vec<Var>| {
        let mut group = group.clone();
        group.sort_by_cached_key(|&var| key(profile(var)));
        group
    };
    groups.iter().flat_map(sorted).collect()
}

pub fn brown(polys: &[Poly], groups: &[Vec<Var>]) -> Vec<Var> {
    sorted_by(polys, groups, Profile::brown_key)
}

/// The least sum of degrees first, which bounds the number of roots in a stack (del Río and England 2022).
pub fn by_degree_sum(polys: &[Poly], groups: &[Vec<Var>]) -> Vec<Var> {
    sorted_by(polys, groups, |profile| (profile.degree_sum, profile.brown_key()))
}
