//! Version 1 certificates that the solver once made. Every later checker must accept them, so they are never made anew.
//! In `default.proof`, a `default` step was put in place of the solver's `entry`.
//!
//! `NAME.proof` is the certificate of `NAME.smt2`. Both start with the comment `; NAME`, by which the fuzzer pairs them.

use crate::support::{expect, verdict};
use std::fs;
use std::path::PathBuf;

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/corpus")
}

pub fn read(name: &str, extension: &str) -> String {
    fs::read_to_string(folder().join(name).with_extension(extension)).unwrap()
}

/// The problem and its certificate.
pub fn case(name: &str) -> (String, String) {
    (read(name, "smt2"), read(name, "proof"))
}

pub fn names(extension: &str) -> Vec<String> {
    let paths = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|own| own == extension));
    let mut names: Vec<String> = paths.map(|path| path.file_stem().unwrap().to_str().unwrap().into()).collect();
    names.sort();
    names
}

#[test]
fn each_certificate_is_accepted_and_together_they_use_every_step() {
    let mut all = String::new();
    for name in names("proof") {
        let (problem, certificate) = case(&name);
        expect(&problem, &certificate, if problem.contains(":status sat") { "valid sat" } else { "valid unsat" });
        all += &certificate;
    }
    let steps = "constant witness ite quotient apply algebraic poly atom root and product input gate definition \
                 propagation identity interval cell section sector number value entry default";
    for step in steps.split(' ') {
        assert!(all.contains(&format!("({step} ")), "no certificate has the step {step}");
    }
    assert!(all.lines().any(|line| line.starts_with("(cell") && line.contains(") p")), "no cell has an equation");
}

#[test]
fn no_refutation_fits_another_problem() {
    for name in names("twins") {
        for other in names("smt2").iter().filter(|&other| *other != name) {
            let found = verdict(&read(other, "smt2"), &read(&name, "proof"));
            assert!(found.contains("the problem d"), "{name} for {other}: {found}");
        }
    }
}
