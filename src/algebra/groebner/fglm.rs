//! Change of order for ideals with finitely many solutions (Faugère, Gianni, Lazard and Mora 1993).

use super::{graded, head, scaled_normal_form, ungraded};
use crate::algebra::{Int, Monomial, Poly, Var};
use std::collections::BTreeSet;

/// A lexicographic polynomial, and its remainder by the graded basis.
struct Row {
    combination: Poly,
    remainder: Poly,
}

/// The lexicographic basis from a graded one; `None` if there are infinitely many solutions.
pub fn to_lexicographic(graded_basis: &[Poly], variables: &[Var]) -> Option<Vec<Poly>> {
    let is_bounded =
        |&var: &Var| graded_basis.iter().any(|poly| ungraded(head(poly)).powers().all(|power| power.0 == var));
    if !variables.iter().all(is_bounded) {
        return None;
    }
    let (mut basis, mut rows) = (Vec::<Poly>::new(), Vec::<Row>::new());
    let mut frontier = BTreeSet::from([Monomial::default()]);
    while let Some(monomial) = frontier.pop_first() {
        if basis.iter().any(|poly| head(poly).divides(&monomial)) {
            continue;
        }
        let (remainder, scale) = scaled_normal_form(&Poly::term(graded(&monomial), Int::ONE), graded_basis);
        let combination = Poly::term(monomial.clone(), scale.numerator().clone());
        let row = eliminate(Row { combination, remainder: remainder.scale(scale.denominator()) }, &rows);
        if row.remainder.is_zero() {
            basis.push(row.combination.normalized());
        } else {
            rows.push(row);
            frontier.extend(variables.iter().map(|&var| monomial.times(&Monomial::power(var, 1))));
        }
    }
    Some(basis)
}

/// Cancels the head of the remainder for as long as some row has the same one.
fn eliminate(mut row: Row, rows: &[Row]) -> Row {
    while let Some(pivot) =
        rows.iter().find(|pivot| !row.remainder.is_zero() && head(&pivot.remainder) == head(&row.remainder))
    {
        let (own, other) = (&row.remainder.terms()[0].1, &pivot.remainder.terms()[0].1);
        let combination = row.combination.scale(other) - pivot.combination.scale(own);
        let remainder = row.remainder.scale(other) - pivot.remainder.scale(own);
        let content = combination.content().gcd(&remainder.content());
        row = Row { combination: combination.shrink(&content), remainder: remainder.shrink(&content) };
    }
    row
}
