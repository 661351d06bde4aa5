//! Numbered roots of polynomials as people type them. They come as applications of a reserved function, and become
//! algebraic constants where they can, and else existential variables of the relation that holds them. So a relation is
//! false where a root in it does not exist.

use super::root::{Root, Which};
use super::term::{Function, Operator, Term, Terms};
use super::{Purpose, Quantifier, lower};
use crate::algebra::{Int, Poly, Rat, Signs};
use crate::budget::{self, MILLISECOND};

/// Reading has no time limit, so expanding the polynomial of a root gets this many ticks.
const EXPANSION_ALLOWANCE: u64 = 1000 * MILLISECOND;
/// A root that depends on variables takes a quantified variable for each root up to it.
const HIGHEST_NUMBER: i64 = 32;

/// The function of a polynomial and the number of its root, from one.
#[derive(Clone, Copy)]
pub struct NumberedRoots(pub Function);

type Result<T> = std::result::Result<T, &'static str>;

impl NumberedRoots {
    /// An equivalent term without the function.
    pub fn resolve(self, mut item: Term, store: &mut impl Store) -> Result<Term> {
        while let Some((call, root)) = self.next_constant(item, store.terms())? {
            let constant = store.terms().apply(Operator::Root(root.into()), &[]);
            item = store.terms().instantiate(item, &[call], &[constant]);
        }
        let terms = store.terms();
        let is_relation = |term: Term| matches!(terms[term].operator, Operator::Compare(_));
        let mut relations = terms.reachable_while(&[item], |term| !is_relation(term));
        relations.retain(|&term| is_relation(term));
        let mut resolved = Vec::new();
        for &relation in &relations {
            resolved.push(self.quantified(relation, store)?);
        }
        // One at a time from the last, since a relation may lie inside a later one.
        let terms = store.terms();
        for (relation, image) in relations.into_iter().zip(resolved).rev().filter(|(old, new)| old != new) {
            item = terms.instantiate(item, &[relation], &[image]);
        }
        match self.calls(item, terms)[..] {
            [] => Ok(item),
            _ => Err("a root that depends on variables can stand only in a relation"),
        }
    }

    /// Inner ones first.
    fn calls(self, root: Term, terms: &Terms) -> Vec<Term> {
        let mut calls = terms.reachable(&[root]);
        calls.retain(|&term| terms[term].operator == Operator::Apply(self.0));
        calls
    }

    /// A root of a polynomial in one variable.
    fn next_constant(self, item: Term, terms: &mut Terms) -> Result<Option<(Term, Root)>> {
        for call in self.calls(item, terms) {
            let [poly, number] = [0, 1].map(|position| terms[call].arguments[position]);
            if let Some(coefficients) = univariate(poly, terms) {
                let which = Which::Numbered(root_number(number, terms)? as u64);
                return Ok(Some((call, Root { coefficients, which })));
            }
        }
        Ok(None)
    }

    fn quantified(self, relation: Term, store: &mut impl Store) -> Result<Term> {
        let sides = store.terms()[relation].arguments.clone();
        let (mut body, mut variables) = (relation, Vec::new());
        while let Some(call) = self.calls(body, store.terms()).pop() {
            let value = store.fresh();
            let [poly, number] = [0, 1].map(|position| store.terms()[call].arguments[position]);
            let conditions = is_root(value, poly, root_number(number, store.terms())?, &sides, store)?;
            let terms = store.terms();
            body = terms.instantiate(body, &[call], &[value]);
            body = terms.apply(Operator::And, &[conditions, body]);
            variables.push(value);
        }
        Ok(quantify(Quantifier::Exists, variables, body, store.terms()))
    }
}

/// Terms whose variables have names somewhere.
pub trait Store {
    fn terms(&mut self) -> &mut Terms;
    /// A new bound variable of sort Real.
    fn fresh(&mut self) -> Term;
}

fn quantify(quantifier: Quantifier, mut variables: Vec<Term>, body: Term, terms: &mut Terms) -> Term {
    if variables.is_empty() {
        return body;
    }
    variables.push(body);
    terms.apply(Operator::Quantify(quantifier), &variables)
}

fn root_number(number: Term, terms: &Terms) -> Result<i64> {
    let integer =
        terms.as_number(number).filter(|value| value.is_integer()).and_then(|value| value.numerator().small());
    integer.filter(|&number| number > 0).ok_or("the roots of a polynomial are numbered from 1")
}

/// The coefficients, if the term is a polynomial in one variable.
fn univariate(term: Term, terms: &mut Terms) -> Option<Vec<Int>> {
    let is_polynomial = |&own: &Term| match terms[own].operator {
        Operator::Divide => terms.as_number(terms[own].arguments[1]).is_some_and(|divisor| !divisor.is_zero()),
        Operator::Apply(_) | Operator::Root(_) | Operator::Ite => false,
        Operator::Radical(_) | Operator::Transcendental(_) => false,
        _ => true,
    };
    terms.reachable(&[term]).iter().all(is_polynomial).then_some(())?;
    let zero = terms.number(Rat::ZERO);
    let equation = terms.equal(term, zero);
    let formula =
        budget::within(EXPANSION_ALLOWANCE, || lower(terms, &[equation], Purpose::Equivalence).conjunction())?;
    let (poly, _) = formula.as_atom()?;
    let &[var] = poly.variables() else { return None };
    Some(poly.coefficients(var).iter().map(Poly::constant_term).collect())
}

/// That `value` is the root with this number, in the variable that is one of the `sides` of the relation.
fn is_root(value: Term, poly: Term, number: i64, sides: &[Term], store: &mut impl Store) -> Result<Term> {
    let terms = store.terms();
    let inside = terms.reachable(&[poly]);
    let unknown = sides.iter().find(|&&side| terms.variable_of(side).is_some() && inside.contains(&side));
    let &unknown = unknown.ok_or("a root of a polynomial in several variables must be compared with one of them")?;
    if number > HIGHEST_NUMBER {
        return Err("a root that depends on variables can have a number up to 32");
    }
    let (below, other): (Vec<Term>, Term) = ((1..number).map(|_| store.fresh()).collect(), store.fresh());
    let (roots, terms) = ([&below[..], &[value]].concat(), store.terms());
    let zero = terms.number(Rat::ZERO);
    let at = |place: Term, signs: Signs, terms: &mut Terms| {
        let height = terms.instantiate(poly, &[unknown], &[place]);
        terms.apply(Operator::Compare(signs), &[height, zero])
    };
    let mut excuses = vec![at(other, Signs::NE, terms), terms.apply(Operator::Compare(Signs::GT), &[other, value])];
    excuses.extend(roots.iter().map(|&root| terms.equal(other, root)));
    let none_between = terms.apply(Operator::Or, &excuses);
    let mut conditions = vec![quantify(Quantifier::Forall, vec![other], none_between, terms)];
    conditions.extend(roots.iter().map(|&root| at(root, Signs::EQ, terms)));
    conditions.extend(roots.windows(2).map(|pair| terms.apply(Operator::Compare(Signs::LT), pair)));
    let all = terms.apply(Operator::And, &conditions);
    Ok(quantify(Quantifier::Exists, below, all, terms))
}
