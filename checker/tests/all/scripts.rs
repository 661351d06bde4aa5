//! How a script is read. The model that gives no values makes every constant zero, and so evaluates the assertions.

use crate::support::{UNFINISHED, expect, judge};
use cadsolve_check::Answer::{Sat, Unsat};
use cadsolve_check::{Check, check};

const ZEROS: &str = "(cadsolve-certificate 1 sat)";
const VALID: &str = "valid sat";
const FALSE: &str = "is false in the model";

#[track_caller]
fn read(commands: &str, expected: &str) {
    expect(&format!("{commands}(check-sat)"), ZEROS, expected);
}

/// After these commands, the formula is true and its negation false.
#[track_caller]
fn holds(commands: &str, formula: &str) {
    read(&format!("{commands}(assert {formula})"), VALID);
    read(&format!("{commands}(assert (not {formula}))"), FALSE);
}

#[test]
fn connectives_have_their_truth_tables() {
    for bits in 0..8 {
        let [a, b, c] = [bits & 1 != 0, bits & 2 != 0, bits & 4 != 0];
        let table = [
            ("and", a && b && c),
            ("or", a || b || c),
            ("xor", a ^ b ^ c),
            ("=>", !a || !b || c),
            ("implies", !a || !b || c),
            ("=", a == b && b == c),
            ("iff", a == b && b == c),
            ("distinct", false),
            ("ite", if a { b } else { c }),
        ];
        for (name, truth) in table {
            read(&format!("(assert ({name} {a} {b} {c}))"), if truth { VALID } else { FALSE });
        }
    }
}

#[test]
fn terms_have_their_standard_values() {
    for formula in [
        "(and (and) (not (or)) (or true))",
        "(and (< 1 2 3) (not (< 1 3 2)) (<= 1 1 2) (>= 2 2 1) (not (> 2 2)))",
        "(and (distinct 1 2 3) (not (distinct 1 2 1)))",
        "(= (- 10 3 2) (/ 30 3 2) (- (- 5)) (+ 5) (* 2 2.5) (abs (- 5)) (abs 5) (to_real 5) (ite false 1 5))",
        "(= -0.25 (- .25) -25e-2 (- (^ 2 (- 2))) (pow -0.25 1) (- 0.25?))",
        "(= (^ 0 0) 1. 01)",
        "(let ((a 1) (b 2)) (let ((a b) (b a)) (> a b)))",
        "(let ((a 1)) (and (let ((a 2)) (= a 2)) (= a 1)))",
        "(= (as 1 Real) ((as + Real) 0 1))",
        "(! (! true) :weight 1 :flag :note \"a \"\" ) b\" :pattern ((a)))",
        "(< 1.41 (root-obj (+ (^ x 2) (- 2)) 2) 1.42)",
        "(= (root-obj (+ (^ x 2) (- 2)) 1) (root-of-with-ordering (coeffs (- 4) 0 0 0 1) 0))",
        "(= 1 (root-of-with-ordering (coeffs -1 1 -2 2 -1 1) 0) (root-of-with-interval (coeffs -1 0 1) 0.0 1.0))",
    ] {
        holds("", formula);
    }
}

#[test]
fn a_term_that_is_ill_formed_is_not_read() {
    for (term, cause) in [
        ("(let ((a true) (a false)) a)", "a name is bound twice"),
        ("(< |-3| 0)", "-3 does not take"),
        ("(< |1| 2)", "1 does not take"),
        ("(< 2x 3)", "a number is malformed"),
        ("(= 0 false)", "expected a Real"),
        ("(as true Real)", "a term lacks the sort"),
        ("(! true false)", "an attribute is malformed"),
        ("(! true :named)", "an attribute is malformed"),
        ("(= (^ 4 0.5) 2)", "an exponent is not an integer"),
        ("(> (root-obj (+ (^ x 2) 2) 1) 0)", "lacks the root"),
        ("(> (root-of-with-interval (coeffs -1 0 1) -1 1) 0)", "does not hold exactly one root"),
        ("(= (root-of-with-ordering (coeffs 0 0 -1 1) 1) 1)", "a root is repeated"),
        ("(exists ((i Int)) (< 0 i 1))", "a sort is not Real or Bool"),
    ] {
        read(&format!("(assert {term})"), cause);
    }
}

#[test]
fn a_malformed_command_refuses_the_script() {
    for (commands, cause) in [
        ("(declare-const a Real)(declare-const |a| Bool)", "a is declared twice"),
        ("(declare-const and Bool)", "and is declared twice"),
        ("(declare-const a,b Real)", "expected a symbol"),
        ("(define-fun d ((a Real) (a Real)) Real a)", "a name is bound twice"),
        ("(define-sort S (A A) A)", "a name is bound twice"),
        ("(define-sort Real () Bool)", "Real is declared twice"),
        ("(declare-datatype Real ((only)))", "Real is declared twice"),
        ("(declare-datatypes ((Bool 0)) (((only))))", "Bool is declared twice"),
        ("(set-option :global-declarations 1)", "expected a symbol"),
        ("(push 2)(pop 3)", "more levels are popped than were pushed"),
        ("(assert true false)", "the command assert is not understood"),
        ("(block-model :literals)", "the command block-model is not understood"),
        ("(exit)", "the script has no such check"),
    ] {
        read(commands, cause);
    }
}

#[test]
fn an_assertion_that_is_not_read_stops_a_model_but_not_a_refutation() {
    let other = "(declare-const i Int)(assert (< 0 i 1))";
    judge(Sat, other, "", "an assertion could not be read (problem, line 1: i is outside real arithmetic)");
    judge(Sat, &format!("(push){other}(pop)"), "", VALID);
    judge(Unsat, &format!("{other}(assert (> x 0))"), "(input c1 ('x >'))", UNFINISHED);
    judge(Unsat, other, "(input c1 ('x >'))", "unless in what could not be read");
}

#[test]
fn a_recursive_definition_is_an_axiom_while_it_is_in_scope() {
    for axiom in ["(define-fun-rec r () Bool (not r))", "(define-funs-rec ((r () Bool)) ((not r)))"] {
        read(axiom, "recursive definitions are not supported");
        read(&format!("(push){axiom}(pop)"), VALID);
        for undo in ["(pop)", "(reset-assertions)"] {
            read(&format!("(set-option :global-declarations true)(push){axiom}{undo}"), "recursive definitions");
        }
    }
}

#[test]
fn the_stack_decides_what_is_asserted() {
    for (commands, expected) in [
        ("(push)(assert false)(pop)", VALID),
        ("(push 2)(assert false)(pop 1)(assert false)(pop 1)", VALID),
        ("(push)(assert false)(push 2)(pop 2)", FALSE),
        ("(push)(assert false)(push 0)(pop 0)", FALSE),
        ("(push)(assert false)(push 18446744073709551615)(pop 18446744073709551615)(pop)", VALID),
        ("(assert false)(reset-assertions)", VALID),
        ("(assert false)(push)(reset)", VALID),
        ("(push)(reset-assertions)(pop)", "more levels are popped"),
        ("(check-sat-assuming (false))(get-model)(minimize 1)(echo \"(assert false)\")", VALID),
    ] {
        read(commands, expected);
    }
    expect("(check-sat-assuming (true false))", ZEROS, "assertion 2 is false");
    expect("(check-sat false)", ZEROS, FALSE);
    expect("(check-sat)(assert false)(exit)(check-sat", ZEROS, VALID);
    expect("(check-sat)(assert false)(|check-sat|)", ZEROS, FALSE);
    expect("(check-sat)(assert false)(check-sat", ZEROS, "the text ends too early");
    let verdicts = [0, 1, 2, 3].map(|n| check("(check-sat)(check-sat false)", ZEROS, Check::Numbered(n)).is_ok());
    assert_eq!(verdicts, [false, true, false, false]);
}

#[test]
fn declarations_end_with_their_level_unless_they_are_global() {
    let own = "(push)(define-fun -3 () Real 3)";
    for undo in ["(pop)", "(reset-assertions)"] {
        holds(&format!("{own}{undo}"), "(< -3 0)");
        holds(&format!("(set-option :global-declarations true){own}{undo}"), "(> -3 0)");
        holds(&format!("(set-option :global-decls |true|){own}{undo}"), "(> -3 0)");
    }
    holds(&format!("(set-option :global-declarations true){own}(reset){own}(pop)"), "(< -3 0)");
    holds("(push)(define-fun d () Real 1)(assert (= d 1))(pop)(define-fun d () Real 2)", "(= d 2)");
    holds("(define-sort a () Real)(push)(declare-const a a)(pop)(declare-const a a)", "(= a 0)");
}

#[test]
fn a_definition_sees_only_what_came_before_it() {
    holds("(define-fun a () Real 1)(define-fun d () Real a)", "(let ((a 2)) (= d 1))");
    holds("(define-fun d () Real (abs -1))(define-fun abs ((a Real)) Real (* 2 (abs a)))", "(= (* 2 d) (abs -1))");
    read("(define-fun d () Bool e)(define-fun e () Bool true)(assert d)", "the symbol e is unknown");
    read("(define-fun d () Bool (not d))(assert d)", "the symbol d is unknown");
    let early = "(define-fun d () Bool (exists ((i Int)) (= i 0)))(define-sort Int () Real)(assert d)";
    read(early, "a sort is not Real or Bool");
}

#[test]
fn a_name_of_the_script_hides_an_extension_even_where_it_is_not_read() {
    holds("(define-fun root-obj ((a Real) (b Real)) Real b)", "(= (root-obj 1 7) 7)");
    holds("(define-fun ! ((a Bool)) Bool (not a))", "(! false)");
    holds("(assert (> (! 3 :named -3) 0))", "(> -3 0)");
    holds("(assert (> (! 3 :other:named -3) 0))", "(> -3 0)");
    for commands in [
        "(declare-const -3 Int)",
        "(declare-datatype D ((-3)))",
        "(define-fun d () Real (! 3 :named -3))",
        "(minimize (! 3 :named -3))",
        "(check-sat-assuming ((> (! 3 :named -3) 0)))",
        "(declare-const i Int)(assert (< i (! 3 :named -3)))",
        "(declare-const i Int)(assert (< (! 3 :named -3) i))",
    ] {
        judge(Unsat, &format!("{commands}(assert (< x -3))"), "(input c1 ('x+3 <'))", "does not assert this");
    }
    read("(define-fun d () Real (+ (! 3 :named -3) -3))(assert (= d 0))", "-3 is outside real arithmetic");
    read("(declare-fun |_| (Real Real) Real)(declare-const bv0 Real)(assert (= (_ bv0 1) 0))", "not supported");
}

#[test]
fn a_label_does_not_carry_a_witness_out_of_its_scope() {
    let escaping = "(assert (exists ((a Real)) (! (> a 0) :named n)))(assert (not n))";
    judge(Unsat, escaping, "(witness t 1 1)\n(input c1 ('t <='))", "n is outside real arithmetic");
    let closed = "(assert (! (exists ((a Real)) (> a 0)) :named n))(assert (not n))";
    judge(Unsat, closed, "(witness t 1 1)\n(input c1 ('t <='))", UNFINISHED);
}

#[test]
fn sorts_are_resolved_through_aliases() {
    holds("(define-sort Second (A B) B)(define-sort R () (Second Bool Real))(declare-const a R)", "(= a 0)");
    holds("(define-sort Same (Real) Real)(declare-const a (Same Bool))", "(not a)");
    holds("(define-sort I () Int)(define-fun n () I 2)(declare-sort U 0)(declare-sort-parameter P)", "(= n 2)");
    holds("(define-sort Int () Real)(declare-const a Int)", "(= a 0)");
    for declaration in [
        "(declare-const a (Real Bool))",
        "(define-sort S () Real)(declare-const a (S Int))",
        "(define-sort Same (A) A)(declare-const a (Same Int))",
        "(define-sort |_| (A B) Real)(declare-const a (_ BitVec 1))",
        "(declare-datatype Int ((only)))(define-fun a () Int 0)",
    ] {
        read(&format!("{declaration}(assert (= a a))"), "a is outside real arithmetic");
    }
}

#[test]
fn blanks_and_comments_are_those_of_the_solver() {
    for blank in ["\u{b}", "\u{c}", "\u{a0}", "\u{2003}", "\u{202f}", "\u{3000}", "\u{feff}", "; (\r", ";|\n"] {
        holds(blank, &format!("(<{blank}1{blank}2)"));
    }
    holds("(declare-const |a; (\n| Real)(declare-const é' Real)", "(= |a; (\n| |é'|)");
    read("; \u{2028}(assert false)\n(set-info :source \"\\\")(set-info :a |\"|)", VALID);
}
