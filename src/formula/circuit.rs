//! A formula flattened into an array, for engines that evaluate it at many points.

use super::{Connective, Formula, Quantifier, View};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, work};
use rustc_hash::FxHashMap;

pub enum Gate {
    /// An index into the circuit's polynomials.
    Atom(usize, Signs),
    Junction(Connective, Vec<usize>),
    Quantified(Quantifier, Vec<Var>, usize),
}

/// Each gate comes after its inputs.
#[derive(Default)]
pub struct Circuit {
    pub gates: Vec<Gate>,
    pub polys: Vec<Poly>,
    known_gates: FxHashMap<Formula, usize>,
    known_polys: FxHashMap<Poly, usize>,
}

impl Circuit {
    /// The gate that computes the formula.
    pub fn add(&mut self, formula: &Formula) -> usize {
        if let Some(&gate) = self.known_gates.get(formula) {
            return gate;
        }
        budget::tick(work::FORMULA_ENCODING);
        let gate = match formula.view() {
            View::Atom(poly, signs) => {
                let index = self.known_polys.entry(poly.clone()).or_insert_with(|| {
                    self.polys.push(poly.clone());
                    self.polys.len() - 1
                });
                Gate::Atom(*index, signs)
            }
            View::Junction(connective, parts) => {
                Gate::Junction(connective, parts.map(|part| self.add(&part)).collect())
            }
            View::Quantified(quantifier, bound, body) => Gate::Quantified(quantifier, bound.to_vec(), self.add(&body)),
        };
        self.gates.push(gate);
        self.known_gates.insert(formula.clone(), self.gates.len() - 1);
        self.gates.len() - 1
    }

    /// The formula that a gate computes.
    pub fn formula(&self, gate: usize) -> &Formula {
        self.known_gates.iter().find(|known| *known.1 == gate).expect("every gate is known").0
    }

    /// The value of each gate in three-valued logic, given the signs that each polynomial may have.
    pub fn evaluate(&self, possible: &[Signs], values: &mut Vec<Option<bool>>) {
        budget::tick(work::CIRCUIT_VALUES.over(self.gates.len()));
        values.clear();
        for gate in &self.gates {
            values.push(match gate {
                &Gate::Atom(poly, signs) => possible[poly].decides(signs),
                &Gate::Junction(connective, ref inputs)
                    if inputs.iter().any(|&input| values[input] == Some(!connective.neutral())) =>
                {
                    Some(!connective.neutral())
                }
                Gate::Junction(connective, inputs) => {
                    inputs.iter().all(|&input| values[input].is_some()).then_some(connective.neutral())
                }
                Gate::Quantified(_, _, body) => values[*body],
            });
        }
    }
}
