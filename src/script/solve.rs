//! The commands that run the solver: checks and eliminations.

use super::cores::{Dialect, Member, Refutation};
use super::goals::{Round, goals};
use super::stack::Asserted;
use super::{Reply, Session};
use crate::budget::{self, Limits, Stop};
use crate::formula::Model;
use crate::formula::term::{Sort, Terms};
use crate::strategy::{self, Optimum, Settings};
use crate::syntax::print::{Format, Printer};
use crate::syntax::tree::Sexpr;
use crate::syntax::{Elaborator, Result};
use std::sync::Arc;
use std::sync::atomic::Ordering;

const REJECTED: Stop = Stop::Incomplete("an assertion was rejected");

pub enum Outcome {
    Sat(Arc<Model>, Vec<Optimum>),
    Unsat(Refutation),
    /// Earlier checks have handed out all optimal models. As in Z3, the reply is `unsat`.
    Exhausted,
    Unknown(Stop),
}

impl Session {
    /// Runs algebra under the limits, off this thread if any is set.
    pub(super) fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Terms, &Settings) -> T + Send + 'static,
    ) -> std::result::Result<T, Stop> {
        self.compute_over(self.environment.terms().clone(), work)
    }

    /// The same for terms that the session may no longer have.
    pub(super) fn compute_over<T: Send + 'static>(
        &self,
        terms: Arc<Terms>,
        work: impl FnOnce(&Terms, &Settings) -> T + Send + 'static,
    ) -> std::result::Result<T, Stop> {
        let (limits, settings) = (Limits { depth: terms.depth(), ..self.limits() }, self.settings());
        let interrupt = &self.configuration.interrupt;
        interrupt.is_idle.store(false, Ordering::Relaxed);
        let result = budget::supervised(limits, move || work(&terms, &settings));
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
        let assumed: Vec<Asserted> = written.iter().map(|&at| self.elaborate_formula(at)).collect::<Result<_>>()?;
        let is_repeated = assumed.iter().map(|own| own.term).eq(self.assumptions.iter().map(|own| own.term));
        if !is_repeated || !matches!(self.outcome, Some(Outcome::Sat(..) | Outcome::Unknown(_))) {
            self.round = Round::NotBegun;
        }
        self.assumptions = assumed;
        let member = |(assumed, at): (&Asserted, &Sexpr)| Member { term: assumed.term, text: at.text().into() };
        let assumptions: Vec<Member> = self.assumptions.iter().zip(written).map(member).collect();
        let mut assertions = self.stack.terms();
        assertions.extend(assumptions.iter().map(|assumption| assumption.term));
        let (goals, priority, mut round) = (goals(&self.stack.objectives).0, self.options.priority, self.round.clone());
        let last_model = self.last_model.clone().filter(|_| goals.is_empty());
        let found = self.compute(move |terms, settings| {
            match last_model.filter(|model| strategy::still_holds(terms, &assertions, model)) {
                Some(model) => (Some((Model::clone(&model), Vec::new())), 0, round),
                None => (round.next(terms, &assertions, &goals, priority, settings), budget::spent(), round),
            }
        });
        let continues_round = self.round.has_begun();
        let found = found.map(|(optimal, ticks, round)| {
            log::info!(target: strategy::STATS, "ticks: {ticks}");
            self.round = round;
            (optimal, ticks)
        });
        self.outcome = Some(match found {
            Ok((Some(_), _)) if self.stack.is_incomplete() => Outcome::Unknown(REJECTED),
            Ok((Some((model, optima)), _)) => Outcome::Sat(Arc::new(model), optima),
            Ok((None, _)) if continues_round && self.stack.is_incomplete() => Outcome::Unknown(REJECTED),
            Ok((None, _)) if continues_round => Outcome::Exhausted,
            Ok((None, ticks)) => Outcome::Unsat(Refutation::new(assumptions, dialect, ticks)),
            Err(reason) => Outcome::Unknown(reason),
        });
        if let Some(Err(reason)) = self.transcript.as_ref().map(|transcript| self.audit(transcript.ending_in(written)))
        {
            self.outcome = Some(Outcome::Unknown(reason));
        }
        if self.configuration.keeps_last_claim {
            self.last_claim = self.claim();
        }
        Ok(Reply::Text(self.announce().into()))
    }

    fn announce(&mut self) -> &'static str {
        match self.outcome.as_ref().expect("a check has an outcome") {
            Outcome::Sat(model, _) => {
                self.last_model = Some(model.clone());
                "sat"
            }
            Outcome::Unsat(_) | Outcome::Exhausted => "unsat",
            Outcome::Unknown(reason) => {
                log::info!(target: strategy::STATS, "unknown: {reason}");
                "unknown"
            }
        }
    }

    pub(super) fn printer(&self) -> Printer {
        Printer::new(Format::Smtlib, &self.environment)
    }

    pub(super) fn get_qe(&mut self, at: Sexpr) -> Result<Reply> {
        let goal = Elaborator::new(&mut self.environment).sorted(at, Sort::Bool)?;
        let (mut assumptions, printer) = (self.stack.terms(), self.printer());
        // They only help to shorten the answer.
        assumptions.retain(|&assumption| !self.environment.terms().have_data(&[assumption]));
        self.reply_with(at, move |terms, settings| {
            printer.formula(&strategy::eliminate(terms, &[goal], &assumptions, settings))
        })
    }
}
