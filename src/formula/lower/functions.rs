//! Division, and the functions that a model must supply: the uninterpreted ones, and those that complete partial
//! operations, such as division by zero.

use super::cases::{Cases, compare, guarded};
use super::{Application, Fraction, Lowering, Meaning};
use crate::algebra::{Signs, Var};
use crate::budget::{self, Stop};
use crate::formula::Formula;
use crate::formula::term::{Function, Term};
use rustc_hash::FxHashMap;

pub(super) struct Call {
    arguments: Vec<Meaning>,
    /// Where the function is really applied.
    guard: Formula,
    result: Meaning,
}

fn equal(left: &Meaning, right: &Meaning) -> Formula {
    match (left, right) {
        (Meaning::Truth(a), Meaning::Truth(b)) => a.iff(b),
        (Meaning::Number(a), Meaning::Number(b)) => compare(a, b, Signs::EQ),
        _ => unreachable!("terms are well sorted"),
    }
}

impl Lowering<'_> {
    pub(super) fn quotient(&mut self, term: Term) -> Cases {
        let arguments = &self.terms[term].arguments;
        let (dividend, divisor) = (self.number(arguments[0]), self.number(arguments[1]));
        let is_zero = compare(&divisor, &self.only(Fraction::number(&0.into())), Signs::EQ);
        let mut cases = Vec::new();
        for (guard, value) in divisor.iter().filter(|case| !case.1.numerator.is_zero()) {
            let condition = guard.clone() & Formula::atom(&value.numerator, Signs::NE);
            cases.extend(guarded(&dividend, &condition).map(|(guard, top)| (guard, top.over(value))));
        }
        if is_zero.as_constant() != Some(false) {
            cases.extend(guarded(&self.unspecified(Function::DIVISION_BY_ZERO, term, &is_zero), &is_zero));
        }
        cases.into()
    }

    /// The value of a partial operation where it is undefined, which `function` gives from its first argument.
    pub(super) fn unspecified(&mut self, function: Function, term: Term, is_undefined: &Formula) -> Cases {
        if self.terms.ignores_undefined {
            return self.only(Fraction::number(&0.into()));
        }
        let (argument, has_bound) = (self.terms[term].arguments[0], self.terms[term].has_bound);
        if self.terms[argument].has_bound {
            if !self.result.open_functions.contains(&function) {
                self.result.open_functions.push(function);
            }
            let var = self.open_quotient();
            return self.only(Fraction::variable(var));
        }
        self.result.regular_divisions.extend((!has_bound).then(|| !is_undefined.clone()));
        let guard = if has_bound { self.always.clone() } else { is_undefined.clone() };
        match self.call(function, term, vec![Meaning::Number(self.number(argument))], guard) {
            Meaning::Number(value) => value,
            Meaning::Truth(_) => unreachable!("terms are well sorted"),
        }
    }

    fn open_quotient(&mut self) -> Var {
        let var = self.fresh();
        self.result.open_quotients.push(var);
        var
    }

    /// One term can stand under several quantifiers, and its quotients there are unrelated.
    pub(super) fn with_own_quotients(&mut self, body: Formula) -> Formula {
        let mut names = FxHashMap::default();
        if !self.result.open_quotients.is_empty() {
            for var in body.free_variables() {
                names.extend(self.result.is_open_quotient(var).then(|| (var, self.open_quotient())));
            }
        }
        if names.is_empty() { body } else { body.rename(|var| *names.get(&var).unwrap_or(&var)) }
    }

    pub(super) fn call(&mut self, function: Function, term: Term, arguments: Vec<Meaning>, guard: Formula) -> Meaning {
        if function.is_floor() {
            budget::stop(Stop::Incomplete("Int is supported only in checks and optima"));
        }
        if !function.completes_operation() && self.terms[term].has_bound {
            budget::stop(Stop::Incomplete("an uninterpreted function is applied to a bound variable"));
        }
        let var = self.fresh();
        let result = self.variable(var, self.terms[term].sort);
        let calls = self.calls.entry(function).or_default();
        for earlier in calls.iter() {
            let same_arguments = earlier.arguments.iter().zip(&arguments).map(|(a, b)| equal(a, b));
            let premise = Formula::and(same_arguments.chain([guard.clone(), earlier.guard.clone()]));
            if premise.as_constant() != Some(false) {
                self.definitions.push(!premise | equal(&earlier.result, &result));
            }
        }
        calls.push(Call { arguments, guard, result: result.clone() });
        self.result.applications.push(Application { function, term, result: var });
        result
    }
}
