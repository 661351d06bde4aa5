//! cvc5's `block-model` and `block-model-values`, which assert that the next model is another.

use super::Session;
use super::stack::Asserted;
use crate::formula::Model;
use crate::formula::term::{Operator, Term, Terms};
use crate::strategy;
use crate::syntax::tree::Sexpr;
use crate::syntax::write::Names;
use crate::syntax::{Elaborator, Meaning, Result};

impl Session {
    pub(super) fn block_model(&mut self, at: Sexpr, mode: Option<Sexpr>) -> Result<()> {
        let mut roots = self.stack.terms();
        match mode.map_or(Ok(":literals"), Sexpr::keyword)? {
            ":literals" => self.block(at, move |terms, model| strategy::deciding_atoms(terms, model, &roots)),
            ":values" => {
                for declared in self.environment.symbols() {
                    if let Meaning::Constant(term) = declared.meaning {
                        roots.push(term);
                    }
                }
                self.block(at, move |terms, _| {
                    let is_symbol =
                        |term: Term| matches!(terms[term].operator, Operator::Constant(_) | Operator::Apply(_));
                    terms
                        .reachable(&roots)
                        .into_iter()
                        .filter(|&term| is_symbol(term) && !terms[term].has_bound)
                        .collect()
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
        let watched = written.iter().map(|&own| Elaborator::new(&mut self.environment).term(own));
        let watched: Vec<Term> = watched.collect::<Result<_>>()?;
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
        self.add_assertion(Asserted { term, bound: 0..0 }, None, text.unwrap_or_else(|| format!("({})", at.text())));
        self.has_blocked = true;
        Ok(())
    }
}
