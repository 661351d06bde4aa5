//! cvc5's `block-model` and `block-model-values`, which assert that the next model is another.

use super::Session;
use super::stack::Asserted;
use crate::formula::Model;
use crate::formula::term::{Operator, Term, Terms};
use crate::strategy;
use crate::syntax::data::Origin;
use crate::syntax::tree::Sexpr;
use crate::syntax::write::Names;
use crate::syntax::{Elaborator, Meaning, Result};

impl Session {
    pub(super) fn block_model(&mut self, at: Sexpr, mode: Option<Sexpr>) -> Result<()> {
        let mut roots = self.stack.terms();
        match mode.map_or(Ok(":literals"), Sexpr::keyword)? {
            ":literals" => self.block(at, move |terms, model| strategy::deciding_atoms(terms, model, &roots)),
            ":values" => {
                let mut leaves: Vec<Term> = Vec::new();
                for declared in self.environment.symbols() {
                    match &declared.meaning {
                        &Meaning::Constant(term) => roots.push(term),
                        Meaning::Data(own) if own.origin == Origin::Declaration => leaves.extend(&own.result.leaves),
                        _ => {}
                    }
                }
                self.block(at, move |terms, _| {
                    // A call without arguments is part of a constant of another sort, whose leaves stand for it.
                    let is_symbol = |&term: &Term| match terms[term].operator {
                        Operator::Apply(_) => !terms[term].arguments.is_empty(),
                        ref operator => matches!(operator, Operator::Constant(_)),
                    };
                    let symbols = terms.reachable(&roots).into_iter().filter(is_symbol);
                    symbols.chain(leaves).filter(|&term| !terms[term].has_bound).collect()
                })
            }
            _ => Err(mode.unwrap_or(at).error("expected :literals or :values")),
        }
    }

    pub(super) fn block_model_values(&mut self, at: Sexpr, list: Sexpr) -> Result<()> {
        let written = list.items()?;
        if written.is_empty() {
            return Err(list.error("expected at least one term"));
        }
        let mut watched = Vec::new();
        for own in written {
            let value = Elaborator::new(&mut self.environment).typed(own)?;
            if value.sort.nesting() > 0 {
                return Err(own.unsupported("the values of arrays cannot be blocked"));
            }
            watched.extend(value.leaves);
        }
        self.block(at, |_, _| watched)
    }

    /// Asserts that one of the terms that `watched` chooses changes its value.
    fn block(&mut self, at: Sexpr, watched: impl FnOnce(&Terms, &Model) -> Vec<Term> + Send + 'static) -> Result<()> {
        let (model, names) = (self.model(at)?.0, Names::new(&self.environment, self.exact_notation()));
        let found = self.compute(move |terms, _| {
            let (watched, mut terms) = (watched(terms, &model), terms.clone());
            let blocker = strategy::other_values(&mut terms, &model, &watched);
            (names.write(&terms, blocker), blocker, terms)
        });
        let (text, term, terms) = found.map_err(|reason| at.error(format!("gave up: {reason}")))?;
        *self.environment.terms_mut() = terms;
        self.add_assertion(
            Asserted { term, bound: 0..0, has_data: false },
            None,
            text.unwrap_or_else(|| format!("({})", at.text())),
        );
        self.has_blocked = true;
        Ok(())
    }
}
