//! A sum of products that expands to zero, and yet cannot be zero by the signs of its factors.
//!
//! This is the easy direction of the Positivstellensatz (Krivine 1964, Stengle 1974). Special cases are Farkas's lemma,
//! the sign of a product, sums of squares, and substitution by an equation.

use super::Hypotheses;
use crate::Result;
use crate::algebra::{Int, Poly, Sign, Signs};
use crate::names::{Names, powers};
use crate::sexpr::Sexpr;

pub fn identity(hypotheses: &Hypotheses, summands: &[Sexpr], names: &Names) -> Result<()> {
    let (mut sum, mut sum_signs) = (Poly::default(), Signs::from(Sign::Zero));
    for summand in summands {
        let (coefficient, factors) = summand.items()?.split_first().ok_or("a summand is empty")?;
        let coefficient = coefficient.integer()?;
        let mut signs = Signs::from(Sign::of(&coefficient));
        let mut product = Poly::constant(coefficient);
        for ((factor, scaled), exponent) in powers(factors, |name| names.polys.get(name))? {
            product = product.times(&factor.pow(exponent)?)?;
            signs = signs * hypotheses.of(*scaled).pow(exponent);
        }
        sum.add_multiple(&Int::ONE, &product);
        sum_signs = sum_signs + signs;
    }
    ensure!(sum.is_zero(), "the sum does not expand to zero");
    let are_contradictory = hypotheses.signs.values().any(|&signs| signs == Signs::NONE);
    ensure!(are_contradictory || !sum_signs.contains(Sign::Zero), "the signs allow the sum to be zero");
    Ok(())
}
