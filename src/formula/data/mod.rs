//! Integers, declared sorts, axioms and recursion, in terms that have only the sorts Real and Bool.
//!
//! A symbol of a smaller sort is a real one behind a function that maps onto that sort: an Int is the floor of a real,
//! and a member of a declared sort is the value of that sort's own function. So every term has its exact meaning in
//! any model, also under a quantifier, and the evaluator needs to know nothing but the floor.

mod axioms;
pub mod cardinality;
mod integers;
mod interpret;
mod lattice;
mod macros;
mod matching;
mod polarity;
mod recursion;
mod substitute;
mod unfold;

pub use axioms::{Axiom, Grounding, Range};
pub use integers::{Relaxation, closed_floor, floor};
pub use interpret::Interpretation;
pub use macros::Macros;
pub use matching::Calls;
pub use recursion::Recursion;
pub use unfold::Unfolding;

use super::term::{Function, Operator, Sort, Term, Terms};
use crate::algebra::Var;
use std::sync::Arc;

/// The functions of the declared sorts are numbered from here, and those with fixed meanings just below.
const FIRST_DOMAIN: u32 = 1 << 30;

impl Function {
    /// The greatest integer that is not above the argument.
    pub const FLOOR: Function = Function(FIRST_DOMAIN - 1);
    /// The floor of a term that is an integer already, or that occurs nowhere else and so may as well be one.
    pub const INTEGER: Function = Function(FIRST_DOMAIN - 2);
    /// Always true. Its arguments are one pattern of the quantifier around it.
    pub const PATTERN: Function = Function(FIRST_DOMAIN - 3);
    /// What `(div n 0)` is, as a function of `n`.
    pub const DIV_BY_ZERO: Function = Function(FIRST_DOMAIN - 4);
    /// What `(mod n 0)` is.
    pub const MOD_BY_ZERO: Function = Function(FIRST_DOMAIN - 5);

    pub fn is_floor(self) -> bool {
        self == Function::FLOOR || self == Function::INTEGER
    }

    /// Whether it maps the reals onto the members of a declared sort, and leaves those as they are.
    pub fn is_domain(self) -> bool {
        (FIRST_DOMAIN..2 * FIRST_DOMAIN).contains(&self.0)
    }

    /// Whether a model may give it any values.
    pub fn is_free(self) -> bool {
        !self.is_floor() && !self.is_domain() && self != Function::PATTERN
    }
}

/// A function's value at all arguments.
#[derive(Clone, Debug)]
pub struct Definition {
    pub function: Function,
    /// Bound variables.
    pub parameters: Vec<Term>,
    pub body: Term,
}

/// What an arena of terms knows beyond its nodes.
#[derive(Clone, Debug, Default)]
pub struct Background {
    /// Each is an axiom for as long as its terms exist.
    recursions: Vec<Arc<Recursion>>,
    /// By the nesting of the array, and the sort of the variable.
    indices: Vec<(usize, Sort, Term)>,
}

impl Background {
    /// Forgets what rests on the terms from `first` on.
    pub(super) fn truncate(&mut self, first: Term) {
        self.recursions.retain(|recursion| recursion.anchor < first);
        self.indices.retain(|index| index.2 < first);
    }
}

impl Terms {
    /// The function of a new declared sort.
    pub fn new_domain(&mut self) -> Function {
        Function(FIRST_DOMAIN + self.function().0)
    }

    /// An array is the term for its element at this variable, which no quantifier ever binds.
    pub fn index_variable(&mut self, nesting: usize, sort: Sort) -> Term {
        if let Some(known) = self.background.indices.iter().find(|index| (index.0, index.1) == (nesting, sort)) {
            return known.2;
        }
        let variable = self.variable(Operator::Bound, sort);
        self.background.indices.push((nesting, sort, variable));
        variable
    }

    /// Of this variable and all later ones.
    pub fn sorts_of_variables_from(&self, first: Var) -> Vec<Sort> {
        let variables =
            self.newest_first().filter(|node| matches!(node.operator, Operator::Constant(_) | Operator::Bound(_)));
        let mut sorts: Vec<Sort> =
            variables.take((self.variable_count() - first.0) as usize).map(|node| node.sort).collect();
        sorts.reverse();
        sorts
    }

    pub fn floor(&mut self, term: Term) -> Term {
        self.folded_call(Function::FLOOR, &[term], Sort::Real)
    }

    pub fn as_call(&self, term: Term) -> Option<Function> {
        if let Operator::Apply(function) = self[term].operator { Some(function) } else { None }
    }

    /// The term inside the function of its sort, if it has one.
    pub fn bare(&self, term: Term) -> Term {
        let is_sort = |function: Function| function == Function::INTEGER || function.is_domain();
        if self.as_call(term).is_some_and(is_sort) { self[term].arguments[0] } else { term }
    }

    pub fn is_quantifier(&self, term: Term) -> bool {
        matches!(self[term].operator, Operator::Quantify(_))
    }

    /// The applications in the roots, each after those in its arguments.
    pub fn calls<'a>(&'a self, roots: &[Term]) -> impl Iterator<Item = (Function, Term)> + use<'a> {
        self.reachable(roots).into_iter().filter_map(|term| Some((self.as_call(term)?, term)))
    }

    /// Whether the roots have integers, members of declared sorts, or functions of bound variables. Then they cannot
    /// be lowered as they are.
    pub fn have_data(&self, roots: &[Term]) -> bool {
        self.has_calls && self.calls(roots).any(|(function, call)| !function.is_free() || self[call].has_bound)
    }

    /// The definitions may call each other. They hold until the arena returns to an earlier mark.
    pub fn define_recursively(&mut self, definitions: Vec<Definition>) {
        let anchor = self.variable(Operator::Bound, Sort::Bool);
        self.background.recursions.push(Arc::new(Recursion { definitions, anchor }));
    }

    pub fn recursions(&self) -> &[Arc<Recursion>] {
        &self.background.recursions
    }

    /// A copy in which the recursive functions are uninterpreted.
    pub fn without_recursions(&self) -> Terms {
        let mut copy = self.clone();
        copy.background.recursions.clear();
        copy
    }
}
