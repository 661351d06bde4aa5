//! A decision procedure for two nested variables, which only reads the solver's formulas and runs none of its algebra.
//!
//! Over an interval of the outer variable on which Euclid's algorithm takes the same course for each pair of
//! polynomials, and for each with its derivative, the roots in the inner variable neither meet, part nor escape
//! (Collins 1975). So one point of each such cell decides. Nothing is factored, and there are no floats.

use super::dense::{Dense, Ring};
use super::sturm::{Cell, INTEGERS, Line};
use super::{fraction, integer};
use crate::algebra::{self, Point, Poly, Signs, Var};
use crate::formula::{Connective, Formula, Quantifier, View};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Pow, Signed};
use std::collections::{BTreeMap, BTreeSet};

/// A polynomial in the outer variable.
type Outer = Dense<BigInt>;
/// A polynomial in the inner variable, with coefficients in the outer one.
type Inner = Dense<Outer>;

/// Enough that a sign at an algebraic number seldom needs Tarski's query, unless it is zero.
const HALVINGS: u32 = 20;

/// The truth of a formula with at most two nested bound variables, where the free ones have rational values.
pub fn holds(formula: &Formula, point: &Point) -> bool {
    match formula.view() {
        View::Atom(poly, signs) => {
            let value = bivariate(poly, None, &values(formula, point));
            allows(signs, value.0.first().map_or(Sign::NoSign, |constant| constant.0[0].sign()))
        }
        View::Junction(connective, parts) => {
            combine(connective == Connective::And, parts.map(|part| holds(&part, point)))
        }
        View::Quantified(quantifier, bound, body) => {
            let body = Formula::quantify(quantifier, &bound[1..], body);
            let values = values(formula, point);
            let convert = |poly: Poly| (poly.clone(), bivariate(&poly, Some(bound[0]), &values));
            let plane = Plane(body.polys().into_iter().map(convert).collect());
            let cells = INTEGERS.cells(plane.projection().into_iter());
            combine(quantifier == Quantifier::Forall, cells.into_iter().map(|cell| plane.holds_on(&body, cell)))
        }
    }
}

/// Whether two formulas agree for all values of `varying`, where the other free variables are as in the point.
pub fn agree(first: &Formula, second: &Formula, varying: &[Var], point: &Point) -> bool {
    holds(&Formula::quantify(Quantifier::Forall, varying, first.iff(second)), point)
}

fn values(formula: &Formula, point: &Point) -> BTreeMap<Var, BigRational> {
    let value = |var| fraction(point.get(var).and_then(|value| value.as_rational()).expect("it has a rational value"));
    formula.free_variables().into_iter().map(|var| (var, value(var))).collect()
}

fn combine(needs_all: bool, mut truths: impl Iterator<Item = bool>) -> bool {
    if needs_all { truths.all(|truth| truth) } else { truths.any(|truth| truth) }
}

fn allows(signs: Signs, sign: Sign) -> bool {
    signs.contains(match sign {
        Sign::Minus => algebra::Sign::Negative,
        Sign::NoSign => algebra::Sign::Zero,
        Sign::Plus => algebra::Sign::Positive,
    })
}

/// A positive multiple of the polynomial with the values put in.
fn bivariate(poly: &Poly, outer: Option<Var>, values: &BTreeMap<Var, BigRational>) -> Inner {
    let is_inner = |var: &&Var| Some(**var) != outer && !values.contains_key(var);
    assert!(poly.variables().iter().filter(is_inner).count() <= 1, "three variables are nested");
    let (mut sum, mut denominator) = (Inner::default(), BigInt::one());
    for (monomial, coefficient) in poly.terms() {
        let (mut factor, mut outer_degree, mut inner_degree) = (BigRational::from(integer(coefficient)), 0, 0);
        for (var, exponent) in monomial.powers() {
            match values.get(&var) {
                Some(value) => factor *= Pow::pow(value, exponent),
                None if Some(var) == outer => outer_degree = exponent as usize,
                None => inner_degree = exponent as usize,
            }
        }
        let term = Dense::term(Dense::term(factor.numer() * &denominator, outer_degree), inner_degree);
        sum = sum.scaled(factor.denom()).plus(&term);
        denominator *= factor.denom();
    }
    sum.primitive()
}

/// Adds every leading coefficient that Euclid's algorithm can meet, whichever of them vanish.
fn add_leading_coefficients(dividend: &Inner, divisor: &Inner, found: &mut BTreeSet<Outer>) {
    let Some(leading) = divisor.0.last() else { return };
    if leading.0.len() > 1 {
        let is_negative = leading.0[leading.0.len() - 1].is_negative();
        found.insert(if is_negative { leading.negated() } else { leading.clone() }.primitive());
        add_leading_coefficients(dividend, &divisor.reductum(), found);
    }
    if divisor.0.len() > 1 {
        add_leading_coefficients(divisor, &dividend.remainder(divisor), found);
    }
}

/// The sign that the polynomial has all over the interval, if the slope's bound shows that there is one.
fn evident_sign(poly: &Outer, [low, high]: &[BigRational; 2]) -> Option<Sign> {
    let Some(degree) = poly.0.len().checked_sub(1) else { return Some(Sign::NoSign) };
    let reach = low.abs().max(high.abs()).ceil();
    let steepest = poly.derivative().map_integers(&BigInt::abs).at(&reach);
    let (value, scale) = (poly.at(low), Pow::pow(low.denom(), degree));
    let width = high - low;
    (value.abs() * width.denom() > steepest * width.numer() * scale).then(|| value.sign())
}

/// The polynomials of a formula.
struct Plane(BTreeMap<Poly, Inner>);

impl Plane {
    fn projection(&self) -> BTreeSet<Outer> {
        let mut found = BTreeSet::new();
        for (index, poly) in self.0.values().enumerate() {
            add_leading_coefficients(&Inner::default(), poly, &mut found);
            add_leading_coefficients(poly, &poly.derivative(), &mut found);
            for other in self.0.values().take(index).filter(|other| poly.0.len() > 1 && other.0.len() > 1) {
                let (longer, shorter) = if poly.0.len() > other.0.len() { (poly, other) } else { (other, poly) };
                add_leading_coefficients(longer, shorter, &mut found);
            }
        }
        found
    }

    fn holds_on(&self, formula: &Formula, cell: Cell<BigInt>) -> bool {
        match cell {
            Cell::Sector(point) => self.holds_over(formula, &Line { sign: &|poly| poly.at(&point).sign() }, None),
            Cell::Section(gap, owners) => {
                let gap = INTEGERS.narrowed(&owners[0], gap, HALVINGS);
                let sign = |poly: &Outer| {
                    evident_sign(poly, &gap).unwrap_or_else(|| INTEGERS.sign_at_root(poly, &owners[0], &gap))
                };
                self.holds_over(formula, &Line { sign: &sign }, None)
            }
        }
    }

    /// `line` stands over a value of the outer variable; under the inner quantifier, `cell` is one of its cells.
    fn holds_over(&self, formula: &Formula, line: &Line<Outer>, cell: Option<&Cell<Outer>>) -> bool {
        match formula.view() {
            View::Atom(poly, signs) => {
                let anywhere = Cell::Sector(BigRational::one());
                allows(signs, line.sign_on(&self.0[poly], cell.unwrap_or(&anywhere)))
            }
            View::Junction(connective, parts) => {
                combine(connective == Connective::And, parts.map(|part| self.holds_over(&part, line, cell)))
            }
            View::Quantified(quantifier, bound, body) => {
                assert!(bound.len() == 1 && cell.is_none(), "three variables are nested");
                let cells = line.cells(body.polys().iter().map(|poly| self.0[poly].clone()));
                let truths = cells.iter().map(|cell| self.holds_over(&body, line, Some(cell)));
                combine(quantifier == Quantifier::Forall, truths)
            }
        }
    }
}
