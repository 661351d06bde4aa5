//! Terms in a model that defines some functions by terms, and others by tables.

use super::{Recursion, Unfolding};
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use crate::formula::{Evaluator, Model, Value};
use std::sync::Arc;

pub struct Interpretation(Unfolding);

impl Model {
    /// The value of a term without quantifiers or defined functions. It spares the copy that an evaluator needs.
    pub(super) fn value_of(&mut self, terms: &Terms, term: Term) -> Option<Value> {
        let mut evaluator = Evaluator::new(terms, std::mem::take(self), |_, _| None);
        let value = evaluator.value(term);
        *self = evaluator.model;
        value
    }

    /// The values of the members of a declared sort. No sort is empty.
    pub fn members(&self, domain: Function) -> Vec<Value> {
        match self.functions.get(&domain) {
            Some(table) => table.iter().map(|entry| entry.1.clone()).collect(),
            None => vec![self.fallback(domain, Sort::Real)],
        }
    }
}

impl Value {
    pub fn term(&self, terms: &mut Terms) -> Term {
        match self {
            Value::Bool(truth) => terms.truth(*truth),
            Value::Real(number) => terms.real(number),
            Value::Closed(number) => number.term(terms),
        }
    }
}

impl Interpretation {
    pub fn new(model: &Model, recursions: &[Arc<Recursion>]) -> Interpretation {
        let mut unfolding = Unfolding::new(&model.definitions, recursions);
        unfolding.model = Some(Model { definitions: Vec::new(), ..model.clone() });
        Interpretation(unfolding)
    }

    /// The model for unfolded terms.
    pub fn tables(&mut self) -> &mut Model {
        self.0.model.as_mut().expect("it was given one")
    }

    /// As far as constants and the model lead; `None` if a recursion does not end.
    pub fn partly_unfolded(&mut self, terms: &mut Terms, term: Term) -> Option<Term> {
        self.0.run(terms, term)
    }

    /// A term of the same value with no defined function, but for recursive ones under quantifiers. `None` if a
    /// recursion does not end.
    pub fn unfolded(&mut self, terms: &mut Terms, term: Term) -> Option<Term> {
        let image = self.partly_unfolded(terms, term)?;
        let outside = terms.reachable_while(&[image], |term| !terms.is_quantifier(term));
        let is_recursive = |&term: &Term| terms.as_call(term).is_some_and(|function| self.0.is_recursive(function));
        (!outside.iter().any(is_recursive)).then_some(image)
    }

    /// For an unfolded term; `None` if it rests on a quantifier.
    pub fn value(&mut self, terms: &Terms, term: Term) -> Option<Value> {
        self.tables().value_of(terms, term)
    }

    /// An unfolded term with values for its constants and tables for its functions. Recursive calls stay, and so do
    /// partial operations on bound variables.
    pub fn without_symbols(&mut self, terms: &mut Terms, root: Term) -> Term {
        let replace = |terms: &mut Terms, term: Term, arguments: &[Term]| match terms.as_call(term) {
            _ if !terms[term].has_bound => Some(self.value(terms, term)?.term(terms)),
            Some(Function::PATTERN) => Some(terms.truth(true)),
            Some(Function::INTEGER) if terms.variable_of(arguments[0]).is_none() => Some(terms.floor(arguments[0])),
            Some(function) if function.is_floor() || self.0.is_recursive(function) => None,
            Some(function) => Some(look_up(terms, self.tables(), function, arguments, terms[term].sort)),
            None => None,
        };
        terms.mapped(&[root], |terms, term| terms[term].has_bound, replace)[0]
    }
}

/// The function's table as a chain of cases.
fn look_up(terms: &mut Terms, model: &Model, function: Function, arguments: &[Term], sort: Sort) -> Term {
    let default = model.fallback(function, sort);
    let mut chain = default.term(terms);
    for (place, value) in model.functions.get(&function).into_iter().flatten().rev() {
        if place.len() == arguments.len() && *value != default {
            let place: Vec<Term> = place.iter().map(|coordinate| coordinate.term(terms)).collect();
            let (is_there, value) = (terms.all_equal(arguments, &place), value.term(terms));
            chain = terms.folded(Operator::Ite, &[is_there, value, chain]);
        }
    }
    chain
}
