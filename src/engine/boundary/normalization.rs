//! An equation such as `a*b + b*c + c*a = 3` only fixes the scale of its variables. With the unit as a new variable
//! the problem is homogeneous, and the equation defines that unit as a radical. Unlike solving it for one of the
//! variables, this keeps their symmetry.

use crate::algebra::{Point, Poly, Real, Signs, Var};
use crate::formula::Formula;
use crate::preprocess::simplify;

pub struct Homogeneous {
    pub formula: Formula,
    pub unit: Var,
    scaled: Vec<Var>,
    /// The equation of the unit, if that is linear. Then the unit is solved for, and the formula does not have it.
    linear: Option<Poly>,
}

impl Homogeneous {
    /// `None` if no equation sets a form in several variables equal to a constant.
    pub fn of(formula: &Formula) -> Option<Homogeneous> {
        let normalizes = |poly: &Poly| {
            let constant = Poly::constant(poly.constant_term());
            poly.variables().len() > 1 && !constant.is_zero() && (poly - &constant).is_homogeneous()
        };
        let equation = formula.equations().into_iter().filter(normalizes).min_by_key(Poly::total_degree)?;
        let (unit, scaled) = (formula.fresh_variable(), equation.variables().to_vec());
        let homogenize = |poly: &Poly| poly.homogenized(unit, |var| scaled.contains(&var));
        let mut homogeneous = formula.map_atoms(|poly, signs| Some(Formula::atom(&homogenize(poly), signs)))
            & Formula::atom(&Poly::variable(unit), Signs::GT);
        let linear = (equation.total_degree() == 1).then(|| homogenize(&equation));
        if let Some(linear) = &linear {
            homogeneous = homogeneous.substitute(unit, &-&linear.coefficient(unit, 0), &linear.coefficient(unit, 1));
        }
        Some(Homogeneous { formula: simplify(&homogeneous), unit, scaled, linear })
    }

    /// A solution of the original formula, from one of the homogeneous.
    pub fn scaled_back(&self, mut point: Point) -> Point {
        self.scaled.iter().for_each(|&var| point.set(var, point.get_or_zero(var)));
        if let Some(linear) = &self.linear {
            let [rest, slope] = [0, 1].map(|power| linear.coefficient(self.unit, power));
            point.set(self.unit, Real::quotient(&-&rest, &slope, &point));
        }
        for &var in &self.scaled {
            point.set(var, Real::quotient(&Poly::variable(var), &Poly::variable(self.unit), &point));
        }
        point.truncate(self.unit);
        point
    }
}
