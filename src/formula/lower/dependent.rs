//! New variables that are functions of bound ones, such as the `r` with `r³ = x` under `forall x`.
//!
//! Exactly one value meets the definition, so "for some `r` that meets it" and "for all" say the same. The variable
//! therefore joins the innermost quantifier that it depends on, whichever kind that is, and adds no alternation.

use super::Lowering;
use crate::algebra::Var;
use crate::formula::{Formula, Quantifier};
use rustc_hash::FxHashSet;

pub(super) struct Dependent {
    pub var: Var,
    /// It may use earlier dependents.
    pub definition: Formula,
}

impl Lowering<'_> {
    /// The variables and the body of a quantifier, once it has taken in what depends on those variables.
    pub(super) fn with_dependents(
        &self,
        quantifier: Quantifier,
        mut bound: Vec<Var>,
        body: Formula,
    ) -> (Vec<Var>, Formula) {
        let mut definitions = Vec::new();
        for Dependent { var, definition } in self.dependents_in(&body) {
            if bound.iter().any(|&own| definition.contains(own)) {
                bound.push(*var);
                definitions.push(definition.clone());
            }
        }
        let body = match quantifier {
            _ if definitions.is_empty() => body,
            Quantifier::Exists => Formula::and(definitions) & body,
            Quantifier::Forall => !Formula::and(definitions) | body,
        };
        (bound, body)
    }

    /// Binds the dependents that no quantifier took, because their bound variables cancelled.
    pub(super) fn with_all_dependents(&self, root: Formula) -> Formula {
        let left = self.dependents_in(&root);
        if left.is_empty() {
            return root;
        }
        let variables: Vec<Var> = left.iter().map(|dependent| dependent.var).collect();
        let definitions = Formula::and(left.iter().map(|dependent| dependent.definition.clone()));
        Formula::quantify(Quantifier::Exists, &variables, definitions & root)
    }

    /// Those that are free in the formula or in their definitions, ascending.
    fn dependents_in(&self, formula: &Formula) -> Vec<&Dependent> {
        if self.dependents.is_empty() {
            return Vec::new();
        }
        let mut used: FxHashSet<Var> = formula.free_variables().into_iter().collect();
        let mut found = Vec::new();
        for dependent in self.dependents.iter().rev() {
            if used.contains(&dependent.var) {
                used.extend(dependent.definition.free_variables());
                found.push(dependent);
            }
        }
        found.reverse();
        found
    }
}
