//! Replacing calls by the bodies of their definitions.
//!
//! Each step replaces a term by an equal one, so it may stop anywhere. Conditions are looked at before the terms that
//! they guard, which lets a recursion end as it would in a program.

use super::substitute::TICKS_PER_TERM;
use super::{Definition, Recursion};
use crate::budget;
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use crate::formula::{Model, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// New terms after which a recursion counts as endless. They take about a tenth of a second, and no time limit covers
/// reading.
const MOST_TERMS: usize = 1 << 17;

pub struct Unfolding {
    /// These never reach themselves, and are always unfolded.
    macros: FxHashMap<Function, Definition>,
    recursive: FxHashMap<Function, Definition>,
    /// If there is one, it decides the conditions that constants do not.
    pub(super) model: Option<Model>,
    images: FxHashMap<Term, Term>,
    truths: FxHashMap<Term, Option<bool>>,
    /// The calls whose bodies are being unfolded.
    open: FxHashSet<Term>,
}

/// A term on its way.
struct Frame {
    term: Term,
    /// The images of its first arguments.
    arguments: Vec<Term>,
    /// Once those are known: the call that it has become, and the body for that.
    expansion: Option<(Term, Term)>,
}

enum Step {
    Needs(Term),
    Gives(Term),
    /// In a model, a call has led to itself.
    Circles,
}

fn by_function<'a>(definitions: impl IntoIterator<Item = &'a Definition>) -> FxHashMap<Function, Definition> {
    definitions.into_iter().map(|definition| (definition.function, definition.clone())).collect()
}

impl Unfolding {
    pub fn new(macros: &[Definition], recursions: &[Arc<Recursion>]) -> Unfolding {
        let recursive = by_function(recursions.iter().flat_map(|recursion| &recursion.definitions));
        let (images, truths, open) = Default::default();
        Unfolding { macros: by_function(macros), recursive, model: None, images, truths, open }
    }

    pub fn is_recursive(&self, function: Function) -> bool {
        self.recursive.contains_key(&function)
    }

    /// Takes a term for another, to which the definitions make it equal.
    pub(super) fn settle(&mut self, term: Term, image: Term) {
        self.images.insert(term, image);
    }

    /// The term without macros, and with recursive calls unfolded as far as their constant arguments lead.
    pub fn as_far_as_possible(&mut self, terms: &mut Terms, root: Term) -> Term {
        let (mark, length) = (terms.mark(), terms.len());
        self.run(terms, root).unwrap_or_else(|| {
            terms.truncate(mark);
            self.images.retain(|term, image| term.index() < length && image.index() < length);
            let recursive = std::mem::take(&mut self.recursive);
            let image = self.run(terms, root).expect("macros come to an end");
            self.recursive = recursive;
            image
        })
    }

    /// That a recursive call equals its body.
    pub fn equation(&mut self, terms: &mut Terms, function: Function, call: Term) -> Term {
        let Definition { parameters, body, .. } = &self.recursive[&function];
        let body = terms.substituted(&[*body], parameters, &terms[call].arguments.clone())[0];
        let body = self.as_far_as_possible(terms, body);
        terms.all_equal(&[call], &[body])
    }

    /// `None` if a recursion does not end.
    pub(super) fn run(&mut self, terms: &mut Terms, root: Term) -> Option<Term> {
        if self.macros.is_empty() && self.recursive.is_empty() {
            return Some(root);
        }
        let frame = |term| Frame { term, arguments: Vec::new(), expansion: None };
        let (mut stack, most_terms) = (vec![frame(root)], terms.len() + MOST_TERMS);
        self.open.clear();
        while let Some(top) = stack.last_mut() {
            budget::tick(TICKS_PER_TERM);
            match self.advance(terms, top) {
                _ if terms.len() > most_terms && !self.recursive.is_empty() => return None,
                Step::Circles => return None,
                Step::Needs(term) => stack.push(frame(term)),
                Step::Gives(image) => {
                    self.images.insert(top.term, image);
                    stack.pop();
                }
            }
        }
        Some(self.images[&root])
    }

    fn image_of(&self, term: Term) -> Step {
        self.images.get(&term).map_or(Step::Needs(term), |&image| Step::Gives(image))
    }

    fn advance(&mut self, terms: &mut Terms, frame: &mut Frame) -> Step {
        if let Some((call, body)) = frame.expansion {
            self.open.remove(&call);
            self.images.insert(call, self.images[&body]);
            return self.image_of(body);
        }
        if let Some(&image) = self.images.get(&frame.term) {
            return Step::Gives(image);
        }
        while let Some(&next) = terms[frame.term].arguments.get(frame.arguments.len()) {
            if let Some(step) = self.shortcut(terms, frame) {
                return step;
            }
            match self.images.get(&next) {
                Some(&image) => frame.arguments.push(image),
                None => return Step::Needs(next),
            }
        }
        let term = terms.rebuilt(frame.term, &frame.arguments);
        if let Some(&image) = self.images.get(&term) {
            return Step::Gives(image);
        }
        if self.open.contains(&term) {
            return if self.model.is_some() { Step::Circles } else { Step::Gives(term) };
        }
        let Some(body) = self.body_for(terms, term) else { return Step::Gives(term) };
        self.open.insert(term);
        frame.expansion = Some((term, body));
        Step::Needs(body)
    }

    /// What is left to do if the arguments so far make the others, or some of them, idle.
    fn shortcut(&mut self, terms: &mut Terms, frame: &Frame) -> Option<Step> {
        match (terms[frame.term].operator.clone(), &frame.arguments[..]) {
            (Operator::Ite, &[condition]) => {
                let branch = if self.truth(terms, condition)? { 1 } else { 2 };
                Some(self.image_of(terms[frame.term].arguments[branch]))
            }
            (junction @ (Operator::And | Operator::Or), &[.., last]) => {
                let truth = self.truth(terms, last)?;
                (truth == (junction == Operator::Or)).then(|| Step::Gives(terms.truth(truth)))
            }
            _ => None,
        }
    }

    fn truth(&mut self, terms: &Terms, condition: Term) -> Option<bool> {
        match &mut self.model {
            Some(model) if !terms[condition].has_bound && !self.recursive.is_empty() => {
                let evaluate = || model.value_of(terms, condition).map(|value| value == Value::Bool(true));
                *self.truths.entry(condition).or_insert_with(evaluate)
            }
            _ => terms.as_truth(condition),
        }
    }

    /// `None` for anything but a call that is worth unfolding.
    fn body_for(&self, terms: &mut Terms, call: Term) -> Option<Term> {
        let (function, mut arguments) = (terms.as_call(call)?, terms[call].arguments.clone());
        let Definition { parameters, body, .. } = self.macros.get(&function).or(self.recursive.get(&function))?;
        let is_sure = self.macros.contains_key(&function)
            || self.model.is_some() && !terms[call].has_bound
            || !terms.calls(&[*body]).any(|(called, _)| self.is_recursive(called))
            || decides_a_condition(terms, *body, parameters, &arguments);
        // A question may put a real where the axiom had an integer, and that real must not be taken for one.
        if self.model.is_some() && self.macros.contains_key(&function) {
            for (argument, &parameter) in arguments.iter_mut().zip(parameters) {
                let marks_it =
                    |(own, call): (Function, Term)| own == Function::INTEGER && terms[call].arguments[0] == parameter;
                if terms[*argument].has_bound && terms.calls(&[*body]).any(marks_it) {
                    *argument = terms.floor(*argument);
                }
            }
        }
        is_sure.then(|| terms.substituted(&[*body], parameters, &arguments)[0])
    }
}

/// Without that, unfolding a recursion only brings up the same call again.
fn decides_a_condition(terms: &mut Terms, body: Term, parameters: &[Term], arguments: &[Term]) -> bool {
    let is_atom = |&term: &Term| {
        terms[term].sort == Sort::Bool && matches!(terms[term].operator, Operator::Compare(_) | Operator::Bound(_))
    };
    let mut atoms: Vec<Term> = terms.open_subterms(&[body]).into_iter().filter(is_atom).collect();
    atoms.sort_unstable();
    terms.substituted(&atoms, parameters, arguments).into_iter().any(|atom| terms.as_truth(atom).is_some())
}
