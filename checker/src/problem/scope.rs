//! The symbols and sorts that a script has declared.

use super::Declared;
use super::operators::{is_extension, is_standard};
use super::terms::Value;
use crate::Result;
use crate::algebra::Var;
use crate::sexpr::{Sexpr, ensure_distinct};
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
    /// Unusable too, and while it is in scope its definition is an axiom, which may be false.
    Recursive,
}

/// What a sort expression comes to.
#[derive(Clone, Copy)]
enum Shape {
    Known(Sort),
    Int,
    /// The parameter with this index of the sort being defined.
    Parameter(usize),
    Other,
}

/// Counts declarations and is never reused. A definition sees only what has a smaller serial than its own.
pub type Serial = usize;

/// The horizon of what stands outside any definition.
pub const TOP: Serial = Serial::MAX;

#[derive(Default)]
pub struct Scope<'a> {
    symbols: HashMap<&'a str, (Serial, Meaning<'a>)>,
    /// With the number of parameters.
    sorts: HashMap<&'a str, (Serial, usize, Shape)>,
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

    pub fn has_recursion(&self) -> bool {
        self.symbols.values().any(|entry| matches!(entry.1, Meaning::Recursive))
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

    pub fn define(
        &mut self,
        name: &Sexpr<'a>,
        list: &[(&'a str, &Sexpr)],
        sort: &Sexpr,
        body: &'a Sexpr<'a>,
    ) -> Result<()> {
        ensure_distinct(list.iter().map(|parameter| parameter.0))?;
        // No Int variable or operator can be used, so an Int term is made of numerals and means the same as a Real.
        let lenient = |sort| match self.shape(sort, &[], TOP) {
            Shape::Int => Ok(Sort::Real),
            _ => self.sort(sort, TOP),
        };
        let parameters: Result<_> = list.iter().map(|&(name, sort)| Ok((name, lenient(sort)?))).collect();
        let meaning = match (parameters, lenient(sort)) {
            (Ok(parameters), Ok(sort)) => Meaning::Definition { parameters, sort, body },
            _ => Meaning::Unusable,
        };
        self.declare(name.symbol()?, meaning)
    }

    /// Takes each name in a part that is not read for one that the script declares there. Only an extension needs
    /// hiding: any other name that is unknown is refused anyway.
    pub fn hide_names(&mut self, part: &Sexpr<'a>) {
        match (part, part.symbol()) {
            (Sexpr::List(items), _) => items.iter().for_each(|item| self.hide_names(item)),
            (_, Ok(name)) if is_extension(name) => _ = self.declare(name, Meaning::Unusable),
            _ => {}
        }
    }

    /// The same for only the names after `:named`.
    pub fn hide_labels(&mut self, part: &Sexpr<'a>) {
        let Sexpr::List(items) = part else { return };
        items.windows(2).filter(|pair| pair[0] == Sexpr::Word(":named")).for_each(|pair| self.hide_names(&pair[1]));
        items.iter().for_each(|item| self.hide_labels(item));
    }

    /// Takes a name, or a name and an arity.
    pub fn declare_sort(&mut self, written: &Sexpr<'a>) -> Result<()> {
        self.add_sort(written.symbol().or(written.call().map(|call| call.0))?, 0, Shape::Other)
    }

    pub fn define_sort(&mut self, name: &Sexpr<'a>, parameters: &[Sexpr], body: &Sexpr) -> Result<()> {
        let parameters: Vec<&str> = parameters.iter().map(Sexpr::symbol).collect::<Result<_>>()?;
        ensure_distinct(parameters.iter().copied())?;
        self.add_sort(name.symbol()?, parameters.len(), self.shape(body, &parameters, TOP))
    }

    fn add_sort(&mut self, name: &'a str, arity: usize, shape: Shape) -> Result<()> {
        ensure!(!matches!(name, "Real" | "Bool") && !self.sorts.contains_key(name), "{name} is declared twice");
        let serial = self.record(name);
        self.sorts.insert(name, (serial, arity, shape));
        Ok(())
    }

    pub fn sort(&self, written: &Sexpr, horizon: Serial) -> Result<Sort> {
        let Shape::Known(sort) = self.shape(written, &[], horizon) else { refuse!("a sort is not Real or Bool") };
        Ok(sort)
    }

    fn shape(&self, written: &Sexpr, parameters: &[&str], horizon: Serial) -> Shape {
        let [head, arguments @ ..] = written.items().unwrap_or(std::slice::from_ref(written)) else {
            return Shape::Other;
        };
        let Some(name) = head.symbol().ok().filter(|_| *head != Sexpr::Word("_")) else { return Shape::Other };
        let parameter = parameters.iter().position(|&parameter| parameter == name);
        match (parameter, self.sorts.get(name).filter(|entry| entry.0 < horizon), name, arguments) {
            (Some(index), _, _, []) => Shape::Parameter(index),
            (None, Some(&(_, arity, shape)), ..) if arity == arguments.len() => match shape {
                Shape::Parameter(index) => self.shape(&arguments[index], parameters, horizon),
                _ => shape,
            },
            (None, None, "Real", []) => Shape::Known(Sort::Real),
            (None, None, "Bool", []) => Shape::Known(Sort::Bool),
            (None, None, "Int", []) => Shape::Int,
            _ => Shape::Other,
        }
    }

    /// The serial of the next declaration, to which `restore` goes back.
    pub fn mark(&self) -> Serial {
        self.next
    }

    pub fn restore(&mut self, mark: Serial) {
        while let Some((serial, name)) = self.history.pop_if(|entry| entry.0 >= mark) {
            if self.sorts.get(name).is_some_and(|entry| entry.0 == serial) {
                self.sorts.remove(name);
            } else {
                self.symbols.remove(name);
            }
        }
    }
}
