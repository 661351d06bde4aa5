//! Sequences of checks that share a memory. Each answer and each remembered clause is judged by a check without one.

use super::*;
use crate::algebra::{Poly, Signs};
use crate::engine::Verdict;
use crate::strategy::{Engine, Settings, ground};
use crate::testing::{check, x};
use proptest::prelude::*;

/// Mostly propositions, so that eighty clauses need a search and have a solution about half of the time.
fn literal() -> impl Strategy<Value = Formula> {
    let proposition = (4..18u32).prop_map(|var| Formula::proposition(Var(var)));
    let difference = (0..4u32, 1..4u32, -1..=1i64)
        .prop_map(|(a, step, gap)| Formula::atom(&(x(a) - x((a + step) % 4) - Poly::constant(gap)), Signs::GT));
    (prop_oneof![2 => proposition, 1 => difference], any::<bool>()).prop_map(|(atom, flips)| atom.negate_if(flips))
}

fn clauses(count: usize) -> impl Strategy<Value = Formula> {
    prop::collection::vec(prop::collection::vec(literal(), 3).prop_map(Formula::or), count).prop_map(Formula::and)
}

fn has_solution(formula: &Formula) -> bool {
    matches!(ground::solve(formula, &Settings::default()), Verdict::Sat(_))
}

#[test]
fn what_is_remembered_follows_from_what_is_asserted() {
    let steps = prop::collection::vec((clauses(8), 0..4usize), 6);
    let engine = prop::sample::select(vec![Engine::Linear, Engine::Mcsat]);
    check(20, (clauses(75), steps, engine), |(base, steps, engine), tally| {
        let memory = Memory::default();
        let settings = Settings { engine, memory: Some(memory.clone()), ..Settings::default() };
        let mut stack: Vec<Formula> = Vec::new();
        for (added, depth_of_removal) in steps {
            // As with assumptions, what goes need not be what came last.
            if depth_of_removal < stack.len() {
                stack.remove(stack.len() - 1 - depth_of_removal);
            }
            stack.push(added);
            let formula = base.clone() & Formula::and(stack.iter().cloned());
            let is_sat = matches!(ground::solve_in_sequence(&formula, &settings), Verdict::Sat(_));
            prop_assert_eq!(is_sat, has_solution(&formula));
            tally.count("satisfiable", 15, is_sat);
            tally.count("unsatisfiable", 15, !is_sat);

            let mut contents = memory.contents();
            tally.count("checks that inherit", 15, !contents.lemmas.is_empty());
            contents.collect_lemmas();
            for lemma in &contents.lemmas {
                let premises = contents.ages.iter().filter(|(_, age)| **age <= lemma.age).map(|(own, _)| own.clone());
                let violation = Formula::and(premises) & !Formula::or(lemma.literals.iter().cloned());
                prop_assert!(!has_solution(&violation), "a lemma is younger than it says");
                tally.count("lemmas that need not all conjuncts", 15, lemma.age < contents.youngest);
            }
        }
        Ok(())
    });
}
