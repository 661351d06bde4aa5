//! Linear dependence among polynomials, by Gaussian elimination without fractions.

use super::head;
use crate::algebra::Poly;
use crate::budget::{self, work};

/// A combination of names, and the same combination of their vectors.
struct Row {
    combination: Poly,
    vector: Poly,
}

/// Polynomials as vectors of their coefficients. Each has a name, a polynomial too, in which relations are told.
#[derive(Default)]
pub struct Span {
    /// Their heads differ.
    rows: Vec<Row>,
}

impl Span {
    /// Adds a vector that is independent of the earlier ones. For any other, returns the combination of the names whose
    /// vectors add up to zero.
    pub fn add(&mut self, vector: Poly, name: Poly) -> Option<Poly> {
        let mut row = Row { combination: name, vector };
        while !row.vector.is_zero() {
            budget::tick(work::DIVISOR_SEARCH.over(self.rows.len()));
            let Some(pivot) = self.rows.iter().find(|pivot| head(&pivot.vector) == head(&row.vector)) else {
                self.rows.push(row);
                return None;
            };
            let (own, other) = (&row.vector.terms()[0].1, &pivot.vector.terms()[0].1);
            let combination = row.combination.scale(other) - pivot.combination.scale(own);
            let vector = row.vector.scale(other) - pivot.vector.scale(own);
            let content = combination.content().gcd(&vector.content());
            row = Row { combination: combination.shrink(&content), vector: vector.shrink(&content) };
        }
        Some(row.combination.normalized())
    }
}
