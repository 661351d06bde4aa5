//! A formula made ready for a CAD engine: prenex, ordered and preconditioned.

use super::{STATS, Settings};
use crate::algebra::Var;
use crate::budget::MILLISECOND;
use crate::cad::Operator;
use crate::formula::{Formula, Prenex};
use crate::order::{self, Heuristic, Problem};
use crate::preprocess::precondition::{self, Method};

/// Ticks for choosing an order by trial projections.
const ORDER_ALLOWANCE: u64 = 20 * MILLISECOND;

pub struct Plan {
    pub prenex: Prenex,
    pub order: Vec<Var>,
}

/// Whether the free variables are sought, and so may mix with outer existential ones, or stay as parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Free {
    Sought,
    Parameters,
}

impl Plan {
    /// Needs the bound variables named apart.
    pub fn new(formula: &Formula, free: Free, settings: &Settings) -> Plan {
        let mut prenex = formula.prenex();
        let groups = if free == Free::Sought { prenex.clone().closed().groups() } else { prenex.groups() };
        let problem = Problem {
            polys: &prenex.matrix.polys(),
            groups: &groups,
            operator: settings.projection.unwrap_or(Operator::Brown),
        };
        let choice = order::choose(problem, &settings.order, ORDER_ALLOWANCE);
        let formulation = precondition::apply(&prenex.matrix, &choice.order, settings.precondition);
        log::debug!(target: STATS, "order: {}; formulation: {}", choice.reason, formulation.describe(&prenex.matrix));
        prenex.matrix = formulation.formula;
        Plan { prenex, order: choice.order }
    }

    /// For engines that take the formula as it is and need only an order.
    pub fn order(formula: &Formula, free: Free, heuristic: Heuristic) -> Vec<Var> {
        Plan::new(formula, free, &Settings { order: heuristic, precondition: Method::None, ..Settings::default() })
            .order
    }
}
