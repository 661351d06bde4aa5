//! Opening files, and loading the terms that the subcommands work on.

use super::arguments::{Common, Input};
use super::{Failure, order, warn};
use crate::formula::term::Term;
use crate::script;
use crate::syntax::{self, Environment, Meaning, Position, Source, infix};
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

/// The source, and its name for messages.
pub fn open(path: Option<&Path>) -> Result<(Source, String), Failure> {
    let path = path.filter(|&path| path != Path::new("-"));
    let name = path.map_or("stdin".into(), |path| path.display().to_string());
    let reader = || -> io::Result<Box<dyn BufRead>> {
        Ok(if let Some(path) = path {
            Box::new(BufReader::new(File::open(path)?))
        } else {
            Box::new(io::stdin().lock())
        })
    };
    let source =
        reader().and_then(Source::new).map_err(|error| Failure::Input(format!("cannot read {name}: {error}")))?;
    Ok((source, name))
}

pub fn load(input: &Input, common: &Common, takes_polynomials: bool) -> Result<(Environment, Vec<Term>), Failure> {
    let (environment, terms) = match &input.expression {
        Some(text) => load_expression(text, takes_polynomials)?,
        None => open(input.file.as_deref())
            .and_then(|(source, name)| script::load(source, &name).map_err(Failure::Input))?,
    };
    match order::complaint(&common.configuration().order, &environment) {
        Some(complaint) => Err(Failure::Usage(complaint)),
        None => Ok((environment, terms)),
    }
}

fn load_expression(text: &str, takes_polynomials: bool) -> Result<(Environment, Vec<Term>), Failure> {
    let mut environment = Environment::default();
    let terms = reported("expression", text, infix::parse(text, &mut environment, takes_polynomials))?;
    Ok((environment, terms))
}

/// A new name in it is a variable only beside typed input. Beside a file it is a slip.
pub fn load_objective(text: &str, environment: &mut Environment, input: &Input) -> Result<Term, Failure> {
    let declared = environment.symbols().len();
    let terms = reported("objective", text, infix::parse_terms(text, environment))?;
    let mut constants =
        environment.symbols()[declared..].iter().filter(|new| matches!(new.meaning, Meaning::Constant(_)));
    if let Some(new) = constants.next().filter(|_| input.file.is_some()) {
        return Err(Failure::Input(format!("objective: the file does not declare '{}'", new.name)));
    }
    if let [term] = terms[..] { Ok(term) } else { Err(Failure::Input("objective: expected one term".into())) }
}

/// Prints the warnings, and gives an error its place.
fn reported(name: &str, text: &str, parsed: syntax::Result<infix::Parsed>) -> Result<Vec<Term>, Failure> {
    let located =
        |offset: usize, message: &str| format!("{name}:{}: {message}", Position::START.after(&text[..offset]));
    let parsed = parsed.map_err(|error| Failure::Input(located(error.offset, &error.message)))?;
    for warning in &parsed.warnings {
        warn(&located(warning.offset, &warning.message));
    }
    Ok(parsed.terms)
}
