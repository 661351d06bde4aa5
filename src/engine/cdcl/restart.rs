//! When to restart, and which learned clauses to forget then.

use super::{Core, Reason};
use crate::budget::{self, work};

/// Learned clauses that are kept before any is forgotten.
pub(super) const FIRST_LEARNED_LIMIT: usize = 1000;
/// The limit grows with each reduction, or a search could forget and learn the same clauses for ever.
const LEARNED_LIMIT_STEP: usize = 200;
/// A long clause seldom propagates, so each literal makes it count as this many conflicts older.
const CONFLICTS_PER_LITERAL: i64 = 40;

/// The sequence of Luby, Sinclair and Zuckerman (1993), by Knuth's reluctant doubling.
pub struct Restarts {
    unit: u64,
    state: (u64, u64),
    next: u64,
}

impl Restarts {
    pub fn new(unit: u64) -> Restarts {
        Restarts { unit, state: (1, 1), next: unit }
    }

    pub fn is_due(&mut self, conflicts: u64) -> bool {
        if conflicts < self.next {
            return false;
        }
        let (count, length) = self.state;
        self.state = if count & count.wrapping_neg() == length { (count + 1, 1) } else { (count, 2 * length) };
        self.next = conflicts + self.unit * self.state.1;
        true
    }
}

impl Core {
    /// At level zero, forgets the less useful half of the learned clauses if there are too many.
    /// Then it returns which atoms are still in use.
    pub fn reduce(&mut self) -> Option<Vec<bool>> {
        debug_assert_eq!(self.level(), 0);
        let worth = |clause: &super::Clause| {
            Some(clause.last_used? as i64 - CONFLICTS_PER_LITERAL * clause.literals.len() as i64)
        };
        let mut worths: Vec<i64> = self.clauses.iter().filter_map(worth).collect();
        budget::charge(work::CLAUSE_RANKING.over(self.clauses.len()));
        if worths.len() < self.learned_limit {
            return None;
        }
        self.learned_limit += LEARNED_LIMIT_STEP;
        let middle = worths.len() / 2;
        let threshold = *worths.select_nth_unstable(middle).1;
        self.watches.iter_mut().for_each(Vec::clear);
        self.trail.iter().for_each(|literal| self.atoms[literal.atom()].reason = Reason::Decision);
        let mut is_used: Vec<bool> = (0..self.atoms.len()).map(|atom| self.is_assigned(atom)).collect();
        for clause in std::mem::take(&mut self.clauses) {
            budget::charge(work::CLAUSE_REATTACHMENT);
            let is_satisfied = clause.literals.iter().any(|&literal| self.value(literal) == Some(true));
            if !is_satisfied && (clause.literals.len() == 2 || worth(&clause).is_none_or(|worth| worth >= threshold)) {
                clause.literals.iter().for_each(|literal| is_used[literal.atom()] = true);
                self.attach(clause);
            }
        }
        Some(is_used)
    }
}
