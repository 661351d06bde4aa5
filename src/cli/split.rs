//! The `split` subcommand.

use super::arguments::{Common, Split};
use super::{Failure, input, order};
use crate::script::{self, Problem};
use crate::syntax::print::{Format, Printer};
use crate::{budget, strategy};
use std::fs;
use std::io::{self, Write};

pub fn run(arguments: &Split, common: &Common) -> Result<(), Failure> {
    let (source, name) = input::open(Some(&arguments.file))?;
    let Problem { environment, mut assertions, commands } =
        script::load_problem(source, &name).map_err(Failure::Input)?;
    order::warn_once(&common.configuration().order, &environment);
    let folder = &arguments.out;
    let unwritable = |error: io::Error| Failure::Input(format!("cannot write to {}: {error}", folder.display()));
    fs::create_dir_all(folder).map_err(unwritable)?;
    // Parts of two problems in one folder would be taken for one problem.
    if fs::read_dir(folder)
        .map_err(unwritable)?
        .flatten()
        .any(|entry| entry.file_name().to_string_lossy().starts_with("part-"))
    {
        return Err(unwritable(io::Error::other("it holds parts already")));
    }
    // Any cubes cover a problem, so they may be chosen for the assertions that are about reals alone.
    assertions.retain(|&assertion| !environment.terms().have_data(&[assertion]));
    let (terms, count) = (environment.terms().clone(), arguments.parts as usize);
    let printer = Printer::new(Format::Smtlib, &environment);
    let cubes = budget::supervised(common.configuration().limits(&environment), move || {
        strategy::split(&terms, &assertions, count).iter().map(|cube| printer.formula(cube)).collect::<Vec<_>>()
    })?;
    let mut listing = String::new();
    for (number, cube) in (1..).zip(&cubes) {
        let path = folder.join(format!("part-{number:05}.smt2"));
        let head = format!("; part {number} of {}\n(set-option :produce-models true)", cubes.len());
        fs::write(&path, format!("{head}\n{commands}(assert {cube})\n(check-sat)\n")).map_err(unwritable)?;
        listing += &format!("{}\n", path.display());
    }
    Ok(io::stdout().write_all(listing.as_bytes())?)
}
