//! Short formulas that separate true cells from false ones by the signs of polynomials (after Hong 1992).

use super::{Cut, Side, Subset};
use crate::algebra::{Poly, Real, Sign, Signs, Var};
use crate::budget::{self, work};
use crate::formula::Formula;
use rustc_hash::FxHashSet;

/// For each polynomial, the signs that it may have on a cell.
pub type Signature = Vec<Signs>;

/// The index of a polynomial, and the signs that it may have.
type Atom = (usize, Signs);

/// A conjunction, with at most one atom for each polynomial.
type Cube = Vec<Atom>;

const RELATIONS: [Signs; 6] = [Signs::GE, Signs::LE, Signs::NE, Signs::GT, Signs::LT, Signs::EQ];
/// Seeds tried for each cube; more find larger cubes, at a proportional cost.
const SEEDS: usize = 12;
/// An atom that another cube has may be factored out, and then adds nothing to the formula.
const REUSE_BONUS: f64 = 0.1;
/// For each factor of `e` in the number of terms; so small that it only breaks near ties.
const LENGTH_PENALTY: f64 = 0.01;
/// Scoring the relations of one polynomial costs as much as tallying this many signatures.
const SCORING_COST: usize = 40;

/// A formula that holds on all `inside` signatures and on no `outside` one. Each such pair must be separated.
pub fn formula(polys: &[Poly], inside: &[Signature], outside: &[Signature]) -> Formula {
    let (inside, outside) = (distinct(inside), distinct(outside));
    let direct = Table { polys }.formula(&inside, &outside);
    let dual = !Table { polys }.formula(&outside, &inside);
    if cost(&dual) < cost(&direct) { dual } else { direct }
}

/// A formula that holds where the variable lies in the set.
pub fn of_subset(var: Var, set: &Subset) -> Formula {
    let interval = |(low, high): &(Cut, Cut)| match low.number() {
        Some(point) if high.number() == Some(point) => Formula::pin(var, point),
        _ => above(var, low) & !above(var, high),
    };
    Formula::or(set.intervals().iter().map(interval))
}

/// The minimal polynomial tells the side of a number, between two fences that keep its other roots away.
fn above(var: Var, cut: &Cut) -> Formula {
    let Cut::At(number, side) = cut else { return Formula::constant(*cut == Cut::Bottom) };
    let (number, beyond) = (number.minimal(), if *side == Side::Above { Signs::GT } else { Signs::GE });
    if let Some(rational) = number.as_rational() {
        return Formula::atom(&Poly::offset(var, rational), beyond);
    }
    let (poly, (roots, index)) =
        (Poly::from_dense(&number.minimal_polynomial(), var).normalized(), number.conjugates());
    let fence = |below: usize| {
        let between = Real::between(Some(&roots[below]), Some(roots.get(below + 1)?));
        Some(Formula::atom(&Poly::offset(var, between.as_rational().expect("it is rational")), Signs::GT))
    };
    let slope = Sign::Negative.pow((roots.len() - index + 1) as u32);
    let near_or_far = Formula::or([Formula::atom(&poly, beyond.times(slope))].into_iter().chain(fence(index)));
    Formula::and(index.checked_sub(1).and_then(fence).into_iter().chain([near_or_far]))
}

/// Orders equivalent answers: fewer distinct atoms, then fewer atoms, then smaller polynomials.
pub fn cost(formula: &Formula) -> (usize, u64, u64) {
    let atoms = formula.atoms();
    (atoms.len(), formula.size(), atoms.iter().map(|atom| atom.0.sotd()).sum())
}

fn distinct(signatures: &[Signature]) -> Vec<&Signature> {
    let mut seen = FxHashSet::default();
    signatures.iter().filter(|signature| seen.insert(*signature)).collect()
}

fn covers(cube: &[Atom], signature: &Signature) -> bool {
    cube.iter().all(|&(poly, allowed)| signature[poly].is_subset(allowed))
}

fn excludes(cube: &[Atom], signature: &Signature) -> bool {
    cube.iter().any(|&(poly, allowed)| signature[poly] & allowed == Signs::NONE)
}

fn conjoin(cube: &mut Cube, (poly, allowed): Atom) {
    match cube.iter_mut().find(|own| own.0 == poly) {
        Some(own) => own.1 = own.1 & allowed,
        None => cube.push((poly, allowed)),
    }
}

/// Later atoms may exclude all that an earlier one was chosen for.
fn drop_needless_atoms(cube: &mut Cube, outside: &[&Signature]) {
    for index in (0..cube.len()).rev() {
        let atom = cube.remove(index);
        if !outside.iter().all(|signature| excludes(cube, signature)) {
            cube.insert(index, atom);
        }
    }
}

struct Table<'a> {
    polys: &'a [Poly],
}

impl Table<'_> {
    fn formula(&self, inside: &[&Signature], outside: &[&Signature]) -> Formula {
        if inside.is_empty() || outside.is_empty() {
            return Formula::constant(!inside.is_empty());
        }
        let (mut cubes, mut uncovered) = (Vec::<Cube>::new(), inside.to_vec());
        while !uncovered.is_empty() {
            let seeds = uncovered.iter().step_by(uncovered.len().div_ceil(SEEDS));
            let candidates = seeds.map(|seed| self.grow(seed, &uncovered, outside, &cubes));
            let gain =
                |cube: &Cube| (uncovered.iter().filter(|s| covers(cube, s)).count(), std::cmp::Reverse(cube.len()));
            let best = candidates.max_by_key(gain).expect("there is a seed");
            uncovered.retain(|signature| !covers(&best, signature));
            cubes.push(best);
        }
        for index in (0..cubes.len()).rev() {
            let cube = cubes.remove(index);
            if inside.iter().any(|s| covers(&cube, s) && !cubes.iter().any(|other| covers(other, s))) {
                cubes.insert(index, cube);
            }
        }
        self.factor(cubes)
    }

    /// A cube that covers `seed`, much of `wanted` and nothing `outside`, and from which no atom can be dropped. It adds
    /// the best atom until no outside signature intrudes, as in the rule learner FOIL (Quinlan 1990).
    fn grow(&self, seed: &Signature, wanted: &[&Signature], outside: &[&Signature], earlier: &[Cube]) -> Cube {
        let (mut cube, mut kept, mut intruders) = (Cube::new(), wanted.to_vec(), outside.to_vec());
        while !intruders.is_empty() {
            let atom = self.best_atom(seed, &kept, &intruders, earlier);
            kept.retain(|signature| covers(&[atom], signature));
            intruders.retain(|signature| !excludes(&[atom], signature));
            conjoin(&mut cube, atom);
        }
        drop_needless_atoms(&mut cube, outside);
        cube.sort();
        cube
    }

    /// Of the atoms that hold on `seed` and remove an intruder, the one with the highest information gain: how much
    /// purer it makes the cube, times how many signatures it keeps.
    fn best_atom(&self, seed: &Signature, kept: &[&Signature], intruders: &[&Signature], earlier: &[Cube]) -> Atom {
        budget::tick(work::SIGNATURE_TALLY.over(self.polys.len() * (kept.len() + intruders.len() + SCORING_COST)));
        let purity = |kept: usize, intruders: usize| (kept as f64 / (kept + intruders) as f64).ln();
        let mut best: Option<(f64, Atom)> = None;
        for (poly, own) in seed.iter().enumerate().filter(|(_, own)| **own != Signs::ANY) {
            let (kept_signs, intruder_signs) = (Tally::of(kept, poly), Tally::of(intruders, poly));
            for allowed in RELATIONS.into_iter().filter(|&allowed| own.is_subset(allowed)) {
                let (keeps, removes) = (kept_signs.within(allowed), intruder_signs.within(!allowed));
                let gain =
                    keeps as f64 * (purity(keeps, intruders.len() - removes) - purity(kept.len(), intruders.len()));
                let score = gain + gain.abs() * self.preference((poly, allowed), earlier);
                if removes > 0 && best.is_none_or(|(highest, _)| score > highest) {
                    best = Some((score, (poly, allowed)));
                }
            }
        }
        best.expect("the seed is separated from every outside signature").1
    }

    /// The fraction by which an atom's gain is raised. Near ties go to atoms that are in the formula already, then to
    /// short polynomials.
    fn preference(&self, atom: Atom, earlier: &[Cube]) -> f64 {
        let is_reused = earlier.iter().any(|cube| cube.contains(&atom));
        REUSE_BONUS * f64::from(is_reused) - LENGTH_PENALTY * (self.polys[atom.0].len() as f64).ln()
    }

    /// The disjunction of the cubes, with shared atoms pulled out.
    fn factor(&self, cubes: Vec<Cube>) -> Formula {
        let atom = |&(poly, allowed): &Atom| Formula::atom(&self.polys[poly], allowed);
        let uses = |literal: &&Atom| cubes.iter().filter(|cube| cube.contains(literal)).count();
        let Some(&shared) = cubes.iter().flatten().rev().max_by_key(uses).filter(|literal| uses(literal) > 1) else {
            return Formula::or(cubes.iter().map(|cube| Formula::and(cube.iter().map(atom))));
        };
        let (mut with, without): (Vec<Cube>, Vec<Cube>) = cubes.into_iter().partition(|cube| cube.contains(&shared));
        with.iter_mut().for_each(|cube| cube.retain(|&literal| literal != shared));
        (atom(&shared) & self.factor(with)) | self.factor(without)
    }
}

/// How often each set of signs occurs.
#[derive(Default)]
struct Tally([usize; 8]);

impl Tally {
    fn of(signatures: &[&Signature], poly: usize) -> Tally {
        let mut tally = Tally::default();
        signatures.iter().for_each(|signature| tally.0[signature[poly].index()] += 1);
        tally
    }

    fn within(&self, allowed: Signs) -> usize {
        RELATIONS.into_iter().filter(|signs| signs.is_subset(allowed)).map(|signs| self.0[signs.index()]).sum()
    }
}
