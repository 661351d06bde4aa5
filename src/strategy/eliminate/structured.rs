//! The methods that use a problem's structure, as entrants in the race with the general ones.

use super::eliminator::{Approach, Eliminator, Size};
use super::{Answer, Task};
use crate::budget::{Entrant, MILLISECOND};
use crate::formula::{Formula, Quantifier};

/// Ticks that the general methods have to themselves. Nine in ten problems need fewer, and pay nothing for the others.
const HEAD_START: u64 = 400 * MILLISECOND;

/// The general methods work on `rival`, with shares that add up to nine.
pub fn entrants(task: &Task, rival: &Formula) -> Vec<Entrant<Answer>> {
    let entrant = |name: &str, share: u64, approach: Approach| {
        let (task, eliminator) =
            (task.clone(), Eliminator::new(approach, Size::of_largest_block(rival), &task.settings));
        Entrant::new(name, share, move || match approach {
            Approach::Radicals if task.formula.free_variables().len() > 1 => without_exception(&task, eliminator),
            _ => Some(Answer::raw(eliminator.clone().formula(&task.formula, &task.care))),
        })
        .after(HEAD_START)
    };
    let mut entrants = vec![entrant("structure", 6, Approach::Triangular)];
    if task.formula.atoms().iter().any(|(poly, signs)| signs.is_equational() && poly.total_degree() > 1) {
        entrants.push(entrant("radicals", 3, Approach::Radicals));
    }
    entrants
}

/// The engine for radicals takes one parameter. With more, it can show that an existential formula holds nowhere, or a
/// universal one everywhere.
fn without_exception(task: &Task, mut eliminator: Eliminator) -> Option<Answer> {
    let is_universal = task.formula.without_outer_existentials().is_quantified();
    let exception = task.formula.clone().negate_if(is_universal) & task.care.clone();
    let sentence = Formula::quantify(Quantifier::Exists, &exception.free_variables(), exception);
    let has_exception = eliminator.formula(&sentence, &Formula::constant(true));
    (has_exception.as_constant() == Some(false)).then(|| Answer::minimized(Formula::constant(is_universal)))
}
