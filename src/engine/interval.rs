//! Branch and prune over boxes: interval propagation refutes, and a simple point in a box may satisfy.

use super::Verdict;
use crate::algebra::{Interval, Point, Rat, Signs, Var, contract};
use crate::budget;
use crate::formula::Formula;
use crate::formula::circuit::{Circuit, Gate};

const MOST_SWEEPS: usize = 12;
/// A box this many splits deep lies on a boundary, where intervals cannot decide.
const MOST_SPLITS_PER_VARIABLE: usize = 24;

struct Search {
    circuit: Circuit,
    possible: Vec<Signs>,
    values: Vec<Option<bool>>,
}

/// Needs a quantifier-free formula over densely numbered variables. Gives up on a box that it cannot decide.
pub fn solve(formula: &Formula) -> Option<Verdict> {
    let mut search = Search { circuit: Circuit::default(), possible: Vec::new(), values: Vec::new() };
    let root = search.circuit.add(formula);
    let variables = formula.fresh_variable().index();
    let mut boxes = vec![(vec![Interval::ALL; variables], 0)];
    while let Some((mut ranges, depth)) = boxes.pop() {
        if !search.prune(root, &mut ranges) {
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
        for half in [Interval { low: cut, high }, Interval { low, high: cut }] {
            ranges[widest] = half;
            boxes.push((ranges.clone(), depth + 1));
        }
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

impl Search {
    /// Narrows the box; false if no point of it satisfies the formula.
    fn prune(&mut self, root: usize, ranges: &mut [Interval]) -> bool {
        for _ in 0..MOST_SWEEPS {
            self.possible.clear();
            self.possible.extend(
                self.circuit.polys.iter().map(|poly| Interval::of_poly(poly, &|var| ranges[var.index()]).signs()),
            );
            self.circuit.evaluate(&self.possible, &mut self.values);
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

    /// Narrows by every atom that the gate forces.
    fn enforce(&self, gate: usize, ranges: &mut [Interval]) -> bool {
        budget::tick(20);
        match &self.circuit.gates[gate] {
            _ if self.values[gate].is_some() => self.values[gate] == Some(true),
            &Gate::Atom(poly, signs) => contract(&self.circuit.polys[poly], signs, ranges),
            Gate::Junction(true, inputs) => inputs.iter().all(|&input| self.enforce(input, ranges)),
            Gate::Junction(false, inputs) => {
                let mut open = inputs.iter().filter(|&&input| self.values[input].is_none());
                open.next().filter(|_| open.next().is_none()).is_none_or(|&only| self.enforce(only, ranges))
            }
            Gate::Quantified(..) => true,
        }
    }
}
