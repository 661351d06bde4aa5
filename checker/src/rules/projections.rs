//! What the cells of one certificate share: factorisations, resultants, and the roots of polynomials in one variable.

use crate::Result;
use crate::algebra::{Number, Point, Poly, Var, discriminant, resultant};
use crate::graph::{Graph, PolyId};
use crate::names::{Names, powers};
use crate::sexpr::Sexpr;
use std::collections::hash_map::{Entry, HashMap};

#[derive(Default)]
pub struct Projections {
    factors: HashMap<PolyId, Vec<PolyId>>,
    /// That of a polynomial with itself stands for its discriminant. `None` for a constant.
    resultants: HashMap<(PolyId, PolyId, Var), Option<PolyId>>,
    roots: HashMap<PolyId, Vec<Number>>,
}

impl Projections {
    /// Multiplies the factors, and remembers them for the product. They need not be irreducible.
    pub fn add_product(&mut self, written: &[Sexpr], names: &mut Names) -> Result<()> {
        let factors = powers(written, |name| names.normal_poly(name))?;
        let mut product = Poly::constant(1);
        for &(factor, exponent) in &factors {
            product = product.times(&names.graph().poly(factor).pow(exponent)?)?;
        }
        let product = names.graph().normalize(product).normal.ok_or("a product has no factors")?;
        self.factors.insert(product, factors.into_iter().map(|factor| factor.0).collect());
        Ok(())
    }

    /// Polynomials whose powers multiply to this one.
    pub fn factors(&self, poly: PolyId) -> Vec<PolyId> {
        self.factors.get(&poly).cloned().unwrap_or(vec![poly])
    }

    pub fn discriminant(&mut self, poly: PolyId, var: Var, graph: &mut Graph) -> Result<Option<PolyId>> {
        self.resultant(poly, poly, var, graph)
    }

    /// Refuses a resultant of zero, for which the theorems say nothing. Both polynomials must have the variable.
    pub fn resultant(&mut self, f: PolyId, g: PolyId, var: Var, graph: &mut Graph) -> Result<Option<PolyId>> {
        let key = (f.min(g), f.max(g), var);
        if let Some(&known) = self.resultants.get(&key) {
            return Ok(known);
        }
        let poly =
            if f == g { discriminant(&graph.poly(f), var)? } else { resultant(&graph.poly(f), &graph.poly(g), var)? };
        ensure!(!poly.is_zero(), "a factor is repeated, or two polynomials have a common factor");
        Ok(*self.resultants.entry(key).or_insert(graph.normalize(poly).normal))
    }

    /// As `Point::roots`.
    pub fn roots(&mut self, id: PolyId, var: Var, point: &Point, graph: &Graph) -> Result<Option<Vec<Number>>> {
        let poly = graph.poly(id);
        if poly.variables().into_iter().ne([var]) {
            return point.roots(&poly, var);
        }
        if let Entry::Vacant(entry) = self.roots.entry(id) {
            entry.insert(point.roots(&poly, var)?.unwrap_or_default());
        }
        Ok(self.roots.get(&id).cloned())
    }
}
