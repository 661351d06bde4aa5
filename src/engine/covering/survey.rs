//! Elimination by coverings: guess a formula from sample points, then cover the free variables to prove or refute it.

use super::{Audit, Outcome, Search};
use crate::algebra::{Real, Var};
use crate::cad::samples::{Sample, Samples};
use crate::formula::Formula;

/// A pass ends after this many samples on which the guess is wrong; more of them make for fewer passes.
const FIRST_PATIENCE: usize = 20;

struct Pass<'a> {
    formula: usize,
    care: usize,
    guess: usize,
    /// In the order of assignment.
    free: &'a [Var],
    samples: Vec<Sample>,
    mistakes: usize,
    patience: usize,
}

/// A quantifier-free formula that is equivalent wherever `care` holds, which may use only the free variables.
/// The same conditions hold as for [`super::solve`].
pub fn eliminate(formula: &Formula, care: &Formula, order: &[Var], audit: Option<Audit>) -> Option<Formula> {
    let free = Search::new(&[], order).in_order(&formula.free_variables());
    let mut samples = Samples::new(&free);
    let (mut guess, mut patience) = (Formula::constant(false), FIRST_PATIENCE);
    loop {
        let mut search = Search { audit, ..Search::new(&[formula, care, &guess], order) };
        let [formula, care, guess_gate] = [formula, care, &guess].map(|part| search.circuit.add(part));
        let mut pass =
            Pass { formula, care, guess: guess_gate, free: &free, samples: Vec::new(), mistakes: 0, patience };
        pass.survey(&mut search, 0);
        log::debug!(
            "covering: a guess of {} atoms fails on {} of {} samples",
            guess.size(),
            pass.mistakes,
            pass.samples.len()
        );
        if pass.mistakes == 0 {
            return Some(guess);
        }
        samples.extend(pass.samples)?;
        guess = samples.separating_formula();
        patience += patience / 4;
    }
}

impl Pass<'_> {
    /// The truth is "the pass has run out of patience".
    fn survey(&mut self, search: &mut Search, level: usize) -> Outcome {
        let is_complete = level == self.free.len();
        let cares = search.evaluate(self.care);
        if let Some((false, requirements)) = cares {
            return (false, requirements);
        }
        // Truth and guess are invariant on cells of their own, so the care set adds no requirement.
        let guessed = cares.and_then(|_| search.evaluate(self.guess));
        let actual = guessed
            .as_ref()
            .and_then(|_| if is_complete { Some(search.decide(self.formula)) } else { search.evaluate(self.formula) });
        let Some(((guessed, reasons), (truth, mut requirements))) = guessed.zip(actual) else {
            return search.cover(self.free[level], true, |is_over| !is_over, |search| self.survey(search, level + 1));
        };
        let mut point = search.point.clone();
        self.free[level..].iter().for_each(|&var| point.set(var, Real::ZERO));
        self.samples.push(Sample { point, truth, requirements: requirements.clone(), is_mistake: guessed != truth });
        self.mistakes += usize::from(guessed != truth);
        requirements.absorb(reasons);
        (self.mistakes >= self.patience, requirements)
    }
}
