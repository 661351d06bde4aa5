//! SMT-LIB scripts that are generated, run with several flags, or judged by more than their replies. Plain scripts are
//! in `tests/regress`.

mod support;

use support::{expect, hopeless, replies, run, squeezed};

#[test]
fn flags_that_clients_send_are_read() {
    assert_eq!(run(&["-smt2", "-in", "-v:0", "-nw", "-T:9", "-t:9000"], "").code, 2, "two timeouts are wrong usage");
    assert_eq!(run(&["-smt2", "-in", "-v:0", "-nw", "-t:9000"], "(check-sat)").stdout, "sat\n");
    assert!(run(&["-version"], "").stdout.starts_with("cadsolve "));
}

#[test]
fn division_by_zero_is_a_function_of_the_dividend() {
    expect("(assert (= y 0))(assert (= x z))(assert (distinct (/ x y) (/ z 0)))(check-sat)", "unsat");
    let model = replies("(assert (= (* y y) 0))(assert (= x 2))(assert (= (/ x y) 7))(check-sat)(get-model)");
    assert!(model.contains("(define-fun /0 ((a Real) (b Real)) Real (ite (= a 2.0) 7.0 0.0))"), "{model}");
    expect("(assert (forall ((t Real)) (> (/ t 0) 1)))(check-sat)", "sat");
    expect("(assert (forall ((t Real)) (= (/ t 0) t)))(check-sat)", "unknown");
    expect("(assert (forall ((t Real)) (=> (> t 0) (< (/ 1 t) (/ (+ t 1) t)))))(check-sat)", "sat");
    expect("(assert (exists ((t Real)) (and (> t 0) (< (/ t t) 1))))(check-sat)", "unsat");
    // Each is satisfiable, but only by a quotient that depends on its dividend.
    for varying in [
        "(exists ((s Real) (t Real)) (distinct (/ s 0) (/ t 0)))",
        "(forall ((t Real)) (> (/ t 0) (/ (+ t 1) 0)))",
        "(and (exists ((t Real)) (> (/ t 0) 0)) (exists ((t Real)) (< (/ t 0) 0)))",
        "(and (some true) (some false))",
    ] {
        let some = "(define-fun some ((b Bool)) Bool (exists ((t Real)) (= b (> (/ t 0) 0))))";
        let gave_up = "gave up: incomplete: a division by zero or a root of a negative number under a quantifier";
        let reply = replies(&format!("{some}(get-qe {varying})(assert {varying})(check-sat)"));
        assert!(reply.contains(gave_up) && reply.ends_with("unknown"), "{varying}: {reply}");
    }
    let bounded = "(assert (<= x 2))(assert (or (<= x 1) (exists ((s Real) (t Real)) (distinct (/ s 0) (/ t 0)))))";
    expect(&format!("{bounded}(maximize x)(check-sat)"), "unknown");
    expect("(assert (forall ((t Real)) (=> (> t 0) (> (/ 1 t) x))))(assert (> x 0))(check-sat)", "unsat");
}

#[test]
fn irrational_values_print_in_three_forms_and_read_back() {
    let script = "(declare-const x Real)(assert (= (* x x x) (- 5)))(check-sat)(get-value (x))";
    let (object, interval) = ("(root-obj (+ (^ x 3) 5) 1)", "(root-of-with-interval (coeffs 5 0 0 1) (- 2.0) (- 1.0))");
    assert_eq!(squeezed(&run(&[], script).stdout), format!("sat ((x {object}))"));
    assert_eq!(squeezed(&run(&["--model-format", "smtcomp"], script).stdout), format!("sat ((x {interval}))"));
    let decimal = format!("(set-option :pp.decimal true)(set-option :pp.decimal_precision 4){script}");
    assert_eq!(squeezed(&run(&[], decimal).stdout), "sat ((x (- 1.7099?)))");
    expect(
        &format!("(assert (or (distinct {object} {interval}) (distinct (^ {object} 3) (- 5))))(check-sat)"),
        "unsat",
    );
    expect("(assert (= x 1.4142?))(check-sat)(get-value (x))", "sat ((x (/ 7071.0 5000.0)))");
}

#[test]
fn a_long_chain_of_irrational_values_prints() {
    // Each step turns the point by 30 degrees, so after 25 it is back at (x, y).
    let mut script = "(assert (and (= (* 4 x x) 3) (= (+ (* x x) (* y y)) 1) (> x 0) (> y 0)))".to_owned();
    script += "(define-const a0 Real 1)(define-const b0 Real 0)";
    for step in 1..=25 {
        let (a, b) = (format!("a{}", step - 1), format!("b{}", step - 1));
        script += &format!("(declare-const a{step} Real)(assert (= a{step} (- (* {a} x) (* {b} y))))");
        script += &format!("(declare-const b{step} Real)(assert (= b{step} (+ (* {a} y) (* {b} x))))");
    }
    expect(
        &format!("{script}(check-sat)(get-value (a25 b25))"),
        "sat ((a25 (root-obj (+ (* 4 (^ x 2)) (- 3)) 2)) (b25 (/ 1.0 2.0)))",
    );
}

#[test]
fn a_limit_keeps_the_smallest_core_that_was_proved() {
    // A trial without `clash` is hopeless, and takes 20,000 units. The first half goes between the first two of those.
    let idle = "(assert (! (> x 0) :named a))(assert (! (> y 0) :named b))";
    let needed = "(assert (! (> z 0) :named c))(assert (! false :named clash))";
    let script = format!("{}{idle}{needed}(check-sat)", hopeless());
    expect(&format!("{script}(set-option :rlimit 30000)(get-unsat-core)"), "unsat (c clash)");
    expect(&format!("{script}(get-unsat-core)"), "unsat (clash)");
}

#[test]
fn assumptions_that_a_limit_left_unshrunk_stay_in_the_core() {
    let script = format!("{}(assert (! (not p) :named a))(assert (! (not q) :named b))", hopeless());
    let questions = "(set-option :rlimit 10000)(get-unsat-assumptions)(set-option :rlimit 0)(get-unsat-core)";
    expect(&format!("{script}(check-sat-assuming (p q)){questions}(get-unsat-assumptions)"), "unsat (p q) (b) (p q)");
}

#[test]
fn options_and_information() {
    expect(
        "(set-option :print-success true)(set-option :sparkle 1)(get-option :print-success)(echo \"a\"\"b\")(exit)(check-sat)",
        "success unsupported true \"a\"\"b\" success",
    );
    expect(
        "(assert false)(check-sat)(get-info :reason-unknown)(get-info :name)(get-info :sparkle)",
        "unsat (:reason-unknown \"\") (:name \"cadsolve\") unsupported",
    );
    expect("(set-option :pp.decimal true)(reset)(check-sat)(get-value (0.25))", "sat ((0.25 0.25))");
    let to_stderr = run(&[], "(set-option :regular-output-channel \"stderr\")(check-sat)");
    assert_eq!((&to_stderr.stdout[..], &to_stderr.stderr[..]), ("", "sat\n"));
}

#[test]
fn errors_are_located_and_lose_nothing() {
    expect(
        "(assert (< x 0))\n  (assert (> x w))(check-sat)(assert (> x 0))(check-sat)",
        "(error \"stdin:3:16: unknown symbol 'w'\") unknown unsat",
    );
    expect(
        "(push)(assert (+ x p))(pop)(check-sat)",
        "(error \"stdin:2:20: '+' expects a term of sort Real here\") sat",
    );
    expect(
        "(get-model)(check-sat)",
        "(error \"stdin:2:2: there is no model: the last check was not sat, or the assertions have changed\") sat",
    );
    expect(
        "(assert (> x",
        "(error \"stdin:2:13: unexpected end of input: it is truncated, or a parenthesis or an operand is missing\")",
    );
    expect("(asert false)(check-sat)", "(error \"stdin:2:2: unknown command 'asert'\") unknown");
    expect("(declare-const x Bool)", "(error \"stdin:2:16: 'x' is already declared\")");
}

#[test]
fn other_theories_are_harmless_until_used() {
    let unused = "(declare-sort U 0)(declare-fun u (U) Int)(declare-datatypes ((L 0)) (((nil) (cons (head Real) (tail L)))))(declare-const n Int)";
    expect(&format!("{unused}(define-fun twice () Int (* 2 n))(assert (> x 0))(check-sat)"), "sat");
    assert!(
        replies(&format!("{unused}(assert (= (head nil) 2))(check-sat)"))
            .ends_with("'nil' cannot be used: recursive datatypes are not supported\") unknown")
    );
    assert!(replies("(assert (exists ((s String)) (= s s)))(check-sat)").ends_with("unknown"));
}

#[test]
fn a_quantifier_inside_a_like_one_may_be_projected_after_it() {
    let script = "(assert (exists ((s Real)) (forall ((t Real)) (or (> t s) (forall ((u Real)) (< (* t u u u u) 1))))))(check-sat)";
    for engine in ["covering", "pcad", "auto"] {
        assert_eq!(run(&["--engine", engine], script).stdout, "sat\n", "{engine}");
    }
}

#[test]
fn every_engine_decides_by_itself() {
    let script = |bound: &str| {
        format!(
            "(declare-const x Real)(declare-const y Real)(assert (< (+ (* x x) (* y y)) 2))(assert (> (* x y) {bound}))(check-sat)"
        )
    };
    for engine in ["pcad", "mcsat", "covering", "substitution", "linear", "local"] {
        assert_eq!(run(&["--engine", engine], script("0.9")).stdout, "sat\n", "{engine}");
        assert!(engine == "local" || run(&["--engine", engine], script("1")).stdout == "unsat\n", "{engine}");
    }
}
