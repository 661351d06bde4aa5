//! What holds of a variable by its definition.

use crate::Result;
use crate::algebra::{Fraction, Poly, Rational, Sign, Var};
use crate::graph::{Graph, IndexedRoot, Literal, Node, univariate};

/// The clause must include one of the axioms of one variable, or the congruence of two. Needs a sorted clause.
pub fn definition(clause: &[Literal], variables: &[Var], graph: &mut Graph) -> Result<()> {
    let axioms = match *variables {
        [var] => axioms(var, graph)?,
        [first, second] => vec![congruence(first, second, graph)?],
        _ => refuse!("expected one variable or two"),
    };
    let is_included = |axiom: &Vec<Literal>| axiom.iter().all(|literal| clause.binary_search(literal).is_ok());
    ensure!(axioms.iter().any(is_included), "the clause does not follow from the definition");
    Ok(())
}

fn value(var: Var) -> Fraction {
    Poly::variable(var).into()
}

fn equal(left: &Fraction, right: &Fraction, graph: &mut Graph) -> Literal {
    graph.compare(left, right, Sign::Zero)
}

fn is_zero(value: &Fraction, graph: &mut Graph) -> Literal {
    equal(value, &Rational::ZERO.into(), graph)
}

fn axioms(var: Var, graph: &mut Graph) -> Result<Vec<Vec<Literal>>> {
    Ok(match &*graph.nodes()[var].clone() {
        Node::Ite(condition, then, otherwise) => vec![
            vec![!*condition, equal(&value(var), then, graph)],
            vec![*condition, equal(&value(var), otherwise, graph)],
        ],
        Node::Quotient(dividend, divisor) => {
            vec![vec![is_zero(divisor, graph), equal(&value(var).times(divisor)?, dividend, graph)]]
        }
        Node::Algebraic(coefficients, index) => {
            let poly = graph.normalize(univariate(coefficients, var)?).normal.ok_or("a constant has no root")?;
            vec![vec![graph.statement(Node::RootAtom(IndexedRoot { poly, var, index: *index }, Sign::Zero))]]
        }
        _ => refuse!("the variable has no axioms"),
    })
}

/// A function has one value for equal arguments (Ackermann 1954), and division by zero is a function of the dividend.
fn congruence(first: Var, second: Var, graph: &mut Graph) -> Result<Vec<Literal>> {
    let premises = match (&*graph.nodes()[first].clone(), &*graph.nodes()[second].clone()) {
        (Node::Application(f, left), Node::Application(g, right)) if f == g && left.len() == right.len() => {
            left.iter().zip(right).map(|(a, b)| equal(a, b, graph)).collect()
        }
        (Node::Quotient(a, b), Node::Quotient(c, d)) => vec![is_zero(b, graph), is_zero(d, graph), equal(a, c, graph)],
        _ => refuse!("the variables are not values of one function"),
    };
    Ok(premises.into_iter().map(|premise| !premise).chain([equal(&value(first), &value(second), graph)]).collect())
}
