//! Branch and prune over boxes: interval propagation refutes, and a simple point in a box may satisfy.

use super::Verdict;
use crate::algebra::{Interval, Point, Rat, Signs, Var, contract};
use crate::budget;
use crate::formula::Formula;
use crate::formula::circuit::{Circuit, Gate};
use crate::proof::{Bounds, Fact};

const MOST_SWEEPS: usize = 12;
/// A box this many splits deep lies on a boundary, where intervals cannot decide.
const MOST_SPLITS_PER_VARIABLE: usize = 24;

struct Search<'a> {
    logger: Option<Bounds<'a>>,
    circuit: Circuit,
    possible: Vec<Signs>,
    values: Vec<Option<bool>>,
}

/// A box that is still to be searched.
struct Branch {
    ranges: Vec<Interval>,
    depth: usize,
    /// For the log: the cuts above it, where it lies in the lower half. Those below it follow from earlier refutations.
    ceilings: Vec<Fact>,
}

/// Needs a quantifier-free formula over densely numbered variables. Gives up on a box that it cannot decide.
pub fn solve(formula: &Formula) -> Option<Verdict> {
    solve_logged(formula, None)
}

/// The same. After `Unsat`, the formula and the logged clauses propagate to a conflict.
pub fn solve_logged(formula: &Formula, logger: Option<Bounds>) -> Option<Verdict> {
    let mut search = Search { logger, circuit: Circuit::default(), possible: Vec::new(), values: Vec::new() };
    let root = search.circuit.add(formula);
    let variables = formula.fresh_variable().index();
    let mut boxes = vec![Branch { ranges: vec![Interval::ALL; variables], depth: 0, ceilings: Vec::new() }];
    while let Some(Branch { mut ranges, depth, mut ceilings }) = boxes.pop() {
        if !search.prune(root, &mut ranges) {
            logger.iter().for_each(|logger| logger.close(&ceilings));
            continue;
        }
        let mut point = Point::default();
        for (index, range) in ranges.iter().enumerate() {
            point.set(Var(index as u32), simple_member(*range).into());
        }
        if formula.holds_at(&point) {
            return Some(Verdict::Sat(point));
        }
        let widest = (0..variables).max_by(|&a, &b| width(ranges[a]).total_cmp(&width(ranges[b])))?;
        if depth > MOST_SPLITS_PER_VARIABLE * variables.min(10) {
            return None;
        }
        let (Interval { low, high }, cut) = (ranges[widest], middle(ranges[widest]));
        ranges[widest] = Interval { low: cut, high };
        boxes.push(Branch { ranges: ranges.clone(), depth: depth + 1, ceilings: ceilings.clone() });
        ranges[widest] = Interval { low, high: cut };
        ceilings.extend(logger.map(|logger| logger.split(Var(widest as u32), cut)));
        boxes.push(Branch { ranges, depth: depth + 1, ceilings });
    }
    Some(Verdict::Unsat)
}

/// On a scale that is finite for the whole line.
fn width(range: Interval) -> f64 {
    range.high.atan() - range.low.atan()
}

fn middle(Interval { low, high }: Interval) -> f64 {
    if low < 0.0 && 0.0 < high { 0.0 } else { ((low.atan() + high.atan()) / 2.0).tan().clamp(low, high) }
}

fn simple_member(range: Interval) -> Rat {
    let (middle, reach) = (middle(range).clamp(-1e300, 1e300), (range.high - range.low).min(4.0) / 4.0);
    Rat::roughly_between(middle - reach, middle + reach).unwrap_or_else(|| Rat::from_f64(middle))
}

impl Search<'_> {
    /// Narrows the box; false if no point of it satisfies the formula.
    fn prune(&mut self, root: usize, ranges: &mut [Interval]) -> bool {
        for _ in 0..MOST_SWEEPS {
            self.possible.clear();
            self.possible.extend(
                self.circuit.polys.iter().map(|poly| Interval::of_poly(poly, &|var| ranges[var.index()]).signs()),
            );
            self.circuit.evaluate(&self.possible, &mut self.values);
            self.log_false_atoms(ranges);
            let before: f64 = ranges.iter().copied().map(width).sum();
            if self.values[root] == Some(false) || !self.enforce(root, ranges) {
                return false;
            }
            if ranges.iter().copied().map(width).sum::<f64>() > before * (1.0 - 0.02 / ranges.len() as f64) {
                break;
            }
        }
        true
    }

    fn log_false_atoms(&self, ranges: &[Interval]) {
        let Some(logger) = &self.logger else { return };
        for (gate, value) in self.circuit.gates.iter().zip(&self.values) {
            if let (&Gate::Atom(poly, signs), Some(false)) = (gate, value) {
                logger.exclude(&self.circuit.polys[poly], signs, ranges, None);
            }
        }
    }

    /// Narrows by every atom that the gate forces.
    fn enforce(&self, gate: usize, ranges: &mut [Interval]) -> bool {
        budget::tick(20);
        match &self.circuit.gates[gate] {
            _ if self.values[gate].is_some() => self.values[gate] == Some(true),
            &Gate::Atom(poly, signs) => match &self.logger {
                Some(logger) => logger.contract(&self.circuit.polys[poly], signs, ranges),
                None => contract(&self.circuit.polys[poly], signs, ranges),
            },
            Gate::Junction(true, inputs) => inputs.iter().all(|&input| self.enforce(input, ranges)),
            Gate::Junction(false, inputs) => {
                let mut open = inputs.iter().filter(|&&input| self.values[input].is_none());
                open.next().filter(|_| open.next().is_none()).is_none_or(|&only| self.enforce(only, ranges))
            }
            Gate::Quantified(..) => true,
        }
    }
}
