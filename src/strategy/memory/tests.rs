//! Sequences of checks that share a memory, judged one by one by an oracle that has none.

use super::*;
use crate::algebra::Signs;
use crate::algebra::arbitrary::poly;
use crate::engine::Verdict;
use crate::formula::arbitrary::relation;
use crate::strategy::{Engine, Settings, ground};
use crate::testing::check;
use crate::testing::claims::has_solution;
use proptest::prelude::*;

/// Clauses of three atoms in the plane, so that a few dozen need a search and have a solution about half of the time.
fn clause(degree: usize) -> impl Strategy<Value = Formula> {
    let atom = (poly(2, degree, 3), relation()).prop_map(|(poly, signs)| Formula::atom(&poly, signs & Signs::NE));
    prop::collection::vec(atom, 2..=3).prop_map(Formula::or)
}

#[test]
fn what_is_remembered_follows_from_what_is_asserted() {
    let steps = prop::collection::vec((prop::collection::vec(clause(1), 2..=3), 0..5usize), 7);
    let engine = prop::sample::select(vec![Engine::Linear, Engine::Mcsat]);
    check(25, (steps, engine), |(steps, engine), tally| {
        let memory = Memory::default();
        let settings = Settings { engine, memory: Some(memory.clone()), ..Settings::default() };
        let mut stack: Vec<Formula> = Vec::new();
        for (clauses, depth_of_removal) in steps {
            // As with assumptions, what goes need not be what came last.
            if depth_of_removal < 2 && depth_of_removal < stack.len() {
                stack.remove(stack.len() - 1 - depth_of_removal);
            }
            stack.push(Formula::and(clauses));
            let formula = Formula::and(stack.iter().cloned());
            let is_sat = matches!(ground::solve_in_sequence(&formula, &settings), Verdict::Sat(_));
            prop_assert_eq!(is_sat, has_solution(&formula));

            let mut contents = memory.contents();
            tally.count("checks that inherit", 5, !contents.lemmas.is_empty());
            contents.collect_lemmas();
            for lemma in &contents.lemmas {
                let premises = contents.ages.iter().filter(|(_, age)| **age <= lemma.age).map(|(own, _)| own.clone());
                let violation = Formula::and(premises) & !Formula::or(lemma.literals.iter().cloned());
                prop_assert!(!has_solution(&violation), "a lemma is younger than it says");
                tally.count("lemmas that need not all conjuncts", 5, lemma.age < contents.youngest);
            }
        }
        Ok(())
    });
}
