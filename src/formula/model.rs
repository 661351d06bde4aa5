//! Models: values for the constants, and tables for the functions.

use super::lower::{Application, Lowered};
use super::term::{Function, Sort, Terms};
use super::{Evaluator, Formula, OPEN_QUOTIENT};
use crate::algebra::{Point, Rat, Real, Sign, Var};
use crate::budget::{self, Stop};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Bool(bool),
    Real(Real),
}

impl Value {
    /// Bool variables are true where positive.
    fn of(number: Real, sort: Sort) -> Value {
        if sort == Sort::Bool { Value::Bool(number.sign() == Sign::Positive) } else { Value::Real(number) }
    }
}

/// A function's value is zero or false wherever it has no entry.
pub type Table = Vec<(Vec<Value>, Value)>;

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// A missing variable is zero or false.
    pub point: Point,
    pub functions: BTreeMap<Function, Table>,
    /// The result of a division by zero that has no entry, if not zero.
    pub quotient_default: Option<Real>,
}

impl Model {
    /// Reads the functions off a solution of the lowered formula.
    pub fn new(terms: &Terms, lowered: &Lowered, point: Point) -> Model {
        let value = |var: Var| point.get_or_zero(var);
        let mut declared = point.clone();
        declared.truncate(Var(terms.variable_count()));
        let model = Model {
            point: declared,
            functions: BTreeMap::new(),
            quotient_default: lowered.open_quotients.first().copied().map(value),
        };
        let mut evaluator = Evaluator::new(terms, model, |_, _| None);
        for application in &lowered.applications {
            let node = &terms[application.term];
            let mut arguments: Vec<Option<Value>> =
                node.arguments.iter().map(|&argument| evaluator.value(argument)).collect();
            let divisor = arguments.pop_if(|_| application.function == Function::DIVISION_BY_ZERO).flatten();
            if divisor.is_some_and(|divisor| divisor != Value::Real(Real::ZERO)) {
                continue;
            }
            let table = evaluator.model.functions.entry(application.function).or_default();
            if let Some(arguments) = arguments.into_iter().collect::<Option<Vec<Value>>>()
                && table.iter().all(|entry| entry.0 != arguments)
            {
                table.push((arguments, Value::of(value(application.result), node.sort)));
            }
        }
        evaluator.model
    }

    /// A value for each free variable of the lowered terms, which must have no names but those of roots.
    pub fn extended(&self, terms: &Terms, lowered: &Lowered) -> Point {
        let mut point = Point::default();
        for var in
            lowered.formulas.iter().flat_map(Formula::free_variables).filter(|var| var.0 < terms.variable_count())
        {
            point.set(var, self.point.get_or_zero(var));
        }
        lowered.roots.iter().for_each(|(var, value)| point.set(*var, value.clone()));
        let default = self.quotient_default.clone().unwrap_or(Real::ZERO);
        let mut quotients = self.functions.get(&Function::DIVISION_BY_ZERO).into_iter().flatten();
        if !lowered.open_quotients.is_empty() {
            if quotients.any(|entry| entry.1 != Value::Real(default.clone())) {
                budget::stop(OPEN_QUOTIENT);
            }
            lowered.open_quotients.iter().for_each(|&var| point.set(var, default.clone()));
        }
        let mut evaluator = Evaluator::new(terms, self.clone(), |_, _| None);
        for Application { function, term, result } in &lowered.applications {
            let arguments = &terms[*term].arguments
                [..if *function == Function::DIVISION_BY_ZERO { 1 } else { terms[*term].arguments.len() }];
            let arguments: Option<Vec<Value>> = arguments.iter().map(|&argument| evaluator.value(argument)).collect();
            let arguments = arguments
                .unwrap_or_else(|| budget::stop(Stop::Incomplete("a quantifier in the argument of a function")));
            point.set(
                *result,
                match self.apply(*function, &arguments, terms[*term].sort) {
                    Value::Bool(truth) => Rat::from(i64::from(truth)).into(),
                    Value::Real(value) => value,
                },
            );
        }
        point
    }

    /// Whether the model, as it is printed, says what a division by zero gives.
    pub fn defines_division_by_zero(&self) -> bool {
        self.functions.contains_key(&Function::DIVISION_BY_ZERO) || self.quotient_default.is_some()
    }

    pub fn variable(&self, var: Var, sort: Sort) -> Value {
        Value::of(self.point.get_or_zero(var), sort)
    }

    pub(super) fn apply(&self, function: Function, arguments: &[Value], sort: Sort) -> Value {
        let entry = self.functions.get(&function).and_then(|table| table.iter().find(|entry| entry.0 == arguments));
        entry.map_or_else(|| self.fallback(function, sort), |entry| entry.1.clone())
    }

    /// The function's value wherever its table has no entry.
    pub fn fallback(&self, function: Function, sort: Sort) -> Value {
        let quotient = self.quotient_default.clone().filter(|_| function == Function::DIVISION_BY_ZERO);
        Value::of(quotient.unwrap_or(Real::ZERO), sort)
    }
}
