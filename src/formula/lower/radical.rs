//! Roots. The root of degree `k` of `a` is a new variable `r` with `rᵏ = a`, and with `r ≥ 0` if `k` is even.
//!
//! An even root of a negative number is unspecified, as a division by zero is. That case costs a disjunction around
//! the equation, so it is left out where the radicand plainly cannot be negative.

use super::cases::{Cases, compare, guarded};
use super::dependent::Dependent;
use super::{Fraction, Lowering, Purpose};
use crate::algebra::{Int, Point, Rat, Real, Sign, Signs, Var, roots_at};
use crate::formula::Formula;
use crate::formula::term::{Function, Operator, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

impl Lowering<'_> {
    pub(super) fn radical(&mut self, term: Term, degree: u32) -> Cases {
        let argument = self.terms[term].arguments[0];
        let (radicand, zero) = (self.number(argument), self.only(Fraction::number(&Rat::ZERO)));
        let is_undefined = if degree % 2 == 1 || is_nonnegative(self.terms, argument) {
            Formula::constant(false)
        } else {
            compare(&radicand, &zero, Signs::LT)
        };
        let completion = || Function::root_of_negative(degree);
        if is_undefined.as_constant() == Some(true) {
            return self.unspecified(completion(), term, &is_undefined);
        }
        if let Some(value) = constant_root(&radicand, degree) {
            return match value.as_rational() {
                Some(rational) => self.only(Fraction::number(rational)),
                None => self.root(value),
            };
        }
        let has_one_case = is_undefined.as_constant() == Some(false) || self.terms.ignores_undefined;
        if !has_one_case && self.purpose == Purpose::Satisfiability && !self.terms[term].has_bound {
            // One variable serves for the root and for the unspecified value, since both are only to be found.
            let root = self.unspecified(completion(), term, &is_undefined);
            let is_root = self.is_root(&root[0].1, degree, &radicand);
            self.definitions.push(is_undefined | is_root);
            return root;
        }
        let var = self.fresh();
        let root = self.only(Fraction::variable(var));
        let is_root = self.is_root(&root[0].1, degree, &radicand);
        let definition = Formula::ite(&is_undefined, compare(&root, &zero, Signs::EQ), is_root);
        self.define(var, term, definition);
        if has_one_case {
            return root;
        }
        let unspecified = self.unspecified(completion(), term, &is_undefined);
        guarded(&root, &!is_undefined.clone()).chain(guarded(&unspecified, &is_undefined)).collect()
    }

    fn is_root(&self, root: &Fraction, degree: u32, radicand: &Cases) -> Formula {
        let signs = if degree % 2 == 1 { Signs::ANY } else { Signs::GE };
        compare(&self.only(root.pow(degree)), radicand, Signs::EQ) & Formula::atom(&root.numerator, signs)
    }

    fn define(&mut self, var: Var, term: Term, definition: Formula) {
        if self.terms[term].has_bound {
            self.dependents.push(Dependent { var, definition });
        } else {
            self.result.names.push(var);
            self.result.radicals.push((var, term));
            self.definitions.push(definition);
        }
    }
}

/// The root, if the radicand is a rational that has one.
fn constant_root(radicand: &Cases, degree: u32) -> Option<Real> {
    let [(_, Fraction { numerator, denominator })] = &radicand[..] else { return None };
    if !numerator.is_constant() || !denominator.is_constant() {
        return None;
    }
    let equation = Fraction::variable(Var(0)).pow(degree).minus(&radicand[0].1);
    Some(roots_at(&equation.numerator, Var(0), &Point::default()).roots.pop()?.minimal())
}

/// Whether the form of the term shows that it is never negative, as that of a sum of squares does.
fn is_nonnegative(terms: &Terms, root: Term) -> bool {
    let mut nonnegative = FxHashSet::default();
    for term in terms.reachable(&[root]) {
        let arguments = &terms[term].arguments[..];
        let is_known = |argument: &Term| nonnegative.contains(argument);
        let holds = match &terms[term].operator {
            Operator::Number(value) => value.sign() != Sign::Negative,
            Operator::Power(exponent) => exponent % 2 == 0 || is_known(&arguments[0]),
            Operator::Add | Operator::Radical(_) => arguments.iter().all(is_known),
            Operator::Multiply => {
                let mut counts = FxHashMap::<Term, usize>::default();
                arguments.iter().for_each(|&factor| *counts.entry(factor).or_default() += 1);
                counts.iter().all(|(factor, count)| count % 2 == 0 || is_known(factor))
            }
            Operator::Divide => {
                is_known(&arguments[0]) && terms.as_number(arguments[1]).is_some_and(|divisor| *divisor > Rat::ZERO)
            }
            Operator::Ite => arguments[1..].iter().all(is_known) || is_absolute_value(terms, arguments),
            _ => false,
        };
        if holds {
            nonnegative.insert(term);
        }
    }
    nonnegative.contains(&root)
}

/// Whether these arguments of an `ite` are `a < 0`, `-a` and `a`.
fn is_absolute_value(terms: &Terms, arguments: &[Term]) -> bool {
    let (condition, negative, value) = (&terms[arguments[0]], &terms[arguments[1]], arguments[2]);
    let is_number = |term: Term, wanted: i64| terms.as_number(term) == Some(&Rat::from(Int::from(wanted)));
    condition.operator == Operator::Compare(Signs::LT)
        && condition.arguments[0] == value
        && is_number(condition.arguments[1], 0)
        && negative.operator == Operator::Multiply
        && matches!(negative.arguments[..], [factor, own] if own == value && is_number(factor, -1))
}
