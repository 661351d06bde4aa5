//! Gröbner bases over the rationals, in any of the orders: the trace of F4 modulo a prime, repeated over the integers.

use super::exact::replay;
use super::exponents::{Exponents, MOST_VARIABLES, Order, monomial_of, terms_of};
use super::matrix::Learner;
use super::{MOST_FIRST_PRIMES, f4};
use crate::algebra::flint::Field;
use crate::algebra::{Poly, Var};
use crate::budget::{self, Stop};

/// For each lucky-looking prime, members of the ideal with ascending leading monomials. They are its reduced basis unless
/// a reduction came to zero only modulo that prime. `variables` are ascending in the order.
pub fn bases(generators: &[Poly], variables: &[Var], order: Order) -> impl Iterator<Item = Vec<Poly>> {
    if variables.len() > MOST_VARIABLES {
        budget::stop(Stop::Incomplete("a Gröbner basis needs more than 31 variables"));
    }
    let monomial = |exponents: &Exponents| monomial_of(exponents, variables);
    Field::first_narrow().take(MOST_FIRST_PRIMES).filter_map(move |field| {
        let mut learner = Learner::new(field, order);
        let nonzero = generators.iter().filter(|generator| !generator.is_zero());
        let given = nonzero.map(|generator| learner.given(terms_of(generator, variables))).collect();
        let basis = f4::basis(&mut learner, given);
        let mut exact = replay(&learner.trace, basis.iter().copied())?;
        let poly = |element: usize| {
            let coefficients = std::mem::take(&mut exact[element]);
            Poly::from_terms(learner.monomials[element].iter().map(monomial).zip(coefficients).collect())
        };
        Some(basis.into_iter().map(poly).collect())
    })
}
