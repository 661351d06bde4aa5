//! Explanations: a region around the current values in which a conflict stays a conflict.

use super::Search;
use super::atoms::Constraint;
use super::shortcut;
use crate::algebra::{Poly, Sign, Signs, Var, factors, roots_at, sign_at};
use crate::cad::single_cell::{Member, Requirements};
use crate::formula::clauses::Literal;

impl Search {
    /// A valid clause that is false now. `core` is a set of true literals that leaves `var` no value.
    pub(super) fn explain(&mut self, var: Var, core: &[Literal]) -> Vec<Literal> {
        let constraint = |literal: &Literal| self.constraint(literal.atom()).expect("the core is arithmetic");
        let plain = core.iter().map(|l| {
            constraint(l).root.is_none().then(|| (constraint(l).poly.clone(), l.apply(constraint(l).sign.into())))
        });
        let plain: Option<Vec<(Poly, Signs)>> = plain.collect();
        let mut reasons = core.to_vec();
        if core.iter().any(|literal| constraint(literal).poly.variables().len() > 1) {
            if let Some(bounds) = plain.as_ref().and_then(|plain| self.refuting_bounds(plain, var)) {
                return reasons.into_iter().chain(bounds).map(|literal| !literal).collect();
            }
            match plain.and_then(|plain| shortcut::conditions(&plain, var, &self.point, self.settings.substitutes)) {
                Some(conditions) => {
                    conditions.iter().for_each(|(poly, signs)| self.state_condition(poly, *signs, &mut reasons))
                }
                None => self.describe_cell(self.project_core(var, core), &mut reasons),
            }
        }
        reasons.into_iter().map(|literal| !literal).collect()
    }

    pub(super) fn audit(&self, lemma: &[Literal], last: Var) {
        let Some(audit) = self.settings.audit else { return };
        let claim = |literal: &Literal| Some((self.constraint(literal.atom())?.clone(), !literal.is_positive()));
        let claims: Vec<_> = lemma.iter().filter_map(claim).collect();
        let mut order: Vec<Var> = claims.iter().flat_map(|claim| claim.0.poly.variables()).copied().collect();
        order.sort_by_key(|&var| (var == last, self.variables[var.index()].level));
        order.dedup();
        audit(&claims, &order);
    }

    /// Adds true literals that imply a true sign condition; one for each factor, which keeps degrees from compounding.
    fn state_condition(&mut self, poly: &Poly, signs: Signs, reasons: &mut Vec<Literal>) {
        if poly.total_degree() <= 1 {
            return self.state_sign(poly, signs, reasons);
        }
        let factors = factors(poly);
        if let [(_, 1)] = factors[..] {
            return self.state_sign(poly, signs, reasons);
        }
        let found: Vec<Sign> = factors.iter().map(|factor| sign_at(&factor.0, &self.point)).collect();
        if let Some(vanishing) = found.iter().position(|&sign| sign == Sign::Zero) {
            return self.state_sign(&factors[vanishing].0, Signs::EQ, reasons);
        }
        for ((factor, multiplicity), sign) in factors.iter().zip(found) {
            let sides = if multiplicity % 2 == 0 || signs == Signs::NE { Signs::NE } else { sign.into() };
            self.state_sign(factor, sides | (signs & Signs::EQ), reasons);
        }
    }

    fn state_sign(&mut self, poly: &Poly, signs: Signs, reasons: &mut Vec<Literal>) {
        let signs = signs.times(poly.leading_sign());
        if let Some(sign) = signs.single().or((!signs).single()).filter(|_| !poly.is_constant()) {
            let constraint = Constraint { poly: poly.normalized(), sign, root: None };
            reasons.push(self.evaluated_literal(constraint, signs.contains(sign)));
        }
    }

    /// What keeps the roots of the core in `var` in their order.
    fn project_core(&self, var: Var, core: &[Literal]) -> Requirements {
        let mut below = Requirements::default();
        let (mut involved, mut indexed, mut equation) = (Vec::new(), Vec::new(), None::<Vec<Poly>>);
        for literal in core {
            let constraint = self.constraint(literal.atom()).expect("the core is arithmetic");
            let (own, contents): (Vec<Poly>, Vec<Poly>) =
                factors(&constraint.poly).iter().map(|f| f.0.clone()).partition(|f| f.contains(var));
            contents.iter().for_each(|content| below.require_sign(content));
            let degree = |polys: &[Poly]| polys.iter().map(|poly| poly.degree(var)).sum::<u32>();
            let is_equation = literal.is_positive() && constraint.sign == Sign::Zero;
            if is_equation
                && equation.as_ref().is_none_or(|best| degree(&own) < degree(best))
                && !roots_at(&constraint.poly, var, &self.point).is_nullified()
            {
                equation = Some(own.clone());
            }
            indexed.extend(constraint.root.map(|_| constraint.poly.clone()));
            involved.extend(own);
        }
        involved.sort();
        involved.dedup();
        let has_roots = |poly: &&Poly| !roots_at(poly, var, &self.point).roots.is_empty();
        // With an equation only its sections matter, and resultants keep the other signs there (McCallum 1999).
        let pivots = equation.as_ref().unwrap_or(&involved);
        pivots.iter().chain(&indexed).for_each(|poly| below.delineate(poly, var, &self.point));
        let partners: Vec<&Poly> = involved.iter().filter(|poly| equation.is_some() || has_roots(poly)).collect();
        for pivot in pivots.iter().filter(has_roots) {
            partners.iter().for_each(|partner| below.keep_apart(pivot, partner, var));
        }
        below
    }

    /// Adds the bounds of the cell around the current values, the last assigned variable first.
    fn describe_cell(&mut self, mut requirements: Requirements, reasons: &mut Vec<Literal>) {
        while let Some(&var) =
            requirements.polys().flat_map(Poly::variables).max_by_key(|var| self.variables[var.index()].level)
        {
            let slice = requirements.slice(var, &self.point);
            slice.project(&mut requirements, &self.point);
            for (bound, side) in [(slice.lower(), Sign::Positive), (slice.upper(), Sign::Negative)] {
                bound.into_iter().for_each(|bound| self.describe_bound(bound, side, var, reasons));
            }
        }
    }

    /// Prefers plain sign conditions, which keep their meaning in every variable order.
    fn describe_bound(&mut self, bound: &Member, side: Sign, var: Var, reasons: &mut Vec<Literal>) {
        let Member { poly, roots, place, .. } = bound;
        let sign = place.map_or_else(|sector| roots.signs[sector], |_| Sign::Zero);
        let alike = if sign == Sign::Zero {
            roots.roots.len()
        } else {
            roots.signs.iter().filter(|&&other| other == sign).count()
        };
        if alike == 1 {
            self.state_sign(poly, sign.into(), reasons);
        } else if poly.degree(var) == 2 {
            let slope = poly.derivative(var);
            self.state_sign(poly, sign.into(), reasons);
            self.state_sign(&slope, sign_at(&slope, &self.point).into(), reasons);
        } else {
            let (index, sign) = place
                .map_or_else(|sector| (sector - usize::from(side == Sign::Positive), side), |root| (root, Sign::Zero));
            reasons
                .push(self.evaluated_literal(Constraint { poly: poly.clone(), sign, root: Some((var, index)) }, true));
        }
    }
}
