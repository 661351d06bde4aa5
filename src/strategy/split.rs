//! Cutting a problem into parts, after cube and conquer (Heule, Kullmann, Wieringa and Biere 2011).
//!
//! The parts are the leaves of a binary tree that branches on one atom and its negation. So they exclude each other
//! and cover everything, whatever the searches that choose the atoms find.

use super::attempts;
use crate::algebra::{Point, Poly, Real, Signs, Var, roots_at};
use crate::budget::{self, MICROSECOND, MILLISECOND};
use crate::cad::Subset;
use crate::engine::mcsat::Probe;
use crate::formula::term::{Sort, Term, Terms};
use crate::formula::{Formula, Purpose, lower};
use crate::preprocess::equations::{self, Reach};
use crate::preprocess::{Eliminated, simplify};
use rustc_hash::FxHashSet;

/// Ticks for the search at each node, which has to meet enough conflicts to rank the atoms.
const PROBE: u64 = 8 * MILLISECOND;
const PROBE_PER_TERM: u64 = 2 * MICROSECOND;
/// How many candidates may turn out lopsided. Each costs two more searches.
const SPARE_CANDIDATES: usize = 2;

#[derive(Clone, Default)]
struct Part {
    cube: Vec<Formula>,
    /// The next atoms to branch on, as an ancestor's probe chose them.
    planned: Vec<Formula>,
    /// Whether a probe decided it, so that cutting it further gains nothing.
    is_easy: bool,
}

struct Splitter {
    /// The quantifier-free conjuncts, which probes search.
    plain: Formula,
    /// The others.
    quantified: Formula,
    /// Only declared constants can be named in a part.
    reals: Vec<Var>,
    propositions: Vec<Var>,
    nameable: FxHashSet<Var>,
    ticks: u64,
    /// How many levels one probe plans. Probes of a large problem would otherwise cost more than its parts save.
    levels: usize,
}

/// Conjunctions of atoms over the declared constants; fewer than `count` only if there is no real constant.
pub fn split(terms: &Terms, assertions: &[Term], count: usize) -> Vec<Formula> {
    let splitter = Splitter::new(terms, assertions);
    let (mut parts, mut finished) = (vec![Part::default()], Vec::new());
    while !parts.is_empty() && parts.len() + finished.len() < count {
        // The largest hard parts go first, and easy ones only when nothing else is left.
        parts.sort_by_key(|part| (part.is_easy, part.cube.len()));
        let alike = parts.iter().take_while(|part| part.is_easy == parts[0].is_easy).count();
        let round: Vec<Part> = parts.drain(..alike.min(count - parts.len() - finished.len())).collect();
        for (part, plan) in round.iter().zip(budget::in_parallel(&round, |part| splitter.plan(part))) {
            match plan.split_first() {
                Some((atom, later)) => parts.extend([atom.clone(), !atom.clone()].map(|side| Part {
                    cube: part.cube.iter().cloned().chain([side]).collect(),
                    planned: later.to_vec(),
                    is_easy: part.is_easy,
                })),
                None if part.is_easy => finished.push(part.clone()),
                None => parts.push(Part { is_easy: true, ..part.clone() }),
            }
        }
    }
    parts.into_iter().chain(finished).map(|part| Formula::and(part.cube)).collect()
}

impl Splitter {
    fn new(terms: &Terms, assertions: &[Term]) -> Splitter {
        let formula = simplify(&lower(terms, assertions, Purpose::Satisfiability).conjunction());
        let (quantified, plain): (Vec<_>, Vec<_>) = formula.conjuncts().into_iter().partition(Formula::is_quantified);
        let mut plain = Formula::and(plain);
        if quantified.is_empty() {
            plain = equations::solve(&plain, Reach::Cautious, &mut Eliminated::default());
        }
        let (reals, propositions) = (terms.constants(assertions, Sort::Real), terms.constants(assertions, Sort::Bool));
        let size = plain.polys().iter().map(|poly| poly.len() as u64).sum::<u64>();
        let nameable = reals.iter().chain(&propositions).copied().collect();
        let ticks = PROBE + size * PROBE_PER_TERM;
        let levels = 1 + 2 * (ticks / PROBE).ilog2() as usize;
        Splitter { plain, quantified: Formula::and(quantified), reals, propositions, nameable, ticks, levels }
    }

    /// The atoms to branch on, in turn. There is none for a part that turns out easy, or an easy one that cannot be cut.
    fn plan(&self, part: &Part) -> Vec<Formula> {
        if !part.planned.is_empty() {
            return part.planned.clone();
        }
        let cube = Formula::and(part.cube.iter().cloned());
        if part.is_easy {
            return Vec::from_iter(self.any_branch(&cube));
        }
        let formula = simplify(&(self.plain.clone() & cube.clone()));
        let probe = match attempts::probe(&formula, self.ticks) {
            None if !self.quantified.is_quantified() => return Vec::new(),
            probe => probe.unwrap_or_default(),
        };
        let is_hard = |side: Formula| attempts::probe(&(formula.clone() & side), self.ticks / 4).is_some();
        let candidates: Vec<Formula> = self.candidates(&formula, probe).take(self.levels + SPARE_CANDIDATES).collect();
        let balanced = candidates.iter().filter(|&atom| is_hard(atom.clone()) && is_hard(!atom.clone()));
        match balanced.take(self.levels).cloned().collect::<Vec<_>>() {
            none if none.is_empty() => Vec::from_iter(candidates.first().cloned().or_else(|| self.any_branch(&cube))),
            plan => plan,
        }
    }

    /// Open atoms by their activity, then the middle cell boundary of each variable that would be assigned early.
    fn candidates(&self, formula: &Formula, probe: Probe) -> impl Iterator<Item = Formula> {
        let Probe { mut atoms, mut variables, mut walls } = probe;
        atoms.retain(|atom| atom.free_variables().iter().all(|var| self.nameable.contains(var)));
        variables.extend(self.quantified.free_variables());
        variables.retain(|var| self.reals.binary_search(var).is_ok());
        walls.extend(self.quantified.polys());
        atoms.into_iter().chain(variables.into_iter().filter_map(move |var| middle_wall(var, &walls, formula)))
    }

    /// The constant that the cube says least about, so that repeated cuts go round all of them.
    fn any_branch(&self, cube: &Formula) -> Option<Formula> {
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
