//! Checks that a certificate proves its answer for an SMT-LIB problem. `docs/certificates.md` specifies the format.
//!
//! To read it, start with `problem`, which turns the script into statements about polynomials (`graph`). Then
//! `refutation` replays the steps of an `unsat` with the `rules`, and `model` evaluates a `sat`. Both inputs are
//! untrusted, and nothing here searches: every choice is in the certificate.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

macro_rules! refuse {
    ($($cause:tt)*) => { return Err($crate::Refusal(format!($($cause)*))) };
}

macro_rules! ensure {
    ($condition:expr, $($cause:tt)*) => { if $condition {} else { refuse!($($cause)*) } };
}

mod algebra;
mod graph;
mod model;
mod names;
mod problem;
mod program;
mod refutation;
mod rules;
mod sexpr;

/// The entry point of the `cadsolve-check` program; not part of the API.
#[doc(hidden)]
pub use program::run as run_program;

use problem::Problem;
use sexpr::{DEEPEST_NESTING, Reader, Sexpr};
use std::fmt;

const FORMAT: &str = "cadsolve-certificate";
const VERSION: &str = "1";
/// In characters. Only a quoted name of absurd length makes a cause longer.
const LONGEST_CAUSE: usize = 500;

/// Several times what one level of nesting takes. It is address space, touched only as needed.
const STACK_PER_LEVEL: usize = 4 << 10;
/// For the recursion that does not follow the nesting, such as through a tower of roots.
const BASE_STACK: usize = 16 << 20;

/// What a valid certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The assertions have a model.
    Sat,
    /// They have none.
    Unsat,
}

/// Which of a script's checks the certificate is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// The last one.
    Last,
    /// The one with this number, counted from one.
    Numbered(usize),
}

/// Why a certificate is not accepted. It says nothing about the problem's answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

type Result<T> = std::result::Result<T, Refusal>;

/// The answer that `certificate` proves for a check of the script `problem`. There is no limit on the time it takes.
pub fn check(problem: &str, certificate: &str, which: Check) -> std::result::Result<Answer, Refusal> {
    // Terms are read recursively, and each level of recursion has a parenthesis of its own.
    let levels = problem.bytes().chain(certificate.bytes()).filter(|&byte| byte == b'(').count();
    let thread = std::thread::Builder::new().stack_size(BASE_STACK + STACK_PER_LEVEL * levels.min(DEEPEST_NESTING));
    std::thread::scope(|scope| {
        let running = thread.spawn_scoped(scope, || check_here(problem, certificate, which));
        running.map_err(|_| "there is no memory for the stack")?.join().map_err(|_| "an internal error")?
    })
}

fn check_here(problem: &str, certificate: &str, which: Check) -> Result<Answer> {
    let mut steps = Reader::new(certificate);
    let answer = read_header(&mut steps).map_err(|cause| cause.at("certificate", steps.line()))?;
    let problem = Problem::read(problem, which, answer)?;
    let outcome = match answer {
        Answer::Sat => model::check(problem, &mut steps),
        Answer::Unsat => refutation::check(problem, &mut steps),
    };
    outcome.and_then(|()| steps.finish()).map_err(|cause| cause.at("certificate", steps.line()))?;
    Ok(answer)
}

fn read_header(steps: &mut Reader) -> Result<Answer> {
    ensure!(steps.enter() && steps.next_item()? == Some(Sexpr::Word(FORMAT)), "it does not start with ({FORMAT}");
    ensure!(
        steps.next_item()? == Some(Sexpr::Word(VERSION)),
        "this checker reads only version {VERSION} of the format"
    );
    match steps.next_item()? {
        Some(Sexpr::Word("sat")) => Ok(Answer::Sat),
        Some(Sexpr::Word("unsat")) => Ok(Answer::Unsat),
        _ => refuse!("the answer must be sat or unsat"),
    }
}

impl Refusal {
    /// Causes quote the input, which must not be able to forge a line such as `valid unsat`.
    fn at(self, input: &str, line: usize) -> Refusal {
        let visible = |c: char| if c.is_control() || c.is_whitespace() { ' ' } else { c };
        let cause: String = self.0.chars().take(LONGEST_CAUSE).map(visible).collect();
        Refusal(format!("{input}, line {line}: {cause}"))
    }
}

impl From<&str> for Refusal {
    fn from(cause: &str) -> Refusal {
        Refusal(cause.into())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == Answer::Sat { "sat" } else { "unsat" })
    }
}
