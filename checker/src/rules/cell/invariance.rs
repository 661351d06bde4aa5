//! That polynomials behave throughout the cell as they do at its sample. `S` is the cell up to the level before.
//!
//! - **Delineability** (Brown 2001, Theorem 3.1, with McCallum 1998, Theorem 2). If `f` is nullified nowhere on `S`, its
//!   leading coefficient is sign-invariant and its discriminant is order-invariant there, then its real roots are
//!   analytic functions on `S` that never meet, and `f` is order-invariant on the graph of each.
//! - **Sections** (McCallum 1999, Theorem 2.2). If also the resultant of `f` and `g` is order-invariant on `S`, then `g`
//!   is sign-invariant on each of those graphs.
//! - **Products.** Signs multiply and orders of vanishing add, so a product is invariant if its factors are.
//!
//! Each need is met by needs in fewer levels, or in the same level and of lower degree, so none rests on itself.

use super::{Bound, Cell, Extent, Number, Point, PolyId, Sign, Var};
use crate::Result;
use crate::algebra::{Interval, Poly};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invariance {
    Sign,
    /// The order of vanishing is the same everywhere. On a connected set that implies the same sign.
    Order,
}

impl Cell<'_> {
    /// Meets every need, and those that arise on the way.
    pub(super) fn show_invariance(&mut self) -> Result<()> {
        while let Some((poly, invariance)) = self.pending.pop() {
            if self.shown.insert((poly, invariance)) {
                self.show_member(poly, invariance)?;
            }
        }
        Ok(())
    }

    /// Whether it has no zero at all, by the signs of its terms.
    fn is_definite(&self, poly: PolyId) -> Result<bool> {
        Ok(!Interval::of(&self.graph.poly(poly), |_| Interval::ALL)?.signs().contains(Sign::Zero))
    }

    pub(super) fn require(&mut self, poly: PolyId, invariance: Invariance) -> Result<()> {
        for factor in self.projections.factors(poly) {
            if self.members.contains(&factor) {
                self.pending.push((factor, invariance));
            } else {
                ensure!(self.is_definite(factor)?, "a polynomial of the projection is not among the members");
            }
        }
        Ok(())
    }

    fn require_all(&mut self, polys: impl IntoIterator<Item = Poly>, invariance: Invariance) -> Result<()> {
        for poly in polys {
            if let Some(normal) = self.graph.normalize(poly).normal {
                self.require(normal, invariance)?;
            }
        }
        Ok(())
    }

    /// Whether the members offer all that the polynomial's invariance needs. Where a need can be met in several ways,
    /// this is how the certificate chooses.
    fn is_offered(&mut self, poly: &Poly) -> Result<bool> {
        let Some(normal) = self.graph.normalize(poly.clone()).normal else { return Ok(true) };
        for factor in self.projections.factors(normal) {
            if !self.members.contains(&factor) && !self.is_definite(factor)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Keeps one of the polynomials away from zero, if the members offer one that is not zero at the point.
    fn require_nonzero(&mut self, candidates: &[Poly], point: &Point) -> Result<bool> {
        for candidate in candidates {
            if self.is_offered(candidate)? && point.sign(candidate)? != Sign::Zero {
                self.require_all([candidate.clone()], Invariance::Sign)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes the polynomial delineable over the levels before `var`, or else nullified throughout them.
    pub(super) fn delineate(&mut self, id: PolyId, var: Var, below: &Point) -> Result<()> {
        let poly = self.graph.poly(id);
        if poly.variables().len() == 1 {
            return Ok(());
        }
        let mut coefficients = poly.coefficients(var);
        coefficients.reverse();
        if !self.require_nonzero(&coefficients, below)? {
            ensure!(self.roots(id, var, below)?.is_none(), "no member keeps a polynomial from being nullified");
            return self.require_all(coefficients, Invariance::Sign);
        }
        self.require_all([coefficients[0].clone()], Invariance::Sign)?;
        if coefficients.len() > 2
            && let Some(discriminant) = self.projections.discriminant(id, var, self.graph)?
        {
            self.require(discriminant, Invariance::Order)?;
        }
        Ok(())
    }

    /// Makes `g` sign-invariant on the sections of `f`, given that `f` is delineable.
    pub(super) fn keep_apart(&mut self, f: PolyId, g: PolyId, var: Var) -> Result<()> {
        let are_fixed = [f, g].iter().all(|&poly| self.graph.poly(poly).variables().len() == 1);
        if f != g
            && !are_fixed
            && let Some(resultant) = self.projections.resultant(f, g, var, self.graph)?
        {
            self.require(resultant, Invariance::Order)?;
        }
        Ok(())
    }

    /// Shows a polynomial's invariance on the cell up to the level of its last variable, and so on the whole cell.
    fn show_member(&mut self, id: PolyId, invariance: Invariance) -> Result<()> {
        let poly = self.graph.poly(id);
        let variables = poly.variables();
        ensure!(variables.iter().all(|&var| self.sample.has(var)), "a member has a variable without a level");
        let level = self.levels.iter().rfind(|level| variables.contains(&level.var)).ok_or("a member is constant")?;
        let (var, extent, below) = (level.var, level.extent.clone(), level.below.clone());
        if self.is_kept_nullified(&poly, var, &below)? {
            self.require_all(poly.coefficients(var), Invariance::Sign)?;
            return if invariance == Invariance::Order { self.fix_order_by_derivatives(&poly) } else { Ok(()) };
        }
        match extent {
            Extent::Section(section) => {
                self.keep_apart(section.root.poly, id, var)?;
                // Where it vanishes on the section, that is one of its own, on which its order is constant.
                if invariance == Invariance::Order && self.sample.sign(&poly)? == Sign::Zero {
                    ensure!(self.roots(id, var, &below)?.is_some(), "a nullified member lacks its coefficients");
                    self.delineate(id, var, &below)?;
                }
            }
            Extent::Sector(lower, upper) => {
                let roots = self.roots(id, var, &below)?.ok_or("a nullified member lacks its coefficients")?;
                self.delineate(id, var, &below)?;
                for root in roots.iter() {
                    let barrier =
                        barrier(root, &lower, &upper, &below)?.ok_or("a member has a root inside the cell")?;
                    self.keep_apart(barrier, id, var)?;
                }
            }
        }
        Ok(())
    }

    fn is_kept_nullified(&mut self, poly: &Poly, var: Var, below: &Point) -> Result<bool> {
        for coefficient in poly.coefficients(var).iter().rev() {
            if !self.is_offered(coefficient)? || below.sign(coefficient)? != Sign::Zero {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Where a polynomial vanishes, its order is one more than the least order of its first partial derivatives.
    fn fix_order_by_derivatives(&mut self, poly: &Poly) -> Result<()> {
        let partials: Vec<Poly> = poly.variables().into_iter().map(|var| poly.derivative(var)).collect();
        if self.require_nonzero(&partials, &self.sample.clone())? {
            return Ok(());
        }
        self.require_all(partials, Invariance::Order)
    }
}

/// The polynomial of the bound that the root lies on or beyond. Kept apart from it, the root stays out of the sector.
fn barrier(root: &Number, lower: &Option<Bound>, upper: &Option<Bound>, below: &Point) -> Result<Option<PolyId>> {
    for (bound, inside) in [(lower, Sign::Positive), (upper, Sign::Negative)] {
        if let Some(bound) = bound
            && below.compare(root, &bound.value)? != inside
        {
            return Ok(Some(bound.root.poly));
        }
    }
    Ok(None)
}
