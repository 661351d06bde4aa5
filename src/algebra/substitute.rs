//! Putting variables, numbers or fractions in place of a polynomial's variables.

use super::flint::size;
use super::poly::Term;
use super::{Int, Monomial, Poly, Rat, Var};
use crate::budget::{self, work};
use smallvec::SmallVec;

impl Poly {
    pub fn rename(&self, new_name: impl Fn(Var) -> Var) -> Poly {
        let rename = |monomial: &Monomial| Monomial::from_powers(monomial.powers().map(|(var, e)| (new_name(var), e)));
        Poly::from_terms(self.terms().iter().map(|(monomial, c)| (rename(monomial), c.clone())).collect())
    }

    /// A positive multiple of this polynomial with the given values put in.
    pub fn specialize<'a>(&self, value: impl Fn(Var) -> Option<&'a Rat>) -> Poly {
        let known: SmallVec<[(Var, &Rat); 8]> = self.variables().iter().filter_map(|&v| Some((v, value(v)?))).collect();
        if known.is_empty() {
            return self.clone();
        }
        budget::tick(work::POLY_REGROUP.over(self.len() + known.len()));
        let fractional = known.iter().filter(|(_, value)| !value.is_integer());
        let scale = fractional.fold(Int::ONE, |scale, (var, value)| scale * value.denominator().pow(self.degree(*var)));
        size::check_vector(self.len() as u64, scale.bits());
        let evaluate = |(monomial, coefficient): &Term| {
            let (mut product, mut denominator) = (coefficient.clone(), Int::ONE);
            for (value, exponent) in monomial.powers().filter_map(|(var, exponent)| Some((value(var)?, exponent))) {
                if value.is_zero() {
                    return None;
                }
                product = product * value.numerator().pow(exponent);
                denominator = denominator * value.denominator().pow(exponent);
            }
            Some((monomial.retain(|var| value(var).is_none()), product * scale.div_floor(&denominator)))
        };
        Poly::from_terms(self.terms().iter().filter_map(evaluate).collect())
    }

    /// This polynomial at `var = numerator / denominator`, times the denominator to its degree in `var`.
    pub fn substitute(&self, var: Var, numerator: &Poly, denominator: &Poly) -> Poly {
        let mut coefficients = self.coefficients(var).into_iter().rev();
        let (mut result, mut scale) = (coefficients.next().expect("there is a constant term"), Poly::constant(1));
        for coefficient in coefficients {
            scale = scale * denominator;
            result = result * numerator + coefficient * &scale;
        }
        result
    }
}
