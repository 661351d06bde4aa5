//! Rewritings of an existential block that use its structure. Each leaves cases with fewer variables or lower degrees.

pub mod coefficients;
pub mod ideal;
pub mod pivot;
pub mod stability;
pub mod symmetry;

use super::Knowledge;
use crate::algebra::Var;
use crate::formula::Formula;

/// "Some values of `bound` satisfy `body`", which is quantifier-free. Its other variables are the parameters.
#[derive(Clone)]
pub struct Block {
    pub bound: Vec<Var>,
    pub body: Formula,
    /// What holds for the parameters. A rewriting need only be right there.
    pub context: Formula,
}

impl Block {
    pub fn with_body(&self, body: Formula) -> Block {
        Block { bound: self.bound.clone(), body, context: self.context.clone() }
    }

    pub fn parameters(&self) -> Vec<Var> {
        self.body.free_variables().into_iter().filter(|var| !self.bound.contains(var)).collect()
    }

    /// What holds at each solution.
    pub fn knowledge(&self) -> Knowledge {
        Knowledge::of(&(self.context.clone() & self.body.clone()))
    }

    /// The part of the context that speaks only of the parameters.
    pub fn own_context(&self) -> Formula {
        let parameters = self.parameters();
        let is_own = |part: &Formula| part.free_variables().iter().all(|var| parameters.contains(var));
        Formula::and(self.context.conjuncts().into_iter().filter(is_own))
    }

    /// A variable above all that occur.
    pub fn fresh_variable(&self) -> Var {
        let above_bound = self.bound.iter().map(|var| Var(var.0 + 1));
        above_bound.fold(self.body.fresh_variable().max(self.context.fresh_variable()), Var::max)
    }
}

#[cfg(test)]
mod tests;
