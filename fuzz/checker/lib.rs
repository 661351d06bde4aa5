//! What both targets share. Their seeds are the files of the checker's corpus, each of which starts with `; NAME`.

use cadsolve_check::{Answer, Check, check};

const CORPUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../checker/tests/corpus");

/// The corpus file that belongs with the input, so that a mutant is judged against what its seed was made for.
pub fn partner(input: &str, extension: &str) -> Option<String> {
    let name = input.lines().next()?.strip_prefix("; ").filter(|name| name.chars().all(char::is_alphabetic))?;
    std::fs::read_to_string(format!("{CORPUS}/{name}.{extension}")).ok()
}

/// `check` turns a panic into a refusal, which here is a crash again.
pub fn verdict(problem: &str, certificate: &str) -> Option<Answer> {
    let outcome = check(problem, certificate, Check::Last);
    outcome.inspect_err(|refusal| assert_ne!(refusal.to_string(), "an internal error")).ok()
}
