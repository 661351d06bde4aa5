//! Choices made by building the open cells (Wilson, England, Bradford and Davenport 2014).

use super::search::{admissible, project};
use super::{Choice, Problem};
use crate::algebra::{Poly, Var};
use crate::budget::{self, Entrant};
use crate::cad::decomposition::{Decomposition, Rest, Scope};
use crate::cad::{Operator, Projection};

/// Each entrant of the race has a thread; of more orders than this, only a sample runs.
const MOST_ENTRANTS: usize = 120;

fn open_cells(projection: Projection) -> Decomposition {
    let mut decomposition = Decomposition::new(projection, Scope::default());
    decomposition.extend(1, Rest::Deferred, &|_, _| {});
    decomposition
}

fn choice(decomposition: Decomposition, how: &str) -> Choice {
    let reason = format!("{how}: {} open cells predict {}", decomposition.count(), decomposition.predicted_count());
    Choice { order: decomposition.projection.order(), reason, open_cells: Some(decomposition) }
}

/// Algorithm 1.
pub fn fewest_open_cells(problem: Problem) -> Choice {
    let all = admissible(problem.groups).map(|order| open_cells(project(problem, &order)));
    choice(all.min_by_key(Decomposition::count).expect("there is an order"), "fewest open cells")
}

/// Algorithm 2: the order whose open cells are finished first. With many orders, an even sample of prefixes runs.
pub fn race(problem: Problem) -> Choice {
    let orders: Vec<Vec<Var>> = admissible(problem.groups).take(MOST_ENTRANTS * MOST_ENTRANTS).collect();
    let entrant = |order: &Vec<Var>| {
        let (polys, order, operator) = (problem.polys.to_vec(), order.clone(), problem.operator);
        Entrant::new(format!("{order:?}"), 1, move || Some(open_cells(Projection::new(&polys, &order, operator, None))))
    };
    let winner = budget::race(orders.iter().step_by(orders.len().div_ceil(MOST_ENTRANTS)).map(entrant).collect());
    choice(winner.unwrap_or_else(|| budget::stop(budget::Stop::Incomplete("no order finished"))).0, "first to finish")
}

/// The equation whose reduced projection gives the fewest open cells.
pub fn best_constraint<'a>(polys: &[Poly], order: &[Var], equations: &'a [Poly]) -> Option<&'a Poly> {
    let suitable: Vec<&Poly> =
        equations.iter().filter(|equation| Projection::can_reduce(equation, order, Operator::McCallum)).collect();
    if suitable.len() <= 1 {
        return suitable.first().copied();
    }
    suitable
        .into_iter()
        .min_by_key(|&equation| open_cells(Projection::new(polys, order, Operator::McCallum, Some(equation))).count())
}
