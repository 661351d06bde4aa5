//! Scripts, and the sets of their solutions.

use crate::limits::{Cause, Limits};
use cadsolve::{Bool, Model, Real};
use pyo3::prelude::*;
use std::sync::{Mutex, MutexGuard, TryLockError};

#[pyclass(frozen, module = "cadsolve._native")]
pub struct Script(Mutex<cadsolve::Script>);

#[pymethods]
impl Script {
    #[new]
    fn new() -> Script {
        Script(Mutex::default())
    }

    fn run(&self, py: Python, commands: String, limits: &Limits) -> PyResult<Vec<String>> {
        limits.run(py, |limits| self.lock()?.run(&commands, limits).map_err(|error| Cause(error.to_string())))
    }

    fn solutions(&self, py: Python, limits: &Limits) -> PyResult<Solutions> {
        limits.run(py, |limits| Ok(Solutions(self.lock()?.solutions(limits)?)))
    }
}

impl Script {
    /// Waiting could be for ever: the other user may be the call that a signal's handler has interrupted.
    fn lock(&self) -> Result<MutexGuard<'_, cadsolve::Script>, Cause> {
        self.0.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Cause("the solver is in use; each thread needs its own".into()),
            TryLockError::Poisoned(_) => Cause("the solver cannot be used after an internal error".into()),
        })
    }
}

#[pyclass(frozen, module = "cadsolve._native")]
pub struct Solutions(cadsolve::Solutions);

#[pymethods]
impl Solutions {
    /// For each point, the values of the named variables in SMT-LIB; `None` for infinitely many.
    fn points(
        &self,
        py: Python,
        reals: Vec<String>,
        booleans: Vec<String>,
        limits: &Limits,
    ) -> PyResult<Option<Vec<Vec<String>>>> {
        limits.run(py, |limits| {
            let row = |point: &Model| {
                let numbers = reals.iter().map(|name| Ok(point.value(&Real::variable(name), limits)?.to_string()));
                let truths = booleans.iter().map(|name| Ok(point.holds(&Bool::variable(name), limits)?.to_string()));
                numbers.chain(truths).collect()
            };
            self.0.points().map(|points| points.iter().map(row).collect()).transpose()
        })
    }

    fn infix(&self) -> String {
        self.0.to_string()
    }

    fn latex(&self, py: Python, limits: &Limits) -> PyResult<String> {
        limits.run(py, |limits| Ok(self.0.to_latex(limits)?))
    }
}
