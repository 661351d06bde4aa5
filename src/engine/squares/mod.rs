//! Refutations by identities: a sum of products of hypotheses and squares cannot be negative.
//!
//! `cones` finds them without squares, piece by piece, which is cheap. `gram` finds one with squares for the whole
//! region. Either way each is an `identity` step of a certificate.

mod cones;
mod gram;

pub use cones::solve as by_cones;
pub use gram::solve as by_gram_matrices;

use crate::formula::Formula;

/// Both methods are dense in the variables: a quartic in this many already has 1,820 terms.
const MOST_VARIABLES: usize = 12;

/// A cheap test that the formula may be a claimed inequality with its hypotheses.
pub fn applies(formula: &Formula) -> bool {
    let is_claim =
        |part: &Formula| part.atoms().iter().any(|(poly, signs)| !signs.is_equational() && poly.total_degree() > 1);
    formula.free_variables().len() <= MOST_VARIABLES && formula.conjuncts().iter().any(is_claim)
}

#[cfg(test)]
mod tests;
