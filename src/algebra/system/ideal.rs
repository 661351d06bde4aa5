//! What equations say about other polynomials: remainders by a basis in the degree reverse lexicographic order.
//!
//! The basis is computed over the integers, so its members vanish wherever the equations do. Nothing here relies on its
//! being a Gröbner basis, which it is unless the prime was unlucky.

use super::bases;
use super::exponents::{Exponents, Order, monomial_of, terms_of};
use crate::algebra::groebner::Span;
use crate::algebra::{Int, Monomial, Poly, Rat, Var};
use crate::budget::{self, work};
use std::collections::BTreeMap;

/// Modulo the ideal, `lead` equals `tail`.
struct Rule {
    lead: Exponents,
    tail: Vec<(Exponents, Rat)>,
}

pub struct Ideal {
    /// The smallest in the order first.
    variables: Vec<Var>,
    basis: Vec<Poly>,
    rules: Vec<Rule>,
}

impl Ideal {
    /// `variables` has those of the equations and of all that will be divided, the smallest first. Remainders prefer
    /// small ones. `None` if every prime was unlucky.
    pub fn new(equations: &[Poly], variables: &[Var]) -> Option<Ideal> {
        let basis = bases(equations, variables, Order::DegreeReverse).next()?;
        let rule = |poly: &Poly| {
            let mut terms = terms_of(poly, variables);
            terms.sort_by_key(|term| term.0);
            let (lead, leading) = terms.pop().expect("a member of a basis is not zero");
            Rule { lead, tail: terms.into_iter().map(|(own, c)| (own, Rat::new(-&c, leading.clone()))).collect() }
        };
        Some(Ideal { variables: variables.to_vec(), rules: basis.iter().map(rule).collect(), basis })
    }

    pub fn basis(&self) -> &[Poly] {
        &self.basis
    }

    /// A polynomial that has the same sign wherever the equations hold.
    pub fn remainder(&self, poly: &Poly) -> Poly {
        self.scaled_remainder(poly).0
    }

    /// The remainder, and the positive factor by which it is too large.
    fn scaled_remainder(&self, poly: &Poly) -> (Poly, Int) {
        let as_fraction = |(exponents, c): (Exponents, Int)| (exponents, Rat::new(c, Int::ONE));
        let mut pending: BTreeMap<Exponents, Rat> =
            terms_of(poly, &self.variables).into_iter().map(as_fraction).collect();
        let mut kept = Vec::new();
        while let Some((exponents, coefficient)) = pending.pop_last() {
            budget::tick(work::RULE_SEARCH.over(self.rules.len()));
            match self.rules.iter().find(|rule| rule.lead.divides(exponents)) {
                _ if coefficient.is_zero() => {}
                None => kept.push((exponents, coefficient)),
                Some(rule) => {
                    // A product, a sum and a search of the tree for each term.
                    budget::tick(work::REDUCTION_STEP.over(rule.tail.len()));
                    let shift = exponents.over(rule.lead);
                    for (own, factor) in &rule.tail {
                        let entry = pending.entry(own.times(shift)).or_insert(Rat::ZERO);
                        *entry = &*entry + &(&coefficient * factor);
                    }
                }
            }
        }
        let scale = kept.iter().fold(Int::ONE, |common, term| common.lcm(term.1.denominator()));
        let whole = |(exponents, c): &(Exponents, Rat)| {
            (monomial_of(exponents, &self.variables), c.numerator() * &scale.div_floor(c.denominator()))
        };
        (Poly::from_terms(kept.iter().map(whole).collect()), scale)
    }

    /// The member in `var` alone that has the least degree, if that is at most `highest_degree`.
    pub fn eliminant(&self, var: Var, highest_degree: u32) -> Option<Poly> {
        // Its leading monomial would be a multiple of one of the basis.
        let index = self.variables.iter().position(|&own| own == var)?;
        self.rules.iter().find(|rule| rule.lead.exponent(index) == u32::from(rule.lead.degree()))?;
        let (mut span, mut power, mut scale) = (Span::default(), Poly::constant(1), Int::ONE);
        for degree in 0..=highest_degree {
            let (remainder, factor) = self.scaled_remainder(&power);
            scale = scale * factor;
            if let Some(relation) = span.add(remainder.clone(), Poly::term(Monomial::power(var, degree), scale.clone()))
            {
                return Some(relation);
            }
            power = remainder * Poly::variable(var);
        }
        None
    }
}
