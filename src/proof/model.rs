//! The certificate of a `sat`: the model, with values for the witnesses.

use super::Symbols;
use super::write::{Writer, list};
use crate::algebra::Real;
use crate::formula::term::Function;
use crate::formula::{Model, Value};
use std::collections::BTreeMap;

pub fn model(model: &Model, symbols: &Symbols) -> String {
    let no_definitions = BTreeMap::new();
    let mut writer = Writer::new("sat", symbols, &no_definitions);
    for (var, value) in model.point.iter().filter(|(var, _)| symbols.variables.contains_key(var)) {
        let name = writer.variable(var);
        writer.step(format_args!("value {name} {}", number(value)));
    }
    for (function, table) in &model.functions {
        // A model that is used again may know functions that have been popped.
        let symbol = symbols.functions.get(function).map(String::as_str);
        let Some(name) = symbol.or((*function == Function::DIVISION_BY_ZERO).then_some("/")) else { continue };
        for (arguments, result) in table {
            writer.step(format_args!("entry {name} {} {}", list(arguments.iter().map(value)), value(result)));
        }
    }
    if let Some(quotient) = &model.quotient_default {
        writer.step(format_args!("default / {}", number(quotient)));
    }
    writer.finish()
}

fn value(value: &Value) -> String {
    match value {
        Value::Bool(truth) => u8::from(*truth).to_string(),
        Value::Real(real) => number(real),
    }
}

fn number(real: &Real) -> String {
    let real = real.minimal();
    match real.as_rational() {
        Some(integer) if integer.is_integer() => integer.numerator().to_string(),
        Some(fraction) => format!("(/ {} {})", fraction.numerator(), fraction.denominator()),
        None => format!("(algebraic {} {})", list(real.minimal_polynomial()), real.root_index() + 1),
    }
}
