//! Constants, functions and definitions with sorts other than Real and Bool, as a result in terms of parameters.

use super::{Source, Type, Typed};
use crate::formula::data::{Definition, Unfolding};
use crate::formula::term::{Term, Terms};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// A model gives it a value.
    Declaration,
    Definition,
    /// A definition that is real arithmetic whatever its Int parameters are given. It takes reals for them too.
    Arithmetic,
}

pub struct Callable {
    /// Their leaves are bound variables, or for an array calls of functions that stand for it.
    pub parameters: Vec<Typed>,
    pub result: Typed,
    pub origin: Origin,
}

impl Callable {
    /// A symbol without a meaning yet. No parameter may have an array in it.
    pub fn uninterpreted(terms: &mut Terms, parameters: &[Type], sort: &Type, source: Source) -> Callable {
        let mut variables = Vec::new();
        let parameter = |sort| Typed::of_variables(terms, sort, Source::Leaves, &mut variables);
        let parameters = parameters.iter().map(parameter).collect();
        let origin = if source == Source::Arbitrary { Origin::Declaration } else { Origin::Definition };
        Callable { parameters, result: Typed::of_functions(terms, sort, &variables, source), origin }
    }

    pub fn parameter_leaves(&self) -> Vec<Term> {
        self.parameters.iter().flat_map(|parameter| parameter.leaves.iter().copied()).collect()
    }

    /// The arguments must have the sorts of the parameters.
    pub fn apply(&self, terms: &mut Terms, arguments: &[Typed]) -> Typed {
        if self.origin == Origin::Arithmetic {
            return self.apply_as_written(terms, arguments);
        }
        let (mut variables, mut values, mut arrays) = (Vec::new(), Vec::new(), Vec::new());
        let given = arguments.iter().flat_map(|argument| argument.leaves.iter().copied());
        for (leaf, value) in self.parameter_leaves().into_iter().zip(given) {
            match terms.as_call(leaf) {
                Some(function) => {
                    arrays.push(Definition { function, parameters: terms[leaf].arguments.to_vec(), body: value })
                }
                None => {
                    variables.push(leaf);
                    values.push(value);
                }
            }
        }
        let mut leaves = self.result.leaves.to_vec();
        if !variables.is_empty() {
            leaves = terms.substituted(&leaves, &variables, &values);
        }
        if self.origin == Origin::Definition && !self.parameters.is_empty() || !arrays.is_empty() {
            let mut unfolding = Unfolding::new(&arrays, terms.recursions());
            leaves.iter_mut().for_each(|leaf| *leaf = unfolding.as_far_as_possible(terms, *leaf));
        }
        self.result.with_leaves(&leaves)
    }

    /// Without folding, so that a certificate speaks of the terms that the checker reads.
    fn apply_as_written(&self, terms: &mut Terms, arguments: &[Typed]) -> Typed {
        let values: Vec<Term> = arguments.iter().map(Typed::term).collect();
        let term = terms.instantiate(self.result.term(), &self.parameter_leaves(), &values);
        let fits = self.parameters.iter().zip(arguments).all(|(own, given)| own.sort.accepts(&given.sort));
        if fits { self.result.with_leaves(&[term]) } else { Typed::plain(terms, term) }
    }
}
