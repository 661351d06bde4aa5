//! Each audit gets a right claim and a near miss, and the engines must show it their claims.

use super::*;
use crate::budget::Limits;
use crate::testing::x;

fn finding(audit: impl FnOnce() + Send + 'static) -> Option<&'static str> {
    match budget::supervised(Limits::default(), audit) {
        Ok(()) => None,
        Err(Stop::FailedAudit(finding)) => Some(finding),
        Err(other) => panic!("{other}"),
    }
}

fn audited() -> Settings {
    Settings { audits: true, ..Settings::default() }
}

fn claim(poly: Poly, sign: Sign) -> (Constraint, bool) {
    (Constraint { poly, sign, root: None }, true)
}

fn finding_on_lemma(claims: Vec<(Constraint, bool)>) -> Option<&'static str> {
    finding(move || of_lemmas(&audited()).expect("it is on")(&claims, &[Var(0), Var(1)]))
}

#[test]
fn a_cell_that_is_too_wide_by_one_point_is_caught() {
    let finding_on_cell = |end: Side| {
        let root_of_two = Real::roots_of(&[(-2).into(), 0.into(), 1.into()]).remove(1);
        let mut point = Point::default();
        point.set(Var(0), root_of_two.clone());
        let is_below = Formula::atom(&(x(1) - x(0)), Signs::LT);
        let extent = (Cut::Bottom, Cut::At(root_of_two, end));
        finding(move || of_cells(&audited()).expect("it is on")(&is_below, true, &point, Var(1), extent))
    };
    assert_eq!(finding_on_cell(Side::Below), None);
    assert_eq!(finding_on_cell(Side::Above), Some("a cell of a covering is not truth-invariant"));
}

#[test]
fn sampling_catches_a_wrong_lemma_about_a_root() {
    // Where x0 is zero, the first root of the cubic is -1.73, and x1 is to lie between that and the bound.
    let claims = |bound: i64| {
        let poly = x(1).pow(3) - x(1).scale(&3.into()) - x(0);
        let above_root = (Constraint { poly, sign: Sign::Positive, root: Some((Var(1), 0)) }, true);
        vec![above_root, claim(x(1) - Poly::constant(bound), Sign::Negative), claim(x(0), Sign::Zero)]
    };
    assert_eq!(finding_on_lemma(claims(-2)), None);
    assert_eq!(finding_on_lemma(claims(-1)), Some("a learned lemma is not valid"));
}

#[test]
fn a_decomposition_catches_a_wrong_lemma_that_sampling_misses() {
    // The sum of squares vanishes only at x0 = 77, which no sample is.
    let claims = |sign| vec![claim((x(0) - Poly::constant(77)).pow(2) + x(1).pow(2), sign)];
    assert!(!has_sample(&claims(Sign::Zero), &[Var(0), Var(1)], &mut Point::default()));
    assert_eq!(finding_on_lemma(claims(Sign::Negative)), None);
    assert_eq!(finding_on_lemma(claims(Sign::Zero)), Some("a learned lemma is not valid"));
}

#[test]
fn the_engines_show_their_claims_to_the_audit() {
    let inside = Formula::atom(&(x(0).pow(2) + x(1).pow(2) - Poly::constant(2)), Signs::LT);
    let formula = inside & Formula::atom(&(x(0) * x(1) - Poly::constant(1)), Signs::GT);
    let (same_formula, order) = (formula.clone(), [Var(0), Var(1)]);
    let search = mcsat::Settings { audit: Some(|_, _| fail("a lemma")), ..mcsat::Settings::fixed(order.to_vec()) };
    assert_eq!(finding(move || _ = mcsat::solve(&formula, search)), Some("a lemma"));
    let cover = move || _ = covering::solve(&same_formula, &order, Some(|_, _, _, _, _| fail("a cell")));
    assert_eq!(finding(cover), Some("a cell"));
}
