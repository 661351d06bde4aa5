//! Certificates of `sat`.

use crate::support::judge;
use cadsolve_check::Answer::Sat;

const VALID: &str = "valid sat";
const FALSE: &str = "assertion 1 is false in the model";
const UNSETTLED: &str = "assertion 1 has a quantifier that a model cannot settle";

#[track_caller]
fn model(formula: &str, steps: &str, expected: &str) {
    judge(Sat, &format!("(assert {formula})"), steps, expected);
}

#[test]
fn values_are_exact() {
    model("(and (= (* 3 x) (- 1)) (= y 0))", "(value x (/ 1 -3))", VALID);
    model("(= (* 3 x) 1)", "(value x (/ 333333333333333333333 1000000000000000000000))", FALSE);
    let tower = "(number t ({-2} {0} {1}) 2)\n(number u ({-t} {0} {1}) 1)(value x t)(value y u)";
    model("(and (= (^ y 4) 2) (= (* y y) x) (< y 0 x) (= (* (/ 1 y) y) 1))", tower, VALID);
    model("(> (^ y 4) 2)", tower, FALSE);
    model("(> y 0)", tower, FALSE);
    judge(Sat, "(assert true)(assert (> x 0))", "", "assertion 2 is false");
}

#[test]
fn a_value_is_given_once_and_rests_on_earlier_ones() {
    for (steps, cause) in [
        ("(value x 1)(value x 1)", "a variable gets two values"),
        ("(value x x)", "a variable is used before it has a value"),
        ("(value x y)(value y x)", "a variable is used before it has a value"),
        ("(number t ({x} {1}) 1)", "a variable is used before it has a value"),
        ("(number t ({-2} {0} {1}) 3)", "a polynomial lacks that root"),
        ("(number t ({0} {0}) 1)", "a polynomial lacks that root"),
        ("(value x (/ 1 0))", "a denominator is zero"),
        ("(apply t f ({x} 1))", "a model has no step apply"),
        ("(default k 1)", "the problem declares no function k"),
    ] {
        model("true", steps, cause);
    }
}

#[test]
fn a_table_is_a_function() {
    model("(< (f 1) (f 2) (g 1))", "(entry f (1) -2)(default f -1)", VALID);
    model("(distinct (f x) (f y))", "(entry f (0) 1)(entry f (0) 2)", FALSE);
    model("(= (f x) 1)", "(entry f (0) 1)(entry f (0) 2)", VALID);
    model("(= (f x) 1)", "(entry f (0 0) 1)", "an entry has the wrong number of arguments");
    model("(and (h true 2) (not (h false 2)))", "(entry h (1 2) 1)", VALID);
    let root = "(number t ({-2} {0} {1}) 2)\n(number u ({-4} {0} {0} {0} {1}) 2)(value x t)(entry f (u) 1)";
    model("(and (= (f x) 1) (= (f (- x)) 0))", root, VALID);
}

#[test]
fn division_by_zero_is_a_function_of_the_dividend() {
    model("(and (= (/ 1 x) 5) (= (/ 2 0) 7) (= (/ 1 (+ x 1)) 1))", "(entry / (1) 5)(default / 7)", VALID);
    model("(distinct (/ 1 x) (/ 1 y))", "(entry / (1) 5)(default / 7)", FALSE);
    model("(= (/ 1 x) 5)", "(value x 1)(default / 5)", FALSE);
}

#[test]
fn a_witness_settles_a_quantifier_in_one_direction_only() {
    let two = "(witness t 1 1)(value t 2)";
    model("(exists ((a Real)) (> a 1))", two, VALID);
    model("(not (forall ((a Real)) (< a 1)))", two, VALID);
    model("(or (forall ((a Real)) (> a 1)) (= x 0))", two, VALID);
    for formula in [
        "(forall ((a Real)) (> a 1))",
        "(not (exists ((a Real)) (< a 1)))",
        "(exists ((a Real)) (forall ((b Real)) (> a b)))",
        "(= (exists ((a Real)) (< a 1)) false)",
        "(= (ite (exists ((a Real)) (< a 1)) 1 0) 0)",
        "(not (h (exists ((a Real)) (< a 1)) 0))",
        "(= (/ 0 (ite (exists ((a Real)) (< a 1)) 1 0)) 0)",
    ] {
        model(formula, two, UNSETTLED);
    }
}
