//! Factorisation into irreducibles, with shortcuts that keep easy cases out of FLINT.

use super::flint::{Ring, Univariate};
use super::{Int, Poly};
use crate::budget::{self, Stop, work};

/// The normalised irreducible factors with multiplicities, in ascending order. Their product is a multiple of
/// `poly` by a constant with the sign of `poly`'s leading term.
pub fn factorize(poly: &Poly) -> Vec<(Poly, u32)> {
    let Some(((first, _), others)) = poly.terms().split_first() else { return Vec::new() };
    let common = others
        .iter()
        .rev()
        .fold(first.clone(), |common, term| if common.is_one() { common } else { common.gcd(&term.0) });
    let mut factors: Vec<_> = common.powers().map(|(var, exponent)| (Poly::variable(var), exponent)).collect();
    let rest = if common.is_one() {
        poly.normalized()
    } else {
        Poly::from_descending(poly.terms().iter().map(|(monomial, c)| (monomial.over(&common), c.clone())).collect())
            .normalized()
    };
    match rest.variables() {
        [] => {}
        _ if is_plainly_irreducible(&rest) => factors.push((rest, 1)),
        &[var] => {
            let lift = |(factor, multiplicity): (Univariate, u32)| {
                (Poly::from_dense(factor.coefficients(), var), multiplicity)
            };
            factors.extend(factorize_univariate(&rest.to_univariate()).into_iter().map(lift));
        }
        _ => {
            let found = Ring::of(&[&rest]).pack(&rest).factors();
            let found = found.unwrap_or_else(|| budget::stop(Stop::Incomplete("a polynomial is too large to factor")));
            factors.extend(found.into_iter().map(|(factor, multiplicity)| (factor.normalized(), multiplicity)));
        }
    }
    factors.sort();
    factors
}

/// Without a monomial factor, `a*x + b` is irreducible if `a` or `b` is a single term.
fn is_plainly_irreducible(poly: &Poly) -> bool {
    poly.variables().iter().any(|&var| {
        budget::tick(work::IRREDUCIBILITY_TEST.over(poly.len()));
        let with_var = poly.terms().iter().filter(|term| term.0.degree(var) > 0).count();
        (with_var == 1 || with_var + 1 == poly.len()) && poly.degree(var) == 1
    })
}

pub(super) fn factorize_univariate(poly: &Univariate) -> Vec<(Univariate, u32)> {
    let normalized = |coefficients: Vec<Int>| {
        let content = coefficients.iter().fold(Int::ZERO, |content, next| content.gcd(next));
        let divisor = if coefficients.last() < Some(&Int::ZERO) { -&content } else { content };
        Univariate::new(coefficients.iter().map(|coefficient| coefficient.div_floor(&divisor)).collect())
    };
    match poly.coefficients() {
        [_, _] => vec![(normalized(poly.coefficients().to_vec()), 1)],
        [c, b, a] => match (b * b - a * c * Int::from(4)).exact_sqrt() {
            None => vec![(normalized(poly.coefficients().to_vec()), 1)],
            Some(root) if root.is_zero() => vec![(normalized(vec![b.clone(), a + a]), 2)],
            Some(root) => [b - &root, b + &root].map(|constant| (normalized(vec![constant, a + a]), 1)).into(),
        },
        _ => poly.factors(),
    }
}
