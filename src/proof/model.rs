//! The certificate of a `sat`: the model, with values for the witnesses.
//!
//! An irrational number is written as the solver holds it, as a root over earlier ones. With minimal polynomials the
//! checker would have to find again how the numbers are related, which takes time exponential in their count.

use super::Symbols;
use super::write::{Name, Writer, list};
use crate::algebra::{Real, Var};
use crate::formula::term::Function;
use crate::formula::{Model, Value};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub fn model(model: &Model, symbols: &Symbols) -> String {
    let no_definitions = BTreeMap::new();
    let mut numbers = Numbers {
        writer: Writer::new("sat", symbols, &no_definitions),
        first_unused: symbols.variables.keys().next_back().map_or(0, |last| last.0 + 1),
        written: FxHashMap::default(),
    };
    for (var, value) in model.point.iter().filter(|(var, _)| symbols.variables.contains_key(var)) {
        let (value, name) = (numbers.real(value), numbers.writer.variable(var));
        numbers.writer.step(format_args!("value {name} {value}"));
    }
    for (function, table) in &model.functions {
        // A model that is used again may know functions that have been popped.
        let symbol = symbols.functions.get(function).map(String::as_str);
        let Some(name) = symbol.or((*function == Function::DIVISION_BY_ZERO).then_some("/")) else { continue };
        for (arguments, result) in table {
            let arguments = list(arguments.iter().map(|argument| numbers.value(argument)));
            let result = numbers.value(result);
            numbers.writer.step(format_args!("entry {name} {arguments} {result}"));
        }
    }
    if let Some(quotient) = &model.quotient_default {
        let quotient = numbers.real(quotient);
        numbers.writer.step(format_args!("default / {quotient}"));
    }
    numbers.writer.finish()
}

struct Numbers<'a> {
    writer: Writer<'a>,
    /// The variables from here on stand for irrational numbers.
    first_unused: u32,
    /// By address. The number is kept, so that no other gets that address.
    written: FxHashMap<usize, (Var, Real)>,
}

impl Numbers<'_> {
    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Bool(truth) => u8::from(*truth).to_string(),
            Value::Real(real) => self.real(real),
            Value::Closed(_) => unreachable!("the tables of a model are algebraic"),
        }
    }

    fn real(&mut self, real: &Real) -> String {
        let real = real.settled();
        match real.as_rational() {
            Some(integer) if integer.is_integer() => integer.numerator().to_string(),
            Some(fraction) => format!("(/ {} {})", fraction.numerator(), fraction.denominator()),
            None => self.name(&real).to_string(),
        }
    }

    fn name(&mut self, root: &Real) -> Name {
        let var = self.variable(root);
        self.writer.variable(var)
    }

    /// Needs a settled root.
    fn variable(&mut self, root: &Real) -> Var {
        if let Some(&(var, _)) = self.written.get(&root.address()) {
            return var;
        }
        let definition = root.definition();
        let base: FxHashMap<Var, Var> =
            definition.base.iter().map(|(own, value)| (*own, self.variable(value))).collect();
        let coefficients: Vec<_> = definition.coefficients.iter().map(|poly| poly.rename(|own| base[&own])).collect();
        let var = Var(self.first_unused + self.written.len() as u32);
        self.writer.number(var, &coefficients, definition.index);
        self.written.insert(root.address(), (var, root.clone()));
        var
    }
}
