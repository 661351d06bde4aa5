use super::plan::{Free, Plan};
use super::{Engine, Settings};
use crate::engine::{Verdict, covering, mcsat, pcad};
use crate::formula::Formula;
use crate::order;

pub fn solve(formula: &Formula, settings: &Settings) -> Verdict {
    if let Some(truth) = formula.as_constant() {
        return if truth { Verdict::Sat(Default::default()) } else { Verdict::Unsat };
    }
    match settings.engine {
        Engine::Pcad => {
            let plan = Plan::new(formula, Free::Sought, settings);
            pcad::solve(&plan.prenex, &plan.order, settings.projection)
        }
        Engine::Covering => {
            let plan = Plan::new(formula, Free::Sought, settings);
            covering::solve(&plan.prenex.matrix, &plan.order)
        }
        _ => {
            let order = order::brown(&formula.polys(), &[formula.free_variables()]);
            let s = settings.seed;
            mcsat::solve(
                formula,
                mcsat::Settings {
                    is_dynamic: s & 1 != 0,
                    decides_atoms: s & 2 != 0,
                    substitutes: s & 4 == 0,
                    ..mcsat::Settings::fixed(order)
                },
            )
        }
    }
}
