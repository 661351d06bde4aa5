//! What lowering gives: formulas, and what their new variables stand for.

use crate::algebra::{Poly, Real, Signs, Var};
use crate::budget::Stop;
use crate::formula::Formula;
use crate::formula::term::{Function, Term, Terms};

pub const OPEN_QUOTIENT: Stop =
    Stop::Incomplete("a division by zero or a root of a negative number under a quantifier");

pub struct Application {
    pub function: Function,
    pub term: Term,
    pub result: Var,
}

impl Application {
    /// The terms that the result is a function of.
    pub fn arguments<'a>(&self, terms: &'a Terms) -> &'a [Term] {
        let all = &terms[self.term].arguments;
        if self.function.completes_operation() { &all[..1] } else { all }
    }
}

pub struct Lowered {
    /// One for each root.
    pub formulas: Vec<Formula>,
    /// Fixes the variables in `names`, and makes the applications functional.
    pub definitions: Formula,
    pub names: Vec<Var>,
    pub applications: Vec<Application>,
    /// Ascending. Each stands for a division by zero whose dividend has a bound variable, or likewise for an even root
    /// of a negative number. It is really a function of that variable, so a formula that holds one may be used only
    /// through `bounds` or `with_equal_quotients`.
    pub open_quotients: Vec<Var>,
    /// The functions whose values the open quotients are.
    pub open_functions: Vec<Function>,
    /// For each division or even root without a bound variable, that it is defined.
    pub regular_divisions: Vec<Formula>,
    /// The values of the names that stand for roots.
    pub roots: Vec<(Var, Real)>,
    /// The names that stand for radicals, with their terms.
    pub radicals: Vec<(Var, Term)>,
    pub(super) unused: Var,
}

impl Lowered {
    /// A variable above all that the terms and their lowering use.
    pub fn fresh_variable(&self) -> Var {
        self.unused
    }

    /// The conjunction of the roots and the definitions.
    pub fn conjunction(&self) -> Formula {
        Formula::and(self.formulas.iter().cloned()) & self.definitions.clone()
    }

    pub(super) fn is_open_quotient(&self, var: Var) -> bool {
        self.open_quotients.binary_search(&var).is_ok()
    }

    /// A formula that implies this one and a formula that it implies, whatever the open quotients are.
    pub fn bounds(&self, formula: &Formula) -> [Formula; 2] {
        let is_open = |poly: &Poly| poly.variables().iter().any(|&var| self.is_open_quotient(var));
        [false, true].map(|truth| match self.open_quotients[..] {
            [] => formula.clone(),
            _ => formula.map_atoms(|poly, _| is_open(poly).then(|| Formula::constant(truth))),
        })
    }

    /// The formula where every division by zero gives one value, that of the first open quotient; there must be one.
    pub fn with_equal_quotients(&self, formula: &Formula) -> Formula {
        let first = self.open_quotients[0];
        let closed = self.applications.iter().filter(|application| application.function.completes_operation());
        let agrees =
            |own: &Application| Formula::atom(&(Poly::variable(own.result) - Poly::variable(first)), Signs::EQ);
        formula.rename(|var| if self.is_open_quotient(var) { first } else { var }) & Formula::and(closed.map(agrees))
    }
}
