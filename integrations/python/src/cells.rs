//! Decompositions and their pictures.

use crate::limits::{Cause, Limits};
use cadsolve::{Real, Solver};
use num_rational::BigRational;
use pyo3::prelude::*;

/// Each monomial as a coefficient such as `-1/3`, and variables with their exponents.
type Polynomial = Vec<(String, Vec<(String, u32)>)>;
/// Its dimension, each variable with its sample value in SMT-LIB, and the signs of the polynomials.
type Cell = (usize, Vec<(String, String)>, Vec<i8>);

fn term(polynomial: &Polynomial) -> Result<Real, Cause> {
    let mut sum = Real::from(0);
    for (coefficient, powers) in polynomial {
        let number: BigRational = coefficient.parse().map_err(|_| Cause(format!("{coefficient} is not rational")))?;
        let powers = powers.iter().map(|(name, exponent)| Real::variable(name).pow(*exponent));
        sum = sum + powers.fold(Real::from(number), |product, power| product * power);
    }
    Ok(sum)
}

fn request<'a>(polynomials: &[Polynomial], order: &'a [String]) -> Result<(Vec<Real>, Vec<&'a str>), Cause> {
    Ok((polynomials.iter().map(term).collect::<Result<_, _>>()?, order.iter().map(String::as_str).collect()))
}

#[pyfunction]
pub fn decompose(py: Python, polynomials: Vec<Polynomial>, order: Vec<String>, limits: &Limits) -> PyResult<Vec<Cell>> {
    limits.run(py, |limits| {
        let (polynomials, order) = request(&polynomials, &order)?;
        let plain = |cell: cadsolve::Cell| {
            let sample = cell.sample.into_iter().map(|(name, value)| (name, value.to_string())).collect();
            (cell.dimension, sample, cell.signs.into_iter().map(|sign| sign as i8).collect())
        };
        Ok(Solver::decompose(&polynomials, &order, limits)?.into_iter().map(plain).collect())
    })
}

#[pyfunction]
pub fn plot(py: Python, polynomials: Vec<Polynomial>, order: Vec<String>, limits: &Limits) -> PyResult<Option<String>> {
    limits.run(py, |limits| {
        let (polynomials, order) = request(&polynomials, &order)?;
        Ok(Solver::plot(&polynomials, &order, limits)?)
    })
}
