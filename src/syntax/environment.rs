//! The declared symbols and sorts, and the terms built over them.

use super::builtin::is_builtin;
use super::data::{Callable, Declared, Member, Type};
use super::tree::Sexpr;
use super::{Result, SortSymbol};
use crate::algebra::Var;
use crate::formula::term::{Function, Mark, Operator, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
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
    /// A constant, function or definition that has to do with more than Real and Bool.
    Data(Arc<Callable>),
    Member(Member),
    /// A name given by `:named`.
    Label(Term),
    /// Declared, but an error to use; with the reason.
    Unsupported(String),
    Sort(SortSymbol),
}

#[derive(Clone)]
pub struct Symbol {
    pub name: Arc<str>,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Default)]
pub struct Checkpoint {
    symbols: usize,
    rejected: usize,
    terms: Mark,
}

/// A sort, and the indices of one of its constructors and of a field of that.
type Field = (Type, usize, usize);

#[derive(Default)]
pub struct Environment {
    /// Shared with the solver's thread while it runs.
    terms: Arc<Terms>,
    symbols: Vec<Symbol>,
    /// Functions and sorts have separate names.
    positions: [FxHashMap<Arc<str>, usize>; 2],
    /// The names whose declarations failed, in that order and as a set.
    rejected: Vec<Arc<str>>,
    rejected_set: FxHashSet<Arc<str>>,
    /// By variable.
    names: Vec<(Arc<str>, Sort)>,
    /// The functions without a name, oldest first; each with the number of variables before it.
    hidden: Vec<(Field, Arc<Callable>, u32)>,
    /// The positions of the labels whose terms no certificate can speak of, ascending.
    labels_with_data: Vec<usize>,
}

impl Symbol {
    /// The sort that `declare-sort` has given this name, unless that has parameters.
    pub(super) fn declared_sort(&self) -> Option<&Declared> {
        match &self.meaning {
            Meaning::Sort(SortSymbol::Alias { body: Type::Declared(sort), .. }) if sort.name == self.name => Some(sort),
            _ => None,
        }
    }

    pub(super) fn is_sort(&self) -> bool {
        matches!(self.meaning, Meaning::Sort(_))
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

    pub(super) fn lookup_sort(&self, name: &str) -> Option<SortSymbol> {
        match self.symbols[*self.positions[1].get(name)?].meaning {
            Meaning::Sort(ref symbol) => Some(symbol.clone()),
            _ => unreachable!("sorts have names of their own"),
        }
    }

    /// Notes that the script failed to give `name` a meaning of its own. From now on the name must not be taken for an
    /// extension or a number, but it can still be declared. A name that has a meaning already keeps it.
    pub fn reject(&mut self, name: &str) {
        if !is_builtin(name) && self.rejected_set.insert(name.into()) {
            self.rejected.push(name.into());
        }
    }

    pub(super) fn is_rejected(&self, name: &str) -> bool {
        self.rejected_set.contains(name)
    }

    /// The name and sort of each variable.
    pub fn variables(&self) -> &[(Arc<str>, Sort)] {
        &self.names
    }

    pub fn variable(&mut self, name: &str, kind: fn(Var) -> Operator, sort: Sort) -> Term {
        self.name_new_variables("i");
        self.names.push((name.into(), sort));
        self.terms_mut().variable(kind, sort)
    }

    /// For the variables that were made in the terms directly, such as the fields of a bound record.
    pub fn name_new_variables(&mut self, name: &str) {
        if self.names.len() < self.terms.variable_count() as usize {
            let sorts = self.terms.sorts_of_variables_from(Var(self.names.len() as u32));
            self.names.extend(sorts.into_iter().map(|sort| (name.into(), sort)));
        }
    }

    /// The function that belongs to a field, which `make` is asked for once.
    pub(super) fn hidden_function(&mut self, field: Field, make: impl FnOnce(&mut Terms) -> Callable) -> Arc<Callable> {
        if let Some(known) = self.hidden.iter().find(|known| known.0 == field) {
            return known.1.clone();
        }
        let (first, function) = (self.terms.variable_count(), Arc::new(make(self.terms_mut())));
        self.hidden.push((field, function.clone(), first));
        function
    }

    /// Says so of the label that was declared last.
    pub(super) fn note_label_with_data(&mut self) {
        self.labels_with_data.push(self.symbols.len() - 1);
    }

    pub(super) fn is_label_with_data(&self, name: &str) -> bool {
        self.positions[0].get(name).is_some_and(|position| self.labels_with_data.binary_search(position).is_ok())
    }

    pub fn declare(&mut self, at: Sexpr, meaning: Meaning) -> Result<()> {
        let symbol = Symbol { name: at.symbol()?.into(), meaning };
        let positions = &mut self.positions[usize::from(symbol.is_sort())];
        // Bool is the one sort that every logic has.
        let is_predefined = if symbol.is_sort() { &*symbol.name == "Bool" } else { is_builtin(&symbol.name) };
        if is_predefined || positions.contains_key(&symbol.name) {
            return Err(at.error(format!("'{}' is already declared", symbol.name)));
        }
        positions.insert(symbol.name.clone(), self.symbols.len());
        self.symbols.push(symbol);
        Ok(())
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { symbols: self.symbols.len(), rejected: self.rejected.len(), terms: self.terms.mark() }
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        for symbol in self.symbols.drain(checkpoint.symbols..) {
            self.positions[usize::from(symbol.is_sort())].remove(&symbol.name);
        }
        for name in self.rejected.drain(checkpoint.rejected..) {
            self.rejected_set.remove(&name);
        }
        self.terms_mut().truncate(checkpoint.terms);
        self.names.truncate(self.terms.variable_count() as usize);
        self.hidden.retain(|known| known.2 < self.terms.variable_count());
        self.labels_with_data.retain(|&position| position < checkpoint.symbols);
    }
}
