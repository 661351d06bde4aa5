//! The rules other than the cell rule, and the steps that define names.

use crate::support::{UNFINISHED, accepted, judge, refused};
use cadsolve_check::Answer::Unsat;

const NOT_ASSERTED: &str = "input: the problem does not assert this";

#[test]
fn an_input_is_an_assertion_up_to_a_factor() {
    let input = |clause, expected| judge(Unsat, "(assert (<= (* 2 x) (/ y 3)))", clause, expected);
    for clause in ["(input c1 ('6x-y <='))", "(input c1 ('2y-12x >='))", "(input c1 ('z >' '6x-y <='))"] {
        input(clause, UNFINISHED);
    }
    for clause in ["(input c1 ('6x-y <'))", "(input c1 ('y-6x <='))", "(input c1 ('5x-y <='))", "(input c1 ())"] {
        input(clause, NOT_ASSERTED);
    }
    input("(input c1 ('6x-y <=') 1)", "the rule takes other arguments");
    judge(Unsat, "(assert (and (> x 0) (> y 0)))", "(input c1 ('x >'))", NOT_ASSERTED);
}

#[test]
fn a_refutation_ends_in_the_empty_clause() {
    let steps = "(input c1 ('x >'))\n(input c2 ('x <='))\n(propagation c3 () c1 c2)";
    judge(Unsat, "(assert (> x 0))(assert (<= x 0))", steps, "valid unsat");
    judge(Unsat, "(assert (> x 0))(assert (<= x 0))", &format!("{steps}\n(input c4 ())"), NOT_ASSERTED);
    judge(Unsat, "(assert (> x 0))(assert (>= x 0))", steps, NOT_ASSERTED);
    judge(
        Unsat,
        "(assert (< 2 1))",
        "(and s1)\n(input c1 (-s1))\n(gate c2 (s1) s1)\n(propagation c3 () c1 c2)",
        "valid unsat",
    );
}

#[test]
fn a_gate_links_a_conjunction_with_its_parts() {
    const WRONG: &str = "the clause does not follow from the conjunction";
    accepted("(and s3 'x >' 'y <=')\n(gate c1 (-s3 -s2) s3 2)")
        .but_not(&[("s3 2", "s3 1")], WRONG)
        .but_not(&[("s3 2", "s3 3")], WRONG)
        .but_not(&[("-s2", "s2")], WRONG)
        .but_not(&[("-s3", "s3")], WRONG)
        .but_not(&[("-s3", "s3"), ("s3 2", "-s3 2")], WRONG)
        .but_not(&[("s3 2", "s1 2")], "the statement is not a conjunction");
    accepted("(and s3 'x >' 'y <=')\n(gate c1 (s3 -s1 s2) s3)")
        .but_not(&[(" s2)", ")")], WRONG)
        .but_not(&[("-s1", "s1")], WRONG)
        .but_not(&[("(s3 ", "(")], WRONG);
}

#[test]
fn propagation_needs_units_and_then_a_conflict() {
    accepted("(and s3 'x >' 'y >')\n(and s4 s3 s1)\n(gate c1 (-s4 s3) s4 1)\n(gate c2 (-s3 s2) s3 2)\n(propagation c3 (-s4 s2) c1 c2)")
        .but_not(&[("c1 c2)", "c1)")], "no premise becomes false")
        .but_not(&[(" c1 c2)", ")")], "no premise becomes false")
        .but_not(&[("(-s4 s2)", "(-s4)")], "no premise becomes false")
        .but_not(&[("(-s4 s2)", "(-s4 -s2)")], "no premise becomes false")
        .but_not(&[("(-s4 s2)", "(s2)")], "premise 1 has more than one literal that is not false")
        .but_not(&[("c1 c2)", "c3)")], "c3 is not an earlier name");
}

const UNDEFINED: &str = "the clause does not follow from the definition";

#[test]
fn a_variable_has_the_axioms_of_its_definition() {
    accepted("(ite t 'x >' ({y} 2) ({z} -3))\n(definition c1 [x >, 2t-y !=] t)\n(definition c2 [x <=, 3t+z !=] t)")
        .but_not(&[("[x >, ", "[")], UNDEFINED)
        .but_not(&[("[x >", "[x <=")], UNDEFINED)
        .but_not(&[("3t+z", "3t-z")], UNDEFINED)
        .but_not(&[("2t-y !=] t", "2t-y !=] x")], "the variable has no axioms")
        .but_not(&[("2t-y !=] t", "2t-y !=]")], "expected one variable or two")
        .but_not(&[("{y} 2", "{y} 0")], "a denominator is zero");
    accepted("(quotient t ({x} 1) ({y} 2))\n(definition c1 [y !=, ty-2x !=] t)")
        .but_not(&[("y !=, ", "")], UNDEFINED)
        .but_not(&[("ty-2x", "ty-x")], UNDEFINED);
    accepted("(algebraic t (4 0 -2) 2)\n(definition c1 (' t = root 2 of t^2-2') t)")
        .but_not(&[("root 2", "root 1")], UNDEFINED)
        .but_not(&[("t = root", "t > root")], UNDEFINED)
        .but_not(&[("-2) 2)", "-2) 3)")], "a polynomial lacks the root that is named")
        .but_not(&[("(4 0 -2)", "(4 0 2)")], "a polynomial lacks the root that is named")
        .but_not(&[("(4 0 -2) 2", "(0) 1")], "a polynomial lacks the root that is named");
}

#[test]
fn congruence_needs_one_function_and_equal_arguments() {
    const DIFFERENT: &str = "the variables are not values of one function";
    accepted("(apply t f ({x} 1))\n(apply u f ({y} 2))\n(definition c1 [2x-y =, t-u !=] t u)")
        .but_not(&[("2x-y =, ", "")], UNDEFINED)
        .but_not(&[("u f", "u g")], DIFFERENT)
        .but_not(&[("({y} 2)", "({y} 2) ({y} 1)")], DIFFERENT)
        .but_not(&[("u f", "u k")], "the problem declares no function k");
    accepted(
        "(quotient t ({x} 1) ({y} 1))\n(quotient u ({z} 1) ({w} 1))\n(definition c1 [y =, w =, x-z =, t-u !=] t u)",
    )
    .but_not(&[("y =, ", "")], UNDEFINED)
    .but_not(&[("w =, ", "")], UNDEFINED)
    .but_not(&[("x-z =, ", "")], UNDEFINED)
    .but_not(&[("(quotient u ({z} 1)", "(apply u f ({z} 1)")], DIFFERENT);
}

#[test]
fn an_identity_expands_to_zero_against_the_signs() {
    const NONZERO: &str = "the sum does not expand to zero";
    const ALLOWED: &str = "the signs allow the sum to be zero";
    accepted("(identity c1 [x-y >=, y-z >=, x-z <] (1 {x-y} 1) (1 {y-z} 1) (-1 {x-z} 1))")
        .but_not(&[("x-z <", "x-z <=")], ALLOWED)
        .but_not(&[("x-y >=", "x-y !=")], ALLOWED)
        .but_not(&[("x-y >=, ", "")], ALLOWED)
        .but_not(&[("(1 {x-y}", "(2 {x-y}")], NONZERO)
        .but_not(&[("(-1 {x-z}", "(1 {x-z}")], NONZERO);
    accepted("(identity c1 [x^2+y^2-2xy <] (1 {x-y} 2) (1 {2xy-x^2-y^2} 1))")
        .but_not(&[("2xy <", "2xy <=")], ALLOWED)
        .but_not(&[("{x-y} 2", "{x-y} 1 {x-y} 1")], ALLOWED);
    accepted("(identity c1 [x =, xy-1 >=] (1 {xy-1} 1) (-1 {x} 1 {y} 1) (1))").but_not(&[("x =", "x >=")], ALLOWED);
    accepted("(identity c1 [x <, x^3 >=] (1 {x^3} 1) (-1 {x} 3))").but_not(&[("x <", "x !=")], ALLOWED);
    accepted("(identity c1 [x >, x <])").but_not(&[("x <", "x >=")], ALLOWED);
    refused("(identity c1 [x >] (0 {x} 1))", ALLOWED);
    refused("(identity c1 [x >] (1 {0} 1))", ALLOWED);
    refused("(identity c1 [] (1 {x} 0) (-1))", "a positive exponent");
}

#[test]
fn an_interval_minds_open_and_closed_ends() {
    const ALLOWED: &str = "the bounds allow the polynomial its sign";
    accepted("(interval c1 [x-2 >, 2y-1 >=, xy-1 <=] {xy-1})")
        .but_not(&[("x-2 >", "x-2 >=")], ALLOWED)
        .but_not(&[("x-2 >", "x-2 !=")], ALLOWED)
        .but_not(&[("2y-1", "3y-1")], ALLOWED)
        .but_not(&[("2y-1", "2y-z")], ALLOWED)
        .but_not(&[("2y-1", "4y^2-1")], ALLOWED)
        .but_not(&[("{xy-1}", "{xy}")], ALLOWED);
    accepted("(interval c1 [x+3 >, 2-x >=, x^2-9 >=] {x^2-9})").but_not(&[("x+3 >", "x+3 >=")], ALLOWED);
    accepted("(interval c1 [x >, y >, xy <=] {xy})").but_not(&[("[x >", "[x >=")], ALLOWED);
    accepted("(interval c1 [x =, xy !=] {xy})").but_not(&[("x =", "x >=")], ALLOWED);
    accepted("(interval c1 [x !=, x^2+y^4 <=] {x^2+y^4})")
        .but_not(&[("x !=", "x-1 !=")], ALLOWED)
        .but_not(&[("y^4 <=", "y^3 <="), ("y^4}", "y^3}")], ALLOWED);
    accepted("(interval c1 [x-1 >, 2x-1 <=] {y})").but_not(&[("x-1 >", "x >")], ALLOWED);
    refused("(interval c1 [x-1 >=, x-1 <=] {x})", ALLOWED);
}

#[test]
fn names_come_in_order_and_rest_on_earlier_ones() {
    for (steps, cause) in [
        ("(poly p2 (1))", "expected the name p1"),
        ("(poly p1 (1))(poly p1 (2))", "expected the name p2"),
        ("(poly s1 (1))", "expected the name p1"),
        ("(and s1 s1)", "s1 is not an earlier name"),
        ("(and s1 -s2)(and s2 s1)", "s2 is not an earlier name"),
        ("(and s1)(and s2 s0)", "s0 is not an earlier name"),
        ("(ite t 't >' ({0} 1) ({1} 1))", "v5 is not an earlier name"),
        ("(poly p1 (1 x 1 x 1))", "a variable occurs twice in a term"),
        ("(constant t |x|)(poly p1 (1 x 1 t 1))", "a variable occurs twice in a term"),
        ("(poly p1 (1 x))", "expected a name and a positive exponent"),
        ("(poly p1 (1.5))", "expected an integer"),
        ("(atom s1 {x} <=)", "expected <, = or >"),
        ("(constant t k)", "the problem declares no constant k"),
        ("(constant t f)", "the problem declares no constant f"),
        ("(witness t 1 1)", "there is no such assertion"),
        ("(hole c1 ())", "there is no such step"),
        ("(value x 1)", "is no such step"),
    ] {
        refused(steps, cause);
    }
}

#[test]
fn each_quantifier_has_witnesses_of_its_own() {
    let two = "(assert (exists ((a Real)) (> a 0)))(assert (forall ((a Real) (b Real)) (<= b 0)))";
    let steps = |witnesses| format!("{witnesses}\n(input c1 ('t >'))\n(input c2 ('u <='))");
    judge(Unsat, two, &steps("(witness t 1 1)(witness u 2 2)"), UNFINISHED);
    judge(Unsat, two, &steps("(witness t 1 1)(witness u 1 1)"), NOT_ASSERTED);
    judge(Unsat, two, &steps("(witness t 1 1)(witness u 2 1)"), NOT_ASSERTED);
    judge(Unsat, two, &steps("(witness t 1 2)"), "there is no such quantified variable");
    judge(Unsat, "(assert (exists ((x Real)) (> x 0)))", "(input c1 ('x >'))", NOT_ASSERTED);
}
