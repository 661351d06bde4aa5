//! One cell around a point, built a level at a time (Nalbach, Ábrahám, Specht, Brown, Davenport and England 2024).
//!
//! The projection is McCallum's, reduced to what this cell needs. A nullified polynomial is made order-invariant
//! through its partial derivatives, so the construction never fails.

use super::{Cut, Side};
use crate::algebra::{Point, Poly, Real, Roots, Sign, Var, discriminant, factors, resultant, roots_at, sign_at};
use crate::budget::{self, work};
use crate::proof::{Extent, IndexedRoot};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invariance {
    Sign,
    /// The order of vanishing is constant too.
    Order,
}

/// Irreducible polynomials that must be invariant over a connected cell.
#[derive(Clone, Debug, Default)]
pub struct Requirements {
    needed: BTreeMap<Poly, Invariance>,
    /// For a certificate: the factors of each reducible polynomial that was met.
    pub products: Option<Vec<Vec<(Poly, u32)>>>,
}

impl Requirements {
    /// The same as the default, but it keeps `products`.
    pub fn recording() -> Requirements {
        Requirements { needed: BTreeMap::new(), products: Some(Vec::new()) }
    }

    pub fn record(&mut self, factors: &[(Poly, u32)]) {
        if let Some(products) = self.products.as_mut().filter(|_| !matches!(factors, [] | [(_, 1)])) {
            products.push(factors.to_vec());
        }
    }

    pub fn require_sign(&mut self, poly: &Poly) {
        if !poly.is_constant() {
            self.require(&factors(poly), Invariance::Sign);
        }
    }

    fn require(&mut self, factors: &[(Poly, u32)], invariance: Invariance) {
        self.record(factors);
        factors
            .iter()
            .filter(|factor| !is_plainly_definite(&factor.0))
            .for_each(|factor| self.insert(factor.0.clone(), invariance));
    }

    fn insert(&mut self, factor: Poly, invariance: Invariance) {
        budget::tick(work::CELL_REQUIREMENT);
        let needed = self.needed.entry(factor).or_insert(invariance);
        *needed = invariance.max(*needed);
    }

    pub fn absorb(&mut self, other: Requirements) {
        other.needed.into_iter().for_each(|(factor, invariance)| self.insert(factor, invariance));
    }

    pub fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.needed.keys()
    }

    /// Keeps the roots of `f` and `g` in the same order, given that both are delineable.
    pub fn keep_apart(&mut self, f: &Poly, g: &Poly, var: Var) {
        if f != g && f.variables().len() + g.variables().len() > 2 {
            self.require(&resultant(f, g, var), Invariance::Order);
        }
    }

    /// Makes an irreducible polynomial delineable over the cell, or keeps it nullified (Brown 2001, Theorem 3.1).
    pub fn delineate(&mut self, poly: &Poly, var: Var, point: &Point) {
        if poly.variables().len() == 1 {
            return;
        }
        let leading = poly.leading_coefficient(var);
        self.require_sign(&leading);
        if sign_at(&leading, point) == Sign::Zero {
            let mut coefficients = poly.coefficients(var);
            coefficients.sort_by_key(|coefficient| (coefficient.total_degree(), coefficient.len()));
            match coefficients.iter().find(|coefficient| sign_at(coefficient, point) != Sign::Zero) {
                Some(witness) => self.require_sign(witness),
                None => return coefficients.iter().for_each(|coefficient| self.require_sign(coefficient)),
            }
        }
        if poly.degree(var) > 1 {
            self.require(&discriminant(poly, var), Invariance::Order);
        }
    }

    /// Takes out the polynomials in `var`, which must be their last variable, and places the point among their roots.
    pub fn slice(&mut self, var: Var, point: &Point) -> Slice {
        let value = point.get(var).expect("the point covers the requirements");
        let mut members: Vec<Member> = Vec::new();
        loop {
            let batch: Vec<(Poly, Invariance)> = self.needed.extract_if(.., |poly, _| poly.contains(var)).collect();
            if batch.is_empty() {
                return Slice::new(var, members);
            }
            for (poly, invariance) in batch {
                let known = members.iter().position(|member| member.poly == poly);
                if known.is_some_and(|index| members[index].invariance >= invariance) {
                    continue;
                }
                let roots = known.map_or_else(|| roots_at(&poly, var, point), |index| members.swap_remove(index).roots);
                if roots.is_nullified() && invariance == Invariance::Order {
                    self.fix_order_by_derivatives(&poly, point);
                }
                members.push(Member { place: roots.locate(value), poly, invariance, roots });
            }
        }
    }

    /// Where a polynomial vanishes, its order is one more than the least order of its first derivatives.
    fn fix_order_by_derivatives(&mut self, poly: &Poly, point: &Point) {
        let mut partials: Vec<Poly> = poly.variables().iter().map(|&var| poly.derivative(var)).collect();
        partials.sort_by_key(|partial| (partial.total_degree(), partial.len()));
        match partials.iter().find(|partial| sign_at(partial, point) != Sign::Zero) {
            Some(witness) => self.require_sign(witness),
            None => partials.iter().for_each(|partial| self.require(&factors(partial), Invariance::Order)),
        }
    }
}

/// A positive constant plus even powers with positive coefficients.
fn is_plainly_definite(poly: &Poly) -> bool {
    poly.constant_term().sign() == Sign::Positive
        && poly
            .terms()
            .iter()
            .all(|(monomial, c)| c.sign() == Sign::Positive && monomial.powers().all(|power| power.1 % 2 == 0))
}

pub struct Member {
    pub poly: Poly,
    pub roots: Roots,
    /// `Ok` with the root that the point lies on, or `Err` with the number of roots below it.
    pub place: Result<usize, usize>,
    invariance: Invariance,
}

impl Member {
    fn root_below(&self) -> Option<&Real> {
        self.roots.roots.get(self.place.map_or_else(|below| below.checked_sub(1), Some)?)
    }

    fn root_above(&self) -> Option<&Real> {
        self.roots.roots.get(self.place.unwrap_or_else(|below| below))
    }
}

/// The cell's extent in one variable: a section if its bounds are the same root.
pub struct Slice {
    var: Var,
    members: Vec<Member>,
    lower: Option<usize>,
    upper: Option<usize>,
}

impl Slice {
    fn new(var: Var, mut members: Vec<Member>) -> Slice {
        // Among equal bounds the simplest polynomial wins, because every other is paired with it.
        members.sort_by_cached_key(|member| (member.poly.degree(var), member.poly.total_degree(), member.poly.len()));
        if let Some(section) = members.iter().position(|member| member.place.is_ok()) {
            return Slice { var, members, lower: Some(section), upper: Some(section) };
        }
        let indexed = || members.iter().enumerate();
        let lower = indexed()
            .filter_map(|(index, m)| Some((std::cmp::Reverse(m.root_below()?), index)))
            .min()
            .map(|best| best.1);
        let upper = indexed().filter_map(|(index, m)| Some((m.root_above()?, index))).min().map(|best| best.1);
        Slice { var, members, lower, upper }
    }

    pub fn lower(&self) -> Option<&Member> {
        self.lower.map(|index| &self.members[index])
    }

    pub fn upper(&self) -> Option<&Member> {
        self.upper.map(|index| &self.members[index])
    }

    pub fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.members.iter().map(|member| &member.poly)
    }

    fn section(&self) -> Option<&Member> {
        self.lower().filter(|member| member.place.is_ok())
    }

    /// The extent by the roots that bound it, which hold over the whole cell below.
    pub fn indexed_extent(&self) -> Extent {
        let root = |member: &Member, index: usize| IndexedRoot { poly: member.poly.clone(), var: self.var, index };
        let roots_below = |member: &Member| member.place.unwrap_or_else(|below| below);
        match self.section() {
            Some(section) => Extent::Section(root(section, roots_below(section))),
            None => Extent::Sector([
                self.lower().map(|lower| root(lower, roots_below(lower) - 1)),
                self.upper().map(|upper| root(upper, roots_below(upper))),
            ]),
        }
    }

    pub fn extent(&self) -> (Cut, Cut) {
        let (start, end) =
            if self.section().is_some() { (Side::Below, Side::Above) } else { (Side::Above, Side::Below) };
        let low = self.lower().and_then(Member::root_below).map_or(Cut::Bottom, |root| Cut::At(root.clone(), start));
        (low, self.upper().and_then(Member::root_above).map_or(Cut::Top, |root| Cut::At(root.clone(), end)))
    }

    /// Adds what keeps the members invariant on this slice over the whole cell below.
    pub fn project(&self, below: &mut Requirements, point: &Point) {
        let var = self.var;
        for member in &self.members {
            if member.roots.is_nullified() {
                below.delineate(&member.poly, var, point);
            } else if let Some(section) = self.section() {
                below.keep_apart(&section.poly, &member.poly, var);
                // On a section the resultant alone keeps the sign (McCallum 1999).
                if member.poly == section.poly || member.place.is_ok() && member.invariance == Invariance::Order {
                    below.delineate(&member.poly, var, point);
                }
            } else {
                below.delineate(&member.poly, var, point);
                let bounds = [
                    self.lower().filter(|_| member.root_below().is_some()),
                    self.upper().filter(|_| member.root_above().is_some()),
                ];
                bounds.into_iter().flatten().for_each(|bound| below.keep_apart(&bound.poly, &member.poly, var));
            }
        }
        if let (Some(lower), Some(upper)) = (self.lower(), self.upper()) {
            below.keep_apart(&lower.poly, &upper.poly, var);
        }
    }
}
