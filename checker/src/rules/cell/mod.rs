//! The cell rule: the hypotheses confine all variables but the last to a cell, over which they leave the last no value.
//!
//! The cell is built level by level, as by Nalbach, Ábrahám, Specht, Brown, Davenport and England (2024). Each level is
//! a section or a sector over the levels before it, between roots of delineable polynomials. So the cell is a
//! connected analytic submanifold, and the theorems in `invariance` carry what is seen over one sample to all of it.
//!
//! 1. `add_level` picks the sample, and shows that the hypotheses keep each variable within its bounds.
//! 2. `conflict` shows that over the sample no value of the last variable satisfies them, and what that rests on.
//! 3. `invariance` shows that what it rests on is the same throughout the cell.

mod conflict;
mod invariance;

use super::{Hypotheses, Projections};
use crate::Result;
use crate::algebra::{Number, Point, Sign, Signs, Var};
use crate::graph::{Graph, IndexedRoot, PolyId};
use crate::names::Names;
use crate::sexpr::Sexpr;
use invariance::Invariance;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// An end of a level, and its value over the sample.
#[derive(Clone)]
struct Bound {
    root: IndexedRoot,
    value: Number,
}

#[derive(Clone)]
enum Extent {
    Section(Bound),
    /// The lower and the upper bound; `None` is infinite.
    Sector(Option<Bound>, Option<Bound>),
}

struct Level {
    var: Var,
    extent: Extent,
    /// The sample's coordinates before this one.
    below: Point,
}

/// Ascending; `None` if the polynomial is nullified: it vanishes for every value of its last variable.
type Roots = Option<Rc<[Number]>>;

struct Cell<'a> {
    hypotheses: &'a Hypotheses,
    graph: &'a mut Graph,
    projections: &'a mut Projections,
    /// The polynomials that the certificate says are invariant.
    members: BTreeSet<PolyId>,
    levels: Vec<Level>,
    sample: Point,
    /// Of each polynomial in its last variable, over the sample.
    roots: HashMap<PolyId, Roots>,
    /// What is needed of the members, and which of those needs have been shown.
    pending: Vec<(PolyId, Invariance)>,
    shown: BTreeSet<(PolyId, Invariance)>,
}

pub fn cell(hypotheses: &Hypotheses, hints: &[Sexpr], names: &mut Names, projections: &mut Projections) -> Result<()> {
    let [last, levels, members, equation @ ..] = hints else { refuse!("the rule takes other arguments") };
    let last = names.variable(last)?;
    let levels: Vec<_> = levels.items()?.iter().map(|level| read_level(level, names)).collect::<Result<_>>()?;
    let members = members.items()?.iter().map(|name| names.normal_poly(name)).collect::<Result<_>>()?;
    let equation = match equation {
        [] => None,
        [poly] => Some(names.normal_poly(poly)?),
        _ => refuse!("the rule takes at most one equation"),
    };
    let (sample, roots, pending, shown) = Default::default();
    let graph = names.graph();
    let mut cell = Cell { hypotheses, graph, projections, members, levels: Vec::new(), sample, roots, pending, shown };
    for (var, written) in levels {
        cell.add_level(var, written)?;
    }
    cell.show_conflict(last, equation)?;
    cell.show_invariance()
}

/// An extent as the certificate writes it.
enum Written {
    Section(IndexedRoot),
    Sector([Option<IndexedRoot>; 2]),
}

fn read_level(level: &Sexpr, names: &Names) -> Result<(Var, Written)> {
    let (kind, [var, bounds @ ..]) = level.call()? else { refuse!("a level lacks its variable") };
    let var = names.variable(var)?;
    let root = |bound: &Sexpr| match bound.items()? {
        [] => Ok(None),
        [poly, number] => names.indexed_root(poly, var, number).map(Some),
        _ => refuse!("expected a polynomial and the number of a root"),
    };
    match (kind, bounds) {
        ("section", [bound]) => Ok((var, Written::Section(root(bound)?.ok_or("a section needs a root")?))),
        ("sector", [lower, upper]) => Ok((var, Written::Sector([root(lower)?, root(upper)?]))),
        _ => refuse!("expected a section or a sector"),
    }
}

impl Cell<'_> {
    /// `var` must be the polynomial's last variable, and `below` the sample before it.
    fn roots(&mut self, poly: PolyId, var: Var, below: &Point) -> Result<Roots> {
        let is_in_order = self.graph.poly(poly).variables().into_iter().all(|other| below.has(other) != (other == var));
        ensure!(is_in_order, "a polynomial has a variable of a later level, or of none");
        if !self.roots.contains_key(&poly) {
            let roots = self.projections.roots(poly, var, below, self.graph)?;
            _ = self.roots.insert(poly, roots.map(Rc::from));
        }
        Ok(self.roots[&poly].clone())
    }

    fn add_level(&mut self, var: Var, written: Written) -> Result<()> {
        let (extent, value) = match written {
            Written::Section(root) => {
                let bound = self.bound(root, Sign::Zero)?;
                (Extent::Section(bound.clone()), bound.value)
            }
            Written::Sector([lower, upper]) => {
                let lower = lower.map(|root| self.bound(root, Sign::Positive)).transpose()?;
                let upper = upper.map(|root| self.bound(root, Sign::Negative)).transpose()?;
                if let Some((lower, upper)) = lower.as_ref().zip(upper.as_ref()) {
                    self.keep_apart(lower.root.poly, upper.root.poly, var)?;
                }
                let value = self.sample.between(lower.as_ref().map(|b| &b.value), upper.as_ref().map(|b| &b.value))?;
                (Extent::Sector(lower, upper), value)
            }
        };
        self.levels.push(Level { var, extent, below: self.sample.clone() });
        self.sample.extend(var, value)
    }

    /// Shows that the root is a continuous function on the cell so far, and that the hypotheses put its variable on
    /// the given side of it.
    fn bound(&mut self, root: IndexedRoot, side: Sign) -> Result<Bound> {
        let below = self.sample.clone();
        let roots = self.roots(root.poly, root.var, &below)?.unwrap_or_default();
        let value = roots.get(root.index).ok_or("a bound does not exist over the sample")?.clone();
        self.delineate(root.poly, root.var, &below)?;
        let is_stated =
            self.hypotheses.roots.iter().any(|given| given.holds && given.root == root && given.sign == side);
        if !is_stated {
            let is_on_side = |place: usize| Sign::from(place.cmp(&(2 * root.index + 1))) == side;
            let places = self.places_allowed_by_signs(root, &roots)?;
            ensure!(places.into_iter().all(is_on_side), "the hypotheses do not keep a variable within its bound");
        }
        Ok(Bound { root, value })
    }

    /// The places that the signs assumed for a delineable polynomial leave to its variable. Place `2i` lies below root
    /// `i`, and place `2i + 1` is that root. On each, the polynomial has the sign that it has over the sample.
    fn places_allowed_by_signs(&mut self, root: IndexedRoot, roots: &[Number]) -> Result<Vec<usize>> {
        let (poly, var) = (self.graph.poly(root.poly), root.var);
        let slope = self.hypotheses.of(self.graph.normalize(poly.derivative(var)));
        let opening = match &poly.coefficients(var)[..] {
            [_, _, leading] => self.sample.sign(leading)?,
            _ => Sign::Zero,
        };
        let mut allowed = Vec::new();
        for (place, value) in self.places(roots)?.into_iter().enumerate() {
            let point = self.sample.clone().with(var, value)?;
            let sign = if place % 2 == 1 { Sign::Zero } else { point.sign(&poly)? };
            // A parabola's vertex is its only root, or lies between its two. Beside it the slope has a known sign.
            let slopes = match Sign::from(place.cmp(&roots.len())) * opening {
                Sign::Zero if opening == Sign::Zero || roots.len() == 2 => Signs::ANY,
                sign => sign.into(),
            };
            if self.hypotheses.of_normal(root.poly).contains(sign) && slopes & slope != Signs::NONE {
                allowed.push(place);
            }
        }
        Ok(allowed)
    }

    /// The ascending roots, with a number in each gap around them.
    fn places(&self, roots: &[Number]) -> Result<Vec<Number>> {
        let mut places = vec![self.sample.between(None, roots.first())?];
        for (index, root) in roots.iter().enumerate() {
            places.extend([root.clone(), self.sample.between(Some(root), roots.get(index + 1))?]);
        }
        Ok(places)
    }
}
