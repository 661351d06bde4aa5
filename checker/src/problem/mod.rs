//! The problem: the assertions that stand at one check of an SMT-LIB script.

mod operators;
mod roots;
mod scope;
mod terms;

use crate::algebra::Var;
use crate::graph::{Graph, Literal};
use crate::sexpr::{Reader, Sexpr};
use crate::{Answer, Check, Refusal, Result};
use scope::{Meaning, Serial, Sort, TOP};
use std::collections::HashMap;
use terms::Translator;

pub struct Assertion {
    pub literal: Literal,
    /// A variable for each quantified one, in the order in which they are written.
    pub witnesses: Vec<Var>,
}

pub struct Problem {
    pub graph: Graph,
    /// The declared constants and functions.
    pub symbols: HashMap<String, Declared>,
    /// The assumptions come last.
    pub assertions: Vec<Assertion>,
    /// Why an assertion or axiom was left out, if one was. A refutation can do without it, but a model cannot.
    pub gap: Option<Refusal>,
}

#[derive(Clone, Copy)]
pub enum Declared {
    Constant(Var),
    Function(usize),
}

/// The state before some pushes in a row.
struct Frame {
    pushes: u64,
    assertions: usize,
    scope: Serial,
}

struct Script<'a> {
    translator: Translator<'a>,
    /// With the offset of each one that could not be read.
    assertions: Vec<std::result::Result<Assertion, (Refusal, usize)>>,
    frames: Vec<Frame>,
    has_global_declarations: bool,
}

fn is_check(command: &Sexpr) -> bool {
    matches!(command.call(), Ok(("check-sat" | "check-sat-assuming" | "check-sat-using", _)))
}

impl Problem {
    pub fn read(text: &str, which: Check, claimed: Answer) -> Result<Problem> {
        let mut reader = Reader::new(text);
        let commands = commands_up_to(&mut reader, which).map_err(|cause| cause.at("problem", reader.line()))?;
        let located = |cause: Refusal, offset: usize| cause.at("problem", reader.line_at(offset));
        let translator = Translator::new(claimed);
        let mut script =
            Script { translator, assertions: Vec::new(), frames: Vec::new(), has_global_declarations: false };
        for (position, (command, offset)) in commands.iter().enumerate() {
            let is_last = position + 1 == commands.len();
            let outcome = if is_last { script.assume(command, *offset) } else { script.run(command, *offset) };
            outcome.map_err(|cause| located(cause, *offset))?;
        }
        let gap = script.assertions.iter().find_map(|assertion| assertion.as_ref().err());
        let axiom = script.translator.scope.has_recursion().then(|| "recursive definitions are not supported".into());
        Ok(Problem {
            gap: gap.map(|(cause, offset)| located(cause.clone(), *offset)).or(axiom),
            assertions: script.assertions.into_iter().flatten().collect(),
            symbols: script.translator.scope.declared(),
            graph: script.translator.graph,
        })
    }
}

/// The commands with their offsets; the last is the check.
fn commands_up_to<'a>(reader: &mut Reader<'a>, which: Check) -> Result<Vec<(Sexpr<'a>, usize)>> {
    let (mut commands, mut checks, mut length) = (Vec::new(), 0, 0);
    while which != Check::Numbered(checks)
        && let Some(command) = reader.next_item()?.filter(|command| !matches!(command.call(), Ok(("exit", []))))
    {
        if is_check(&command) {
            (checks, length) = (checks + 1, commands.len() + 1);
        }
        commands.push((command, reader.offset()));
    }
    ensure!(checks > 0 && [Check::Last, Check::Numbered(checks)].contains(&which), "the script has no such check");
    commands.truncate(length);
    Ok(commands)
}

impl<'a> Script<'a> {
    fn run(&mut self, command: &'a Sexpr<'a>, offset: usize) -> Result<()> {
        let scope = &mut self.translator.scope;
        let (name, arguments) = command.call()?;
        if name != "assert" {
            scope.hide_labels(command);
        }
        match (name, arguments) {
            ("assert", [term]) => self.assert(term, offset),
            ("declare-const", [name, sort]) => self.declare(name, &[], sort)?,
            ("declare-fun", [name, parameters, sort]) => self.declare(name, parameters.items()?, sort)?,
            ("define-const", [name, sort, body]) => scope.define(name, &[], sort, body)?,
            ("define-fun", [name, parameters, sort, body]) => {
                scope.define(name, &parameters.bindings()?, sort, body)?
            }
            ("define-fun-rec", [name, _, _, _]) => scope.declare(name.symbol()?, Meaning::Recursive)?,
            ("define-funs-rec", [signatures, _]) => {
                signatures.items()?.iter().try_for_each(|item| scope.declare(item.call()?.0, Meaning::Recursive))?
            }
            ("define-sort", [name, parameters, body]) => scope.define_sort(name, parameters.items()?, body)?,
            ("declare-sort", [name] | [name, _]) | ("declare-sort-parameter", [name]) => scope.declare_sort(name)?,
            ("declare-datatype" | "declare-datatypes", [sorts, constructors]) => {
                sorts.items().unwrap_or(&arguments[..1]).iter().try_for_each(|sort| scope.declare_sort(sort))?;
                scope.hide_names(constructors);
            }
            ("push", [] | [_]) => self.push(arguments.first().map_or(Ok(1), Sexpr::count)?),
            ("pop", [] | [_]) => self.pop(arguments.first().map_or(Ok(1), Sexpr::count)?)?,
            ("reset-assertions" | "reset", []) => {
                self.has_global_declarations &= name != "reset";
                self.restore(0, 0, 0);
            }
            ("set-option", [Sexpr::Word(":global-declarations" | ":global-decls"), value]) => {
                self.has_global_declarations = value.symbol()?.parse().map_err(|_| "expected true or false")?;
            }
            ("set-logic" | "set-info" | "set-option" | "echo" | "apply" | "eval" | "simplify", _) => {}
            ("minimize" | "maximize" | "assert-soft", _) => {}
            _ => ensure!(name.starts_with("get-") || is_check(command), "the command {name} is not understood"),
        }
        Ok(())
    }

    fn assume(&mut self, check: &'a Sexpr<'a>, offset: usize) -> Result<()> {
        let assumptions = match check.call()? {
            ("check-sat", terms) => terms,
            ("check-sat-assuming", [terms]) => terms.items()?,
            ("check-sat-using", _) => &[],
            _ => refuse!("the check is not understood"),
        };
        assumptions.iter().for_each(|term| self.assert(term, offset));
        Ok(())
    }

    fn assert(&mut self, term: &'a Sexpr<'a>, offset: usize) {
        let mark = self.translator.scope.mark();
        let assertion = self.translator.assertion(term);
        if assertion.is_err() {
            self.translator.scope.restore(mark);
            self.translator.scope.hide_labels(term);
        }
        self.assertions.push(assertion.map_err(|cause| (cause, offset)));
    }

    fn declare(&mut self, name: &Sexpr<'a>, parameters: &[Sexpr], sort: &Sexpr) -> Result<()> {
        let Translator { scope, graph, .. } = &mut self.translator;
        let parameters: Result<Vec<Sort>> = parameters.iter().map(|sort| scope.sort(sort, TOP)).collect();
        let meaning = match (parameters, scope.sort(sort, TOP)) {
            (Ok(parameters), Ok(sort)) if parameters.is_empty() => Meaning::Constant(graph.free_variable(), sort),
            (Ok(parameters), Ok(sort)) => Meaning::Function(parameters, sort),
            _ => Meaning::Unusable,
        };
        scope.declare(name.symbol()?, meaning)
    }

    fn push(&mut self, count: u64) {
        let (assertions, scope) = (self.assertions.len(), self.translator.scope.mark());
        self.frames.extend((count > 0).then_some(Frame { pushes: count, assertions, scope }));
    }

    fn pop(&mut self, mut count: u64) -> Result<()> {
        while count > 0 {
            let frame = self.frames.last_mut().ok_or("more levels are popped than were pushed")?;
            let taken = count.min(frame.pushes);
            (count, frame.pushes) = (count - taken, frame.pushes - taken);
            let (assertions, scope, is_used_up) = (frame.assertions, frame.scope, frame.pushes == 0);
            self.restore(assertions, scope, self.frames.len() - usize::from(is_used_up));
        }
        Ok(())
    }

    fn restore(&mut self, assertions: usize, scope: Serial, frames: usize) {
        self.assertions.truncate(assertions);
        self.frames.truncate(frames);
        if !self.has_global_declarations {
            self.translator.scope.restore(scope);
        }
    }
}
