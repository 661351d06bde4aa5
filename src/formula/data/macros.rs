//! Axioms of the form `forall x. f(x) = …`, which define their function.
//!
//! If no such function leads back to itself, each can be replaced by its body everywhere, and a model of the rest is
//! one of the whole with those definitions. An equation between arrays is such an axiom too.

use super::lattice::Lattices;
use super::{Calls, Definition, Recursion, Unfolding};
use crate::algebra::Signs;
use crate::formula::Quantifier;
use crate::formula::term::{Function, Operator, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Default)]
pub struct Macros {
    /// Of subterms of the assertions, so that they mean something without the solver's own terms.
    pub definitions: Vec<Definition>,
    equations: Vec<Term>,
    /// The functions in each body.
    uses: FxHashMap<Function, Vec<Function>>,
}

struct Context {
    lattices: Lattices,
    calls: Calls,
    /// The functions that have another definition to agree with, or no name in a model.
    excluded: FxHashSet<Function>,
}

impl Macros {
    /// `others` are further terms that may call the functions.
    pub fn of(terms: &Terms, assertions: &[Term], others: &[Term], recursions: &[Arc<Recursion>]) -> Macros {
        let mut macros = Macros::default();
        let candidates = universal_equations(terms, assertions);
        if candidates.is_empty() {
            return macros;
        }
        let mut excluded = FxHashSet::from_iter([Function::DIV_BY_ZERO, Function::MOD_BY_ZERO]);
        for definition in recursions.iter().flat_map(|recursion| &recursion.definitions) {
            excluded.insert(definition.function);
            excluded.extend(terms.calls(&[definition.body]).map(|(function, _)| function));
        }
        let roots = [assertions, others].concat();
        let context = Context { lattices: Lattices::of(terms, &roots), calls: Calls::of(terms, &roots), excluded };
        for (equation, variables) in candidates {
            let (left, right) = (terms[equation].arguments[0], terms[equation].arguments[1]);
            let readings =
                [(left, right), (right, left)].map(|(head, body)| context.read(terms, head, body, &variables));
            for definition in readings.into_iter().flatten() {
                if macros.try_to_add(terms, definition) {
                    macros.equations.push(equation);
                    break;
                }
            }
        }
        macros
    }

    /// False if the function is defined already, or would depend on itself.
    fn try_to_add(&mut self, terms: &Terms, definition: Definition) -> bool {
        let used: Vec<Function> = terms.calls(&[definition.body]).map(|(function, _)| function).collect();
        let (mut pending, mut reached) = (used.clone(), FxHashSet::default());
        while let Some(function) = pending.pop() {
            if reached.insert(function) {
                pending.extend(self.uses.get(&function).into_iter().flatten());
            }
        }
        if reached.contains(&definition.function) || self.uses.contains_key(&definition.function) {
            return false;
        }
        self.uses.insert(definition.function, used);
        self.definitions.push(definition);
        true
    }

    /// It replaces the macros by their bodies, and the equations that define them by `true`.
    pub fn unfolding(&self, terms: &mut Terms, recursions: &[Arc<Recursion>]) -> Unfolding {
        let mut unfolding = Unfolding::new(&self.definitions, recursions);
        self.equations.iter().for_each(|&equation| unfolding.settle(equation, terms.truth(true)));
        unfolding
    }
}

/// The equations that are asserted for all values of some variables, with those.
fn universal_equations(terms: &Terms, assertions: &[Term]) -> Vec<(Term, Vec<Term>)> {
    let mut pending: Vec<(Term, Vec<Term>)> = assertions.iter().rev().map(|&own| (own, Vec::new())).collect();
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some((term, variables)) = pending.pop() {
        match terms[term].operator {
            _ if !terms[term].has_bound || !seen.insert(term) => {}
            Operator::And => pending.extend(terms[term].arguments.iter().rev().map(|&own| (own, variables.clone()))),
            Operator::Quantify(Quantifier::Forall) => {
                pending.push((terms.body(term), [&variables, terms.binders(term)].concat()))
            }
            Operator::Iff | Operator::Compare(Signs::EQ) if !variables.is_empty() => found.push((term, variables)),
            _ => {}
        }
    }
    found
}

impl Context {
    /// `None` unless `head = body` gives the value of a function wherever the problem may call it.
    fn read(&self, terms: &Terms, head: Term, body: Term, variables: &[Term]) -> Option<Definition> {
        let is_integer = |term: Term| terms.as_call(term) == Some(Function::INTEGER);
        let call = terms.bare(head);
        let function = terms.as_call(call).filter(|own| own.is_free() && !self.excluded.contains(own))?;
        let mut parameters = Vec::new();
        for (place, &argument) in terms[call].arguments.iter().enumerate() {
            let parameter = terms.bare(argument);
            // An axiom about the integers says nothing of a function's other arguments.
            let is_whole = |&other: &Term| self.lattices.is_integer(terms[other].arguments[place]);
            let is_covered = !is_integer(argument) || self.calls.to(function).iter().all(is_whole);
            if !variables.contains(&parameter) || parameters.contains(&parameter) || !is_covered {
                return None;
            }
            parameters.push(parameter);
        }
        let inside = terms.open_subterms(&[body]);
        let is_determined = variables.iter().all(|own| parameters.contains(own) || !inside.contains(own));
        let fits = !is_integer(head) || self.lattices.is_integer(body);
        (is_determined && fits && !parameters.is_empty()).then_some(Definition { function, parameters, body })
    }
}
