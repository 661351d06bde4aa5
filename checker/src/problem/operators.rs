//! The operators of the Core and Reals theories, and the extensions that clients send.

use super::roots::NOTATIONS;
use super::scope::Sort;
use super::terms::Value;
use crate::Result;
use crate::algebra::{Fraction, Poly, Rational, Sign};
use crate::graph::{Graph, Literal, Node};
use crate::sexpr::decimal;

/// Each pair becomes an atom.
const MOST_DISTINCT: usize = 1000;

/// Whether a script may not declare the name.
pub fn is_standard(name: &str) -> bool {
    matches!(name, "true" | "false" | "not" | "and" | "or" | "xor" | "=>" | "=" | "distinct" | "ite")
        || matches!(name, "+" | "-" | "*" | "/" | "<" | "<=" | ">" | ">=")
}

/// Whether the name has a meaning unless the script declares it.
pub fn is_extension(name: &str) -> bool {
    matches!(name, "implies" | "iff" | "equiv" | "abs" | "to_real" | "^" | "pow" | "!")
        || NOTATIONS.contains(&name)
        || decimal(name).is_some()
}

pub fn apply(name: &str, arguments: &[Value], graph: &mut Graph) -> Result<Value> {
    match (name, arguments) {
        ("!", [only]) => Ok(only.clone()),
        ("ite", [condition, Value::Real(then), otherwise]) => {
            let node = Node::Ite(condition.truth()?, Fraction::clone(then), otherwise.number()?.clone());
            Ok(Value::real(Poly::variable(graph.variable(node))))
        }
        ("+" | "-" | "*" | "/" | "^" | "pow" | "abs" | "to_real", _) => {
            let numbers: Vec<&Fraction> = arguments.iter().map(Value::number).collect::<Result<_>>()?;
            arithmetic(name, &numbers, graph).map(Value::real)
        }
        ("=" | "distinct" | "iff" | "equiv" | "<" | "<=" | ">" | ">=", [_, _, ..]) => {
            relation(name, arguments, graph).map(Value::Bool)
        }
        _ => {
            ensure!(is_standard(name) || is_extension(name), "the symbol {name} is unknown");
            let parts: Vec<Literal> = arguments.iter().map(Value::truth).collect::<Result<_>>()?;
            connective(name, &parts, graph).map(Value::Bool)
        }
    }
}

fn connective(name: &str, parts: &[Literal], graph: &mut Graph) -> Result<Literal> {
    Ok(match (name, parts) {
        ("true" | "false", []) => graph.truth(name == "true"),
        ("not", &[only]) => !only,
        ("and" | "or", &[only]) => only,
        ("and", _) => graph.and(parts.to_vec()),
        ("or", _) => graph.or(parts.iter().copied()),
        ("=>" | "implies", [premises @ .., conclusion]) if !premises.is_empty() => {
            graph.or(premises.iter().map(|&premise| !premise).chain([*conclusion]))
        }
        ("xor", [first, rest @ ..]) if !rest.is_empty() => {
            rest.iter().fold(*first, |parity, &next| !graph.choice(parity, next, !next))
        }
        ("ite", &[condition, then, otherwise]) => graph.choice(condition, then, otherwise),
        _ => refuse!("{name} does not take these arguments"),
    })
}

fn relation(name: &str, arguments: &[Value], graph: &mut Graph) -> Result<Literal> {
    let mut links = Vec::new();
    if name == "distinct" {
        ensure!(arguments.len() <= MOST_DISTINCT, "distinct has more than {MOST_DISTINCT} arguments");
        for (position, later) in arguments.iter().enumerate() {
            for earlier in &arguments[..position] {
                links.push(!link("=", earlier, later, graph)?);
            }
        }
    } else {
        for pair in arguments.windows(2) {
            links.push(link(name, &pair[0], &pair[1], graph)?);
        }
    }
    connective("and", &links, graph)
}

fn link(name: &str, left: &Value, right: &Value, graph: &mut Graph) -> Result<Literal> {
    Ok(match (name, left.sort()) {
        ("iff" | "equiv", _) | ("=", Sort::Bool) => graph.choice(left.truth()?, right.truth()?, !right.truth()?),
        ("=", _) => graph.compare(left.number()?, right.number()?, Sign::Zero),
        ("<", _) => graph.compare(left.number()?, right.number()?, Sign::Negative),
        (">", _) => graph.compare(left.number()?, right.number()?, Sign::Positive),
        ("<=", _) => !graph.compare(left.number()?, right.number()?, Sign::Positive),
        _ => !graph.compare(left.number()?, right.number()?, Sign::Negative),
    })
}

fn arithmetic(name: &str, numbers: &[&Fraction], graph: &mut Graph) -> Result<Fraction> {
    match (name, numbers) {
        ("to_real", &[only]) => Ok(only.clone()),
        ("+", [_, ..]) => Fraction::sum(numbers),
        ("-", [only]) => Ok(only.negated()),
        ("-", [first, rest @ ..]) => Fraction::sum(&[first, &Fraction::sum(rest)?.negated()]),
        ("*", &[first, ref rest @ ..]) => rest.iter().try_fold(first.clone(), |product, next| product.times(next)),
        ("/", &[first, ref rest @ ..]) if !rest.is_empty() => {
            rest.iter().try_fold(first.clone(), |dividend, divisor| divide(dividend, divisor, graph))
        }
        ("abs", &[only]) => {
            let is_negative = graph.compare(only, &Rational::ZERO.into(), Sign::Negative);
            Ok(Poly::variable(graph.variable(Node::Ite(is_negative, only.negated(), only.clone()))).into())
        }
        ("^" | "pow", [base, exponent]) => {
            let exponent = exponent.as_constant().filter(Rational::is_int).ok_or("an exponent is not an integer")?;
            let exponent = i32::try_from(exponent.numerator()).map_err(|_| "an exponent is too large")?;
            let power = base.pow(exponent.unsigned_abs())?;
            if exponent < 0 { divide(Rational::ONE.into(), &power, graph) } else { Ok(power) }
        }
        _ => refuse!("{name} does not take these arguments"),
    }
}

fn divide(dividend: Fraction, divisor: &Fraction, graph: &mut Graph) -> Result<Fraction> {
    match divisor.as_constant().filter(|constant| !constant.is_zero()) {
        Some(constant) => dividend.times(&(Rational::ONE / constant).into()),
        None => Ok(Poly::variable(graph.variable(Node::Quotient(dividend, divisor.clone()))).into()),
    }
}
