//! Reading a script for what it asserts, without answering its questions.

use super::{Configuration, Mode, Session, assumptions, head_and_arguments, is_question, locate};
use crate::formula::term::Term;
use crate::syntax::tree::Sexpr;
use crate::syntax::{self, Environment, Source, parse_command};

/// What a script's one check asks.
pub struct Problem {
    pub environment: Environment,
    pub assertions: Vec<Term>,
    /// Commands that bring a solver to the same assertions, and print nothing; each ends its line.
    pub commands: String,
}

/// Gives each command to `run`, until the first error.
fn read(
    mut source: Source,
    name: &str,
    mut run: impl FnMut(&mut Session, Sexpr) -> syntax::Result<()>,
) -> Result<Session, String> {
    let mut session = Session::new(Configuration::default());
    while !session.has_exited
        && let Some((text, start)) = source.next_command().map_err(|error| format!("{name}: {error}"))?
    {
        parse_command(&text)
            .and_then(|tree| run(&mut session, tree.root()))
            .map_err(|error| locate(&error, name, start, &text))?;
    }
    Ok(session)
}

/// The session at the end of a script, or its first error.
pub(super) fn load_session(source: Source, name: &str) -> Result<Session, String> {
    read(source, name, |session, command| {
        let (head, arguments) = head_and_arguments(command)?;
        session.dispatch(head, &arguments, Mode::Load).map(drop)
    })
}

/// The assertions at the end of a script, or its first error.
pub fn load(source: Source, name: &str) -> Result<(Environment, Vec<Term>), String> {
    load_session(source, name).map(|session| (session.environment, session.stack.terms()))
}

/// The assertions and assumptions of a script's check, or those at its end if it has none.
pub fn load_problem(source: Source, name: &str) -> Result<Problem, String> {
    let (mut commands, mut is_checked) = (String::new(), false);
    let session = read(source, name, |session, command| {
        let (head, arguments) = head_and_arguments(command)?;
        match head.symbol()? {
            "exit" => session.has_exited = true,
            word if word.starts_with("check-sat") => {
                if std::mem::replace(&mut is_checked, true) {
                    return Err(head.error("a script with more than one check cannot be split"));
                }
                for assumption in assumptions(head, arguments)? {
                    session.assert(assumption)?;
                    commands += &format!("(assert {})\n", assumption.text());
                }
            }
            _ if is_checked => {}
            "minimize" | "maximize" | "assert-soft" => return Err(head.error("an optimum cannot be found in parts")),
            // A part has neither the whole's status nor its output.
            word if word == "set-info" || is_question(word) => {}
            "set-option" if !arguments.first().is_some_and(|option| option.text().starts_with(":global-decl")) => {}
            _ => {
                session.dispatch(head, &arguments, Mode::Load)?;
                commands += &format!("{}\n", command.text());
            }
        }
        Ok(())
    })?;
    Ok(Problem { environment: session.environment, assertions: session.stack.terms(), commands })
}
