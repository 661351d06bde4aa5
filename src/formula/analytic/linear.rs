//! Terms as linear combinations of their nonlinear parts, with coefficients that are rationals or rationals times π.

use super::{Builder, Expr};
use crate::algebra::Rat;
use crate::budget::{self, work};
use crate::formula::term::{Operator, Term, Terms, Transcendental};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A product of a term and π, each of which may be absent. An angle in degrees is a variable times π.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part {
    pub term: Option<Term>,
    pub has_pi: bool,
}

impl Part {
    pub const ONE: Part = Part { term: None, has_pi: false };
    pub const PI: Part = Part { term: None, has_pi: true };

    fn times(self, other: Part) -> Option<Part> {
        let is_linear = (self.term.is_none() || other.term.is_none()) && !(self.has_pi && other.has_pi);
        is_linear.then_some(Part { term: self.term.or(other.term), has_pi: self.has_pi || other.has_pi })
    }
}

/// No coefficient is zero.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Linear(pub BTreeMap<Part, Rat>);

impl Linear {
    pub fn of(terms: &Terms, root: Term) -> Linear {
        let is_arithmetic =
            |term: Term| matches!(terms[term].operator, Operator::Add | Operator::Multiply | Operator::Divide);
        let mut forms = FxHashMap::<Term, Linear>::default();
        for term in terms.reachable_while(&[root], is_arithmetic) {
            let mut operands = terms[term].arguments.iter().map(|argument| &forms[argument]);
            let form = match &terms[term].operator {
                Operator::Number(value) => Some(Linear::single(Part::ONE).scaled(value)),
                Operator::Transcendental(Transcendental::Pi) => Some(Linear::single(Part::PI)),
                Operator::Add => Some(operands.fold(Linear::default(), Linear::plus)),
                Operator::Multiply => operands.try_fold(Linear::single(Part::ONE), Linear::times),
                Operator::Divide => {
                    let divisor = terms.as_number(terms[term].arguments[1]).filter(|divisor| !divisor.is_zero());
                    divisor.zip(operands.next()).map(|(divisor, dividend)| dividend.scaled(&(&Rat::ONE / divisor)))
                }
                _ => None,
            };
            forms.insert(term, form.unwrap_or_else(|| Linear::single(Part { term: Some(term), has_pi: false })));
        }
        forms.remove(&root).expect("the root is reachable")
    }

    fn single(part: Part) -> Linear {
        Linear([(part, Rat::ONE)].into())
    }

    pub fn plus(mut self, other: &Linear) -> Linear {
        budget::tick(work::LINEAR_FORM.over(other.0.len()));
        for (&part, coefficient) in &other.0 {
            let sum = self.0.remove(&part).unwrap_or(Rat::ZERO) + coefficient;
            self.0.extend((!sum.is_zero()).then_some((part, sum)));
        }
        self
    }

    pub fn scaled(&self, factor: &Rat) -> Linear {
        budget::tick(work::LINEAR_FORM.over(self.0.len()));
        let products = self.0.iter().map(|(&part, coefficient)| (part, coefficient * factor));
        Linear(products.filter(|product| !product.1.is_zero()).collect())
    }

    /// `None` if the product is not linear.
    fn times(self, other: &Linear) -> Option<Linear> {
        let mut product = Linear::default();
        for (own_part, own) in &self.0 {
            for (&part, coefficient) in &other.0 {
                product = product.plus(&Linear::single(own_part.times(part)?).scaled(&(own * coefficient)));
            }
        }
        Some(product)
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.0.keys().filter_map(|part| part.term)
    }

    /// The sum, with `image` of each term in it.
    pub fn build<'a>(&self, builder: &'a Builder, image: impl Fn(Term) -> Term) -> Expr<'a> {
        let summand = |(part, coefficient): (&Part, &Rat)| {
            let factors = [part.term.map(|term| builder.at(image(term))), part.has_pi.then(|| builder.pi())];
            let product = factors.into_iter().flatten().reduce(|term, pi| term * pi);
            match product {
                Some(product) if *coefficient == Rat::ONE => product,
                Some(product) => product * coefficient,
                None => builder.number(coefficient.clone()),
            }
        };
        self.0.iter().map(summand).reduce(|sum, next| sum + next).unwrap_or_else(|| builder.number(0))
    }
}
