//! The commands that reply with terms: `simplify`, `apply` and `get-interpolant`.

use super::{Reply, Session};
use crate::budget::{self, Stop};
use crate::formula::term::{Operator, Sort, Term, Terms};
use crate::strategy;
use crate::syntax::print::symbol;
use crate::syntax::tree::Sexpr;
use crate::syntax::write::Names;
use crate::syntax::{Elaborator, Result};

/// What a tactic does to the assertions; each does more than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tactic {
    Rewrite,
    AskSolver,
    Eliminate,
}

impl Tactic {
    /// `None` if it names a tactic that promises more than an equivalent goal, such as clauses or a case split.
    fn read(whole: Sexpr) -> Option<Tactic> {
        let (mut pending, mut steps) = (vec![whole], Vec::new());
        while let Some(next) = pending.pop() {
            let Ok(items) = next.items() else {
                steps.push(next.as_symbol().and_then(Tactic::named));
                continue;
            };
            match (items.first().and_then(|head| head.as_symbol()), items.get(1..)) {
                (Some("using-params" | "with" | "!" | "try-for" | "repeat"), Some(&[inner, ..])) => pending.push(inner),
                (Some("then" | "and-then" | "par-then" | "or-else" | "par-or"), Some(inner)) => pending.extend(inner),
                _ => {
                    steps.push(None);
                    pending.extend(items);
                }
            }
        }
        // Tactics around an elimination only prepare or tidy it.
        let strongest = steps.iter().copied().max()?;
        strongest.filter(|&tactic| tactic == Tactic::Eliminate || !steps.contains(&None))
    }

    fn named(name: &str) -> Option<Tactic> {
        match name {
            "qe" | "qe2" | "qe_rec" | "qe-light" => Some(Tactic::Eliminate),
            "ctx-solver-simplify" | "unit-subsume-simplify" | "solver-subsumption" => Some(Tactic::AskSolver),
            "simplify" | "ctx-simplify" | "dom-simplify" | "propagate-values" | "propagate-ineqs" | "solve-eqs"
            | "factor" | "skip" => Some(Tactic::Rewrite),
            _ => None,
        }
    }
}

fn written(names: &Names, terms: &Terms, term: Term) -> String {
    let nameless = Stop::Incomplete("the answer has a part that the script has no name for");
    names.write(terms, term).unwrap_or_else(|| budget::stop(nameless))
}

impl Session {
    pub(super) fn names(&self) -> Names {
        Names::new(&self.environment, self.notation())
    }

    fn complete_assertions(&self, at: Sexpr) -> Result<Vec<Term>> {
        if self.stack.is_incomplete() { Err(at.error("an assertion was rejected")) } else { Ok(self.stack.terms()) }
    }

    pub(super) fn simplify(&mut self, at: Sexpr) -> Result<Reply> {
        let term = Elaborator::new(&mut self.environment).term(at)?;
        let (names, original) = (self.names(), at.text().to_owned());
        self.reply_with(at, move |terms, _| {
            let mut terms = terms.clone();
            let simpler = strategy::simplify(&mut terms, term);
            names.write(&terms, simpler).unwrap_or(original)
        })
    }

    pub(super) fn apply(&mut self, at: Sexpr) -> Result<Reply> {
        let Some(tactic) = Tactic::read(at) else { return Ok(Reply::Unsupported) };
        let (mut assertions, names, printer) = (self.complete_assertions(at)?, self.names(), self.printer());
        // Their terms no longer have the script's sorts, so the assertions with data stay as they were written.
        let mut untouched = Vec::new();
        if tactic != Tactic::Eliminate {
            let (with_data, plain): (Vec<_>, Vec<_>) =
                self.stack.assertions.iter().partition(|own| own.asserted.has_data);
            untouched = with_data.into_iter().map(|own| own.text.clone()).collect();
            assertions = plain.into_iter().map(|own| own.asserted.term).collect();
        }
        self.reply_with(at, move |terms, settings| {
            let conjuncts: Vec<String> = if tactic == Tactic::Eliminate {
                let answer = strategy::eliminate(terms, &assertions, &[], settings);
                answer.conjuncts().iter().map(|conjunct| printer.formula(conjunct)).collect()
            } else {
                let mut terms = terms.clone();
                let whole = terms.apply(Operator::And, &assertions);
                let simpler = match tactic {
                    Tactic::AskSolver => strategy::simplify_by_solver(&mut terms, whole, settings),
                    _ => strategy::simplify(&mut terms, whole),
                };
                terms.conjuncts(&[simpler]).into_iter().map(|conjunct| written(&names, &terms, conjunct)).collect()
            };
            let lines: String = conjuncts.iter().chain(&untouched).map(|conjunct| format!("  {conjunct}\n")).collect();
            format!("(goals\n(goal\n{lines}  :precision precise :depth 1)\n)")
        })
    }

    pub(super) fn get_interpolant(&mut self, name: Sexpr, at: Sexpr) -> Result<Reply> {
        let name = symbol(name.symbol()?);
        let conclusion = Elaborator::new(&mut self.environment).sorted(at, Sort::Bool)?;
        let (premises, names) = (self.complete_assertions(at)?, Names::new(&self.environment, self.exact_notation()));
        self.reply_with(at, move |terms, settings| {
            match strategy::interpolate(terms, &premises, conclusion, settings) {
                Some((terms, between)) => format!("(define-fun {name} () Bool {})", written(&names, &terms, between)),
                None => "fail".into(),
            }
        })
    }
}
