//! A local minimum in floats, by the augmented Lagrangian method (Hestenes 1969; Powell 1969) with Newton's steps.

use super::Constraint;
use crate::algebra::{Int, Poly, Rat, Real, Signs, Var};
use crate::budget::{self, work};

/// Each round shrinks the violation fourfold or raises the penalty tenfold, so these exhaust a double.
const MOST_ROUNDS: usize = 30;
const MOST_NEWTON_STEPS: usize = 60;
/// Polynomials are scaled to coefficients of at most one, and this is a violation that counts as none.
const FEASIBLE: f64 = 1e-9;
/// An inequality is taken as active within this. Multipliers tell the others, so it only matters for degenerate ones.
const ACTIVE: f64 = 1e-7;
/// A coordinate beyond this means that the descent runs off to infinity.
const FARTHEST: f64 = 1e12;

/// A coefficient, and the index of each factor's variable with its exponent.
type Term = (f64, Vec<(usize, i32)>);

struct Function {
    terms: Vec<Term>,
    /// The partial derivatives that are not zero, down to the second.
    partials: Vec<(usize, Function)>,
}

impl Function {
    fn scaled(poly: &Poly, variables: &[Var]) -> Function {
        let varying = poly.terms().iter().filter(|term| !term.0.is_one());
        Function::new(poly, &varying.map(|term| term.1.abs()).max().unwrap_or(Int::ONE), variables, 2)
    }

    fn new(poly: &Poly, scale: &Int, variables: &[Var], orders: u32) -> Function {
        let index = |var: Var| variables.binary_search(&var).expect("all variables are listed");
        let mut terms = Vec::new();
        for (monomial, c) in poly.terms() {
            let powers = monomial.powers().map(|(var, exponent)| (index(var), exponent as i32)).collect();
            terms.push((Real::from(Rat::new(c.clone(), scale.clone())).to_f64(), powers));
        }
        let partial = |&var: &Var| (index(var), Function::new(&poly.derivative(var), scale, variables, orders - 1));
        Function { terms, partials: poly.variables().iter().filter(|_| orders > 0).map(partial).collect() }
    }

    fn at(&self, x: &[f64]) -> f64 {
        budget::tick(work::OBJECTIVE_VALUE.over(self.terms.len()));
        let value = |(c, powers): &Term| powers.iter().fold(*c, |product, &(var, e)| product * x[var].powi(e));
        self.terms.iter().map(value).sum()
    }

    /// Adds the derivatives of `h(self)`, where `h` has this slope and curvature.
    fn add_derivatives(&self, x: &[f64], slope: f64, curvature: f64, gradient: &mut [f64], hessian: &mut [Vec<f64>]) {
        budget::tick(2 * self.partials.len().pow(2) as u64);
        let own: Vec<(usize, f64)> = self.partials.iter().map(|(var, partial)| (*var, partial.at(x))).collect();
        for (&(row, value), (_, partial)) in own.iter().zip(&self.partials) {
            gradient[row] += slope * value;
            own.iter().for_each(|&(column, other)| hessian[row][column] += curvature * value * other);
            partial.partials.iter().for_each(|(column, second)| hessian[row][*column] += slope * second.at(x));
        }
    }
}

pub struct Minimum {
    pub place: Vec<f64>,
    /// Of the scaled objective.
    pub height: f64,
    /// The indices of the constraints that hold with equality.
    pub active: Vec<usize>,
}

pub struct Descent {
    objective: Function,
    constraints: Vec<(Function, Signs)>,
    multipliers: Vec<f64>,
    penalty: f64,
}

impl Descent {
    /// `variables` are ascending.
    pub fn new(objective: &Poly, constraints: &[Constraint], variables: &[Var]) -> Descent {
        let constraints = constraints.iter().map(|own| (Function::scaled(&own.poly, variables), own.signs)).collect();
        Descent {
            objective: Function::scaled(objective, variables),
            constraints,
            multipliers: Vec::new(),
            penalty: 0.0,
        }
    }

    /// `None` if it finds no feasible point at which to rest.
    pub fn minimum_from(&mut self, start: &[f64]) -> Option<Minimum> {
        (self.multipliers, self.penalty) = (vec![0.0; self.constraints.len()], 10.0);
        let (mut x, mut violation) = (start.to_vec(), f64::INFINITY);
        for _ in 0..MOST_ROUNDS {
            // A concave objective can outgrow a weak penalty.
            let Some(rest) = self.minimize(x.clone()) else {
                self.penalty *= 100.0;
                continue;
            };
            x = rest;
            let updated: Vec<f64> = (0..self.constraints.len()).map(|index| self.force(index, &x)).collect();
            let change = updated.iter().zip(&self.multipliers).map(|(new, old)| (new - old).abs()).fold(0.0, f64::max);
            self.multipliers = updated;
            let previous = std::mem::replace(&mut violation, change / self.penalty);
            if violation <= FEASIBLE * x.iter().fold(1.0, |largest: f64, own| largest.max(own.abs())) {
                let is_active = |&index: &usize| {
                    let (function, signs) = &self.constraints[index];
                    *signs == Signs::EQ || self.multipliers[index] > 0.0 || function.at(&x) < ACTIVE
                };
                let active = (0..self.constraints.len()).filter(is_active).collect();
                return Some(Minimum { height: self.objective.at(&x), active, place: x });
            }
            if violation > previous / 4.0 {
                self.penalty *= 10.0;
            }
        }
        None
    }

    /// How hard a constraint pushes back, which estimates its multiplier.
    fn force(&self, index: usize, x: &[f64]) -> f64 {
        let (function, signs) = &self.constraints[index];
        let force = self.multipliers[index] - self.penalty * function.at(x);
        if *signs == Signs::EQ { force } else { force.max(0.0) }
    }

    /// The augmented Lagrangian, up to a constant.
    fn merit(&self, x: &[f64]) -> f64 {
        let forces = (0..self.constraints.len()).map(|index| self.force(index, x).powi(2));
        self.objective.at(x) + forces.sum::<f64>() / (2.0 * self.penalty)
    }

    /// Newton's method on the merit, damped as Levenberg's where a step does not descend.
    fn minimize(&self, mut x: Vec<f64>) -> Option<Vec<f64>> {
        const LEAST_DAMPING: f64 = 1e-12;
        const MOST_DAMPING: f64 = 1e15;
        let (mut merit, mut damping) = (self.merit(&x), 1.0);
        for _ in 0..MOST_NEWTON_STEPS {
            let (mut gradient, mut hessian) = (vec![0.0; x.len()], vec![vec![0.0; x.len()]; x.len()]);
            self.objective.add_derivatives(&x, 1.0, 0.0, &mut gradient, &mut hessian);
            for (index, (function, signs)) in self.constraints.iter().enumerate() {
                let force = self.force(index, &x);
                if force != 0.0 || *signs == Signs::EQ {
                    function.add_derivatives(&x, -force, self.penalty, &mut gradient, &mut hessian);
                }
            }
            loop {
                if let Some(step) = solve_definite(&hessian, damping, &gradient) {
                    let moved: Vec<f64> = x.iter().zip(step).map(|(own, change)| own - change).collect();
                    let lower = self.merit(&moved);
                    if lower < merit {
                        (x, merit, damping) = (moved, lower, (damping / 8.0).max(LEAST_DAMPING));
                        break;
                    }
                    if lower == merit {
                        return Some(x);
                    }
                }
                damping *= 8.0;
                if damping > MOST_DAMPING {
                    return merit.is_finite().then_some(x);
                }
            }
            if x.iter().any(|own| own.abs() > FARTHEST) {
                return None;
            }
        }
        Some(x)
    }
}

/// Solves `(matrix + damping) x = right` by Cholesky's method; `None` unless that is positive definite.
fn solve_definite(matrix: &[Vec<f64>], damping: f64, right: &[f64]) -> Option<Vec<f64>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    budget::tick(100 + 60 * right.len() as u64 + right.len().pow(3) as u64 / 4);
    let (mut lower, mut x) = (Vec::<Vec<f64>>::new(), Vec::new());
    for (index, given) in matrix.iter().enumerate() {
        let mut row = Vec::new();
        for (column, earlier) in lower.iter().enumerate() {
            row.push((given[column] - dot(&row, earlier)) / earlier[column]);
        }
        let diagonal = Some(given[index] + damping - dot(&row, &row)).filter(|square| *square > 0.0)?.sqrt();
        x.push((right[index] - dot(&row, &x)) / diagonal);
        row.push(diagonal);
        lower.push(row);
    }
    for (index, row) in lower.iter().enumerate().rev() {
        x[index] /= row[index];
        let known = x[index];
        x[..index].iter_mut().zip(row).for_each(|(own, factor)| *own -= factor * known);
    }
    Some(x)
}
