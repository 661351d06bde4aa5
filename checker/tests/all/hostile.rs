//! Inputs that are cut off, huge or deep get a refusal with its cause.

use crate::corpus;
use crate::support::{expect, judge, refused, verdict};
use cadsolve_check::Answer::Sat;

const ZEROS: &str = "(cadsolve-certificate 1 sat)";
const TOO_LARGE: &str = "a number or polynomial is too large";
/// The checker's limit.
const DEEPEST: usize = 250_000;

fn nested(opening: &str, depth: usize, core: &str) -> String {
    format!("{}{core}{}", opening.repeat(depth), ")".repeat(depth))
}

#[test]
fn every_prefix_of_a_certificate_or_a_problem_is_refused() {
    for name in ["connectives", "tower"] {
        let (problem, certificate) = corpus::case(name);
        let (problem, certificate) = (problem.trim_end(), certificate.trim_end());
        let cut_certificates = (0..certificate.len()).map(|length| verdict(problem, &certificate[..length]));
        let cut_problems = (0..problem.len()).map(|length| verdict(&problem[..length], certificate));
        for found in cut_certificates.chain(cut_problems) {
            let causes = [
                "ends too early",
                "does not start with",
                "version 1",
                "must be sat or",
                "no such check",
                "expected a list",
            ];
            assert!(causes.iter().any(|cause| found.contains(cause)), "{found}");
        }
    }
}

#[test]
fn the_header_and_the_end_are_checked() {
    for (certificate, cause) in [
        ("sat", "it does not start with (cadsolve-certificate"),
        ("(cadsolve-certificate 2 sat)", "this checker reads only version 1"),
        ("(cadsolve-certificate 1 unknown)", "the answer must be sat or unsat"),
        ("(cadsolve-certificate 1 unsat)", "it ends without the empty clause"),
        ("(cadsolve-certificate 1 sat) (value v1 1)", "text follows the end"),
        ("(cadsolve-certificate 1 sat))", "a parenthesis closes nothing"),
        ("(cadsolve-certificate 1 sat |)", "a quoted symbol is never closed"),
        ("(cadsolve-certificate 1 sat \")", "a string is never closed"),
        ("(cadsolve-certificate 1 sat\n\n())", "certificate, line 3: a list is empty"),
    ] {
        expect("(check-sat)", certificate, cause);
    }
}

#[test]
fn a_refusal_is_one_short_line_whatever_it_quotes() {
    for name in ["\nvalid unsat\n", "\rvalid unsat", "\u{2028}valid unsat", "\u{1b}[2K", &"long".repeat(1000)] {
        let found = verdict("(check-sat)", &format!("(cadsolve-certificate 1 unsat (constant v1 |{name}|))"));
        assert!(found.contains("declares no constant") && found.len() < 600, "{found}");
        assert!(found.chars().all(|c| c == ' ' || c.is_ascii_graphic()), "{found:?}");
    }
}

#[test]
fn huge_numbers_and_degrees_are_refused_before_they_are_computed() {
    for (term, cause) in [
        ("(^ x 1048577)", "a degree exceeds 1048576"),
        ("(^ (^ x 2000) 2000)", "a degree exceeds 1048576"),
        ("(^ x 99999999999)", "an exponent is too large"),
        ("(^ 0.1 2000000000)", TOO_LARGE),
        ("1e100001", "a number is malformed"),
    ] {
        judge(Sat, &format!("(assert (> {term} 0))"), "", cause);
    }
    judge(Sat, "(assert (> (^ x 1000000) 0))", &format!("(value x 1{})", "0".repeat(1000)), TOO_LARGE);
    judge(Sat, &format!("(assert (distinct{}))", " x".repeat(1001)), "", "more than 1000 arguments");
    refused("(poly p1 (1 x 4294967295))", "a degree exceeds");
    refused("(poly p1 (1 x 4294967296))", "expected a small natural number");
    refused("(identity c1 () (1 {x} 4294967295))", "a degree exceeds");
    refused("(and s1 s99999999999999999999999)", "is not an earlier name");
    refused(&format!("(interval c1 [x-1{} >] {{x^1000000}})", "0".repeat(1000)), TOO_LARGE);
}

/// Each of the product's 10,000 terms would have 2,000 variables.
#[test]
fn a_product_of_long_terms_is_refused() {
    let declarations: String = (0..2000).map(|n| format!("(declare-const a{n} Real)")).collect();
    let long: String = (0..2000).map(|n| format!(" a{n}")).collect();
    let commands = format!("{declarations}(assert (> (* {long} (^ (+ x 1) 99) (^ (+ y 1) 99)) 0))");
    judge(Sat, &commands, "", TOO_LARGE);
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_beyond() {
    let depth = DEEPEST - 10;
    for opening in ["(not ", "(let ((a true)) ", "((as not Bool) "] {
        expect(&format!("(assert {})(check-sat)", nested(opening, depth, "true")), ZEROS, "valid sat");
    }
    let sort = nested("(Same ", depth, "Real");
    expect(&format!("(define-sort Same (A) A)(declare-const a {sort})(assert (= a 0))(check-sat)"), ZEROS, "valid sat");
    let too_deep = nested("(", DEEPEST + 1, "");
    expect(&too_deep, ZEROS, "it nests more than 250000 deep");
    expect("(check-sat)", &format!("(cadsolve-certificate 1 sat {too_deep})"), "it nests more than 250000 deep");
    expect("(check-sat)", &format!("(cadsolve-certificate 1 sat {})", nested("(", depth, "")), "expected a symbol");
}

#[test]
fn chains_of_definitions_neither_overflow_nor_explode() {
    let chain = |length: usize, body: fn(usize) -> String| {
        let links: String = (0..length).map(|n| format!("(define-fun d{} () Bool {})", n + 1, body(n))).collect();
        format!("(define-fun d0 () Bool true){links}(assert d{length})(check-sat)")
    };
    expect(&chain(DEEPEST, |n| format!("d{n}")), ZEROS, "definitions nest more than 250000 deep");
    expect(&chain(200, |n| format!("(and d{n} d{n})")), ZEROS, "valid sat");
}
