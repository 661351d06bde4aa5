//! Which truth value of a subformula can help to make the whole true.

use crate::formula::term::{Operator, Sort, Term, Terms};
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    Only(bool),
    Both,
}

impl Polarity {
    pub fn truths(self) -> impl Iterator<Item = bool> {
        [true, false].into_iter().filter(move |&truth| self != Polarity::Only(!truth))
    }
}

/// For the subterms of roots that are asserted, without those inside a term that `enter` rejects.
pub fn polarities(terms: &Terms, roots: &[Term], enter: impl Fn(Term) -> bool) -> BTreeMap<Term, Polarity> {
    let mut found: BTreeMap<Term, Polarity> = roots.iter().map(|&root| (root, Polarity::Only(true))).collect();
    for term in terms.reachable_while(roots, &enter).into_iter().rev().filter(|&term| enter(term)) {
        let (node, own) = (&terms[term], found[&term]);
        for (place, &argument) in node.arguments.iter().enumerate() {
            let polarity = match (&node.operator, own) {
                (Operator::And | Operator::Or | Operator::Quantify(_), _) => own,
                (Operator::Ite, _) if place > 0 && node.sort == Sort::Bool => own,
                (Operator::Not, Polarity::Only(truth)) => Polarity::Only(!truth),
                _ => Polarity::Both,
            };
            let known = found.entry(argument).or_insert(polarity);
            if *known != polarity {
                *known = Polarity::Both;
            }
        }
    }
    found
}
