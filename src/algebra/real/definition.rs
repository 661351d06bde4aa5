//! A root as it is held, for writing it down without its minimal polynomial.

use super::isolate::roots_at;
use super::{Point, Real};
use crate::algebra::{Poly, Var};
use std::sync::Arc;

/// A root of a polynomial whose coefficients are polynomials in other irrational numbers.
pub struct Definition {
    /// The constant first.
    pub coefficients: Vec<Poly>,
    /// The value of each of their variables, a settled root.
    pub base: Vec<(Var, Real)>,
    /// The number of distinct real roots below it.
    pub index: usize,
}

impl Real {
    /// Needs a settled root.
    pub fn definition(&self) -> Definition {
        let root = self.as_root().expect("it is a root");
        let mut point = Point::default();
        root.base.iter().for_each(|(var, value)| point.set(*var, value.clone()));
        let index = match root.index.get() {
            _ if root.degree == 1 => 0,
            Some(&known) => known,
            None => roots_at(&root.poly, root.var, &point).roots.partition_point(|other| other < self),
        };
        Definition { coefficients: root.poly.coefficients(root.var), base: root.base.clone(), index }
    }

    /// The same for the clones of a root, and for no other number while one of them lives. Zero for a rational.
    pub fn address(&self) -> usize {
        self.as_root().map_or(0, |root| Arc::as_ptr(root).addr())
    }
}
