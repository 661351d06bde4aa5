//! Simplification by a Gröbner basis of the equations.
//!
//! Other atoms shrink to their remainders. Members of the basis that are linear or have factors are made known, so that
//! solving and splitting go on with them, as in a factorising Gröbner basis computation (Czapor 1989).

use super::Block;
use crate::algebra::system::{Ideal, MOST_VARIABLES};
use crate::algebra::{Poly, Signs, factors};
use crate::formula::Formula;

/// The ideal of the equations of the body and its context. The parameters are the smallest variables.
pub fn of_equations(block: &Block) -> Option<Ideal> {
    let equations = (block.body.clone() & block.own_context()).equations();
    let variables = [block.parameters(), block.bound.clone()].concat();
    if equations.is_empty() || variables.len() > MOST_VARIABLES {
        return None;
    }
    Ideal::new(&equations, &variables)
}

/// An equivalent body.
pub fn simplified(block: &Block, ideal: &Ideal) -> Formula {
    let is_equation = |part: &Formula| part.as_atom().is_some_and(|atom| atom.1 == Signs::EQ);
    let others = Formula::and(block.body.conjuncts().into_iter().filter(|part| !is_equation(part)));
    let others = others.map_atoms(|poly, signs| {
        let remainder = ideal.remainder(poly);
        (remainder.sotd() < poly.sotd()).then(|| Formula::atom(&remainder, signs))
    });

    let (given, basis) = (block.body.equations(), ideal.basis());
    let size = |polys: &[Poly]| polys.iter().map(Poly::sotd).sum::<u64>();
    let remainders = given.iter().map(|equation| ideal.remainder(equation)).filter(|remainder| !remainder.is_zero());
    let reduced: Vec<Poly> = basis.iter().cloned().chain(remainders).collect();
    let equations = if size(&reduced) < size(&given) {
        reduced
    } else {
        let is_telling = |poly: &&Poly| {
            poly.total_degree() <= 1 || poly.variables().len() == 1 || !matches!(factors(poly)[..], [(_, 1)])
        };
        given.into_iter().chain(basis.iter().filter(is_telling).cloned()).collect()
    };
    Formula::and(equations.iter().map(|equation| Formula::atom(equation, Signs::EQ))) & others
}
