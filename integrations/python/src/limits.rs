//! The one way into the solver: without the interpreter's lock, under limits, and open to signals.

use crate::Failure;
use cadsolve::{Cancel, Unknown};
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// Why a call has no result.
pub struct Cause(pub String);

impl From<Unknown> for Cause {
    fn from(reason: Unknown) -> Cause {
        Cause(format!("gave up: {reason}"))
    }
}

#[pyclass(frozen, module = "cadsolve._native")]
pub struct Limits {
    limits: cadsolve::Limits,
    handle: Cancel,
    /// Python runs signal handlers only on its main thread. Elsewhere, asking would only disturb the other threads.
    takes_signals: bool,
}

#[pymethods]
impl Limits {
    #[new]
    fn new(seconds: Option<f64>, memory: Option<u64>, threads: usize, takes_signals: bool) -> Limits {
        let handle = Cancel::new();
        let mut limits = cadsolve::Limits::new().threads(threads).cancel(&handle);
        if let Some(timeout) = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            limits = limits.timeout(timeout);
        }
        if let Some(bytes) = memory {
            limits = limits.memory(bytes);
        }
        Limits { limits, handle, takes_signals }
    }

    fn cancel(&self) {
        self.handle.cancel();
    }
}

impl Limits {
    /// What a signal's handler raises meanwhile, such as `KeyboardInterrupt`, ends the work and is raised instead.
    pub fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&cadsolve::Limits) -> Result<T, Cause> + Send,
    ) -> PyResult<T> {
        let (raised, mut limits) = (Arc::new(OnceLock::new()), self.limits.clone());
        if self.takes_signals {
            let raised = raised.clone();
            limits = limits.cancel_if(move || {
                if let Some(Err(exception)) = Python::try_attach(|py| py.check_signals()) {
                    _ = raised.set(exception);
                }
                raised.get().is_some()
            });
        }
        let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(|| work(&limits))));
        if let Some(exception) = raised.get() {
            return Err(exception.clone_ref(py));
        }
        let outcome = outcome.unwrap_or_else(|_| Err(Cause("gave up: internal error".into())));
        outcome.map_err(|Cause(text)| Failure::new_err(text))
    }
}
