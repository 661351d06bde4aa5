//! The declared symbols and sorts, and the terms built over them.

use super::Result;
use super::builtin::is_builtin;
use super::tree::{Kind, Sexpr};
use crate::algebra::Var;
use crate::formula::term::{Function, Mark, Operator, Sort, Term, Terms};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone)]
pub enum Meaning {
    Constant(Term),
    Function {
        function: Function,
        parameters: Vec<Sort>,
        sort: Sort,
    },
    Definition {
        parameters: Vec<Term>,
        body: Term,
    },
    /// A name given by `:named`.
    Label(Term),
    /// Declared, but an error to use; with the reason.
    Unsupported(String),
    /// A sort; `None` if it is not one of ours.
    Sort(Option<Sort>),
    /// A sort with parameters that stands for the parameter of this index.
    SortParameter(usize),
}

#[derive(Clone)]
pub struct Symbol {
    pub name: Arc<str>,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Default)]
pub struct Checkpoint {
    symbols: usize,
    terms: Mark,
}

#[derive(Default)]
pub struct Environment {
    /// Shared with the solver's thread while it runs.
    terms: Arc<Terms>,
    symbols: Vec<Symbol>,
    /// Functions and sorts have separate names.
    positions: [FxHashMap<Arc<str>, usize>; 2],
    /// By variable.
    names: Vec<(Arc<str>, Sort)>,
}

impl Symbol {
    fn is_sort(&self) -> bool {
        matches!(self.meaning, Meaning::Sort(_) | Meaning::SortParameter(_))
    }
}

impl Environment {
    pub fn terms(&self) -> &Arc<Terms> {
        &self.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        Arc::make_mut(&mut self.terms)
    }

    /// In the order of declaration.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub fn lookup(&self, name: &str) -> Option<&Meaning> {
        self.positions[0].get(name).map(|&position| &self.symbols[position].meaning)
    }

    /// The name and sort of each variable.
    pub fn variables(&self) -> &[(Arc<str>, Sort)] {
        &self.names
    }

    pub fn variable(&mut self, name: &str, kind: fn(Var) -> Operator, sort: Sort) -> Term {
        self.names.push((name.into(), sort));
        self.terms_mut().variable(kind, sort)
    }

    pub fn declare(&mut self, at: Sexpr, meaning: Meaning) -> Result<()> {
        let symbol = Symbol { name: at.symbol()?.into(), meaning };
        let positions = &mut self.positions[usize::from(symbol.is_sort())];
        if positions.contains_key(&symbol.name) || !symbol.is_sort() && is_builtin(&symbol.name) {
            return Err(at.error(format!("'{}' is already declared", symbol.name)));
        }
        positions.insert(symbol.name.clone(), self.symbols.len());
        self.symbols.push(symbol);
        Ok(())
    }

    /// An error that is marked as unsupported for every well-formed sort but `Real` and `Bool`.
    pub fn sort(&self, at: Sexpr) -> Result<Sort> {
        let unsupported = || at.unsupported(format!("the sort {} is not supported", at.text()));
        let mut current = at;
        loop {
            let items = if let Kind::List(..) = current.kind() { current.items()? } else { vec![current] };
            let name =
                items.first().and_then(|head| head.as_symbol()).ok_or_else(|| current.error("expected a sort"))?;
            return match (self.positions[1].get(name).map(|&position| &self.symbols[position].meaning), name) {
                (Some(&Meaning::SortParameter(index)), _) => {
                    current = *items.get(index + 1).ok_or_else(|| current.error("the sort needs more arguments"))?;
                    continue;
                }
                (Some(&Meaning::Sort(sort)), _) => sort.ok_or_else(unsupported),
                (_, "Real") => Ok(Sort::Real),
                (_, "Bool") => Ok(Sort::Bool),
                (_, "Int" | "_" | "Array" | "String" | "RegLan" | "Seq" | "Set" | "RoundingMode" | "->") => {
                    Err(unsupported())
                }
                _ if name.starts_with("Float") => Err(unsupported()),
                _ => Err(current.error(format!("unknown sort '{name}'"))),
            };
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { symbols: self.symbols.len(), terms: self.terms.mark() }
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        for symbol in self.symbols.drain(checkpoint.symbols..) {
            self.positions[usize::from(symbol.is_sort())].remove(&symbol.name);
        }
        self.terms_mut().truncate(checkpoint.terms);
        self.names.truncate(self.terms.variable_count() as usize);
    }
}
