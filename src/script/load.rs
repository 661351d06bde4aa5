//! Reading a script for what it asserts, without answering its questions.

use super::{Configuration, Mode, Session, locate};
use crate::formula::term::Term;
use crate::syntax::{Environment, Source, parse_command};

/// What a script's one check asks.
pub struct Problem {
    pub environment: Environment,
    pub assertions: Vec<Term>,
    /// Commands that bring a solver to the same assertions, and print nothing.
    pub commands: String,
}

/// Gives each command to `rewrite`, and runs those that it returns.
fn read(
    mut source: Source,
    name: &str,
    mut rewrite: impl FnMut(&str) -> Result<Option<String>, &'static str>,
) -> Result<(Environment, Vec<Term>), String> {
    let mut session = Session::new(Configuration::default());
    while !session.has_exited
        && let Some((text, start)) = source.next_command().map_err(|error| format!("{name}: {error}"))?
    {
        if let Some(text) = rewrite(&text).map_err(|cause| format!("{name}: {cause}"))? {
            session.command(&text, Mode::Load).map_err(|error| locate(&error, name, start, &text))?;
        }
    }
    Ok((session.environment, session.stack.terms()))
}

/// The assertions at the end of a script, or its first error.
pub fn load(source: Source, name: &str) -> Result<(Environment, Vec<Term>), String> {
    read(source, name, |text| Ok(Some(text.into())))
}

/// The assertions and assumptions of a script's check, or those at its end if it has none.
pub fn load_problem(source: Source, name: &str) -> Result<Problem, String> {
    let (mut commands, mut is_checked) = (String::new(), false);
    let (environment, assertions) = read(source, name, |text| {
        let tree = parse_command(text).ok();
        let items = tree.as_ref().and_then(|tree| tree.root().items().ok()).unwrap_or_default();
        let word = |index: usize| items.get(index).map_or("", |item| item.as_symbol().unwrap_or(item.text()));
        let was_checked = is_checked;
        is_checked |= word(0).starts_with("check-sat");
        let assumed = |assumptions: &str| format!("(assert (and true {assumptions}))");
        let kept = match word(0) {
            "exit" => return Ok(Some(text.into())),
            head if was_checked && head.starts_with("check-sat") => return Err("it has more than one check"),
            _ if was_checked => return Ok(None),
            "minimize" | "maximize" => return Err("an optimum cannot be found in parts"),
            "check-sat-assuming" if items.len() == 2 && word(1).starts_with('(') => {
                assumed(&word(1)[1..word(1).len() - 1])
            }
            "check-sat" if items.len() > 1 => {
                assumed(&items[1..].iter().map(|item| item.text()).collect::<Vec<_>>().join(" "))
            }
            "set-option" if word(1).starts_with(":global-decl") => text.into(),
            // A part has neither the whole's status nor its output.
            "set-info" | "set-option" | "echo" | "apply" | "check-sat" | "check-sat-using" => return Ok(None),
            head if head.starts_with("get-") => return Ok(None),
            "check-sat-assuming" => return Err("check-sat-assuming takes one list of terms"),
            _ => text.into(),
        };
        commands.push_str(&kept);
        Ok(Some(kept))
    })?;
    Ok(Problem { environment, assertions, commands })
}
