//! Propagation and conflict analysis, judged by truth tables.

use super::analyze::Lesson;
use super::*;
use crate::testing::{Tally, check};
use proptest::prelude::*;

/// The truth table has 4,096 rows.
const ATOMS: usize = 12;

/// Bit `i` is the value of atom `i`.
type Row = u32;

fn satisfies(row: Row, clause: &[Literal]) -> bool {
    clause.iter().any(|literal| (row >> literal.atom() & 1 == 1) == literal.is_positive())
}

/// About as many clauses as make half of the sets satisfiable. Some repeat an atom, in either polarity.
fn clauses() -> impl Strategy<Value = Vec<Vec<Literal>>> {
    let literal = (0..ATOMS, any::<bool>()).prop_map(|(atom, is_positive)| Literal::new(atom, is_positive));
    prop::collection::vec(prop::collection::vec(literal, 3..=4), 60..=100)
}

fn core_with(atoms: usize) -> Core {
    let mut core = Core::new();
    (0..atoms).for_each(|_| _ = core.add_atom(Role::Decidable));
    core
}

/// A search that makes random choices, and checks each step against the rows that satisfy the clauses.
struct Search<'a> {
    core: Core,
    clauses: &'a [Vec<Literal>],
    models: Vec<Row>,
    random: fastrand::Rng,
    tally: &'a Tally,
}

impl Search<'_> {
    fn is_satisfiable(&mut self) -> bool {
        if !self.clauses.iter().all(|clause| self.core.add_clause(clause.clone(), Age::VALID)) {
            return false;
        }
        let mut restarts = Restarts::new(2);
        loop {
            if let Err(conflict) = self.core.propagate() {
                self.assert_false_and_implied(&conflict);
                let Some(lesson) = self.core.analyze(&conflict) else { return false };
                self.assert_sound(&lesson);
                self.learn(lesson);
                continue;
            }
            self.assert_propagated();
            if restarts.is_due(self.core.conflicts) {
                self.core.backtrack(0);
                // The real limit is beyond what so few atoms can teach.
                self.core.learned_limit = 3;
                self.tally.count("restarts that forget clauses", 30, self.core.reduce().is_some());
            } else if !self.choose() {
                assert!((0..ATOMS).all(|atom| self.core.is_assigned(atom)));
                return true;
            }
        }
    }

    /// Decides an atom, or gives values to several at once as a real variable's value does. False if none is left.
    fn choose(&mut self) -> bool {
        let Some(atom) = self.core.next_undecided() else { return false };
        if self.random.bool() {
            self.core.decide(Literal::new(atom, self.random.bool()));
            return true;
        }
        self.core.open_level();
        for atom in [atom, self.random.usize(..ATOMS), self.random.usize(..ATOMS)] {
            if !self.core.is_assigned(atom) {
                self.core.assign_evaluated(Literal::new(atom, self.random.bool()), self.core.level());
            }
        }
        true
    }

    fn learn(&mut self, lesson: Lesson) {
        let (first, is_asserting) = (lesson.literals[0], lesson.is_asserting);
        self.core.backtrack(lesson.level);
        self.core.learn(lesson);
        assert_eq!(self.core.value(first), is_asserting.then_some(true));
        if !is_asserting {
            self.core.decide(first);
        }
    }

    fn assert_false_and_implied(&self, clause: &[Literal]) {
        assert!(clause.iter().all(|&literal| self.core.value(literal) == Some(false)), "{clause:?} is not false");
        assert!(self.models.iter().all(|&model| satisfies(model, clause)), "{clause:?} does not follow");
    }

    fn assert_sound(&self, lesson: &Lesson) {
        self.assert_false_and_implied(&lesson.literals);
        let levels: Vec<usize> = lesson.literals.iter().map(|&literal| self.core.level_of(literal)).collect();
        assert!(levels.is_sorted_by(|a, b| a >= b) && !levels.contains(&0));
        let second = levels.get(1).copied().unwrap_or(0);
        assert_eq!(lesson.is_asserting, second < levels[0]);
        assert_eq!(lesson.level, if lesson.is_asserting { second } else { levels[0] - 1 });
        self.tally.count("lessons that assert", 40, lesson.is_asserting);
        self.tally.count("lessons that do not assert", 25, !lesson.is_asserting);
        self.tally.count("lessons that a model could refute", 25, !self.models.is_empty());
    }

    /// No clause is false or has just one way left to become true.
    fn assert_propagated(&self) {
        for clause in self.clauses {
            let open: Vec<_> = clause.iter().filter(|&&literal| self.core.value(literal) != Some(false)).collect();
            let is_true = open.iter().any(|&&literal| self.core.value(literal) == Some(true));
            assert!(is_true || open.iter().any(|literal| *literal != open[0]), "{clause:?} was overlooked");
        }
    }
}

#[test]
fn every_lesson_and_verdict_agrees_with_the_truth_table() {
    check(400, (clauses(), any::<u64>()), |(clauses, seed), tally| {
        let models: Vec<Row> = (0..1 << ATOMS).filter(|&row| clauses.iter().all(|own| satisfies(row, own))).collect();
        let expected = !models.is_empty();
        tally.count("satisfiable", 30, expected);
        tally.count("unsatisfiable", 30, !expected);
        let random = fastrand::Rng::with_seed(seed);
        let mut search = Search { core: core_with(ATOMS), clauses: &clauses, models, random, tally };
        prop_assert_eq!(search.is_satisfiable(), expected);
        Ok(())
    });
}

/// Atoms count from one, and a negative number is a negated atom.
fn literals(numbers: &[i32]) -> Vec<Literal> {
    numbers.iter().map(|number| Literal::new(number.unsigned_abs() as usize - 1, *number > 0)).collect()
}

/// The clause that is learned when the last decision leads to a conflict, and the level to go back to.
fn lesson(clauses: &[&[i32]], decisions: &[i32]) -> (Vec<Literal>, usize) {
    let mut core = core_with(ATOMS);
    assert!(clauses.iter().all(|clause| core.add_clause(literals(clause), Age::VALID)));
    for decision in literals(decisions) {
        assert!(core.propagate().is_ok());
        core.decide(decision);
    }
    let conflict = core.propagate().expect_err("the decisions contradict the clauses");
    let lesson = core.analyze(&conflict).expect("the conflict needs a decision");
    (lesson.literals, lesson.level)
}

#[test]
fn analysis_stops_at_the_first_implication_point_and_jumps_over_idle_levels() {
    // Decision 3 implies 4, through which alone it reaches the conflict. Decision 2 plays no part.
    let clauses: [&[i32]; 4] = [&[-3, 4], &[-4, 5], &[-4, -1, 6], &[-5, -6]];
    assert_eq!(lesson(&clauses, &[1, 2, 3]), (literals(&[-4, -1]), 1));
}

#[test]
fn a_literal_is_dropped_only_if_the_others_imply_it() {
    // The conflict needs 1, 3 and 4, and 3 follows from 1 by way of 2.
    let implied: [&[i32]; 4] = [&[-1, 2], &[-2, 3], &[-4, -1, 5], &[-4, -3, -5]];
    assert_eq!(lesson(&implied, &[6, 1, 4]), (literals(&[-4, -1]), 2));
    // Now 2 needs the decision 6 too.
    let not_implied: [&[i32]; 4] = [&[-1, -6, 2], &[-2, 3], &[-4, -1, 5], &[-4, -3, -5]];
    let (mut learned, level) = lesson(&not_implied, &[6, 1, 4]);
    learned.sort();
    assert_eq!((learned, level), (literals(&[-1, -3, -4]), 2));
}
