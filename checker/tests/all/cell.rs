//! Each condition of the cell rule. Most near misses are false clauses that only this condition stops.

use crate::support::{accepted, refused};

const MISSING: &str = "a polynomial of the projection is not among the members";
const ROOT_INSIDE: &str = "a member has a root inside the cell";
const SATISFIED: &str = "over the sample, a value satisfies the hypotheses";
const UNCONFINED: &str = "the hypotheses do not keep a variable within its bound";
const NULLIFIED: &str = "a nullified member lacks its coefficients";
const ZERO_RESULTANT: &str = "a factor is repeated, or two polynomials have a common factor";
const OUT_OF_ORDER: &str = "a polynomial has a variable of a later level, or of none";
const NO_EQUATION: &str = "the equation is not among the hypotheses";

/// The sector of `x` below one, and the changes that free `x` of it.
const BELOW_ONE: &str = "(sector x () ({x-1} 1))";
const FREE_X: (&str, &str) = (BELOW_ONE, "(sector x () ())");

#[test]
fn every_root_and_gap_of_the_last_variable_is_tried() {
    accepted("(cell c1 [y^2-2 >, y+1 >, y-1 <] y () ())")
        .but_not(&[("y+1 >, ", "")], SATISFIED)
        .but_not(&[(", y-1 <", "")], SATISFIED)
        .but_not(&[("y^2-2 >", "y^2-1 >="), ("y-1 <", "y-1 <=")], SATISFIED)
        .but_not(&[("y^2-2 >", "1000000y^2-999999 >")], SATISFIED);
    accepted("(cell c1 [y^2-2 =, y^4-4 !=] y () ())").but_not(&[("y^4-4", "y^3-2y+y^2-3")], SATISFIED);
    accepted("(cell c1 [y >, y <=] y () ())").but_not(&[("y >, y <=", "")], SATISFIED);
}

#[test]
fn the_levels_must_form_a_cell() {
    accepted("(cell c1 [x-1 >, x^2+y^2-1 <] y ((sector x ({x-1} 1) ())) ({x^2-1}))")
        .but_not(&[("{x-1} 1", "{x-1} 2")], "a bound does not exist over the sample")
        .but_not(&[("{x-1} 1", "{x-1} 0")], "counting starts at one")
        .but_not(&[("{x-1} 1", "{z-1} 1")], "the polynomial of a root lacks its variable")
        .but_not(&[("{x-1} 1", "{x-z} 1")], OUT_OF_ORDER)
        .but_not(&[("{x-1} 1", "{3} 1")], "not constant")
        .but_not(&[("x-1 >", "x-1 >, x <"), (" ()))", " ({x} 1)))")], "a lower bound is not below its upper bound")
        .but_not(&[(" ()))", " ()) (sector x () ()))")], "a variable gets two values")
        .but_not(&[(" ()))", " ()) (sector y () ()))")], "the last variable is also that of a level")
        .but_not(&[("(sector x ({x-1} 1) ())", "")], OUT_OF_ORDER)
        .but_not(&[("(sector x ({x-1} 1) ())", "(section x ())")], "a section needs a root")
        .but_not(&[("sector", "section")], "expected a section or a sector");
    let stray = "(product {y^2} 1)\n(product {z} 1 {y^2+1} 1)\n(cell c1 [y^2 <, zy^2+z <] y () ({z}))";
    refused(stray, "a member has a variable without a level");
}

#[test]
fn signs_must_confine_a_variable_to_its_level() {
    accepted("(cell c1 [x-1 >, x^2+y^2-1 <=] y ((sector x ({x-1} 1) ())) ({x^2-1}))")
        .but_not(&[("x-1 >", "x-1 >=")], UNCONFINED)
        .but_not(&[("x-1 >", "x-1 <")], UNCONFINED)
        .but_not(&[("x-1 >, ", "")], UNCONFINED);
    accepted("(cell c1 [x+1 <, x^2+y^2-1 <=] y ((sector x () ({x+1} 1))) ({x^2-1}))")
        .but_not(&[("x+1 <", "x+1 !=")], UNCONFINED);
    accepted("(cell c1 [x-1 =, x^2+y^2-1 <] y ((section x ({x-1} 1))) ({x^2-1}))")
        .but_not(&[("x-1 =", "x-1 <=")], UNCONFINED)
        .but_not(&[("y^2-1 <", "y^2-1 <=")], SATISFIED);
    accepted("(cell c1 [x^2-2 <, y^2-x^2+4 <] y ((sector x ({x^2-2} 1) ({x^2-2} 2))) ({x^2-4}))")
        .but_not(&[("x^2-2 <", "x^2-2 !=")], UNCONFINED);
}

#[test]
fn the_slope_tells_only_the_sides_of_a_parabola_apart() {
    accepted("(cell c1 [x^2-2 >, x >, y^2+x-1 <] y ((sector x ({x^2-2} 2) ())) ({x-1}))")
        .but_not(&[(" x >,", "")], UNCONFINED)
        .but_not(&[(" x >,", " x <,")], UNCONFINED)
        .but_not(&[("x^2-2 >", "x^2-2 !=")], UNCONFINED);
    accepted("(cell c1 [x^2-2 =, x >=, y^2+x <] y ((section x ({x^2-2} 2))) ({x}))")
        .but_not(&[("x >=", "x <=")], UNCONFINED);
    accepted("(cell c1 [x^2 >=, x >, y^2+x <=] y ((sector x ({x^2} 1) ())) ({x}))")
        .but_not(&[(" x >,", " x >=,")], UNCONFINED);
    // At the sample `w` is negative, so the parabola opens downwards.
    accepted("(cell c1 [w <, wx^2+1 =, 2wx <, y^2+x <] y ((sector w () ({w} 1)) (section x ({wx^2+1} 2))) ({w} {x}))")
        .but_not(&[("2wx <", "2wx >")], UNCONFINED);
    refused("(cell c1 [x^3-3x =, 3x^2-3 >, y^2+x <] y ((section x ({x^3-3x} 3))) ({x}))", UNCONFINED);
}

#[test]
fn a_root_statement_confines_only_its_own_variable_to_its_own_side() {
    accepted("(cell c1 [x > root 2 of x^2-2, y^2+x-1 <] y ((sector x ({x^2-2} 2) ())) ({x-1}))")
        .but_not(&[("root 2", "root 1")], UNCONFINED)
        .but_not(&[("x > root", "x < root")], UNCONFINED)
        .but_not(&[("x > root", "not x > root")], UNCONFINED)
        .but_not(&[("x > root", "not x < root")], UNCONFINED)
        .but_not(&[("of x^2-2", "of 4x^2-2")], UNCONFINED);
    accepted("(cell c1 [y > root 1 of x-y, z^2+y-x <] z ((sector x () ()) (sector y ({y-x} 1) ())) ({y-x}))")
        .but_not(&[("y > root", "x > root")], UNCONFINED);
}

#[test]
fn delineation_needs_the_discriminant() {
    accepted("(cell c1 [x-1 >, x^2+y^2-1 <] y ((sector x ({x-1} 1) ())) ({x^2-1}))")
        .but_not(&[("{x^2-1}", "")], MISSING)
        .but_not(&[("{x^2-1}", "{x-1}")], MISSING)
        .but_not(&[("x-1 >", "2x-1 >"), ("{x-1}", "{2x-1}")], ROOT_INSIDE);
    accepted("(cell c1 [x^2+y^2+1 <] y ((sector x () ())) ())").but_not(&[("x^2+y^2+1", "x^3+y^2+1")], MISSING);
}

#[test]
fn delineation_needs_the_leading_coefficient() {
    let free = ("(section x ({x} 1))", "(sector x () ())");
    accepted("(cell c1 [x =, xy-1 =] y ((section x ({x} 1))) ({x}))")
        .but_not(&[free], ROOT_INSIDE)
        .but_not(&[free, ("({x})", "()")], MISSING);
}

#[test]
fn a_polynomial_is_nullified_everywhere_or_nowhere() {
    accepted(&format!("(cell c1 [w =, x-1 <, wy+x-1 =] y ((section w ({{w}} 1)) {BELOW_ONE}) ({{w}} {{x-1}}))"))
        .but_not(&[FREE_X], ROOT_INSIDE)
        .but_not(&[FREE_X, (" {x-1}))", "))")], "no member keeps a polynomial from being nullified");
    let free = ("(section x ({x} 1))", "(sector x () ())");
    accepted("(cell c1 [w =, x =, wy+x >] y ((section w ({w} 1)) (section x ({x} 1))) ({w} {x}))")
        .but_not(&[free], ROOT_INSIDE)
        .but_not(&[free, ("({w} {x})", "({w})")], MISSING);
}

#[test]
fn polynomials_with_roots_are_kept_apart() {
    accepted(&format!("(cell c1 [x-1 <, y-x <, y-1 >] y ({BELOW_ONE}) ({{x-1}}))"))
        .but_not(&[FREE_X], ROOT_INSIDE)
        .but_not(&[FREE_X, ("({x-1})", "()")], MISSING);
    // Without roots, the first needs no resultant with the second.
    accepted("(cell c1 [x >, y^2+x <, y-x >] y ((sector x ({x} 1) ())) ({x}))");
}

#[test]
fn an_equation_spares_the_discriminants_of_the_others() {
    accepted("(cell c1 [x-1 >, y-x =, x^2+y^2-1 <] y ((sector x ({x-1} 1) ())) ({2x^2-1}) {y-x})")
        .but_not(&[(" {y-x}", "")], MISSING)
        .but_not(&[("{2x^2-1}", "")], MISSING)
        .but_not(&[("y-x =", "y-x <=")], NO_EQUATION)
        .but_not(&[("y-x =, ", "")], NO_EQUATION)
        .but_not(&[(" {y-x}", " {y-x} {y-x}")], "at most one equation");
    // The other polynomial has no root over the sample, but is not delineated either.
    accepted(&format!("(cell c1 [x-1 <, y =, y^2-x+1 <] y ({BELOW_ONE}) ({{x-1}}) {{y}})"))
        .but_not(&[FREE_X, ("({x-1})", "()")], MISSING);
    accepted(&format!("(cell c1 [x-1 <, y^2-x+1 =] y ({BELOW_ONE}) ({{x-1}}) {{y^2-x+1}})"))
        .but_not(&[FREE_X, ("({x-1})", "()")], MISSING);
}

#[test]
fn the_equation_must_confine_the_last_variable() {
    refused("(cell c1 [x =, xy =, y-1 >] y ((section x ({x} 1))) ({x}) {xy})", "the equation is nullified");
    refused("(cell c1 [x =, y-1 >] y ((section x ({x} 1))) ({x}) {x})", "the equation lacks the last variable");
    accepted(&format!(
        "(product {{x-1}} 1 {{y}} 1)\n(cell c1 [x-1 <, xy-y =, y >] y ({BELOW_ONE}) ({{x-1}}) {{xy-y}})"
    ))
    .but_not(&[FREE_X], ROOT_INSIDE)
    .but_not(&[FREE_X, ("({x-1})", "()")], MISSING);
    accepted("(cell c1 [y = root 2 of y^2-2, y <] y () () {y^2-2})")
        .but_not(&[("root 2", "root 1")], SATISFIED)
        .but_not(&[("y = root", "y < root")], NO_EQUATION)
        .but_not(&[("y = root", "not y = root")], NO_EQUATION)
        .but_not(&[("{y^2-2}", "{y^2+2}")], NO_EQUATION);
}

#[test]
fn root_statements_on_the_last_variable_are_evaluated() {
    accepted("(cell c1 [x >, y > root 2 of y^2-x, y <] y ((sector x ({x} 1) ())) ({x}))")
        .but_not(&[("root 2", "root 1")], SATISFIED)
        .but_not(&[("y > root", "not y > root")], SATISFIED)
        .but_not(&[("y > root 2", "not y < root 3")], SATISFIED)
        .but_not(&[("y > root 2", "x > root 1")], SATISFIED);
    accepted("(cell c1 [y < root 3 of y^2-2] y () ())");
    accepted("(cell c1 [x =, y = root 1 of xy] y ((section x ({x} 1))) ({x}))")
        .but_not(&[("y = root", "not y = root")], SATISFIED);
    // Even beside an equation, since the number of roots decides.
    let stated = format!("(cell c1 [x-1 <, y-5 =, y > root 1 of y^2-x+1] y ({BELOW_ONE}) ({{x-26}} {{x-1}}) {{y-5}})");
    accepted(&stated).but_not(&[("x-1 <", "x-26 <"), ("({x-1} 1)", "({x-26} 1)"), (" {x-1})", ")")], MISSING);
}

#[test]
fn bounds_are_delineated_and_kept_apart() {
    let above = "(sector y ({xy-y+1} 1) ())";
    accepted(&format!("(cell c1 [x-1 <, xy-y+1 <, z^2+y <] z ({BELOW_ONE} {above}) ({{y}} {{x-1}}))"))
        .but_not(&[FREE_X, (" {x-1}))", "))")], MISSING);
    accepted(&format!(
        "(cell c1 [x-1 <, y-x >, y-1 <, z^2 <] z ({BELOW_ONE} (sector y ({{y-x}} 1) ({{y-1}} 1))) ({{x-1}}))"
    ))
    .but_not(&[("({x-1})", "()")], MISSING);
}

#[test]
fn a_member_on_a_sector_is_delineated_and_its_roots_stay_outside() {
    accepted(&format!("(cell c1 [x-1 <, z^2+y^2-x+1 <] z ({BELOW_ONE} (sector y () ())) ({{y^2-x+1}} {{x-1}}))"))
        .but_not(&[FREE_X, (" {x-1}))", "))")], MISSING);
    for (hypotheses, level) in [("y+x-1 >, z^2+y <", "({y+x-1} 1) ()"), ("y-x+1 <, z^2-y <", "() ({y-x+1} 1)")] {
        accepted(&format!("(cell c1 [x-1 <, {hypotheses}] z ({BELOW_ONE} (sector y {level})) ({{y}} {{x-1}}))"))
            .but_not(&[FREE_X], ROOT_INSIDE)
            .but_not(&[FREE_X, (" {x-1}))", "))")], MISSING);
    }
    // A root on the bound at the sample must stay on it.
    let touching = "(cell c1 [x =, y-x >, z^2+y <] z ((section x ({x} 1)) (sector y ({y-x} 1) ())) ({y} {x}))";
    accepted(touching).but_not(&[("(section x ({x} 1))", "(sector x () ())"), (" {x}))", "))")], MISSING);
}

#[test]
fn a_member_on_a_section_is_kept_apart_from_it() {
    accepted(&format!("(cell c1 [x-1 <, y-x =, z^2-y+1 <] z ({BELOW_ONE} (section y ({{y-x}} 1))) ({{y-1}} {{x-1}}))"))
        .but_not(&[FREE_X], ROOT_INSIDE)
        .but_not(&[FREE_X, (" {x-1}))", "))")], MISSING);
}

#[test]
fn the_order_of_a_member_that_vanishes_on_a_section_needs_its_delineation() {
    let cell = "((section x ({x} 1)) (sector w ({w} 1) ()) (section y ({y} 1)))";
    accepted(&format!("(cell c1 [x =, w >, y =, z^2+y^2+wy+x <] z {cell} ({{y^2+wy+x}} {{x}} {{w^2-4x}}))"))
        .but_not(&[(" {w^2-4x}", "")], MISSING);
    // As a leading coefficient, it needs only its sign.
    accepted(&format!("(cell c1 [x =, w >, y =, y^2z+wyz+xz-1 =] z {cell} ({{y^2+wy+x}} {{x}}))"));
    let cell = "((section x ({x} 1)) (sector w () ()) (section y ({y-1} 1)))";
    refused(&format!("(cell c1 [x =, y-1 =, z^2+xy+xw <] z {cell} ({{xy+xw}} {{xw+x}} {{x}}))"), NULLIFIED);
}

#[test]
fn the_sign_of_a_nullified_member_needs_its_coefficients() {
    let free = ("(section x ({x} 1))", "(sector x () ())");
    accepted("(cell c1 [x =, xyz-1 =] z ((section x ({x} 1)) (sector y () ())) ({xy} {x}))")
        .but_not(&[free], ROOT_INSIDE)
        .but_not(&[free, (" {x}))", "))")], NULLIFIED);
}

/// On `x = 0`, the order of `xy` is two at `y = 0` and one elsewhere. It is a discriminant here, and then a resultant.
#[test]
fn the_order_of_a_nullified_member_needs_its_derivatives() {
    for conflict in ["z^2+xy <", "z =, z-xy >"] {
        for (hypothesis, level) in [("y >", "(sector y ({y} 1) ())"), ("y =", "(section y ({y} 1))")] {
            let free = (level, "(sector y () ())");
            accepted(&format!(
                "(cell c1 [x =, {hypothesis}, {conflict}] z ((section x ({{x}} 1)) {level}) ({{xy}} {{x}} {{y}}))"
            ))
            .but_not(&[free], ROOT_INSIDE)
            .but_not(&[(" {y}))", "))")], MISSING);
        }
    }
    // A derivative that is not zero at the sample must stay so.
    let level = "(sector y () ({y-1} 1))";
    accepted(&format!("(cell c1 [x =, y-1 <, z^2+xy-x <] z ((section x ({{x}} 1)) {level}) ({{xy-x}} {{x}} {{y-1}}))"))
        .but_not(&[(level, "(sector y () ())")], ROOT_INSIDE);
    // All first derivatives of `x^2 y` vanish, and the order of one of them changes.
    accepted(
        "(cell c1 [x =, y >, z^2+x^2y <] z ((section x ({x} 1)) (sector y ({y} 1) ())) ({x^2y} {x^2} {xy} {x} {y}))",
    )
    .but_not(&[(" {y}))", "))")], MISSING);
}

#[test]
fn a_resultant_of_zero_needs_factors() {
    accepted("(product {y-x} 2)\n(cell c1 [y^2-2xy+x^2 <] y ((sector x () ())) ())")
        .but_not(&[("{y-x} 2", "{y-x} 3")], ZERO_RESULTANT)
        .but_not(&[("{y-x} 2", "{y^2-2xy+x^2} 1")], ZERO_RESULTANT)
        .but_not(&[("x^2 <", "x^2 <=")], SATISFIED);
    accepted("(product {y-x} 1 {y+x} 1)\n(cell c1 [x >, y^2-x^2 >, y-x =] y ((sector x ({x} 1) ())) ({x} {x^2}))")
        .but_not(&[("{y+x} 1", "{y+2x} 1")], ZERO_RESULTANT);
}

#[test]
fn a_product_stands_for_all_its_factors_and_never_for_itself() {
    accepted("(product {x-1} 1 {x+1} 1)\n(cell c1 [x+1 <, x^2+y^2-1 <] y ((sector x () ({x+1} 1))) ({x-1} {x+1}))")
        .but_not(&[("({x-1} {x+1})", "({x-1})")], MISSING)
        .but_not(&[("({x-1} {x+1})", "({x^2-1})")], MISSING)
        .but_not(&[("{x-1} 1 {x+1} 1", "")], "a product has no factors")
        .but_not(&[("{x-1} 1", "{x-1} 0")], "a positive exponent")
        .but_not(&[("{x-1} 1", "{0} 1")], "not constant");
    let circular = "(product {x-1} 1)\n(product {2-2x} 1)\n(cell c1 [y^2-x+1 <] y ((sector x () ())) ";
    refused(&format!("{circular}())"), MISSING);
    refused(&format!("{circular}({{x-1}}))"), ROOT_INSIDE);
}

#[test]
fn a_sample_may_be_a_tower_of_roots() {
    let hypotheses = "x = root 2 of x^2-2, y = root 2 of y^2-x";
    let cell = "((section x ({x^2-2} 2)) (section y ({y^2-x} 2))) ({x} {y^4-2} {x^4-4x^2+4})";
    accepted(&format!("(cell c1 [{hypotheses}, z^2+y^4-2 <] z {cell})")).but_not(&[("-2 <", "-2 <=")], SATISFIED);
}

#[test]
fn what_one_cell_computes_does_not_mislead_the_next() {
    let first = "(cell c1 [x-1 <, y^2-x+1 <] y ((sector x () ({x-1} 1))) ({x-1}))\n";
    refused(&format!("{first}(cell c2 [y^2-x+1 <] y ((sector x () ())) ())"), MISSING);
    refused(&format!("{first}(cell c2 [x-1 >, y^2-x+1 <] y ((sector x ({{x-1}} 1) ())) ({{x-1}}))"), SATISFIED);
    // The resultant in `y` is `x-1`, and that in `x` is `y-1`.
    let in_y = "(cell c1 [x-1 >, y-x >, y+x-2 <] y ((sector x ({x-1} 1) ())) ({x-1}))\n";
    accepted(&format!("{in_y}(cell c2 [y-1 <, y-x >, y+x-2 >] x ((sector y () ({{y-1}} 1))) ({{y-1}}))"))
        .but_not(&[("({y-1})", "({x-1})")], MISSING);
}
