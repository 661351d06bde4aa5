//! The command line: arguments, subcommands, progress and pictures.

mod arguments;
mod cad;
mod input;
mod plot;
mod report;

use crate::budget;
use crate::script::{Interrupt, Session};
use crate::strategy::{self, STATS};
use crate::syntax::print::Printer;
use arguments::{Arguments, Command, Common, Qe};
use std::io::{self, Write};
use std::process::ExitCode;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Usage(String),
    #[error("gave up: {0}")]
    GaveUp(#[from] budget::Stop),
    #[error("{0}")]
    Output(#[from] io::Error),
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    let arguments = Arguments::from_environment();
    start_logging(&arguments.common);
    match dispatch(&arguments) {
        Ok(is_clean) => ExitCode::from(u8::from(!is_clean)),
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            _ = writeln!(io::stderr(), "cadsolve: {failure}");
            ExitCode::from(if matches!(failure, Failure::Usage(_)) { 2 } else { 1 })
        }
    }
}

fn start_logging(common: &Common) {
    if common.stats || common.verbose > 0 {
        let levels = [log::LevelFilter::Warn, log::LevelFilter::Debug, log::LevelFilter::Trace];
        let mut logger = env_logger::Builder::new();
        logger.filter_level(levels[usize::from(common.verbose).min(2)]).filter_module(STATS, log::LevelFilter::Debug);
        logger.format(|out, record| writeln!(out, "; {}", record.args())).init();
    }
}

/// False if a script had errors.
fn dispatch(arguments: &Arguments) -> Result<bool, Failure> {
    match &arguments.command {
        Some(Command::Qe(qe)) => eliminate(qe, &arguments.common).map(|()| true),
        Some(Command::Cad(request)) => cad::run(request, &arguments.common).map(|()| true),
        None => {
            let (source, name) = input::open(arguments.file.as_deref())?;
            let configuration = arguments.configuration();
            catch_interrupts(&configuration.interrupt)?;
            // Never freed, which spares the client the wait.
            let mut session = std::mem::ManuallyDrop::new(Session::new(configuration));
            Ok(session.run(source, &name)?)
        }
    }
}

/// Ctrl-C ends the running check. Between checks, or pressed twice, it ends the program.
fn catch_interrupts(interrupt: &Interrupt) -> io::Result<()> {
    use signal_hook::{consts::SIGINT, flag};
    interrupt.is_idle.store(true, std::sync::atomic::Ordering::Relaxed);
    flag::register_conditional_default(SIGINT, interrupt.is_idle.clone())?;
    flag::register_conditional_default(SIGINT, interrupt.is_requested.clone())?;
    flag::register(SIGINT, interrupt.is_requested.clone()).map(drop)
}

fn eliminate(qe: &Qe, common: &Common) -> Result<(), Failure> {
    let (environment, goals) = input::load(&qe.input, common, false)?;
    let configuration = common.configuration();
    let (terms, settings) = (environment.terms().clone(), configuration.settings(&environment));
    let printer = Printer { format: qe.format(), variables: environment.variables().to_vec() };
    let answer = budget::supervised(configuration.limits(&environment), move || {
        printer.formula(&strategy::eliminate(&terms, &goals, &[], &settings))
    })?;
    Ok(writeln!(io::stdout(), "{answer}")?)
}
