//! The assertion stack.

use super::{Reply, Session};
use crate::formula::term::{Sort, Term};
use crate::strategy::Objective;
use crate::syntax::tree::{Kind, Sexpr};
use crate::syntax::{Checkpoint, Elaborator, Environment, Result};

pub struct Assertion {
    pub term: Term,
    /// As written, if the whole assertion is named.
    pub name: Option<String>,
    text: String,
}

/// The state before some pushes in a row.
struct Frame {
    pushes: u64,
    assertions: usize,
    objectives: usize,
    is_incomplete: bool,
    environment: Checkpoint,
}

#[derive(Default)]
pub struct Stack {
    pub assertions: Vec<Assertion>,
    /// Each with its text.
    pub objectives: Vec<(Objective, String)>,
    /// Whether an assertion was rejected.
    pub is_incomplete: bool,
    frames: Vec<Frame>,
}

impl Stack {
    pub fn terms(&self) -> Vec<Term> {
        self.assertions.iter().map(|assertion| assertion.term).collect()
    }

    pub fn depth(&self) -> u64 {
        self.frames.iter().fold(0, |depth, frame| depth.saturating_add(frame.pushes))
    }

    pub fn reject(&mut self) {
        self.is_incomplete = true;
    }

    pub(super) fn listing(&self) -> Reply {
        Reply::Text(format!(
            "({})",
            self.assertions.iter().map(|assertion| &assertion.text[..]).collect::<Vec<_>>().join("\n ")
        ))
    }
}

impl Session {
    pub(super) fn assert(&mut self, at: Sexpr) -> Result<()> {
        let term = Elaborator::new(&mut self.environment).sorted(at, Sort::Bool)?;
        let annotation = at.items().ok().filter(|items| items[0].as_symbol() == Some("!")).unwrap_or_default();
        let name = annotation
            .windows(2)
            .find(|pair| pair[0].kind() == Kind::Keyword(":named"))
            .map(|pair| pair[1].text().into());
        self.stack.assertions.push(Assertion { term, name, text: at.text().into() });
        self.outcome = None;
        Ok(())
    }

    pub(super) fn add_objective(&mut self, at: Sexpr, is_maximized: bool) -> Result<()> {
        let term = Elaborator::new(&mut self.environment).sorted(at, Sort::Real)?;
        self.stack.objectives.push((Objective { term, is_maximized }, at.text().into()));
        self.outcome = None;
        Ok(())
    }

    pub(super) fn push(&mut self, pushes: u64) {
        let Stack { assertions, objectives, is_incomplete, frames } = &mut self.stack;
        let environment = self.environment.checkpoint();
        frames.push(Frame {
            pushes,
            assertions: assertions.len(),
            objectives: objectives.len(),
            is_incomplete: *is_incomplete,
            environment,
        });
    }

    pub(super) fn pop(&mut self, mut pops: u64, at: Sexpr) -> Result<()> {
        let stack = &mut self.stack;
        if pops > stack.depth() {
            return Err(at.error(format!("cannot pop {pops} levels; there are {}", stack.depth())));
        }
        while let Some(frame) = stack.frames.last_mut().filter(|_| pops > 0) {
            let taken = pops.min(frame.pushes);
            (pops, frame.pushes) = (pops - taken, frame.pushes - taken);
            stack.assertions.truncate(frame.assertions);
            stack.objectives.truncate(frame.objectives);
            stack.is_incomplete = frame.is_incomplete;
            if !self.options.has_global_declarations {
                self.environment.restore(frame.environment);
            }
            stack.frames.pop_if(|frame| frame.pushes == 0);
            self.outcome = None;
        }
        Ok(())
    }

    pub(super) fn reset_assertions(&mut self) {
        (self.stack, self.outcome, self.last_model) = (Stack::default(), None, None);
        if !self.options.has_global_declarations {
            self.environment = Environment::default();
        }
    }

    pub(super) fn reset(&mut self) -> Reply {
        // A client that asked for acknowledgements waits for this one too.
        let reply = if self.options.prints_success { Reply::Text("success".into()) } else { Reply::Success };
        *self = Session {
            options: self.options.after_reset(&self.configuration),
            ..Session::new(self.configuration.clone())
        };
        reply
    }
}
