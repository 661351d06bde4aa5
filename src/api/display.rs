//! The API's terms as SMT-LIB text.

use super::node::{Head, Node};
use crate::formula::term::Operator;
use crate::syntax::notation::Notation;
use crate::syntax::print::symbol;
use crate::syntax::write::predefined_name;
use std::fmt;

pub fn operator_name(operator: &Operator) -> &'static str {
    predefined_name(operator).expect("the API builds no other application")
}

pub fn write_term(root: &Node, out: &mut fmt::Formatter) -> fmt::Result {
    let mut pending: Vec<Result<&Node, String>> = vec![Ok(root)];
    while let Some(next) = pending.pop() {
        let (operator, arguments) = match next {
            Ok(Node { head: Head::Operator(operator), arguments, .. }) => (operator, &arguments[..]),
            Ok(Node { head: Head::Variable(name, _), .. }) => {
                out.write_str(&symbol(name))?;
                continue;
            }
            Err(text) => {
                out.write_str(&text)?;
                continue;
            }
        };
        match (operator, arguments) {
            (Operator::Number(value), _) => out.write_str(&Notation::RootObject.rational(value))?,
            (Operator::And | Operator::Or, []) => write!(out, "{}", *operator == Operator::And)?,
            (Operator::Power(exponent), [base]) => {
                pending.extend([Err(format!(" {exponent})")), Ok(&**base), Err("(^ ".into())])
            }
            (Operator::Quantify(_), [bound, body]) => {
                write!(out, "({} ((", operator_name(operator))?;
                pending.extend([Err(")".into()), Ok(&**body), Err(" Real)) ".into()), Ok(&**bound)]);
            }
            _ => {
                write!(out, "({}", operator_name(operator))?;
                pending.push(Err(")".into()));
                pending.extend(arguments.iter().rev().flat_map(|argument| [Ok(&**argument), Err(" ".into())]));
            }
        }
    }
    Ok(())
}
