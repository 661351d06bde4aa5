//! The `qe` subcommand.

use super::arguments::{Common, Qe};
use super::{Failure, input};
use crate::syntax::print::Printer;
use crate::{budget, strategy};
use std::io::{self, Write};

pub fn run(qe: &Qe, common: &Common) -> Result<(), Failure> {
    let (environment, goals) = input::load(&qe.input, common, false)?;
    let configuration = common.configuration();
    let (terms, settings) = (environment.terms().clone(), configuration.settings(&environment));
    let printer = Printer::new(qe.format(), &environment);
    let answer = budget::supervised(configuration.limits(&environment), move || {
        printer.formula(&strategy::eliminate(&terms, &goals, &[], &settings))
    })?;
    Ok(writeln!(io::stdout(), "{answer}")?)
}
