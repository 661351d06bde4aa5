//! A model: values for the constants and witnesses, and a table for each function. Every assertion must come out true.

use crate::Result;
use crate::algebra::{Fraction, Number, Point, Poly, Rational, Sign, Var};
use crate::graph::{Literal, Node, real_roots};
use crate::names::{Names, index};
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
    /// The first entry with the right arguments counts, so each table is a function.
    tables: HashMap<Function, Vec<(Vec<Number>, Number)>>,
    defaults: HashMap<Function, Number>,
    point: Point,
    /// By node. A node without a truth or a value depends on a quantifier that its witness does not settle.
    truths: HashMap<usize, bool>,
}

const ZERO: Number = Number::Rational(Rational::ZERO);
/// The variable to solve for. No node has this number.
const UNKNOWN: Var = Var::MAX;

pub fn check(problem: Problem, steps: &mut Reader) -> Result<()> {
    if let Some(gap) = &problem.gap {
        refuse!("an assertion could not be read ({gap})");
    }
    let (mut names, mut model) = (Names::new(problem), Model::default());
    while let Some(step) = steps.next_item()? {
        let (kind, arguments) = step.call()?;
        model.step(kind, arguments, &mut names)?;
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

impl Model {
    fn step(&mut self, kind: &str, arguments: &[Sexpr], names: &mut Names) -> Result<()> {
        match (kind, arguments) {
            ("constant" | "witness" | "poly", _) => names.define(kind, arguments)?,
            ("number", [name, coefficients, position]) => {
                let poly = |name| names.polys.get(name).map(|(poly, _)| poly.clone());
                let coefficients: Vec<Poly> = coefficients.items()?.iter().map(poly).collect::<Result<_>>()?;
                let var = names.graph().free_variable();
                let roots = self.point.roots(&Poly::from_coefficients(&coefficients, var)?, var)?.unwrap_or_default();
                self.point.extend(var, roots.get(index(position)?).ok_or("a polynomial lacks that root")?.clone())?;
                names.variables.add(name, var)?;
            }
            ("value", [name, value]) => self.point.extend(names.variable(name)?, self.number(value, names)?)?,
            ("default", [name, value]) => _ = self.defaults.insert(function(name, names)?, self.number(value, names)?),
            ("entry", [name, arguments, value]) => {
                let arguments = arguments.items()?.iter().map(|value| self.number(value, names));
                let entry = (arguments.collect::<Result<_>>()?, self.number(value, names)?);
                self.tables.entry(function(name, names)?).or_default().push(entry);
            }
            _ => refuse!("a model has no step {kind} with these arguments"),
        }
        Ok(())
    }

    fn number(&self, written: &Sexpr, names: &Names) -> Result<Number> {
        match (written.call(), written.integer()) {
            (_, Ok(integer)) => Ok(Number::Rational(integer.into())),
            (Ok(("/", [top, bottom])), _) => {
                ensure!(!bottom.integer()?.is_zero(), "a denominator is zero");
                Ok(Number::Rational(Rational::from_parts_signed(top.integer()?, bottom.integer()?)))
            }
            _ => {
                // A root that is defined as equal to the variable, so that the two are seen to cancel.
                let value = Poly::variable(names.variable(written)?).into();
                Ok(self.ratio(&value, &Rational::ONE.into())?.ok_or("a variable is used before it has a value")?)
            }
        }
    }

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

    /// The value of the node if it is a variable that has none yet.
    fn value(&self, var: Var, node: &Node) -> Result<Option<Number>> {
        match node {
            Node::Free(_) => Ok((!self.point.has(var)).then_some(ZERO)),
            Node::Algebraic(coefficients, index) => Ok(real_roots(coefficients)?.get(*index).cloned()),
            Node::Ite(condition, then, otherwise) => match self.truth(*condition) {
                Some(truth) => self.ratio(if truth { then } else { otherwise }, &Rational::ONE.into()),
                None => Ok(None),
            },
            Node::Quotient(dividend, divisor) if self.sign(&divisor.numerator)? == Some(Sign::Zero) => {
                self.look_up(Function::DivisionByZero, std::slice::from_ref(dividend))
            }
            Node::Quotient(dividend, divisor) => self.ratio(dividend, divisor),
            Node::Application(function, arguments) => self.look_up(Function::Declared(*function), arguments),
            _ => Ok(None),
        }
    }

    /// Needs a divisor that is not zero.
    fn ratio(&self, dividend: &Fraction, divisor: &Fraction) -> Result<Option<Number>> {
        if !self.covers(&dividend.numerator) || !self.covers(&divisor.numerator) {
            return Ok(None);
        }
        let equation = divisor.times(&Poly::variable(UNKNOWN).into())?.gap(dividend);
        Ok(self.point.roots(&equation, UNKNOWN)?.and_then(|mut roots| roots.pop()))
    }

    fn look_up(&self, function: Function, arguments: &[Fraction]) -> Result<Option<Number>> {
        let values = arguments.iter().map(|argument| self.ratio(argument, &Rational::ONE.into()));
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
