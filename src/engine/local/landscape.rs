//! A formula as a sum of squared violations, in floats.

use crate::algebra::{Rat, Real, Sign, Signs};
use crate::budget;
use crate::formula::circuit::{Circuit, Gate};
use crate::formula::{Connective, Formula};

/// A strict inequality is aimed at least this far inside.
const LEAST_STRICT_MARGIN: f64 = 1e-4;

/// A coefficient, and each variable with its exponent.
type Term = (f64, Vec<(usize, i32)>);

/// A violation and its gradient.
pub struct Residual {
    pub value: f64,
    pub gradient: Vec<(usize, f64)>,
}

/// An inequality that only one variable can mend, by rising.
pub struct Floor {
    poly: usize,
    signs: Signs,
    var: usize,
    /// The variable's coefficient.
    slope: f64,
}

pub struct Landscape {
    circuit: Circuit,
    /// Scaled so that the largest coefficient of a variable term is one.
    polys: Vec<Vec<Term>>,
    variables: usize,
    work: u64,
    pub margin: f64,
    /// By variable: whether a descent must leave it alone.
    pub is_fixed: Vec<bool>,
    /// At the last point evaluated.
    heights: Vec<f64>,
    penalties: Vec<f64>,
}

impl Landscape {
    pub fn new(formula: &Formula) -> Landscape {
        let mut circuit = Circuit::default();
        circuit.add(formula);
        let scaled = |poly: &crate::algebra::Poly| {
            let largest = poly
                .terms()
                .iter()
                .filter(|term| !term.0.is_one())
                .map(|term| term.1.abs())
                .max()
                .expect("an atom has a variable");
            let term = |(monomial, c): &(crate::algebra::Monomial, crate::algebra::Int)| {
                (
                    Real::from(Rat::new(c.clone(), largest.clone())).to_f64(),
                    monomial.powers().map(|(var, e)| (var.index(), e as i32)).collect(),
                )
            };
            poly.terms().iter().map(term).collect::<Vec<Term>>()
        };
        let polys: Vec<Vec<Term>> = circuit.polys.iter().map(scaled).collect();
        let work = polys.iter().flatten().map(|term| 2 + 3 * term.1.len() as u64).sum::<u64>()
            + 8 * circuit.gates.len() as u64;
        Landscape {
            circuit,
            polys,
            variables: formula.fresh_variable().index(),
            work,
            margin: 0.0,
            is_fixed: vec![false; formula.fresh_variable().index()],
            heights: Vec::new(),
            penalties: Vec::new(),
        }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    /// A penalty this small leaves every inequality on the right side of its margin, and every equation nearly exact.
    pub fn tolerance(&self) -> f64 {
        (1e-3 * self.margin.max(1e-7)).powi(2)
    }

    fn violation(&self, poly: usize, signs: Signs) -> f64 {
        let height = self.heights[poly];
        let margin = if signs.is_strict() { self.margin.max(LEAST_STRICT_MARGIN) } else { self.margin };
        match (signs & Signs::NE).single() {
            Some(Sign::Positive) => (height - margin).min(0.0),
            Some(_) => (height + margin).max(0.0),
            None if signs == Signs::EQ => height,
            None => (height.abs() - margin).min(0.0) * height.signum(),
        }
    }

    /// A conjunction adds the penalties of its parts, and a disjunction takes the least.
    pub fn penalty(&mut self, values: &[f64]) -> f64 {
        budget::tick(self.work);
        self.heights.clear();
        self.heights
            .extend(self.polys.iter().map(|terms| terms.iter().map(|term| product(term, values, None)).sum::<f64>()));
        self.penalties.clear();
        for gate in &self.circuit.gates {
            let penalty = match gate {
                &Gate::Atom(poly, _) if !self.heights[poly].is_finite() => f64::INFINITY,
                &Gate::Atom(poly, signs) => self.violation(poly, signs).powi(2),
                Gate::Junction(Connective::And, inputs) => inputs.iter().map(|&input| self.penalties[input]).sum(),
                Gate::Junction(Connective::Or, inputs) => {
                    inputs.iter().map(|&input| self.penalties[input]).fold(f64::INFINITY, f64::min)
                }
                Gate::Quantified(..) => unreachable!("the formula is quantifier-free"),
            };
            self.penalties.push(penalty);
        }
        self.penalties[self.penalties.len() - 1]
    }

    /// Those among the conjuncts.
    pub fn floors(&self) -> Vec<Floor> {
        let Some(Gate::Junction(Connective::And, conjuncts)) = self.circuit.gates.last() else { return Vec::new() };
        let floor = |&gate: &usize| {
            let &Gate::Atom(poly, signs) = &self.circuit.gates[gate] else { return None };
            let is_helpful = |term: &&Term| match (signs & Signs::NE).single() {
                Some(side) => !term.1.is_empty() && (term.0 > 0.0) == (side == Sign::Positive),
                None => false,
            };
            match self.polys[poly].iter().filter(is_helpful).collect::<Vec<_>>()[..] {
                [(slope, powers)] if matches!(powers[..], [(_, 1)]) => {
                    Some(Floor { poly, signs, var: powers[0].0, slope: *slope })
                }
                _ => None,
            }
        };
        conjuncts.iter().filter_map(floor).collect()
    }

    /// Raises each variable until it meets its floor, once. Returns the largest rise.
    pub fn raise(&mut self, floors: &[Floor], values: &mut [f64]) -> f64 {
        budget::tick(self.work);
        self.heights.resize(self.polys.len(), 0.0);
        let mut largest: f64 = 0.0;
        for &Floor { poly, signs, var, slope } in floors {
            self.heights[poly] = self.polys[poly].iter().map(|term| product(term, values, None)).sum();
            let rise = -self.violation(poly, signs) / slope;
            values[var] += rise;
            largest = if rise.is_finite() { largest.max(rise) } else { f64::MAX };
        }
        largest
    }

    /// The atoms that the last penalty rests on.
    fn active(&self) -> Vec<(usize, Signs)> {
        let mut is_active = vec![false; self.penalties.len()];
        is_active[self.penalties.len() - 1] = true;
        let mut atoms = Vec::new();
        for (index, gate) in self.circuit.gates.iter().enumerate().rev() {
            match gate {
                _ if !is_active[index] => {}
                &Gate::Atom(poly, signs) => atoms.push((poly, signs)),
                Gate::Junction(Connective::And, inputs) => inputs.iter().for_each(|&input| is_active[input] = true),
                Gate::Junction(Connective::Or, inputs) => {
                    inputs
                        .iter()
                        .find(|&&input| self.penalties[input] == self.penalties[index])
                        .into_iter()
                        .for_each(|&input| is_active[input] = true);
                }
                Gate::Quantified(..) => {}
            }
        }
        atoms
    }

    /// The equations, and the inequalities that are violated or within `slack` of zero, at the point last evaluated.
    pub fn residuals(&self, values: &[f64], slack: f64) -> Vec<Residual> {
        budget::tick(2 * self.work);
        let residual = |(poly, signs): (usize, Signs)| {
            let value = self.violation(poly, signs);
            let partials = self.polys[poly]
                .iter()
                .flat_map(|term| term.1.iter().map(move |&(var, _)| (var, product(term, values, Some(var)))))
                .filter(|&(var, _)| !self.is_fixed[var]);
            (value != 0.0 || signs == Signs::EQ || self.heights[poly].abs() < slack)
                .then(|| Residual { value, gradient: partials.collect() })
        };
        self.active().into_iter().filter_map(residual).collect()
    }
}

/// The term's value, or its derivative by a variable.
#[inline]
fn product((coefficient, powers): &Term, values: &[f64], derived: Option<usize>) -> f64 {
    powers.iter().fold(*coefficient, |product, &(var, exponent)| match (derived == Some(var), exponent) {
        (false, 1) => product * values[var],
        (false, 2) => product * values[var] * values[var],
        (false, _) => product * values[var].powi(exponent),
        (true, 1) => product,
        (true, _) => product * f64::from(exponent) * values[var].powi(exponent - 1),
    })
}
