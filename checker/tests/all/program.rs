//! The `cadsolve-check` program: its replies, exit codes and options.

use std::path::PathBuf;
use std::process::Command;

const ZEROS: &str = "(cadsolve-certificate 1 sat)";

fn file(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("checker-{name}"));
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().into()
}

/// The exit code, standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_cadsolve-check")).args(arguments).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

#[track_caller]
fn replies(arguments: &[&str], code: i32, reply: &str) {
    assert_eq!(run(arguments), (code, format!("{reply}\n"), String::new()));
}

#[test]
fn the_exit_code_is_the_verdict_on_the_chosen_check() {
    let (problem, model) = (file("two", "(check-sat)\n(assert false)(check-sat)"), file("two-model", ZEROS));
    let refutation =
        "(cadsolve-certificate 1 unsat (and s1) (input c1 (-s1)) (gate c2 (s1) s1) (propagation c3 () c1 c2))";
    let refutation = file("two-refutation", refutation);
    replies(&[&problem, &refutation], 0, "valid unsat");
    replies(&["--check", "1", &problem, &model], 0, "valid sat");
    replies(&[&problem, &refutation, "--check=2", "--timeout=1e6"], 0, "valid unsat");
    replies(&[&problem, &model], 1, "refused: certificate, line 1: assertion 1 is false in the model");
    let unasserted = "refused: certificate, line 1: input: the problem does not assert this";
    replies(&["--check", "1", &problem, &refutation], 1, unasserted);
    replies(&["--check", "3", &problem, &model], 1, "refused: problem, line 2: the script has no such check");
}

#[test]
fn wrong_usage_exits_with_two() {
    let wrong: [&[&str]; 7] = [
        &[],
        &["a"],
        &["a", "b", "c"],
        &["--quiet", "a", "b"],
        &["a", "b", "--check"],
        &["--check", "last", "a", "b"],
        &["--timeout", "-1", "a", "b"],
    ];
    for arguments in wrong {
        let (code, stdout, stderr) = run(arguments);
        assert!(code == 2 && stdout.is_empty() && stderr.starts_with("Usage:"), "{arguments:?}");
    }
    assert!(run(&["--help"]).1.starts_with("Usage:"));
    replies(&["--version"], 0, concat!("cadsolve-check ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_file_that_cannot_be_read_is_refused_with_the_cause() {
    let model = file("files-model", ZEROS);
    for (problem, cause) in [
        (&format!("{model}\nmissing")[..], "No such file"),
        (env!("CARGO_TARGET_TMPDIR"), "directory"),
        (&file("gzip", [0x1F, 0x8B, 8]), "compressed or UTF-16"),
        (&file("utf-16", b"\xFF\xFE(\0"), "compressed or UTF-16"),
    ] {
        let (code, stdout, _) = run(&[problem, &model]);
        assert!(code == 1 && stdout.starts_with("refused: ") && stdout.contains(cause), "{stdout}");
        assert_eq!(stdout.lines().count(), 1);
    }
    let latin = file("latin-1", b"\xEF\xBB\xBF(declare-const \xE9 Real)(assert (= \xC3\xA9 0))(check-sat)");
    replies(&[&latin, &model], 0, "valid sat");
}

/// Each asks for the roots of a polynomial whose degree is in the hundreds of thousands.
#[test]
fn the_timeout_stops_work_on_either_input() {
    let slow_problem =
        file("slow", "(assert (> (root-obj (+ (^ x 1000000) (^ x 500000) (^ x 999) x -3) 1) 0))(check-sat)");
    let coefficients = "1 ".repeat(200_000);
    let slow_certificate = file(
        "slow-proof",
        format!("(cadsolve-certificate 1 unsat (algebraic v1 (-7 3 {coefficients} 5 {coefficients}) 1))"),
    );
    replies(&["--timeout", "0.1", &slow_problem, &file("slow-model", ZEROS)], 1, "refused: timeout");
    replies(&["--timeout", "0.1", &file("empty", "(check-sat)"), &slow_certificate], 1, "refused: timeout");
}
