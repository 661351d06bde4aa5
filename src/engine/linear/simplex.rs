//! The exact simplex method of Dutertre and de Moura, "A fast linear-arithmetic solver for DPLL(T)" (2006).
//!
//! The rows always hold, and every nonbasic variable is within its bounds. A check moves one basic variable after another
//! to the bound that it violates. If no variable of its row has room to move, the bounds of that row contradict each
//! other. Loosening a bound keeps both invariants, so backtracking restores only bounds.
//!
//! `tighten` is the paper's AssertUpper and AssertLower, `shift` its update, and `check` its Check. The paper pivots by
//! Bland's rule throughout. Here short rows and columns come first, and a long check takes a basis from floats.

use super::adopt::FloatPhase;
use super::side::Side;
use super::tableau::{Row, Tableau};
use crate::algebra::{Int, Rat, Sign, Signs};
use crate::budget::{self, work};
use crate::formula::clauses::Literal;
use std::collections::BTreeSet;

/// After this many pivots in one check, Bland's rule takes over and guarantees an end.
const PIVOTS_BEFORE_BLAND: usize = 1000;

/// A rational plus a multiple of an infinitesimal, which turns strict bounds into weak ones.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Nudged(pub Rat, pub Rat);

impl Nudged {
    pub fn add_multiple(&mut self, other: &Nudged, factor: &Rat) {
        for (own, theirs) in [(&mut self.0, &other.0), (&mut self.1, &other.1)] {
            if !theirs.is_zero() {
                *own += &(theirs * factor);
            }
        }
    }

    /// The signs of `column - value` that say that a column is at most this limit.
    pub fn relation_of_limit(&self) -> Signs {
        if self.1.is_zero() { Signs::LE } else { Signs::LT }
    }

    fn minus(&self, other: &Nudged) -> Nudged {
        Nudged(&self.0 - &other.0, &self.1 - &other.1)
    }
}

pub(super) struct Bound {
    pub limit: Nudged,
    /// The true literal that set it.
    reason: Literal,
}

/// What undoes the setting of a bound.
struct Tightening {
    level: usize,
    var: usize,
    side: Side,
    previous: Option<Bound>,
}

/// A basic variable that is out of bounds.
#[derive(Clone, Copy)]
struct Violation {
    row: usize,
    side: Side,
}

#[derive(Default)]
pub struct Simplex {
    pub(super) tableau: Tableau,
    pub(super) values: Vec<Nudged>,
    /// By variable: lower, then upper.
    pub(super) bounds: Vec<[Option<Bound>; 2]>,
    undo: Vec<Tightening>,
    /// Every basic variable that is out of bounds, and some that are not.
    pub(super) suspects: BTreeSet<usize>,
    /// The row at which the last failed check stopped.
    blocked: usize,
}

impl Simplex {
    pub fn add_variable(&mut self) -> usize {
        self.values.push(Nudged::default());
        self.bounds.push([None, None]);
        self.tableau.add_variable()
    }

    pub fn add_sum(&mut self, terms: &[(usize, Int)]) -> usize {
        let sum = self.add_variable();
        for (var, coefficient) in terms {
            let (earlier, new) = self.values.split_at_mut(sum);
            new[0].add_multiple(&earlier[*var], &coefficient.clone().into());
        }
        self.tableau.add_row(sum, terms);
        sum
    }

    pub fn value(&self, var: usize) -> &Nudged {
        &self.values[var]
    }

    /// The rational parts of the lower and upper bound.
    pub fn range(&self, var: usize) -> [Option<&Rat>; 2] {
        self.bounds[var].each_ref().map(|bound| bound.as_ref().map(|bound| &bound.limit.0))
    }

    /// Whether `value` lies beyond the variable's bound on this side.
    pub(super) fn exceeds(&self, var: usize, side: Side, value: &Nudged) -> bool {
        self.bounds[var][side].as_ref().is_some_and(|bound| match side {
            Side::Lower => *value < bound.limit,
            Side::Upper => *value > bound.limit,
        })
    }

    /// The side on which the variable's value is out of bounds, if it is.
    pub(super) fn violated_side(&self, var: usize) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self.exceeds(var, side, &self.values[var]))
    }

    fn reason(&self, var: usize, side: Side) -> Literal {
        !self.bounds[var][side].as_ref().expect("the bound exists").reason
    }

    /// Sets a bound, or returns a false clause.
    pub fn tighten(
        &mut self,
        var: usize,
        side: Side,
        limit: Nudged,
        reason: Literal,
        level: usize,
    ) -> Result<(), Vec<Literal>> {
        budget::tick(work::NEW_BOUND);
        if self.exceeds(var, side, &limit) {
            return Ok(());
        }
        if self.exceeds(var, side.opposite(), &limit) {
            return Err(vec![!reason, self.reason(var, side.opposite())]);
        }
        let previous = self.bounds[var][side].replace(Bound { limit: limit.clone(), reason });
        debug_assert!(self.undo.last().is_none_or(|last| last.level <= level), "backtracking pops by level");
        self.undo.push(Tightening { level, var, side, previous });
        if self.exceeds(var, side, &self.values[var]) {
            if self.tableau.row_of[var].is_some() {
                self.suspects.insert(var);
            } else {
                self.shift(var, &limit.minus(&self.values[var]));
            }
        }
        Ok(())
    }

    pub fn backtrack(&mut self, level: usize) {
        while let Some(Tightening { var, side, previous, .. }) = self.undo.pop_if(|entry| entry.level > level) {
            self.bounds[var][side] = previous;
        }
    }

    /// Moves a nonbasic variable and all that depend on it; returns its column.
    fn shift(&mut self, var: usize, distance: &Nudged) -> Vec<u32> {
        debug_assert!(self.tableau.row_of[var].is_none());
        let column = self.tableau.column(var);
        budget::tick(work::VALUE_UPDATE.over(column.len()));
        for row in column.iter().map(|&row| &self.tableau.rows[row as usize]) {
            let rate = Rat::new(-row.coefficient(var).expect("it is in its column"), row.basic_coefficient().clone());
            self.values[row.basic].add_multiple(distance, &rate);
            if self.bounds[row.basic].iter().any(Option::is_some) {
                self.suspects.insert(row.basic);
            }
        }
        self.values[var].add_multiple(distance, &Rat::ONE);
        column
    }

    fn violation(&self, var: usize) -> Option<Violation> {
        Some(Violation { row: self.tableau.row_of[var]?, side: self.violated_side(var)? })
    }

    /// Brings every variable within its bounds, or returns a false clause.
    pub fn check(&mut self) -> Result<(), Vec<Literal>> {
        let mut float_phase = FloatPhase::new(self);
        for pivots in 0.. {
            let probably_blocked = float_phase.run_if_due(self, pivots);
            budget::tick(work::VIOLATION_SCAN.over(self.suspects.len()));
            let is_bland = pivots > PIVOTS_BEFORE_BLAND + self.values.len();
            let mut suspects = std::mem::take(&mut self.suspects);
            suspects.retain(|&var| self.violation(var).is_some());
            self.suspects = suspects;
            // Short rows and short columns keep the tableau sparse.
            let violations = self.suspects.iter().filter_map(|&var| self.violation(var));
            let length =
                |&Violation { row, .. }: &Violation| if is_bland { 0 } else { self.tableau.rows[row].entries.len() };
            let hinted = probably_blocked.and_then(|var| self.violation(var));
            let Some(Violation { row: index, side }) = hinted.or_else(|| violations.min_by_key(length)) else {
                break;
            };
            let row = &self.tableau.rows[index];
            budget::tick(work::ENTERING_SEARCH.over(row.entries.len()));
            // The bound that stops a variable from moving the basic one back.
            let stopping_side = |coefficient: &Int| {
                if coefficient.sign() == row.basic_coefficient().sign() { side } else { side.opposite() }
            };
            let has_room = |&(var, coefficient): &(usize, &Int)| {
                self.bounds[var][stopping_side(coefficient)]
                    .as_ref()
                    .is_none_or(|bound| bound.limit != self.values[var])
            };
            let cost = |&(var, _): &(usize, &Int)| if is_bland { 0 } else { self.tableau.column_length(var) };
            let Some((entering, coefficient)) = row.nonbasic().filter(has_room).min_by_key(cost) else {
                let reasons = row.nonbasic().map(|(var, coefficient)| self.reason(var, stopping_side(coefficient)));
                let clause = reasons.chain([self.reason(row.basic, side)]).collect();
                self.blocked = index;
                return Err(clause);
            };
            let target = &self.bounds[row.basic][side].as_ref().expect("it is violated").limit;
            let mut distance = Nudged::default();
            distance.add_multiple(
                &target.minus(&self.values[row.basic]),
                &Rat::new(-row.basic_coefficient(), coefficient.clone()),
            );
            let column = self.shift(entering, &distance);
            // A move that keeps the variable in bounds and touches no other row needs no pivot.
            if column.len() > 1 || self.violated_side(entering).is_some() {
                self.tableau.pivot(index, entering, &column);
                self.suspects.insert(entering);
            }
        }
        Ok(())
    }

    /// After a failed check, the row whose bounds its clause lists: the nonbasic variables in order, then the basic one.
    pub fn blocked_row(&self) -> &Row {
        &self.tableau.rows[self.blocked]
    }

    /// Rational values within all bounds. Needs a successful check.
    pub fn solution(&self) -> Vec<Rat> {
        budget::tick(work::RATIONAL_CONVERSION.over(self.values.len()));
        let mut nudge = Rat::ONE;
        for (value, bounds) in self.values.iter().zip(&self.bounds) {
            for gap in bounds
                .iter()
                .flatten()
                .map(|bound| value.minus(&bound.limit))
                .filter(|gap| gap.0.sign() * gap.1.sign() == Sign::Negative)
            {
                let most = (gap.0 / gap.1).abs();
                if most < nudge {
                    nudge =
                        Rat::dyadic(Int::ONE, most.numerator().bits() as i64 - most.denominator().bits() as i64 - 1);
                }
            }
        }
        self.values.iter().map(|value| &value.0 + &(&value.1 * &nudge)).collect()
    }
}
