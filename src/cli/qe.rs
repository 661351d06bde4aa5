//! The `qe` subcommand.

use super::arguments::{Common, Qe};
use super::input::{Expectation, Loaded};
use super::{Failure, input, warn};
use crate::syntax::print::Printer;
use crate::{budget, strategy};
use std::io::{self, Write};

pub fn run(qe: &Qe, common: &Common) -> Result<(), Failure> {
    let loaded = input::load(&qe.input, common, Expectation::Formula)?;
    let printer = Printer::new(qe.format.unwrap_or(loaded.format()), &loaded.environment);
    let (Loaded { environment, goals, is_typed }, configuration) = (loaded, common.configuration());
    let (terms, settings) = (environment.terms().clone(), configuration.settings(&environment));
    let (answer, where_defined) = budget::supervised(configuration.limits(&environment), move || {
        if !is_typed {
            return (printer.formula(&strategy::eliminate(&terms, &goals, &[], &settings)), None);
        }
        let found = strategy::eliminate_typed(&terms, &goals, &settings);
        (printer.formula(&found.answer), found.where_defined.map(|other| printer.formula(&other)))
    })?;
    if let Some(other) = where_defined {
        warn(&format!(
            "this holds whatever a division by zero gives; if such a relation is false, the answer is {other}"
        ));
    }
    Ok(writeln!(io::stdout(), "{answer}")?)
}
