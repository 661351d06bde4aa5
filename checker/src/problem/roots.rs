//! Algebraic numbers as models print them, so that a model can be asserted again.

use super::operators;
use super::terms::Value;
use crate::Result;
use crate::algebra::{Fraction, Int, Number, Point, Poly, Rational, Sign, Var};
use crate::graph::{Graph, real_roots, univariate};
use crate::sexpr::{Sexpr, decimal};

pub const NOTATIONS: [&str; 3] = ["root-obj", "root-of-with-interval", "root-of-with-ordering"];

/// The variable `x` of a `root-obj`, which is no symbol of the script.
const UNKNOWN: Var = 0;
/// Models nest a polynomial or a number three deep; the limit keeps this recursion off the stack's budget.
const DEEPEST: usize = 8;

pub fn read(notation: &str, arguments: &[Sexpr], graph: &mut Graph) -> Result<Var> {
    match (notation, arguments) {
        ("root-obj", [poly, number]) => {
            let coefficients = expression(poly, DEEPEST)?.numerator.coefficients(UNKNOWN);
            let coefficients: Vec<Int> = coefficients.iter().filter_map(Poly::as_constant).collect();
            graph.algebraic(&coefficients, number.count::<usize>()?.checked_sub(1).ok_or("roots count from one")?)
        }
        ("root-of-with-ordering", [list, index]) => {
            // Readers of this notation differ on how often a repeated root counts.
            let coefficients = coefficients(list)?;
            let slope = univariate(&coefficients, UNKNOWN)?.derivative(UNKNOWN);
            for root in real_roots(&coefficients)? {
                ensure!(Point::default().with(UNKNOWN, root)?.sign(&slope)? != Sign::Zero, "a root is repeated");
            }
            graph.algebraic(&coefficients, index.count()?)
        }
        ("root-of-with-interval", [list, low, high]) => {
            let (coefficients, point) = (coefficients(list)?, Point::default());
            let (low, high) = (Number::Rational(constant(low)?), Number::Rational(constant(high)?));
            let mut inside = Vec::new();
            for (index, root) in real_roots(&coefficients)?.iter().enumerate() {
                if point.compare(root, &low)? != Sign::Negative && point.compare(root, &high)? != Sign::Positive {
                    inside.push(index);
                }
            }
            let [index] = inside[..] else { refuse!("an interval does not hold exactly one root") };
            graph.algebraic(&coefficients, index)
        }
        _ => refuse!("{notation} does not take these arguments"),
    }
}

fn coefficients(list: &Sexpr) -> Result<Vec<Int>> {
    let ("coeffs", items) = list.call()? else { refuse!("expected (coeffs …)") };
    let integer = |item| {
        let value = constant(item)?;
        ensure!(value.is_int(), "a coefficient is not an integer");
        Ok(value.floor())
    };
    items.iter().map(integer).collect()
}

fn constant(written: &Sexpr) -> Result<Rational> {
    Ok(expression(written, DEEPEST)?.as_constant().ok_or("expected a number")?)
}

/// A polynomial in `x`.
fn expression(written: &Sexpr, depth: usize) -> Result<Fraction> {
    match written {
        Sexpr::Word("x") | Sexpr::Quoted("x") => Ok(Poly::variable(UNKNOWN).into()),
        Sexpr::Word(word) => Ok(decimal(word).ok_or("expected a number or x")?.into()),
        _ => {
            let (name @ ("+" | "-" | "*" | "/" | "^"), items) = written.call()? else {
                refuse!("expected a polynomial")
            };
            ensure!(depth > 0, "the polynomial of a root nests too deeply");
            let arguments = items.iter().map(|item| expression(item, depth - 1).map(Value::real));
            let mut scratch = Graph::new();
            let value = operators::apply(name, &arguments.collect::<Result<Vec<_>>>()?, &mut scratch)?;
            ensure!(scratch.nodes().is_empty(), "the polynomial of a root divides by more than a number");
            value.number().cloned()
        }
    }
}
