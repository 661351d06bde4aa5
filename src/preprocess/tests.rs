//! Each reformulation must be equivalent to its input, as judged on whole planes by an independent oracle.

use super::equations::{self, Reach};
use super::precondition::{self, Method};
use super::*;
use crate::algebra::arbitrary::poly;
use crate::algebra::{Point, Poly, Signs, Var};
use crate::formula::arbitrary::{awkward_poly, clauses, lattice_point, relation};
use crate::formula::{Formula, Quantifier};
use crate::testing::{check, plane, x};
use proptest::prelude::*;

const PLANE: [Var; 2] = [Var(0), Var(1)];

fn exists(variables: &[Var], body: Formula) -> Formula {
    Formula::quantify(Quantifier::Exists, variables, body)
}

/// Polynomials that say something about each other: bounds, offsets of one sum, monomials, squares and products.
fn related_poly() -> impl Strategy<Value = Poly> + Clone {
    let subject =
        prop::sample::select(vec![x(0), x(1), x(0) + x(1), x(0) * x(1), x(0).pow(2), x(0).pow(2) + x(1).pow(2)]);
    let offset = (subject, prop_oneof![Just(0i64), -2i64..=2]).prop_map(|(own, offset)| own + Poly::constant(offset));
    prop_oneof![4 => offset.clone(), 1 => (offset, poly(2, 1, 2), 1..=2u32).prop_map(|(f, g, power)| f * g.pow(power))]
}

#[test]
fn simplifying_changes_nothing_where_the_knowledge_holds() {
    let part = || clauses(related_poly(), 1..=2);
    check(300, (part(), part(), part(), part()), |(given, first, second, third), tally| {
        let formula = first & (second | third);
        let simplified = Knowledge::of(&given).simplify(&formula);
        tally.count("shorter, but with atoms", 45, (1..formula.size()).contains(&simplified.size()));
        let [before, after] = [formula, simplified].map(|own| own & given.clone());
        prop_assert!(plane::agree(&before, &after, &PLANE, &Point::default()), "it became {:?}", after);
        Ok(())
    });
}

#[test]
fn a_sign_that_is_ruled_out_does_not_occur() {
    check(300, (clauses(related_poly(), 2..=3), prop_oneof![related_poly(), poly(2, 3, 3)]), |(given, poly), tally| {
        let possible = Knowledge::of(&given).signs(&poly);
        tally.count("narrowed by the knowledge", 10, possible != Knowledge::default().signs(&poly));
        prop_assert!(!plane::holds(&exists(&PLANE, given & Formula::atom(&poly, !possible)), &Point::default()));
        Ok(())
    });
}

#[test]
fn every_preconditioning_keeps_each_point() {
    use Method::*;
    let equations = prop::collection::vec(poly(3, 2, 3), 1..=2);
    let case = (equations, clauses(poly(3, 2, 3), 1..=2), any::<bool>(), lattice_point(3));
    check(300, case, |(equations, rest, is_dual, point), tally| {
        let equations = Formula::and(equations.iter().map(|equation| Formula::atom(equation, Signs::EQ)));
        let formula = (equations & rest).negate_if(is_dual);
        for method in [Auto, Groebner, ReduceMain, ReduceSecondary, Reduce, Pprecond, Sprecond] {
            let after = precondition::apply(&formula, &[Var(1), Var(0), Var(2)], method).formula;
            if tally.count(format!("changed by {method:?}"), 15, after.polys() != formula.polys()) {
                prop_assert!(plane::agree(&formula, &after, &PLANE, &point), "{:?} gave {:?}", method, after);
            }
        }
        Ok(())
    });
}

#[test]
fn solving_an_equation_keeps_the_other_variables_and_has_a_way_back() {
    let coefficient = || poly(1, 1, 2);
    let case = (coefficient(), coefficient(), awkward_poly(2), relation(), -2i64..=2);
    check(150, case, |(slope, offset, other, signs, value), tally| {
        let formula = Formula::atom(&(slope * x(1) + offset), Signs::EQ) & Formula::atom(&other, signs);
        for (name, reach) in [("cautious", Reach::Cautious), ("bold", Reach::Bold)] {
            let mut eliminated = Eliminated::default();
            let solved = equations::solve(&formula, reach, &mut eliminated);
            tally.count(format!("solved by a {name} step"), 30, !eliminated.is_empty());
            let (kept, mut point) = (solved.free_variables(), Point::default());
            let gone: Vec<Var> = PLANE.into_iter().filter(|var| !kept.contains(var)).collect();
            prop_assert!(plane::agree(&exists(&gone, formula.clone()), &solved, &kept, &point), "{:?}", solved);
            kept.iter().for_each(|&var| point.set(var, crate::algebra::Rat::from(value).into()));
            if tally.count(format!("the way back from a {name} step"), 15, plane::holds(&solved, &point)) {
                eliminated.extend(&mut point);
                PLANE.into_iter().for_each(|var| point.set(var, point.get_or_zero(var)));
                prop_assert!(formula.holds_at(&point), "{:?}", point);
            }
        }
        Ok(())
    });
}
