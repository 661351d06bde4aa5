//! Sampling a symmetric boundary in the space of the elementary symmetric functions, where its degrees are lower.
//!
//! Off the discriminant, the roots of a polynomial move continuously with its coefficients. So each open cell of that
//! space in which the roots are real is the image of one connected set for each order of the roots.

use super::samples::{self, Condition, Visit};
use crate::algebra::{Point, Poly, Real, Signs, Var, roots_at, symmetric_block};
use crate::order;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// Each sample is tried in every order of the block, and the discriminant of a sextic has 246 terms.
const LARGEST_BLOCK: usize = 5;

/// Visits a point in each connected part of the complement of the boundary in which the conditions hold.
pub fn sample(boundary: &BTreeSet<Poly>, base: &[Var], conditions: &[Condition], visit: Visit) -> ControlFlow<Point> {
    let mut block = symmetric_block(boundary, base);
    block.truncate(LARGEST_BLOCK);
    if block.len() < 2 {
        let boundary: Vec<Poly> = boundary.iter().cloned().collect();
        return samples::sample(&boundary, &order::brown(&boundary, &[base.to_vec()]), conditions, visit);
    }
    let functions = Functions::new(block, base);
    let image = functions.image(boundary);
    let others = base.iter().copied().filter(|var| !functions.block.contains(var));
    let variables: Vec<Var> = others.chain(functions.names.iter().copied()).collect();
    let order = order::brown(&image, &[variables]);
    samples::sample(&image, &order, &functions.conditions(conditions), &mut |point| {
        functions.visit_orders(point, visit)
    })
}

/// The elementary symmetric functions of some variables.
struct Functions {
    block: Vec<Var>,
    /// New variables for the functions, from the sum to the product.
    names: Vec<Var>,
}

impl Functions {
    fn new(block: Vec<Var>, base: &[Var]) -> Functions {
        let first = base.iter().map(|var| var.0 + 1).max().unwrap_or(0);
        Functions { names: (first..).take(block.len()).map(Var).collect(), block }
    }

    fn express(&self, symmetric: &Poly) -> Poly {
        symmetric.in_elementary_functions(&self.block, &self.names)
    }

    /// Positive where the roots are real and distinct.
    fn discriminant(&self) -> Poly {
        let mut product = Poly::constant(1);
        for (position, &var) in self.block.iter().enumerate() {
            for &earlier in &self.block[..position] {
                product = product * (Poly::variable(var) - Poly::variable(earlier));
            }
        }
        self.express(&product.pow(2))
    }

    /// The product over each orbit, and the discriminant.
    fn image(&self, boundary: &BTreeSet<Poly>) -> Vec<Poly> {
        let orbits: BTreeSet<BTreeSet<Poly>> = boundary.iter().map(|poly| poly.orbit(&self.block)).collect();
        let products = orbits.into_iter().map(|orbit| orbit.into_iter().fold(Poly::constant(1), |all, own| all * own));
        // A product that changes its sign under a swap is one of the differences, which the discriminant has.
        let symmetric = products.filter(|product| product.is_symmetric(&self.block));
        symmetric.map(|product| self.express(&product)).chain([self.discriminant()]).collect()
    }

    /// Conditions on the functions that follow from those on the variables.
    fn conditions(&self, given: &[Condition]) -> Vec<Condition> {
        let mut conditions = vec![Condition { poly: self.discriminant(), signs: Signs::GT }];
        for Condition { poly, signs } in given.iter().filter(|condition| condition.poly.is_symmetric(&self.block)) {
            conditions.push(Condition { poly: self.express(poly), signs: *signs });
        }
        let is_positive =
            |&var: &Var| given.iter().any(|own| own.poly == Poly::variable(var) && own.signs == Signs::GT);
        if self.block.iter().all(is_positive) {
            conditions
                .extend(self.names.iter().map(|&name| Condition { poly: Poly::variable(name), signs: Signs::GT }));
        }
        conditions
    }

    /// Visits each point at which the functions have these values.
    fn visit_orders(&self, values: &Point, visit: Visit) -> ControlFlow<Point> {
        let unknown = self.block[0];
        let mut monic = Poly::constant(1);
        for (position, &name) in self.names.iter().enumerate() {
            let function = Poly::variable(name);
            monic = monic * Poly::variable(unknown) + if position % 2 == 0 { -&function } else { function };
        }
        let roots: Vec<Real> = roots_at(&monic, unknown, values).roots.iter().map(Real::settled).collect();
        if roots.len() < self.block.len() {
            return ControlFlow::Continue(());
        }
        let mut point = values.clone();
        point.truncate(self.names[0]);
        assign(&self.block, roots, &mut point, visit)
    }
}

/// Gives the values to the variables in every order.
fn assign(variables: &[Var], values: Vec<Real>, point: &mut Point, visit: Visit) -> ControlFlow<Point> {
    let Some((&first, others)) = variables.split_first() else { return visit(point) };
    for position in 0..values.len() {
        let mut rest = values.clone();
        point.set(first, rest.remove(position));
        assign(others, rest, point, visit)?;
    }
    ControlFlow::Continue(())
}
