//! Quotients as people read them: a relation is false where a divisor in it is zero.

use super::term::{Operator, Sort, Term, Terms};
use crate::algebra::{Rat, Signs};
use rustc_hash::FxHashMap;

impl Terms {
    /// The roots with each comparison conjoined to that of its divisors with zero.
    pub fn false_where_undefined(&mut self, roots: &[Term]) -> Vec<Term> {
        let mut image = FxHashMap::<Term, Term>::default();
        for term in self.reachable_while(roots, |term| !matches!(self[term].operator, Operator::Compare(_))) {
            let node = self[term].clone();
            let guarded = match node.operator {
                Operator::Compare(_) => {
                    let guards = self.nonzero_divisors(term);
                    if guards.is_empty() { term } else { self.apply(Operator::And, &[guards, vec![term]].concat()) }
                }
                Operator::Not
                | Operator::And
                | Operator::Or
                | Operator::Iff
                | Operator::Ite
                | Operator::Quantify(_) => {
                    self.apply(node.operator, &node.arguments.iter().map(|own| image[own]).collect::<Vec<_>>())
                }
                _ => term,
            };
            image.insert(term, guarded);
        }
        roots.iter().map(|root| image[root]).collect()
    }

    /// For each quotient in a real term or a comparison, that its divisor is not zero.
    pub fn nonzero_divisors(&mut self, root: Term) -> Vec<Term> {
        let inside = self.reachable_while(&[root], |term| term == root || self[term].sort == Sort::Real);
        let quotients = inside.into_iter().filter(|&term| self[term].operator == Operator::Divide);
        let divisors: Vec<Term> = quotients.map(|quotient| self[quotient].arguments[1]).collect();
        let zero = self.number(Rat::ZERO);
        divisors.into_iter().map(|divisor| self.apply(Operator::Compare(Signs::NE), &[divisor, zero])).collect()
    }
}
