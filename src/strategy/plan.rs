//! A formula made ready for a CAD engine: prenex, ordered and preconditioned.

use super::{STATS, Settings};
use crate::algebra::{Poly, Var};
use crate::budget::{self, MILLISECOND};
use crate::cad::{Operator, Projection};
use crate::formula::{Formula, Prenex};
use crate::order::{self, Choice, Heuristic, Problem};
use crate::preprocess::precondition::{self, Formulation, Method, tnoi};

/// Ticks for choosing an order by trial projections.
const ORDER_ALLOWANCE: u64 = 20 * MILLISECOND;

/// All orders of four variables.
const MOST_JOINT_ORDERS: usize = 24;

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

/// An order, and the formulation of `matrix` for it. A Gröbner basis depends on the order, so where both are
/// automatic and preconditioning pays, other orders get a trial too: least TNoI, then least sotd of the projection.
pub fn formulate(matrix: &Formula, problem: Problem, settings: &Settings, allowance: u64) -> (Choice, Formulation) {
    let choice = order::choose(problem, &settings.order, allowance);
    let formulation = precondition::apply(matrix, &choice.order, settings.precondition);
    let mut best = (choice, formulation);
    if settings.order == Heuristic::Auto && best.1.method != Method::None {
        let measure =
            |order: &[Var], polys: &[Poly]| (tnoi(polys), Projection::new(polys, order, problem.operator, None).sotd());
        budget::within(allowance, || {
            let mut least = measure(&best.0.order, &best.1.formula.polys());
            for order in order::admissible(problem.groups).take(MOST_JOINT_ORDERS) {
                let formulation = precondition::apply(matrix, &order, settings.precondition);
                let size = budget::within(allowance / 8, || measure(&order, &formulation.formula.polys()));
                if let Some(size) = size.filter(|&size| size < least) {
                    (least, best) = (
                        size,
                        (Choice::new(order, format!("least sotd {} after preconditioning", size.1)), formulation),
                    );
                }
            }
        });
    }
    best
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
        let (choice, formulation) = formulate(&prenex.matrix, problem, settings, ORDER_ALLOWANCE);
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
