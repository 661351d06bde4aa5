//! A model: values for the constants and witnesses, and a table for each function. Every assertion must come out true.

use crate::Result;
use crate::algebra::{Fraction, Number, Point, Poly, Rational, Sign, Var};
use crate::graph::{Literal, Node, real_roots};
use crate::names::{Names, index, integers};
use crate::problem::Problem;
use crate::sexpr::{Reader, Sexpr};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Function {
    Declared(usize),
    /// What `(/ x 0)` is, as a function of `x`.
    DivisionByZero,
}

/// What is not given is zero.
#[derive(Default)]
struct Model {
    values: HashMap<Var, Number>,
    /// The first entry with the right arguments counts, so each table is a function.
    tables: HashMap<Function, Vec<(Vec<Number>, Number)>>,
    defaults: HashMap<Function, Number>,
    point: Point,
    /// By node. A node without a truth or a value depends on a quantifier that its witness does not settle.
    truths: HashMap<usize, bool>,
}

const ZERO: Number = Number::Rational(Rational::ZERO);

pub fn check(problem: Problem, steps: &mut Reader) -> Result<()> {
    if let Some(gap) = &problem.gap {
        refuse!("an assertion could not be read ({gap})");
    }
    let (mut names, mut model) = (Names::new(problem), Model::default());
    while let Some(step) = steps.next_item()? {
        match step.call()? {
            ("value", [name, value]) => _ = model.values.insert(names.variable(name)?, number(value)?),
            ("default", [name, value]) => _ = model.defaults.insert(function(name, &names)?, number(value)?),
            ("entry", [name, arguments, value]) => {
                let arguments = arguments.items()?.iter().map(number).collect::<Result<_>>()?;
                model.tables.entry(function(name, &names)?).or_default().push((arguments, number(value)?));
            }
            (kind @ ("constant" | "witness"), arguments) => names.define(kind, arguments)?,
            (kind, _) => refuse!("a model has no step {kind} with these arguments"),
        }
    }
    let Problem { graph, assertions, .. } = &names.problem;
    for (id, node) in graph.nodes().iter().enumerate() {
        if let Some(value) = model.value(id, node)? {
            model.point.extend(id, value)?;
        } else if let Node::Atom(poly, sign) = **node {
            model.truths.extend(model.sign(&graph.poly(poly))?.map(|found| (id, found == sign)));
        } else {
            model.truths.extend(model.combination(node).map(|truth| (id, truth)));
        }
    }
    for (assertion, number) in assertions.iter().zip(1..) {
        let truth = model.truth(assertion.literal);
        ensure!(truth.is_some(), "assertion {number} has a quantifier that a model cannot settle");
        ensure!(truth == Some(true), "assertion {number} is false in the model");
    }
    Ok(())
}

fn function(name: &Sexpr, names: &Names) -> Result<Function> {
    if name.symbol()? == "/" { Ok(Function::DivisionByZero) } else { names.function(name).map(Function::Declared) }
}

fn number(written: &Sexpr) -> Result<Number> {
    match written.call() {
        Err(_) => Ok(Number::Rational(written.integer()?.into())),
        Ok(("/", [top, bottom])) if !bottom.integer()?.is_zero() => {
            Ok(Number::Rational(Rational::from_parts_signed(top.integer()?, bottom.integer()?)))
        }
        Ok(("algebraic", [list, position])) => {
            Ok(real_roots(&integers(list)?)?.get(index(position)?).ok_or("a polynomial lacks that root")?.clone())
        }
        _ => refuse!("expected a number"),
    }
}

impl Model {
    fn truth(&self, literal: Literal) -> Option<bool> {
        self.truths.get(&literal.node).map(|&truth| truth == literal.is_positive)
    }

    fn combination(&self, node: &Node) -> Option<bool> {
        match node {
            Node::And(parts) if parts.iter().any(|&part| self.truth(part) == Some(false)) => Some(false),
            Node::And(parts) => parts.iter().all(|&part| self.truth(part) == Some(true)).then_some(true),
            Node::Exists(body) => self.truth(*body).filter(|&truth| truth),
            _ => None,
        }
    }

    fn covers(&self, poly: &Poly) -> bool {
        poly.variables().into_iter().all(|var| self.point.has(var))
    }

    fn sign(&self, poly: &Poly) -> Result<Option<Sign>> {
        self.covers(poly).then(|| self.point.sign(poly)).transpose()
    }

    /// The value of the node if it is a variable. Its own number serves as the unknown to solve for.
    fn value(&self, var: Var, node: &Node) -> Result<Option<Number>> {
        match node {
            Node::Free(_) => Ok(Some(self.values.get(&var).cloned().unwrap_or(ZERO))),
            Node::Algebraic(coefficients, index) => Ok(real_roots(coefficients)?.get(*index).cloned()),
            Node::Ite(condition, then, otherwise) => match self.truth(*condition) {
                Some(truth) => self.ratio(if truth { then } else { otherwise }, &Rational::ONE.into(), var),
                None => Ok(None),
            },
            Node::Quotient(dividend, divisor) if self.sign(&divisor.numerator)? == Some(Sign::Zero) => {
                self.look_up(Function::DivisionByZero, std::slice::from_ref(dividend), var)
            }
            Node::Quotient(dividend, divisor) => self.ratio(dividend, divisor, var),
            Node::Application(function, arguments) => self.look_up(Function::Declared(*function), arguments, var),
            _ => Ok(None),
        }
    }

    /// Needs a divisor that is not zero.
    fn ratio(&self, dividend: &Fraction, divisor: &Fraction, unknown: Var) -> Result<Option<Number>> {
        if !self.covers(&dividend.numerator) || !self.covers(&divisor.numerator) {
            return Ok(None);
        }
        let equation = divisor.times(&Poly::variable(unknown).into())?.gap(dividend);
        Ok(self.point.roots(&equation, unknown)?.and_then(|mut roots| roots.pop()))
    }

    fn look_up(&self, function: Function, arguments: &[Fraction], unknown: Var) -> Result<Option<Number>> {
        let values = arguments.iter().map(|argument| self.ratio(argument, &Rational::ONE.into(), unknown));
        let Some(values) = values.collect::<Result<Option<Vec<Number>>>>()? else { return Ok(None) };
        for (listed, result) in self.tables.get(&function).into_iter().flatten() {
            ensure!(listed.len() == values.len(), "an entry has the wrong number of arguments");
            let gaps = listed.iter().zip(&values).map(|(a, b)| self.point.compare(a, b));
            if gaps.collect::<Result<Vec<Sign>>>()?.iter().all(|&gap| gap == Sign::Zero) {
                return Ok(Some(result.clone()));
            }
        }
        Ok(Some(self.defaults.get(&function).cloned().unwrap_or(ZERO)))
    }
}
