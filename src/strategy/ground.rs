//! Quantifier-free problems: preprocessing, then each independent part on its own.

use super::{Settings, schedule};
use crate::algebra::Point;
use crate::engine::Verdict;
use crate::formula::Formula;
use crate::order::Heuristic;
use crate::preprocess::equations::{self, Reach};
use crate::preprocess::{Compact, Eliminated, components, simplify};

pub fn solve(formula: &Formula, settings: &Settings) -> Verdict {
    let mut eliminated = Eliminated::default();
    let formula = equations::solve(&simplify(formula), Reach::Cautious, &mut eliminated);
    let mut point = Point::default();
    for part in parts(&formula) {
        let compact = Compact::new(&part);
        let mut settings = settings.clone();
        if let Heuristic::Given(given) = &mut settings.order {
            *given = given.iter().filter_map(|&var| compact.name_of(var)).collect();
        }
        match schedule::solve(&compact.formula, &settings) {
            Verdict::Sat(solution) => compact.restore(&solution, &mut point),
            Verdict::Unsat => return Verdict::Unsat,
        }
    }
    eliminated.extend(&mut point);
    Verdict::Sat(point)
}

/// Conjunctions that share no variable. Small ones come first, so that an unsatisfiable one does not wait behind a
/// hard one.
pub fn parts(formula: &Formula) -> Vec<Formula> {
    let mut parts: Vec<Formula> = components(formula.conjuncts(), |_| true).into_iter().map(Formula::and).collect();
    parts.sort_by_cached_key(|part| part.polys().iter().map(|poly| poly.sotd()).sum::<u64>());
    parts
}
