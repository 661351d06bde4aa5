//! Simplification of each atom under the atoms around it, with factoring (Dolzmann and Sturm 1997).

use super::Knowledge;
use super::knowledge::{Comparison, Subject};
use crate::algebra::{Int, Poly, Sign, Signs, factors};
use crate::budget;
use crate::cad::Subset;
use crate::formula::{Connective, Formula, View};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A formula with more atoms than this when written out keeps its sharing: only its top atoms are context.
const LARGEST_UNSHARED: u64 = 20_000;
/// Ticks that factoring one atom may take; the engines factor what they really need.
pub(super) const FACTORING_ALLOWANCE: u64 = 3 * budget::MILLISECOND;
/// Later rounds find less and less.
const MOST_ROUNDS: usize = 4;
/// Atoms are tested in pairs for common variables.
const MOST_UNRELATED: u64 = 16;

pub fn simplify(formula: &Formula) -> Formula {
    Knowledge::default().simplify(formula)
}

impl Knowledge {
    /// A formula that is equivalent wherever the knowledge holds. No variable may be bound again inside its own scope.
    pub fn simplify(&mut self, formula: &Formula) -> Formula {
        let mut distinct = 0;
        if formula.size() > 200 {
            formula.walk(|_| {
                distinct += 1;
                true
            });
        }
        let keeps_sharing = formula.size() > LARGEST_UNSHARED.min(200 + 3 * distinct).max(distinct);
        self.conjunction(formula, Mode { is_positive: true, keeps_sharing })
    }

    /// Disjunctions are simplified as negated conjunctions.
    fn part(&mut self, formula: &Formula, mode: Mode) -> Formula {
        match formula.view() {
            View::Atom(poly, signs) => self.atom(poly, signs, mode.is_positive),
            View::Junction(Connective::And, _) => self.conjunction(formula, mode),
            View::Junction(Connective::Or, _) => {
                !self.conjunction(&!formula.clone(), Mode { is_positive: !mode.is_positive, ..mode })
            }
            View::Quantified(quantifier, bound, body) => {
                Formula::quantify(quantifier, bound, self.conjunction(&body, mode))
            }
        }
    }

    fn conjunction(&mut self, formula: &Formula, mode: Mode) -> Formula {
        if let Some(simplified) = self.unrelated_atoms(formula, mode) {
            return simplified;
        }
        let mut current = formula.clone();
        for _ in 0..MOST_ROUNDS {
            let Some(round) = self.scoped(|knowledge| knowledge.round(&current, mode)) else {
                return Formula::constant(false);
            };
            let learned_late = round.learned_late;
            current = round.into_formula();
            if !learned_late {
                break;
            }
        }
        current
    }

    /// The result of a round, without its bookkeeping, for a few linear atoms in separate variables. None of them can
    /// simplify another, and large inputs consist of such clauses.
    fn unrelated_atoms(&self, formula: &Formula, mode: Mode) -> Option<Formula> {
        let View::Junction(Connective::And, parts) = formula.view() else { return None };
        if formula.size() > MOST_UNRELATED {
            return None;
        }
        let parts: SmallVec<[Formula; 4]> = parts.collect();
        let mut atoms = SmallVec::<[(&Poly, Signs, &Formula); 4]>::new();
        for part in &parts {
            let (poly, signs) = part.as_atom().filter(|(poly, _)| poly.total_degree() == 1)?;
            let is_related = |other: &Poly| other.variables().iter().any(|&var| poly.contains(var));
            let loses_variable =
                poly.variables().len() > 1 && poly.variables().iter().any(|&var| self.value(var).is_some());
            if loses_variable || atoms.iter().any(|other| is_related(other.0)) {
                return None;
            }
            atoms.push((poly, signs, part));
        }
        atoms.sort_by_key(|(poly, ..)| (poly.variables().len(), *poly));
        let (mut kept, mut is_same) = (Vec::with_capacity(atoms.len()), true);
        for (&(poly, signs, part), before) in atoms.iter().zip(&parts) {
            let simplified =
                if self.is_silent_on(poly) { part.clone() } else { self.atom(poly, signs, mode.is_positive) };
            is_same &= simplified == *before;
            kept.push(simplified);
        }
        Some(if is_same { formula.clone() } else { Formula::and(kept) })
    }

    /// Simplifies each conjunct under those before it, simple atoms first. `None` if they are contradictory.
    fn round(&mut self, formula: &Formula, mode: Mode) -> Option<Round> {
        let (mut atoms, mut others) = (Vec::<(Poly, Signs)>::new(), Vec::new());
        for conjunct in formula.conjuncts() {
            match conjunct.as_atom() {
                Some((poly, signs)) => atoms.push((poly.clone(), signs)),
                None => others.push(conjunct),
            }
        }
        atoms.sort_by_cached_key(|(poly, _)| (poly.variables().len(), poly.total_degree(), poly.clone()));
        atoms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 = kept.1 & if same { next.1 } else { Signs::ANY };
            same
        });
        let mut round = Round::default();
        for (poly, signs) in atoms {
            let simplified = self.atom(&poly, signs, mode.is_positive);
            let is_new = simplified.as_atom().is_none_or(|atom| atom.0.variables().len() < poly.variables().len());
            round.add(simplified, is_new, self)?;
        }
        if mode.keeps_sharing {
            others = Formula::and(others).map_atoms(|poly, signs| Some(self.atom(poly, signs, true))).conjuncts();
        }
        for other in others {
            let simplified = if mode.keeps_sharing { other } else { self.part(&other, mode) };
            round.add(simplified, true, self)?;
        }
        Some(round)
    }

    /// Where the known signs leave a choice of relation, the atom gets the narrowest in its true polarity.
    fn atom(&self, poly: &Poly, signs: Signs, is_positive: bool) -> Formula {
        if !is_positive {
            return !self.atom(poly, !signs, true);
        }
        let poly = poly.specialize(|var| self.value(var));
        let possible = self.signs(&poly);
        if let Some(truth) = possible.decides(signs) {
            return Formula::constant(truth);
        }
        let signs = signs & possible;
        let found = (poly.total_degree() > 1).then(|| budget::within(FACTORING_ALLOWANCE, || factors(&poly))).flatten();
        match found.as_deref() {
            None | Some([(_, 1)]) => self.irreducible_atom(&poly, signs),
            Some(found) => self.product_atom(found, signs.times(poly.leading_sign())),
        }
    }

    /// A sum of terms that all have one weak sign is zero only if each is.
    fn irreducible_atom(&self, poly: &Poly, signs: Signs) -> Formula {
        let by_terms = self.term_signs(poly).fold(Signs::EQ, Signs::sum);
        if signs == Signs::EQ && poly.len() > 1 && by_terms != Signs::ANY {
            return Formula::and(
                poly.terms().iter().map(|term| self.atom(&Poly::term(term.0.clone(), Int::ONE), signs, true)),
            );
        }
        Formula::atom(poly, signs)
    }

    /// An atom on a product. Only the factors that change sign stay multiplied; the others matter only where they vanish.
    ///
    /// For example, `a^2 b > 0` is `a != 0 and b > 0`, and `a^2 b >= 0` is `a = 0 or b >= 0`.
    fn product_atom(&self, factors: &[(Poly, u32)], mut signs: Signs) -> Formula {
        // A strict atom needs each of those factors not to vanish; a weak one holds as soon as one does.
        let at_zero = if signs.is_strict() { Signs::NE } else { Signs::EQ };
        let (mut changing, mut conditions) = (Vec::new(), Vec::new());
        for (factor, multiplicity) in factors {
            let sides = self.signs(factor).map(|sign| sign.pow(*multiplicity)) & Signs::NE;
            if sides == Signs::NE && !signs.is_equational() {
                changing.push(factor);
                continue;
            }
            // Dividing by a factor that is never positive turns the relation round.
            signs = signs.times(sides.single().unwrap_or(Sign::Positive));
            conditions.push(self.atom(factor, at_zero, true));
        }
        conditions.push(self.changing_factors_atom(&changing, signs));
        Formula::junction(if signs.is_strict() { Connective::And } else { Connective::Or }, conditions)
    }

    fn changing_factors_atom(&self, factors: &[&Poly], signs: Signs) -> Formula {
        if let [only] = factors {
            return self.atom(only, signs, true);
        }
        let product = factors.iter().fold(Poly::constant(1), |product, &factor| product * factor);
        self.signs(&product).decides(signs).map_or_else(|| Formula::atom(&product, signs), Formula::constant)
    }
}

#[derive(Clone, Copy)]
struct Mode {
    is_positive: bool,
    keeps_sharing: bool,
}

/// The atoms on one subject, and what was known about it before them.
struct Group {
    outer: Subset,
    atoms: Vec<(Formula, Subset)>,
}

#[derive(Default)]
pub(super) struct Round {
    groups: Vec<Group>,
    group_of: FxHashMap<Subject, usize>,
    others: Vec<Formula>,
    /// Whether an atom appeared after conjuncts that could have used it.
    pub learned_late: bool,
}

impl Round {
    pub fn add(&mut self, formula: Formula, is_new: bool, knowledge: &mut Knowledge) -> Option<()> {
        let has_earlier = !self.groups.is_empty() || !self.others.is_empty();
        for conjunct in if formula.as_atom().is_some() { vec![formula] } else { formula.conjuncts() } {
            let Some((poly, signs)) = conjunct.as_atom() else {
                self.others.push(Some(conjunct).filter(|conjunct| conjunct.as_constant() != Some(false))?);
                continue;
            };
            let comparison = Comparison::of(poly);
            let group = *self.group_of.entry(comparison.subject.clone()).or_insert_with(|| {
                self.groups.push(Group { outer: knowledge.range(&comparison.subject), atoms: Vec::new() });
                self.groups.len() - 1
            });
            knowledge.assume_comparison(&comparison, signs).then_some(())?;
            self.groups[group].atoms.push((conjunct, comparison.solutions(signs)));
            self.learned_late |= is_new && has_earlier;
        }
        Some(())
    }

    /// Drops the atoms that later ones on the same subject imply.
    pub fn into_formula(self) -> Formula {
        let mut parts = Vec::new();
        for Group { mut outer, atoms } in self.groups {
            for (atom, solutions) in atoms.into_iter().rev() {
                if let Some(narrower) = outer.narrow(&solutions) {
                    outer = narrower;
                    parts.push(atom);
                }
            }
        }
        Formula::and(parts.into_iter().chain(self.others))
    }
}
