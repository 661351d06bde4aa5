//! Partial operations as people read them: a relation is false where a quotient, root or logarithm in it is undefined.

use super::term::{Function, Operator, Sort, Term, Terms, Transcendental};
use crate::algebra::{Rat, Signs};
use rustc_hash::FxHashMap;

impl Terms {
    /// For a partial operation: the function that completes it, and an argument with the signs for which it is defined.
    pub fn domain(&self, term: Term) -> Option<(Function, Term, Signs)> {
        let arguments = &self[term].arguments;
        match self[term].operator {
            Operator::Divide => Some((Function::DIVISION_BY_ZERO, arguments[1], Signs::NE)),
            Operator::Radical(degree) if degree % 2 == 0 => {
                Some((Function::root_of_negative(degree), arguments[0], Signs::GE))
            }
            Operator::Transcendental(Transcendental::Log) => {
                Some((Function::LOG_OF_NONPOSITIVE, arguments[0], Signs::GT))
            }
            _ => None,
        }
    }

    /// The roots with each comparison conjoined to the conditions under which it is defined. From then on, all
    /// relations in this store must be guarded so.
    pub fn false_where_undefined(&mut self, roots: &[Term]) -> Vec<Term> {
        self.ignores_undefined = true;
        let mut image = FxHashMap::<Term, Term>::default();
        for term in self.reachable_while(roots, |term| !matches!(self[term].operator, Operator::Compare(_))) {
            let node = self[term].clone();
            let guarded = match node.operator {
                Operator::Compare(_) => {
                    let guards = self.where_defined(term);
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

    /// For each partial operation in a real term or a comparison, that it is defined.
    pub fn where_defined(&mut self, root: Term) -> Vec<Term> {
        let inside = self.reachable_while(&[root], |term| term == root || self[term].sort != Sort::Bool);
        let domains: Vec<_> = inside.into_iter().filter_map(|term| self.domain(term)).collect();
        let zero = self.number(Rat::ZERO);
        domains
            .into_iter()
            .map(|(_, argument, signs)| self.apply(Operator::Compare(signs), &[argument, zero]))
            .collect()
    }
}
