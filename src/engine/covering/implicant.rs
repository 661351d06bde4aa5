//! The cheapest atoms that give a gate its value.

use super::Search;
use crate::algebra::{Sign, Signs, factors, sign_at};
use crate::budget::{self, work};
use crate::cad::single_cell::Requirements;
use crate::formula::circuit::Gate;
use rustc_hash::{FxHashMap, FxHashSet};

/// The rank of the last variable needed, then the size of the polynomials.
type Cost = (usize, u64);

/// A vanishing polynomial confines the cell to a section, so it counts as this many times its size.
const SECTION_PENALTY: u64 = 8;

impl Search {
    /// Needs a gate that the last evaluation decided.
    pub(super) fn implicant(&self, root: usize) -> Requirements {
        let (mut costs, mut seen, mut pending) = (FxHashMap::default(), FxHashSet::default(), vec![root]);
        let mut requirements = Requirements::default();
        while let Some(gate) = pending.pop() {
            match &self.circuit.gates[gate] {
                _ if !seen.insert(gate) => {}
                &Gate::Atom(poly, _) => self.require_atom(poly, &mut requirements),
                &Gate::Quantified(_, _, body) => pending.push(body),
                Gate::Junction(connective, inputs) if self.values[gate] == Some(connective.neutral()) => {
                    pending.extend(inputs)
                }
                Gate::Junction(_, inputs) => {
                    let deciding = inputs.iter().filter(|&&input| self.values[input] == self.values[gate]);
                    pending.extend(deciding.min_by_key(|&&input| self.cost(input, &mut costs)));
                }
            }
        }
        requirements
    }

    /// One vanishing factor keeps a product zero.
    fn require_atom(&self, index: usize, requirements: &mut Requirements) {
        let poly = &self.circuit.polys[index];
        let factors = factors(poly);
        let candidates = if self.possible[index] == Signs::EQ && factors.len() > 1 { &factors[..] } else { &[] };
        let vanishing = candidates.iter().find(|factor| sign_at(&factor.0, &self.point) == Sign::Zero);
        requirements.require_sign(vanishing.map_or(poly, |factor| &factor.0));
    }

    fn cost(&self, gate: usize, known: &mut FxHashMap<usize, Cost>) -> Cost {
        if let Some(&cost) = known.get(&gate) {
            return cost;
        }
        budget::tick(work::GATE_COST);
        let cost = match &self.circuit.gates[gate] {
            &Gate::Atom(index, _) => {
                let poly = &self.circuit.polys[index];
                let last = poly.variables().iter().map(|var| self.rank[var]).max().unwrap_or(0);
                (last, poly.sotd() * if self.possible[index] == Signs::EQ { SECTION_PENALTY } else { 1 })
            }
            &Gate::Quantified(_, _, body) => self.cost(body, known),
            Gate::Junction(connective, inputs) => {
                let deciding = inputs.iter().filter(|&&input| self.values[input] == self.values[gate]);
                let costs = deciding.map(|&input| self.cost(input, known));
                match self.values[gate] == Some(connective.neutral()) {
                    true => costs.fold((0, 0), |a: Cost, b| (a.0.max(b.0), a.1.saturating_add(b.1))),
                    false => costs.min().unwrap_or_default(),
                }
            }
        };
        known.insert(gate, cost);
        cost
    }
}
