//! Models, and the exact value of a term in one. Independent of how formulas are built, so it can check them.

use super::Formula;
use super::lower::{Application, Fraction, Lowered, MOST_BITS};
use super::term::{Function, Operator, Sort, Term, Terms};
use crate::algebra::{Point, Rat, Real, Sign, Var, sign_at};
use crate::budget::{self, Stop};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A longer expression in irrational values becomes one new number.
const LONGEST_EXPRESSION: usize = 200;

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
        let model =
            Model { point: declared, functions: BTreeMap::new(), quotient_default: lowered.open_quotient.map(value) };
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
        if let Some(var) = lowered.open_quotient {
            if quotients.any(|entry| entry.1 != Value::Real(default.clone())) {
                budget::stop(Stop::Incomplete("a division by zero under a quantifier"));
            }
            point.set(var, default);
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

    pub fn variable(&self, var: Var, sort: Sort) -> Value {
        Value::of(self.point.get_or_zero(var), sort)
    }

    fn apply(&self, function: Function, arguments: &[Value], sort: Sort) -> Value {
        let entry = self.functions.get(&function).and_then(|table| table.iter().find(|entry| entry.0 == arguments));
        entry.map_or_else(|| self.fallback(function, sort), |entry| entry.1.clone())
    }

    /// The function's value wherever its table has no entry.
    pub fn fallback(&self, function: Function, sort: Sort) -> Value {
        let quotient = self.quotient_default.clone().filter(|_| function == Function::DIVISION_BY_ZERO);
        Value::of(quotient.unwrap_or(Real::ZERO), sort)
    }
}

#[derive(Clone)]
enum Partial {
    /// It depends on a bound variable or on a quantifier that was not decided.
    Unknown,
    Truth(bool),
    Rational(Rat),
    /// In the variables of `Evaluator::irrationals`.
    Expression(Fraction),
}

pub struct Evaluator<'a, Decide> {
    terms: &'a Terms,
    model: Model,
    decide: Decide,
    irrationals: Point,
    next: Var,
    known: FxHashMap<Term, Partial>,
}

impl<'a, Decide: FnMut(Term, &Model) -> Option<bool>> Evaluator<'a, Decide> {
    /// `decide` gives the truth of a quantified term, where it can.
    pub fn new(terms: &'a Terms, model: Model, decide: Decide) -> Self {
        Evaluator { terms, model, decide, irrationals: Point::default(), next: Var(0), known: FxHashMap::default() }
    }

    pub fn value(&mut self, root: Term) -> Option<Value> {
        let is_open =
            |term: Term| !self.known.contains_key(&term) && !matches!(self.terms[term].operator, Operator::Quantify(_));
        for term in self.terms.reachable_while(&[root], is_open) {
            if !self.known.contains_key(&term) {
                budget::tick(100);
                let value = self.compute(term).unwrap_or(Partial::Unknown);
                self.known.insert(term, value);
            }
        }
        self.finish(&self.known[&root])
    }

    fn finish(&self, partial: &Partial) -> Option<Value> {
        match partial {
            Partial::Unknown => None,
            Partial::Truth(truth) => Some(Value::Bool(*truth)),
            Partial::Rational(value) => Some(Value::Real(value.clone().into())),
            Partial::Expression(e) => {
                Some(Value::Real(Real::quotient(&e.numerator, &e.denominator, &self.irrationals)))
            }
        }
    }

    fn adopt(&mut self, value: Value) -> Partial {
        let number = match value {
            Value::Bool(truth) => return Partial::Truth(truth),
            Value::Real(number) => number.settled(),
        };
        if let Some(rational) = number.as_rational() {
            return Partial::Rational(rational.clone());
        }
        self.irrationals.set(self.next, number);
        self.next.0 += 1;
        Partial::Expression(Fraction::variable(Var(self.next.0 - 1)))
    }

    fn truth(&self, term: Term) -> Option<bool> {
        if let Partial::Truth(truth) = self.known[&term] { Some(truth) } else { None }
    }

    fn sign(&self, number: &Partial) -> Option<Sign> {
        match number {
            Partial::Rational(value) => Some(value.sign()),
            Partial::Expression(e) => {
                Some(sign_at(&e.numerator, &self.irrationals) * sign_at(&e.denominator, &self.irrationals))
            }
            _ => None,
        }
    }

    fn binary(
        &mut self,
        a: Partial,
        b: Partial,
        exact: fn(Rat, Rat) -> Rat,
        symbolic: fn(&Fraction, &Fraction) -> Fraction,
    ) -> Option<Partial> {
        let expression = |number: Partial| match number {
            Partial::Rational(value) => Some(Fraction::number(&value)),
            Partial::Expression(expression) => Some(expression),
            _ => None,
        };
        match (a, b) {
            (Partial::Rational(a), Partial::Rational(b)) if a.bits() + b.bits() > MOST_BITS => {
                budget::stop(Stop::Incomplete("a value exceeds 2^26 bits"))
            }
            (Partial::Rational(a), Partial::Rational(b)) => Some(Partial::Rational(exact(a, b))),
            (a, b) => {
                let result = symbolic(&expression(a)?, &expression(b)?);
                let is_long = result.size() > LONGEST_EXPRESSION;
                let result = Partial::Expression(result);
                Some(if is_long { self.adopt(self.finish(&result)?) } else { result })
            }
        }
    }

    fn times(&mut self, a: Partial, b: Partial) -> Option<Partial> {
        self.binary(a, b, |a, b| a * b, Fraction::times)
    }

    fn power(&mut self, base: &Partial, exponent: u32) -> Option<Partial> {
        if exponent == 0 {
            return Some(Partial::Rational(Rat::ONE));
        }
        let half = self.power(base, exponent / 2)?;
        let square = self.times(half.clone(), half)?;
        if exponent % 2 == 1 { self.times(square, base.clone()) } else { Some(square) }
    }

    fn compute(&mut self, term: Term) -> Option<Partial> {
        let node = &self.terms[term];
        let arguments = &node.arguments[..];
        let argument = |this: &Self, index: usize| this.known[&arguments[index]].clone();
        match &node.operator {
            Operator::Number(value) => Some(Partial::Rational(value.clone())),
            Operator::Root(coefficients, index) => {
                Some(self.adopt(Value::Real(Real::roots_of(coefficients).swap_remove(*index))))
            }
            &Operator::Constant(var) => Some(self.adopt(self.model.variable(var, node.sort))),
            Operator::Bound(_) => None,
            &Operator::Apply(function) => {
                let values: Vec<Value> =
                    arguments.iter().map(|a| self.finish(&self.known[a])).collect::<Option<_>>()?;
                Some(self.adopt(self.model.apply(function, &values, node.sort)))
            }
            Operator::Add => (1..arguments.len()).try_fold(argument(self, 0), |sum, index| {
                self.binary(sum, argument(self, index), |a, b| a + b, |a, b| Fraction::sum(&[a, b]))
            }),
            Operator::Multiply => {
                (1..arguments.len()).try_fold(argument(self, 0), |product, i| self.times(product, argument(self, i)))
            }
            &Operator::Power(exponent) => self.power(&argument(self, 0), exponent),
            Operator::Divide if self.sign(&argument(self, 1))? == Sign::Zero => {
                let dividend = self.finish(&argument(self, 0))?;
                Some(self.adopt(self.model.apply(Function::DIVISION_BY_ZERO, &[dividend], Sort::Real)))
            }
            Operator::Divide => self.binary(argument(self, 0), argument(self, 1), |a, b| a / b, Fraction::over),
            Operator::Compare(signs) => {
                let difference = self.binary(argument(self, 0), argument(self, 1), |a, b| a - b, Fraction::minus)?;
                Some(Partial::Truth(signs.contains(self.sign(&difference)?)))
            }
            Operator::Not => Some(Partial::Truth(!self.truth(arguments[0])?)),
            Operator::And | Operator::Or => {
                let decisive = node.operator == Operator::Or;
                let is_decided = arguments.iter().any(|&argument| self.truth(argument) == Some(decisive));
                (is_decided || arguments.iter().all(|&a| self.truth(a).is_some()))
                    .then_some(Partial::Truth(is_decided == decisive))
            }
            Operator::Iff => Some(Partial::Truth(self.truth(arguments[0])? == self.truth(arguments[1])?)),
            Operator::Ite => Some(argument(self, if self.truth(arguments[0])? { 1 } else { 2 })),
            Operator::Quantify(_) => (self.decide)(term, &self.model).map(Partial::Truth),
        }
    }
}
