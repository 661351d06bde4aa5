//! The symbols and sorts that a script has declared.

use super::Declared;
use super::operators::{is_extension, is_standard};
use super::terms::Value;
use crate::Result;
use crate::algebra::Var;
use crate::sexpr::Sexpr;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Real,
}

#[derive(Clone)]
pub enum Meaning<'a> {
    Constant(Var, Sort),
    Function(Vec<Sort>, Sort),
    Definition {
        parameters: Vec<(&'a str, Sort)>,
        sort: Sort,
        body: &'a Sexpr<'a>,
    },
    /// A name given by `:named`.
    Label(Value),
    /// Outside real arithmetic. It still hides an operator of the same name.
    Unusable,
}

/// What a sort expression comes to.
#[derive(Clone, Copy)]
enum Shape {
    Known(Sort),
    /// The parameter with this index of the sort being defined.
    Parameter(usize),
    Other,
}

/// Counts declarations and is never reused. A definition sees only what has a smaller serial than its own.
pub type Serial = usize;

#[derive(Clone, Copy, Default)]
pub struct Mark(Serial);

#[derive(Default)]
pub struct Scope<'a> {
    symbols: HashMap<&'a str, (Serial, Meaning<'a>)>,
    sorts: HashMap<&'a str, (Serial, Shape)>,
    /// The names in both, oldest first.
    history: Vec<(Serial, &'a str)>,
    next: Serial,
}

impl<'a> Scope<'a> {
    pub fn lookup(&self, name: &str, horizon: Serial) -> Option<(Serial, Meaning<'a>)> {
        self.symbols.get(name).filter(|entry| entry.0 < horizon).cloned()
    }

    pub fn declared(&self) -> HashMap<String, Declared> {
        let entry = |(name, (serial, meaning)): (&&str, &(Serial, Meaning))| match meaning {
            Meaning::Constant(var, _) => Some((name.to_string(), Declared::Constant(*var))),
            Meaning::Function(..) => Some((name.to_string(), Declared::Function(*serial))),
            _ => None,
        };
        self.symbols.iter().filter_map(entry).collect()
    }

    fn record(&mut self, name: &'a str) -> Serial {
        self.history.push((self.next, name));
        self.next += 1;
        self.next - 1
    }

    pub fn declare(&mut self, name: &'a str, meaning: Meaning<'a>) -> Result<()> {
        ensure!(!is_standard(name) && !self.symbols.contains_key(name), "{name} is declared twice");
        let serial = self.record(name);
        self.symbols.insert(name, (serial, meaning));
        Ok(())
    }

    pub fn define(&mut self, name: &Sexpr<'a>, list: &[Sexpr<'a>], sort: &Sexpr, body: &'a Sexpr<'a>) -> Result<()> {
        // No Int variable or operator can be used, so an Int term is made of numerals and means the same as a Real.
        let lenient = |sort: &Sexpr| if *sort == Sexpr::Word("Int") { Ok(Sort::Real) } else { self.sort(sort) };
        let parameter = |binding: &Sexpr<'a>| match binding.items()? {
            [name, sort] => Ok((name.symbol()?, lenient(sort)?)),
            _ => refuse!("expected a name and a sort"),
        };
        let meaning = match (list.iter().map(parameter).collect(), lenient(sort)) {
            (Ok(parameters), Ok(sort)) => Meaning::Definition { parameters, sort, body },
            _ => Meaning::Unusable,
        };
        self.declare(name.symbol()?, meaning)
    }

    /// Makes unusable each new name that a command outside real arithmetic may have declared.
    pub fn forbid_names_in(&mut self, parts: &[Sexpr<'a>]) {
        for part in parts {
            match (part, part.symbol()) {
                (Sexpr::List(items), _) => self.forbid_names_in(items),
                // Only what has a meaning already needs hiding: an unknown name is refused anyway.
                (_, Ok(name)) if is_extension(name) => _ = self.declare(name, Meaning::Unusable),
                _ => {}
            }
        }
    }

    pub fn declare_sort(&mut self, name: &'a str) -> Result<()> {
        self.add_sort(name, Shape::Other)
    }

    pub fn define_sort(&mut self, name: &Sexpr<'a>, parameters: &[Sexpr], body: &Sexpr) -> Result<()> {
        let parameters: Vec<&str> = parameters.iter().map(Sexpr::symbol).collect::<Result<_>>()?;
        self.add_sort(name.symbol()?, self.shape(body, &parameters))
    }

    fn add_sort(&mut self, name: &'a str, shape: Shape) -> Result<()> {
        ensure!(!matches!(name, "Real" | "Bool" | "Int") && !self.sorts.contains_key(name), "{name} is declared twice");
        let serial = self.record(name);
        self.sorts.insert(name, (serial, shape));
        Ok(())
    }

    pub fn sort(&self, written: &Sexpr) -> Result<Sort> {
        if let Shape::Known(sort) = self.shape(written, &[]) { Ok(sort) } else { refuse!("a sort is not Real or Bool") }
    }

    fn shape(&self, written: &Sexpr, parameters: &[&str]) -> Shape {
        let items = written.items().unwrap_or(std::slice::from_ref(written));
        let Some(Ok(name)) = items.first().map(Sexpr::symbol) else { return Shape::Other };
        if let Some(index) = parameters.iter().position(|&parameter| parameter == name) {
            return Shape::Parameter(index);
        }
        match (name, self.sorts.get(name).map(|entry| entry.1)) {
            ("Real", _) => Shape::Known(Sort::Real),
            ("Bool", _) => Shape::Known(Sort::Bool),
            (_, Some(Shape::Parameter(index))) => {
                items.get(index + 1).map_or(Shape::Other, |argument| self.shape(argument, parameters))
            }
            (_, shape) => shape.unwrap_or(Shape::Other),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.next)
    }

    pub fn restore(&mut self, mark: Mark) {
        while let Some((serial, name)) = self.history.pop_if(|entry| entry.0 >= mark.0) {
            if self.sorts.get(name).is_some_and(|entry| entry.0 == serial) {
                self.sorts.remove(name);
            } else {
                self.symbols.remove(name);
            }
        }
    }
}
