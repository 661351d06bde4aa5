//! The commands that run the solver: checks and eliminations.

use super::cores::{Dialect, Member, Refutation};
use super::{Reply, Session};
use crate::budget::{self, Stop};
use crate::formula::Model;
use crate::formula::term::{Sort, Terms};
use crate::strategy::{self, Optimum, Settings};
use crate::syntax::print::{Format, Printer};
use crate::syntax::tree::Sexpr;
use crate::syntax::{Elaborator, Result};
use std::sync::Arc;
use std::sync::atomic::Ordering;

pub enum Outcome {
    Sat(Arc<Model>, Vec<Optimum>),
    Unsat(Refutation),
    Unknown(Stop),
}

impl Session {
    /// Runs algebra under the limits, off this thread if any is set.
    pub(super) fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Terms, &Settings) -> T + Send + 'static,
    ) -> std::result::Result<T, Stop> {
        let (terms, settings) = (self.environment.terms().clone(), self.settings());
        let interrupt = &self.configuration.interrupt;
        interrupt.is_idle.store(false, Ordering::Relaxed);
        let result = budget::supervised(self.limits(), move || work(&terms, &settings));
        interrupt.is_idle.store(true, Ordering::Relaxed);
        interrupt.is_requested.store(false, Ordering::Relaxed);
        result
    }

    /// The same for a command that has no `unknown` to reply with.
    pub(super) fn reply_with(
        &self,
        at: Sexpr,
        work: impl FnOnce(&Terms, &Settings) -> String + Send + 'static,
    ) -> Result<Reply> {
        self.compute(work).map(Reply::Text).map_err(|reason| at.error(format!("gave up: {reason}")))
    }

    pub(super) fn check(&mut self, written: &[Sexpr], dialect: Dialect) -> Result<Reply> {
        let assume = |at: &Sexpr| {
            let term = Elaborator::new(&mut self.environment).sorted(*at, Sort::Bool)?;
            Ok(Member { term, text: at.text().into() })
        };
        let assumptions: Vec<Member> = written.iter().map(assume).collect::<Result<_>>()?;
        let mut assertions = self.stack.terms();
        assertions.extend(assumptions.iter().map(|assumption| assumption.term));
        let objectives: Vec<_> = self.stack.objectives.iter().map(|objective| objective.0).collect();
        let last_model = self.last_model.clone().filter(|_| objectives.is_empty());
        let found = self.compute(move |terms, settings| {
            match last_model.filter(|model| strategy::still_holds(terms, &assertions, model)) {
                Some(model) => (Some((Model::clone(&model), Vec::new())), 0),
                None => (strategy::optimize(terms, &assertions, &objectives, settings), budget::spent()),
            }
        });
        found.iter().for_each(|(_, ticks)| log::info!(target: strategy::STATS, "ticks: {ticks}"));
        let (outcome, reply) = match found {
            Ok((Some(_), _)) if self.stack.is_incomplete() => {
                (Outcome::Unknown(Stop::Incomplete("an assertion was rejected")), "unknown")
            }
            Ok((Some((model, optima)), _)) => (Outcome::Sat(Arc::new(model), optima), "sat"),
            Ok((None, ticks)) => (Outcome::Unsat(Refutation::new(assumptions, dialect, ticks)), "unsat"),
            Err(reason) => (Outcome::Unknown(reason), "unknown"),
        };
        match &outcome {
            Outcome::Sat(model, _) => self.last_model = Some(model.clone()),
            Outcome::Unknown(reason) => log::info!(target: strategy::STATS, "unknown: {reason}"),
            Outcome::Unsat(_) => {}
        }
        self.outcome = Some(outcome);
        Ok(Reply::Text(reply.into()))
    }

    fn printer(&self) -> Printer {
        Printer::new(Format::Smtlib, &self.environment)
    }

    pub(super) fn get_qe(&mut self, at: Sexpr) -> Result<Reply> {
        let goal = Elaborator::new(&mut self.environment).sorted(at, Sort::Bool)?;
        let (assumptions, printer) = (self.stack.terms(), self.printer());
        self.reply_with(at, move |terms, settings| {
            printer.formula(&strategy::eliminate(terms, &[goal], &assumptions, settings))
        })
    }

    pub(super) fn apply(&mut self, tactic: Sexpr) -> Result<Reply> {
        let eliminates = |word: &str| matches!(word, "qe" | "qe2" | "qe_rec" | "qe-light");
        if !tactic.text().split(|c: char| c.is_whitespace() || "()".contains(c)).any(eliminates) {
            return Ok(Reply::Unsupported);
        }
        if self.stack.is_incomplete() {
            return Err(tactic.error("an assertion was rejected"));
        }
        let (goals, printer) = (self.stack.terms(), self.printer());
        self.reply_with(tactic, move |terms, settings| {
            let conjuncts = strategy::eliminate(terms, &goals, &[], settings).conjuncts();
            let lines: String = conjuncts.iter().map(|conjunct| format!("  {}\n", printer.formula(conjunct))).collect();
            format!("(goals\n(goal\n{lines}  :precision precise :depth 1)\n)")
        })
    }
}
