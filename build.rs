//! Generates the parsers from the grammars, and chooses how GMP is linked.

use std::process::Command;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // An installed FLINT brings its own GMP, and numbers must not pass between two copies of that.
    if !cfg!(any(feature = "system-flint", feature = "shared-gmp")) {
        link_statically(&["mpfr", "gmp"]);
    }
    lalrpop::Configuration::new().set_in_dir("grammar").emit_rerun_directives(true).process()
}

/// Loading these as shared libraries is a large part of a trivial problem's time.
fn link_statically(libraries: &[&str]) {
    let has_archive = |library: &&str| {
        let found = Command::new("cc").arg(format!("-print-file-name=lib{library}.a")).output();
        found.is_ok_and(|found| found.stdout.starts_with(b"/"))
    };
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") && libraries.iter().all(has_archive) {
        libraries.iter().for_each(|library| println!("cargo::rustc-link-lib=static:-bundle={library}"));
    }
}
