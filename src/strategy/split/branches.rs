//! The atoms that a part can be cut by.

use crate::algebra::{Point, Poly, Real, Signs, Var, roots_at};
use crate::cad::Subset;
use crate::engine::mcsat::Conflicts;
use crate::formula::Formula;
use crate::formula::term::{Sort, Term, Terms};

/// The declared constants, which are all that a part can name.
pub struct Constants {
    reals: Vec<Var>,
    propositions: Vec<Var>,
}

impl Constants {
    pub fn of(terms: &Terms, assertions: &[Term]) -> Constants {
        let [reals, propositions] = [Sort::Real, Sort::Bool].map(|sort| terms.constants(assertions, sort));
        Constants { reals, propositions }
    }

    fn is_real(&self, var: &Var) -> bool {
        self.reals.binary_search(var).is_ok()
    }

    /// The atoms with the most conflicts, then the middle cell boundary of each variable that is assigned early.
    pub fn branches(&self, formula: &Formula, conflicts: Conflicts) -> impl Iterator<Item = Formula> {
        let Conflicts { atoms, mut variables, walls } = conflicts;
        let is_declared = |var: &Var| self.is_real(var) || self.propositions.binary_search(var).is_ok();
        variables.retain(|var| self.is_real(var));
        let nameable = atoms.into_iter().filter(move |atom| atom.free_variables().iter().all(is_declared));
        nameable.chain(variables.into_iter().filter_map(move |var| middle_wall(var, &walls, formula)))
    }

    /// On the constant that the cube says least about, so that repeated cuts go round all of them.
    pub fn any_branch(&self, cube: &Formula) -> Option<Formula> {
        let mentioned = cube.polys();
        let mentions = |var: &Var| mentioned.iter().filter(|poly| poly.contains(*var)).count();
        let proposition = self.propositions.iter().find(|var| mentions(var) == 0);
        let mut reals = self.reals.clone();
        reals.sort_by_cached_key(mentions);
        proposition
            .map(|&var| Formula::proposition(var))
            .or_else(|| reals.iter().find_map(|&var| middle_wall(var, &[], cube)))
    }
}

/// A rational bound that halves the cells into which `walls` cut the values that `formula` leaves to `var`.
fn middle_wall(var: Var, walls: &[Poly], formula: &Formula) -> Option<Formula> {
    let roots = |poly: &Poly| (poly.variables() == [var]).then(|| roots_at(poly, var, &Point::default()));
    let conjuncts = formula.conjuncts();
    let bounds = conjuncts.iter().filter_map(Formula::as_atom);
    let feasible = bounds
        .filter_map(|(poly, signs)| Some(Subset::with_signs(&roots(poly)?, signs)))
        .fold(Subset::all(), |so_far, allowed| so_far.intersect(&allowed));
    let mut places: Vec<Real> =
        walls.iter().filter_map(roots).flat_map(|found| found.roots).chain([Real::ZERO]).collect();
    places.sort();
    places.dedup();
    let cuts_at = |place: Real| {
        let (reached, offset) =
            (feasible.signs_against(&place), Poly::offset(var, place.as_rational().expect("it is rational")));
        let sides = [Signs::LT, Signs::LE].into_iter();
        let dividing = sides.filter(move |&side| reached & side != Signs::NONE && reached & !side != Signs::NONE);
        dividing.map(move |side| Formula::atom(&offset, side))
    };
    // An irrational wall is moved into the sector above it.
    let rational = |(index, place): (usize, &Real)| match place.minimal() {
        exact if exact.as_rational().is_some() => exact,
        _ => Real::between(Some(place), places.get(index + 1)),
    };
    let cuts: Vec<Formula> = places.iter().enumerate().map(rational).flat_map(cuts_at).collect();
    let inside =
        || feasible.sample().filter(|sample| sample.as_rational().is_some()).and_then(|sample| cuts_at(sample).next());
    cuts.get(cuts.len() / 2).cloned().or_else(inside)
}
