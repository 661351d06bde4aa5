//! Questions about the last check: models, values and optima.

use super::goals::goals;
use super::solve::Outcome;
use super::{Reply, Session};
use crate::formula::Model;
use crate::formula::term::{Sort, Term};
use crate::strategy::{self, Goal, Optimum};
use crate::syntax::print::symbol;
use crate::syntax::tree::Sexpr;
use crate::syntax::{Elaborator, Meaning, Result, Symbol};
use std::sync::Arc;

impl Session {
    pub(super) fn model(&self, at: Sexpr) -> Result<(Arc<Model>, &[Optimum])> {
        match &self.outcome {
            Some(Outcome::Sat(model, optima)) => Ok((model.clone(), optima)),
            _ => Err(at.error("there is no model: the last check was not sat, or the assertions have changed")),
        }
    }

    pub(super) fn get_model(&self, at: Sexpr) -> Result<Reply> {
        let (model, symbols, notation) = (self.model(at)?.0, self.environment.symbols().to_vec(), self.notation());
        self.reply_with(at, move |terms, _| notation.model(&model, &symbols, terms))
    }

    pub(super) fn get_value(&mut self, at: Sexpr, written: &[Sexpr]) -> Result<Reply> {
        let query = |at: &Sexpr| Ok((Elaborator::new(&mut self.environment).term(*at)?, at.text().to_owned()));
        let queries = written.iter().map(query).collect::<Result<_>>()?;
        self.values(at, queries)
    }

    pub(super) fn eval(&mut self, at: Sexpr, written: Sexpr) -> Result<Reply> {
        let term = Elaborator::new(&mut self.environment).term(written)?;
        let (model, notation) = (self.model(at)?.0, self.notation());
        self.reply_with(at, move |terms, _| notation.value(&strategy::evaluate(terms, &model, &[term])[0]))
    }

    pub(super) fn get_assignment(&self, at: Sexpr) -> Result<Reply> {
        let label = |Symbol { name, meaning }: &Symbol| match *meaning {
            Meaning::Label(term) if self.environment.terms()[term].sort == Sort::Bool => Some((term, symbol(name))),
            _ => None,
        };
        self.values(at, self.environment.symbols().iter().filter_map(label).collect())
    }

    fn values(&self, at: Sexpr, queries: Vec<(Term, String)>) -> Result<Reply> {
        let (model, notation) = (self.model(at)?.0, self.notation());
        self.reply_with(at, move |terms, _| {
            let values = strategy::evaluate(terms, &model, &queries.iter().map(|query| query.0).collect::<Vec<_>>());
            let pairs: Vec<String> = queries
                .iter()
                .zip(&values)
                .map(|((_, text), value)| format!("({text} {})", notation.value(value)))
                .collect();
            format!("({})", pairs.join(" "))
        })
    }

    pub(super) fn get_objectives(&self, at: Sexpr) -> Result<Reply> {
        let (optima, notation) = (self.model(at)?.1.to_vec(), self.notation());
        let (goals, names) = goals(&self.stack.objectives);
        self.reply_with(at, move |_, _| {
            let line = |((goal, text), optimum): ((&Goal, &String), &Optimum)| {
                let value = match (optimum, matches!(goal, Goal::Extreme(objective) if objective.is_maximized)) {
                    (Optimum::Attained(value), _) => notation.number(value),
                    (Optimum::Approached(value), true) => format!("(+ {} (* (- 1.0) epsilon))", notation.number(value)),
                    (Optimum::Approached(value), false) => format!("(+ {} epsilon)", notation.number(value)),
                    (Optimum::Unbounded, true) => "oo".into(),
                    (Optimum::Unbounded, false) => "(* (- 1) oo)".into(),
                };
                format!(" ({text} {value})\n")
            };
            format!("(objectives\n{})", goals.iter().zip(&names).zip(&optima).map(line).collect::<String>())
        })
    }
}
