//! That the hypotheses leave the last variable no value anywhere over the cell.

use super::invariance::Invariance;
use super::{Cell, Number, PolyId, Sign, Signs, Var};
use crate::Result;
use std::collections::BTreeSet;

impl Cell<'_> {
    /// The pivots are the polynomials whose roots are tried: the factors of the equation if there is one, else all.
    /// They are delineable, and every other polynomial keeps its sign on each of their sections. So each point of the
    /// cell has the same list of signs at those roots, and without an equation between them too, as the sample has.
    pub(super) fn show_conflict(&mut self, last: Var, equation: Option<PolyId>) -> Result<()> {
        let (sample, hypotheses) = (self.sample.clone(), self.hypotheses);
        ensure!(!sample.has(last), "the last variable is also that of a level");
        let mut signed: Vec<PolyId> = hypotheses.signs.keys().copied().collect();
        signed.retain(|&poly| self.graph.poly(poly).degree(last) > 0);
        let indexed: BTreeSet<PolyId> =
            hypotheses.roots.iter().filter(|given| given.root.var == last).map(|given| given.root.poly).collect();
        let mut involved = indexed.clone();
        for &poly in &signed {
            involved.extend(self.factors_in(poly, last)?);
        }
        let pivots = match equation {
            None => involved.clone(),
            Some(equation) => self.pivots_of(equation, last)?,
        };
        for &poly in pivots.union(&indexed) {
            self.delineate(poly, last, &sample)?;
        }
        let mut roots = Vec::new();
        for &pivot in &pivots {
            let own = self.roots(pivot, last, &sample)?.unwrap_or_default();
            for &other in involved.iter().filter(|_| !own.is_empty()) {
                // A delineable polynomial without roots keeps its sign anyway.
                if equation.is_some() || self.roots(other, last, &sample)?.is_some_and(|roots| !roots.is_empty()) {
                    self.keep_apart(pivot, other, last)?;
                }
            }
            own.iter().try_for_each(|root| self.insert_in_order(root, &mut roots))?;
        }
        for value in if equation.is_some() { roots } else { self.places(&roots)? } {
            ensure!(self.is_ruled_out(last, value, &signed)?, "over the sample, a value satisfies the hypotheses");
        }
        Ok(())
    }

    /// The factors that have the variable. The others must keep their signs.
    fn factors_in(&mut self, poly: PolyId, var: Var) -> Result<Vec<PolyId>> {
        let mut own = Vec::new();
        for factor in self.projections.factors(poly) {
            if self.graph.poly(factor).degree(var) > 0 {
                own.push(factor);
            } else {
                self.require(factor, Invariance::Sign)?;
            }
        }
        Ok(own)
    }

    /// An equation that is not nullified confines the variable to the roots of its factors. It is assumed as a sign, or
    /// as a variable being one of its roots.
    fn pivots_of(&mut self, equation: PolyId, last: Var) -> Result<BTreeSet<PolyId>> {
        let hypotheses = self.hypotheses;
        let mut stated = hypotheses.roots.iter().filter(|given| given.holds && given.sign == Sign::Zero);
        let is_assumed = hypotheses.of_normal(equation) & !Signs::from(Sign::Zero) == Signs::NONE
            || stated.any(|given| given.root.poly == equation);
        ensure!(is_assumed, "the equation is not among the hypotheses");
        ensure!(self.graph.poly(equation).degree(last) > 0, "the equation lacks the last variable");
        ensure!(self.roots(equation, last, &self.sample.clone())?.is_some(), "the equation is nullified");
        Ok(self.factors_in(equation, last)?.into_iter().collect())
    }

    fn insert_in_order(&self, value: &Number, sorted: &mut Vec<Number>) -> Result<()> {
        for position in 0..sorted.len() {
            match self.sample.compare(value, &sorted[position])? {
                Sign::Negative => sorted.insert(position, value.clone()),
                Sign::Zero => {}
                Sign::Positive => continue,
            }
            return Ok(());
        }
        sorted.push(value.clone());
        Ok(())
    }

    fn is_ruled_out(&mut self, last: Var, value: Number, signed: &[PolyId]) -> Result<bool> {
        let (sample, hypotheses) = (self.sample.clone(), self.hypotheses);
        for given in hypotheses.roots.iter().filter(|given| given.root.var == last) {
            let roots = self.roots(given.root.poly, last, &sample)?.unwrap_or_default();
            let side = roots.get(given.root.index).map(|root| sample.compare(&value, root)).transpose()?;
            if (side == Some(given.sign)) != given.holds {
                return Ok(true);
            }
        }
        let point = sample.with(last, value)?;
        for &poly in signed {
            if !hypotheses.of_normal(poly).contains(point.sign(&self.graph.poly(poly))?) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
