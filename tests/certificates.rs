//! `--proof`, `get-proof`, `--audit` and `Solver::certify`, as a user meets them. The checker judges each certificate.

mod support;

use cadsolve::{Bool, Limits, Real, Solver};
use cadsolve_check::{Answer, Check, check};
use std::fs;
use support::{DECLARATIONS, Run, hopeless, replies, run};

const FUNCTIONS: &str = "(declare-fun f (Real) Real)(declare-fun g (Real Bool) Bool)";

fn script(commands: &str) -> String {
    format!("{DECLARATIONS}{FUNCTIONS}\n{commands}")
}

/// The run, and the file that it leaves where a stale certificate was.
fn prove(script: &str, flags: &[&str]) -> (Run, Option<String>) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("proof");
    fs::write(&file, "stale").unwrap();
    (run(&[&["--proof", file.to_str().unwrap()], flags].concat(), script), fs::read_to_string(&file).ok())
}

#[track_caller]
fn certified(commands: &str, answer: Answer) -> String {
    let (result, certificate) = prove(&script(commands), &[]);
    assert_eq!((result.code, &result.stderr[..]), (0, ""), "{commands}");
    let certificate = certificate.unwrap();
    assert_eq!(check(&script(commands), &certificate, Check::Last), Ok(answer), "{commands}\n{certificate}");
    certificate
}

#[track_caller]
fn uncertified(script: &str, flags: &[&str], stdout: &str, cause: &str) {
    let (result, certificate) = prove(script, flags);
    assert_eq!((result.stdout.trim(), result.code, certificate), (stdout, 1, None), "{script}");
    assert!(
        result.stderr.starts_with("cadsolve: no certificate: ") && result.stderr.contains(cause),
        "{}",
        result.stderr
    );
}

/// A formula, one that contradicts it, and a step that the refutation must have.
const CONTRADICTIONS: &[(&str, &str, &str)] = &[
    ("true", "false", "(input"),
    ("(xor p q (> x 0))", "(and (= p q) (<= x 0))", "(gate"),
    ("(=> p q (distinct x y z))", "(and p q (= x z))", "(gate"),
    ("(ite p (< 0 x y 1) (>= x y 2))", "(= x 1.5)", "(identity"),
    ("(> (ite (> x y) x y) 3)", "(and (< x 3) (< y 2))", "(ite"),
    ("(= (ite p (+ x y) 0) z)", "(> (* z (ite p (+ y x) 0)) (* z z))", "(ite"),
    ("(= (abs (- x 1)) y)", "(< y 0)", "(ite"),
    ("(> (/ x y) 1)", "(< 0 x y)", "(quotient"),
    ("(and (= (/ x y) 1) (= y 0))", "(and (= x z) (= (/ z 0) 2))", "(quotient"),
    ("(= (^ x (- 2)) 4)", "(> x 1)", "(quotient"),
    ("(> (/ x (+ (- y y) 2)) 1)", "(< x 2)", "(identity"),
    ("(< (f x) (f (f y)))", "(= x (f y))", "(apply"),
    ("(and (g x p) (= (* x x) 2))", "(and p (not (g (- (* x x x) x) true)))", "(apply"),
    ("(= x (root-obj (+ (^ x 3) (* (- 3) x) 1) 2))", "(> x 0.35)", "(algebraic"),
    (
        "(exists ((t Real) (b Bool)) (and b (= (* t t) x)))",
        "(not (forall ((t Real)) (>= (+ x (* t t)) 0)))",
        "(witness",
    ),
    ("(let ((a (exists ((t Real)) (< 0 t x)))) (and a (or a q)))", "(< x 0)", "(witness"),
    ("(and (= (+ x y) 1) (= (* 2 z) (- x y)))", "(> (* x y) (- 1 (* z z)))", "(identity"),
    ("(<= (* x x (- y 1) (- z 1)) 0)", "(and (distinct x 0) (> y 1) (> z 1))", "(identity"),
    ("(and (> (* z z) 2) (< (+ (* x x) (* y y)) 1))", "(> (* x y) 1)", "(interval"),
    ("(< (+ (^ x 4) (^ y 4) 1) 9)", "(< (+ (^ x 4) (^ y 4) 2) (* 4 x y))", "(cell"),
    ("(= (+ (* x z z z) (* y z) y) 0)", "(and (= (+ (* x x x) x y y) 0) (> (* z z z z z) 1) (> (* x y) 0))", "(input"),
];

#[test]
fn each_construct_is_refuted_and_has_a_model_without_the_contradiction() {
    for (formula, contrary, step) in CONTRADICTIONS {
        let twin = format!("(assert {formula})(assert true)(check-sat)");
        let refutation = certified(&format!("(assert {formula})(assert {contrary})(check-sat)"), Answer::Unsat);
        assert!(refutation.contains(step), "{formula} lacks {step}:\n{refutation}");
        assert!(check(&script(&twin), &refutation, Check::Last).is_err());
        let model = certified(&twin, Answer::Sat);
        let both = script(&format!("(assert {formula})(assert {contrary})(check-sat)"));
        assert!(check(&both, &model, Check::Last).is_err());
    }
}

#[test]
fn the_certificate_is_of_the_last_check() {
    certified("(assert (> x 0))(push)(assert (< x 0))(check-sat)(pop)(declare-const w Real)(exit)", Answer::Unsat);
    certified("(assert (> x 0))(push)(assert (< x 0))(check-sat)(pop)(check-sat)", Answer::Sat);
    certified("(assert (> x 0))(check-sat)(check-sat-assuming (p (exists ((t Real)) (< x t 0))))", Answer::Unsat);
    certified("(assert (=> p (> x x)))(check-sat p)(reset)", Answer::Unsat);
    certified("(define-fun h ((a Real)) Real (* a a))(assert (! (< (h x) 0) :named n))(check-sat)", Answer::Unsat);
    certified("(declare-const |a b| Real)(assert (= (* |a b| |a b|) 3))(check-sat)", Answer::Sat);
    let popped = "(push)(declare-fun h (Real) Real)(assert (= (h x) x 2))(check-sat)(pop)(assert (> x 1))(check-sat)";
    certified(popped, Answer::Sat);
}

#[test]
fn a_model_in_one_field_is_written_as_a_tower() {
    let tower = "(assert (and (= (* x x x) 2) (= (* y y) (+ x 1)) (= (* z y) (f x)) (= (f x) (/ y 0) y)))(check-sat)";
    let model = certified(tower, Answer::Sat);
    assert!(model.contains("(number") && model.contains("(entry f") && model.contains("(entry /"), "{model}");
}

#[test]
fn a_universal_is_covered_only_where_one_unknown_instance_suffices() {
    certified("(assert (forall ((t Real)) (and (> t y) (< (* x x) 0))))(check-sat)", Answer::Unsat);
    uncertified(&script("(assert (forall ((t Real)) (> x 0)))(check-sat)"), &[], "sat", "universal quantifier");
    uncertified(&script("(assert (= p (exists ((t Real)) (< x t x))))(check-sat)"), &[], "sat", "universal quantifier");
    let alternating = "(assert (forall ((a Real)) (exists ((b Real)) (= (* b b) a))))(check-sat)";
    uncertified(alternating, &[], "unsat", "universal quantifier");
    uncertified(&alternating.replace("(* b b)", "(* b b b)"), &[], "sat", "universal quantifier");
}

#[test]
fn without_a_certificate_the_answer_stands_and_no_file_is_left() {
    uncertified("(declare-const x Real)", &[], "", "no check");
    uncertified(&(hopeless() + "(check-sat)"), &["--timeout", "0.05"], "unknown", "timeout");
    let defined = script("(define-fun d () Bool (exists ((t Real)) (< x t 0)))(assert d)(assert (> x 0))(check-sat)");
    uncertified(&defined, &[], "unsat", "definition");
    let (result, certificate) = prove(&script("(check-sat)(check-sat-assuming (w))"), &[]);
    assert_eq!((result.code, certificate), (1, None));
}

#[test]
fn the_problem_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let [problem, other] = ["problem.smt2", "other"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    [&problem, &other].into_iter().for_each(|file| fs::write(file, "(check-sat)").unwrap());
    for arguments in [&["--proof", &problem][..], &["--proof", &problem, &other], &["--proof", &other, &other]] {
        assert_eq!(run(arguments, "").code, 2);
    }
    assert_eq!(run(&["--proof", &other, "qe", &problem], "").code, 2);
    assert!([problem, other].iter().all(|file| fs::read_to_string(file).unwrap() == "(check-sat)"));
    let unwritable = run(&["--proof", folder.path().to_str().unwrap()], "(check-sat)");
    assert!(unwritable.code == 1 && unwritable.stdout == "sat\n" && unwritable.stderr.contains("cannot write"));
}

#[test]
fn get_proof_prints_each_checks_certificate() {
    let commands = "(set-option :produce-proofs true)(assert (> (* x x) 2))(check-sat)(get-proof)\
                    (check-sat-assuming ((< 0 x 1)))(get-proof)";
    let output = replies(&format!("{FUNCTIONS}{commands}"));
    let (model, refutation) = output.strip_prefix("sat ").unwrap().split_once(" unsat (c").unwrap();
    assert_eq!(check(&script(commands), model, Check::Numbered(1)), Ok(Answer::Sat));
    assert_eq!(check(&script(commands), &format!("(c{refutation}"), Check::Numbered(2)), Ok(Answer::Unsat));
    assert!(replies("(check-sat)(assert p)(get-proof)").contains("no certificate"));
}

#[test]
fn audit_has_the_checker_confirm_each_unsat() {
    let commands = "(assert (> (* x y) 1))(assert (oops))(push)(assert (< (+ (* x x) (* y y)) 1))(check-sat)(pop)\
                    (check-sat-assuming ((= x 0)))(assert (forall ((t Real)) (> t x)))(check-sat)";
    let result = run(&["--audit", "--stats"], script(commands));
    assert_eq!(result.stdout.lines().skip(1).collect::<Vec<_>>(), ["unsat"; 3]);
    assert_eq!(result.stderr.matches("confirmed by the checker").count(), 2);
}

#[test]
fn the_library_certifies_with_the_script_that_it_speaks_of() {
    let [x, y, t] = ["x", "t1", "a b"].map(Real::variable);
    // Written out without sharing, this has 2^40 leaves.
    let shared = (0..40).fold(&x + &y, |sum, _| (&sum + &sum) / 2);
    let mut solver = Solver::new();
    solver.assert(Bool::exists(&["a b"], t.pow(2).equals(&shared) & t.differs(0)) & Bool::variable("p"));
    for expected in [Answer::Sat, Answer::Unsat] {
        let certificate = solver.certify(&Limits::new()).unwrap();
        assert_eq!(certificate.is_sat(), expected == Answer::Sat);
        assert_eq!(check(certificate.problem(), certificate.text(), Check::Last), Ok(expected));
        solver.assert(x.lt(0) & (&y / &x).gt(0));
    }
    let mut universal = Solver::new();
    universal.assert(Bool::forall(&["x"], x.pow(2).ge(&y)));
    assert!(universal.certify(&Limits::new()).unwrap_err().to_string().contains("universal"));
}
