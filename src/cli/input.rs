//! Opening files, and loading the terms that `qe` and `cad` work on.

use super::Failure;
use super::arguments::{Common, Input};
use crate::formula::term::Term;
use crate::script;
use crate::syntax::{Environment, Position, Source, infix};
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
        Some(text) => {
            let mut environment = Environment::default();
            let located = |error: crate::syntax::Error| {
                Failure::Input(format!("expression:{}: {error}", Position::START.after(&text[..error.offset])))
            };
            let terms = infix::parse(text, &mut environment, takes_polynomials).map_err(located)?;
            (environment, terms)
        }
        None => open(input.file.as_deref())
            .and_then(|(source, name)| script::load(source, &name).map_err(Failure::Input))?,
    };
    match common.configuration().order.iter().find(|name| !environment.variables().iter().any(|own| *own.0 == ***name))
    {
        Some(unknown) => {
            Err(Failure::Usage(format!("--order: '{unknown}' is neither a heuristic nor a variable of the input")))
        }
        None => Ok((environment, terms)),
    }
}
