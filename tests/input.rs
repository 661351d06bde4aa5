//! Files as people save them, huge inputs, and limits.

mod support;

use std::io::Write;
use support::{expect, replies, run};

const SCRIPT: &str = "; größe\n(declare-const |π²| Real)\n(assert (= (* 2 |π²|) 1))\n(check-sat)\n(get-model)\n(oops)";

#[test]
fn encodings_line_ends_and_compression_change_nothing() {
    let clean = run(&[], SCRIPT).stdout;
    assert!(clean.contains("(define-fun |π²| () Real (/ 1.0 2.0))") && clean.contains("stdin:6:2"));
    let utf16 =
        |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{SCRIPT}").encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(SCRIPT.as_bytes()).unwrap();
    let variants = [
        format!("\u{feff}{SCRIPT}\n").into_bytes(),
        SCRIPT.replace('\n', "\r\n").into_bytes(),
        SCRIPT.replace('\n', "\r").into_bytes(),
        [b"; gr\xf6\xdfe", &SCRIPT.as_bytes()[9..]].concat(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        gzip.finish().unwrap(),
        ruzstd::encoding::compress_to_vec(SCRIPT.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(run(&[], variant).stdout, clean, "variant {index}");
    }
}

#[test]
fn an_unreadable_file_names_the_cause() {
    for (path, cause) in [("no-such-file.smt2", "No such file"), (".", "Is a directory")] {
        let result = run(&[path], "");
        assert!(result.code == 1 && result.stderr.contains(cause), "{}", result.stderr);
    }
    assert_eq!(run(&["--engine", "magic"], "").code, 2);
}

#[test]
fn mangled_scripts_get_errors_and_never_a_panic() {
    let script = include_bytes!("../examples/circle.smt2");
    let mut random = fastrand::Rng::with_seed(1);
    let mut mangled = Vec::new();
    for _ in 0..300 {
        let mut copy = script.to_vec();
        (0..3).for_each(|_| copy[random.usize(..script.len())] = *random.choice(b"() )(x1.-!_:\xff\0/^").unwrap());
        mangled.extend([&copy[..], b")))))\n(reset)\n"].concat());
    }
    let result = run(&[], mangled);
    assert_eq!((result.code, &result.stderr[..]), (1, ""));
    assert!(result.stdout.matches("(error ").count() > 300);
}

#[test]
fn terms_may_nest_very_deeply() {
    let depth = 200_000;
    let nested = |open: &str, core: &str| format!("{}{core}{}", open.repeat(depth), ")".repeat(depth));
    expect(&format!("(assert (= {} 0))(check-sat)(get-value (x))", nested("(+ 1 ", "x")), "sat ((x (- 200000.0)))");
    expect(&format!("(assert {})(check-sat)", nested("(let ((x (- x))) ", "(distinct x x)")), "unsat");
    let alternating = format!("{}p{}", "(or (> x y) (and (< x z) ".repeat(depth / 2), "))".repeat(depth / 2));
    expect(&format!("(assert {alternating})(assert (< x y))(check-sat)(get-value (p))"), "sat ((p true))");
    expect(&format!("(assert {})(check-sat)", nested("(not ", "(< (* x x) 0)")), "unsat");
}

#[test]
fn explosive_terms_are_answered_or_refused() {
    expect(
        "(assert (< (^ x 1000000000) 0))(check-sat)(get-info :reason-unknown)",
        "unknown (:reason-unknown \"incomplete: a degree exceeds 2^20\")",
    );
    let chain = |step: &str, goal: &str| {
        format!("(assert {}{goal}{})(check-sat)", format!("(let ((x {step})) ").repeat(200), ")".repeat(200))
    };
    expect(&chain("(+ x x)", "(> x 1)"), "sat");
    expect(&chain("(* x x)", "(> x 1)"), "unknown");
    expect(&format!("(assert (> (* x x) 1{}))(assert (< 0 x 1))(check-sat)", "0".repeat(1_000_000)), "unsat");
}

/// Dense cubics in seven variables: far beyond any engine.
fn hopeless() -> String {
    let mut random = fastrand::Rng::with_seed(7);
    let mut term = || format!("(* {} v{} v{} v{})", random.u8(1..9), random.u8(..7), random.u8(..7), random.u8(..7));
    let equations = (0..7).map(|index| {
        format!("(assert (= (- (+ {} {} {}) {} {}) {}))", term(), term(), term(), term(), term(), index + 1)
    });
    (0..7).map(|index| format!("(declare-const v{index} Real)")).chain(equations).collect()
}

#[test]
fn a_limit_gives_unknown_and_the_session_goes_on() {
    let then = "(check-sat)(get-info :reason-unknown)(assert (< (* x x) 0))(set-option :timeout 0)(set-option :rlimit 0)(check-sat)";
    assert_eq!(
        replies(&format!("(set-option :timeout 50){}{then}", hopeless())),
        "unknown (:reason-unknown timeout) unsat"
    );
    assert_eq!(
        replies(&format!("(set-option :rlimit 9999){}{then}", hopeless())),
        "unknown (:reason-unknown \"resource limit reached\") unsat"
    );
    let result = run(&["--memory", "1"], format!("{}(check-sat)(get-info :reason-unknown)", hopeless()));
    assert_eq!(result.stdout, "unknown\n(:reason-unknown memout)\n");
}
