//! Models: values for the constants, and tables for the functions.

use super::closed::Closed;
use super::data::{Definition, floor};
use super::lower::{Application, Lowered};
use super::term::{Function, Sort, Terms};
use super::{Evaluator, Formula, OPEN_QUOTIENT};
use crate::algebra::{Point, Rat, Real, Sign, Var};
use crate::budget::{self, Stop};
use std::collections::BTreeMap;

const NOT_ALGEBRAIC: Stop = Stop::Incomplete("a quantifier ranges over a term with a transcendental value");

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Bool(bool),
    Real(Real),
    /// A real number that is not known to be algebraic. Only transcendental functions give one.
    Closed(Closed),
}

impl Value {
    /// Bool variables are true where positive.
    fn of(number: Real, sort: Sort) -> Value {
        if sort == Sort::Bool { Value::Bool(number.sign() == Sign::Positive) } else { Value::Real(number) }
    }
}

/// A function's value is its default, or else zero or false, wherever it has no entry.
pub type Table = Vec<(Vec<Value>, Value)>;

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// A missing variable is zero or false.
    pub point: Point,
    pub functions: BTreeMap<Function, Table>,
    /// The result of a division by zero, or of another undefined operation, that has no entry; if not zero.
    pub quotient_default: Option<Real>,
    /// The constants whose values `point` cannot hold.
    pub closed: BTreeMap<Var, Closed>,
    /// What some functions give wherever they have no entry.
    pub defaults: BTreeMap<Function, Value>,
    /// The functions that axioms define. The evaluator does not know them, so terms have to be unfolded first.
    pub definitions: Vec<Definition>,
}

impl Model {
    /// Reads the functions off a solution of the lowered formula.
    pub fn new(terms: &Terms, lowered: &Lowered, point: Point) -> Model {
        let value = |var: Var| point.get_or_zero(var);
        let mut declared = point.clone();
        declared.truncate(Var(terms.variable_count()));
        let model = Model {
            point: declared,
            functions: lowered.open_functions.iter().map(|&function| (function, Table::new())).collect(),
            quotient_default: lowered.open_quotients.first().copied().map(value),
            ..Model::default()
        };
        let mut evaluator = Evaluator::new(terms, model, |_, _| None);
        for application in &lowered.applications {
            let node = &terms[application.term];
            if application.function.completes_operation() && evaluator.is_defined(application.term) == Some(true) {
                continue;
            }
            let arguments: Vec<Option<Value>> =
                application.arguments(terms).iter().map(|&argument| evaluator.value(argument)).collect();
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
        let mut quotients = lowered.open_functions.iter().filter_map(|open| self.functions.get(open)).flatten();
        if !lowered.open_quotients.is_empty() {
            if quotients.any(|entry| entry.1 != Value::Real(default.clone())) {
                budget::stop(OPEN_QUOTIENT);
            }
            lowered.open_quotients.iter().for_each(|&var| point.set(var, default.clone()));
        }
        let mut evaluator = Evaluator::new(terms, self.clone(), |_, _| None);
        for &(var, radical) in &lowered.radicals {
            let Some(Value::Real(value)) = evaluator.value(radical) else { budget::stop(NOT_ALGEBRAIC) };
            point.set(var, value);
        }
        for application @ Application { function, term, result } in &lowered.applications {
            let arguments: Option<Vec<Value>> =
                application.arguments(terms).iter().map(|&argument| evaluator.value(argument)).collect();
            let arguments = arguments
                .unwrap_or_else(|| budget::stop(Stop::Incomplete("a quantifier in the argument of a function")));
            point.set(
                *result,
                match self.apply(*function, &arguments, terms[*term].sort) {
                    Value::Bool(truth) => Rat::from(i64::from(truth)).into(),
                    Value::Real(value) => value,
                    Value::Closed(_) => budget::stop(NOT_ALGEBRAIC),
                },
            );
        }
        point
    }

    /// Whether the model, as it is printed, says what a division by zero gives.
    pub fn defines_division_by_zero(&self) -> bool {
        self.functions.contains_key(&Function::DIVISION_BY_ZERO)
    }

    /// Whether it has a value for an operation at some place where that is undefined.
    pub fn completes_operation(&self) -> bool {
        self.functions.iter().any(|(function, table)| function.completes_operation() && !table.is_empty())
    }

    /// Whether a constant or a function has a value that is not known to be algebraic.
    pub fn has_closed_value(&self) -> bool {
        !self.closed.is_empty() || self.functions.values().flatten().any(|entry| matches!(entry.1, Value::Closed(_)))
    }

    pub fn variable(&self, var: Var, sort: Sort) -> Value {
        match self.closed.get(&var) {
            Some(closed) => Value::Closed(closed.clone()),
            None => Value::of(self.point.get_or_zero(var), sort),
        }
    }

    pub(super) fn apply(&self, function: Function, arguments: &[Value], sort: Sort) -> Value {
        if let (true, [Value::Real(number)]) = (function.is_floor(), arguments) {
            return Value::Real(Rat::from(floor(number)).into());
        }
        let entry = self.functions.get(&function).and_then(|table| table.iter().find(|entry| entry.0 == arguments));
        entry.map_or_else(|| self.fallback(function, sort), |entry| entry.1.clone())
    }

    /// The function's value wherever its table has no entry.
    pub fn fallback(&self, function: Function, sort: Sort) -> Value {
        if let Some(default) = self.defaults.get(&function) {
            return default.clone();
        }
        let quotient = self.quotient_default.clone().filter(|_| function.completes_operation());
        Value::of(quotient.unwrap_or(Real::ZERO), sort)
    }
}
