//! The general methods of elimination, which deciding and eliminating share.

use super::plan::{Free, Plan};
use super::{Settings, audit};
use crate::budget::{self, Entrant, MILLISECOND, Stop};
use crate::engine::substitution::{Effort, reduce};
use crate::engine::{Verdict, covering, pcad};
use crate::formula::Formula;
use crate::order::Heuristic;

/// Ticks for the steps that only make a problem smaller.
const CHEAP_STEPS: u64 = 200 * MILLISECOND;

/// Decides a formula. A decision may eliminate, and an elimination decides its closed blocks, so the caller hands it in.
pub type Decide = fn(&Formula, &Settings) -> Verdict;

/// The formula as it is if the steps take too long.
pub fn after_cheap_steps(formula: &Formula) -> Formula {
    budget::within(CHEAP_STEPS, || reduce(formula, Effort::Cheap, &|block, _| block)).unwrap_or_else(|| formula.clone())
}

/// Virtual substitution, with a decomposition for each block that it leaves.
pub fn blockwise(formula: &Formula, settings: &Settings, decide: Decide) -> Formula {
    let by_cells = |block: Formula, context: &[Formula]| {
        if block.free_variables().is_empty() && !block.without_outer_existentials().is_quantified() {
            return Formula::constant(matches!(decide(&block, settings), Verdict::Sat(_)));
        }
        let task = Task::new(block, context.to_vec(), settings);
        budget::race(task.decompositions()).unwrap_or_else(|| budget::stop(GAVE_UP)).0.formula
    };
    reduce(formula, Effort::Full, &by_cells)
}

pub const GAVE_UP: Stop = Stop::Incomplete("no polynomials were found to describe the answer");

pub struct Answer {
    pub formula: Formula,
    /// Whether a search for a shorter one has nothing to add.
    pub is_minimized: bool,
}

impl Answer {
    pub fn raw(formula: Formula) -> Answer {
        Answer { formula, is_minimized: false }
    }

    pub fn minimized(formula: Formula) -> Answer {
        Answer { formula, is_minimized: true }
    }
}

#[derive(Clone)]
pub struct Task {
    pub formula: Formula,
    pub care: Formula,
    pub settings: Settings,
}

impl Task {
    pub fn new(formula: Formula, mut given: Vec<Formula>, settings: &Settings) -> Task {
        let free = formula.free_variables();
        given.retain(|part| part.free_variables().iter().all(|var| free.contains(var)));
        // Case splits copy quantifiers, and the engines need each to have its own variables.
        Task {
            formula: formula.renamed_apart(&mut formula.fresh_variable()),
            care: Formula::and(given),
            settings: settings.clone(),
        }
    }

    pub fn entrant(&self, name: &str, share: u64, method: fn(&Task) -> Option<Answer>) -> Entrant<Answer> {
        let task = self.clone();
        Entrant::new(name, share, move || method(&task))
    }

    pub fn by_pcad(&self) -> Option<Answer> {
        let plan = Plan::new(&self.formula, Free::Parameters, &self.settings);
        Some(Answer::raw(pcad::eliminate(&plan.prenex, &plan.order, self.settings.projection)?))
    }

    pub fn by_covering(&self, heuristic: Heuristic) -> Option<Answer> {
        let order = Plan::order(&self.formula, Free::Parameters, heuristic);
        Some(Answer::minimized(covering::eliminate(
            &self.formula,
            &self.care,
            &order,
            audit::of_cells(&self.settings),
        )?))
    }

    pub fn decompositions(&self) -> Vec<Entrant<Answer>> {
        vec![
            self.entrant("covering", 2, |task| task.by_covering(task.settings.order.clone())),
            self.entrant("pcad", 2, Task::by_pcad),
            self.entrant("covering, by degree sums", 1, |task| task.by_covering(Heuristic::DegreeSum)),
        ]
    }
}
