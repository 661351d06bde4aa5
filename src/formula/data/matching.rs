//! Choosing the instances of an axiom: those in which its calls become calls that the problem has.
//!
//! Every instance is true, so the match can be loose. A call is matched with every ground call of its function, and
//! the arguments that are not variables are taken to agree unless they are different numbers. That stands in for
//! matching modulo equalities (Detlefs, Nelson and Saxe 2005), which arithmetic would defeat.

use super::Axiom;
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use rustc_hash::FxHashMap;

/// For one pattern in one round. Congruence costs the square of the calls that they bring.
const MOST_MATCHES: usize = 200;
/// An axiom about no more propositions than these is taken at all their values.
const MOST_PROPOSITIONS: usize = 7;

/// A term for each of some of an axiom's variables.
type Match = Vec<Option<Term>>;

/// The ground calls, by their functions.
pub struct Calls(FxHashMap<Function, Vec<Term>>);

impl Calls {
    pub fn of(terms: &Terms, ground: &[Term]) -> Calls {
        let mut calls = FxHashMap::<Function, Vec<Term>>::default();
        terms.calls(ground).for_each(|(function, call)| calls.entry(function).or_default().push(call));
        Calls(calls)
    }

    pub fn to(&self, function: Function) -> &[Term] {
        self.0.get(&function).map_or(&[], |calls| calls)
    }

    pub fn instances(&self, terms: &mut Terms, axiom: &Axiom) -> Vec<Term> {
        let is_finite = axiom.variables.iter().all(|&variable| terms[variable].sort == Sort::Bool);
        let mut matches = Vec::new();
        if is_finite && axiom.variables.len() <= MOST_PROPOSITIONS {
            for bits in 0..1 << axiom.variables.len() {
                matches.push((0..axiom.variables.len()).map(|bit| Some(terms.truth(bits >> bit & 1 == 1))).collect());
            }
        } else {
            for triggers in self.trigger_groups(terms, axiom) {
                matches.extend(self.joint_matches(terms, axiom, &triggers));
            }
        }
        matches.iter().map(|values: &Match| axiom.instance(terms, values)).collect()
    }

    /// The calls of a group have to match together. The axiom's patterns give the groups if they can.
    fn trigger_groups(&self, terms: &Terms, axiom: &Axiom) -> Vec<Vec<Term>> {
        let is_present = |&(function, _): &(Function, Term)| !function.is_free() || !self.to(function).is_empty();
        let mut groups: Vec<Vec<Term>> = axiom.patterns.iter().map(|&own| triggers(terms, axiom, own)).collect();
        if groups.iter().any(|group| !group.is_empty()) {
            let mut patterns = axiom.patterns.iter();
            groups.retain(|_| patterns.next().is_some_and(|&own| terms.calls(&[own]).all(|call| is_present(&call))));
            return groups;
        }
        let mut all = triggers(terms, axiom, axiom.body);
        all.retain(|&call| terms.as_call(call).is_some_and(|function| is_present(&(function, call))));
        let mut reached: Vec<usize> = all.iter().flat_map(|&call| variables_in(terms, axiom, call)).collect();
        reached.sort_unstable();
        reached.dedup();
        let is_enough = |&call: &Term| variables_in(terms, axiom, call).len() == reached.len();
        if all.iter().any(is_enough) {
            return all.into_iter().filter(is_enough).map(|call| vec![call]).collect();
        }
        vec![all]
    }

    /// Each trigger gives values to the variables that those before it have left.
    fn joint_matches(&self, terms: &mut Terms, axiom: &Axiom, triggers: &[Term]) -> Vec<Match> {
        let mut matches: Vec<Match> = Vec::new();
        for &trigger in triggers {
            let places = variables_in(terms, axiom, trigger);
            if matches.first().is_some_and(|known| places.iter().all(|&place| known[place].is_some())) {
                continue;
            }
            let earlier = if matches.is_empty() { vec![vec![None; axiom.variables.len()]] } else { matches };
            let calls = self.to(terms.as_call(trigger).expect("a trigger is a call"));
            let pairs = calls.iter().flat_map(|&call| earlier.iter().map(move |known| (known, call)));
            let extend = |(known, call): (&Match, Term)| extended(terms, axiom, known.clone(), trigger, call);
            matches = pairs.filter_map(extend).take(MOST_MATCHES).collect();
            if matches.is_empty() {
                break;
            }
        }
        matches
    }
}

/// The calls in a term that have one of the axiom's variables as an argument.
fn triggers(terms: &Terms, axiom: &Axiom, root: Term) -> Vec<Term> {
    let calls = terms.calls(&[root]).filter(|(function, _)| function.is_free());
    calls.map(|(_, call)| call).filter(|&call| !variables_in(terms, axiom, call).is_empty()).collect()
}

/// The places of the variables that a match of the call gives values to.
fn variables_in(terms: &Terms, axiom: &Axiom, call: Term) -> Vec<usize> {
    let shifted = terms[call].arguments.iter().filter_map(|&argument| as_shifted_variable(terms, axiom, argument));
    let mut places: Vec<usize> = shifted.map(|(place, _)| place).collect();
    places.sort_unstable();
    places.dedup();
    places
}

/// For a variable plus ground terms: its place, and those terms.
fn as_shifted_variable(terms: &Terms, axiom: &Axiom, term: Term) -> Option<(usize, Vec<Term>)> {
    let term = terms.bare(term);
    let summands =
        if terms[term].operator == Operator::Add { &terms[term].arguments[..] } else { std::slice::from_ref(&term) };
    let (open, shift): (Vec<Term>, Vec<Term>) = summands.iter().partition(|&&summand| terms[summand].has_bound);
    let [variable] = open[..] else { return None };
    Some((axiom.variables.iter().position(|&own| own == terms.bare(variable))?, shift))
}

fn extended(terms: &mut Terms, axiom: &Axiom, mut known: Match, trigger: Term, call: Term) -> Option<Match> {
    for (written, given) in terms[trigger].arguments.clone().into_iter().zip(terms[call].arguments.clone()) {
        match as_shifted_variable(terms, axiom, written) {
            Some((place, shift)) if known[place].is_none() && shift.is_empty() => known[place] = Some(given),
            Some((place, shift)) if known[place].is_none() => {
                let mut summands: Vec<Term> = shift.into_iter().map(|summand| terms.negative(summand)).collect();
                summands.push(given);
                known[place] = Some(terms.apply(Operator::Add, &summands));
            }
            _ if written != given && terms.as_number(written).and(terms.as_number(given)).is_some() => return None,
            _ => {}
        }
    }
    Some(known)
}
