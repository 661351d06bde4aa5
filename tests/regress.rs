//! One small script for each fault that was found, in `tests/regress`.
//!
//! `NAME.smt2` opens with a comment that says what must hold, and `NAME.out` is exactly what it prints on stdout.
//! A line `; arguments: cad --list` gives arguments that go before the file's name.

mod support;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// Runs one script, and says how it differs from what is expected.
fn compare(folder: &Path, name: &str) -> Result<(), String> {
    let read = |file: &str| {
        let bytes = fs::read(folder.join(file)).map_err(|error| format!("cannot read {file}: {error}"))?;
        Ok::<_, String>(String::from_utf8_lossy(&bytes).into_owned())
    };
    let file = format!("{name}.smt2");
    let (script, expected) = (read(&file)?, read(&format!("{name}.out"))?);
    if !script.starts_with(';') {
        return Err("its first line must be a comment that says what must hold".into());
    }
    let arguments = script.lines().find_map(|line| line.strip_prefix("; arguments:")).unwrap_or_default();
    // One thread makes the output repeatable, and the working folder keeps paths out of the errors.
    let output = Command::new(support::BINARY)
        .args(arguments.split_whitespace())
        .args([&file, "--threads", "1"])
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    // A panic that a race outlives still shows on stderr.
    let has_crashed = !matches!(output.status.code(), Some(0..=2)) || stderr.contains("panicked at");
    if has_crashed || stdout != expected {
        return Err(format!("{}\n-- expected\n{expected}-- stdout\n{stdout}-- stderr\n{stderr}", output.status));
    }
    Ok(())
}

/// The failures by name. Every file counts, so that a misnamed or lone one is not passed over.
fn failures(folder: &Path) -> Vec<(String, String)> {
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let stem = |file: String| file.strip_suffix(".smt2").or(file.strip_suffix(".out")).unwrap_or(&file).to_owned();
    let names: BTreeSet<String> = files.map(stem).collect();
    assert!(!names.is_empty(), "{} holds no scripts", folder.display());
    names.into_iter().filter_map(|name| compare(folder, &name).err().map(|cause| (name, cause))).collect()
}

#[test]
fn every_script_prints_its_expected_replies() {
    let failures = failures(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/regress"));
    let report: Vec<String> = failures.iter().map(|(name, cause)| format!("== {name}: {cause}")).collect();
    assert!(failures.is_empty(), "{} scripts failed\n{}", failures.len(), report.join("\n"));
}

#[test]
fn the_runner_reports_each_file_that_differs_or_stands_alone() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("agrees.smt2", "; sat\n(check-sat)"),
        ("agrees.out", "sat\n"),
        ("arguments.smt2", "; false\n; arguments: qe --format latex\n(assert false)"),
        ("arguments.out", "\\bot\n"),
        ("differs.smt2", "; sat\n(check-sat)"),
        ("differs.out", "unsat\n"),
        ("lone-replies.out", "sat\n"),
        ("lone-script.smt2", "; nothing"),
        ("misnamed.smt", "; nothing"),
        ("unexplained.smt2", "(check-sat)"),
        ("unexplained.out", "sat\n"),
    ];
    for (file, text) in files {
        fs::write(folder.path().join(file), text).unwrap();
    }
    let names: Vec<String> = failures(folder.path()).into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["differs", "lone-replies", "lone-script", "misnamed.smt", "unexplained"]);
}
