//! The checker, and the two programs, which share this module's code in place of bringing their own copies.

use crate::Failure;
use cadsolve_check::{Check, check};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Too short to notice after pressing Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// The checker cannot be stopped, so after a signal it is left to finish unheard.
#[pyfunction]
pub fn check_certificate(py: Python, problem: String, certificate: String) -> PyResult<String> {
    let (sender, outcome) = mpsc::channel();
    std::thread::Builder::new().spawn(move || sender.send(check(&problem, &certificate, Check::Last)))?;
    py.detach(move || {
        loop {
            match outcome.recv_timeout(SIGNAL_INTERVAL) {
                Ok(Ok(answer)) => return Ok(answer.to_string()),
                Ok(Err(refusal)) => return Err(Failure::new_err(format!("refused: {refusal}"))),
                Err(RecvTimeoutError::Disconnected) => return Err(Failure::new_err("refused: an internal error")),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
            }
        }
    })
}

/// Rust allocates through mimalloc, and FLINT and GMP through the C library.
fn release_memory() {
    // Both calls touch only memory that is free, and may be made from any thread.
    unsafe {
        libmimalloc_sys::mi_collect(true);
        #[cfg(target_env = "gnu")]
        libc::malloc_trim(0);
    }
}

#[pyfunction]
pub fn run_solver(arguments: Vec<OsString>) -> u8 {
    let code = cadsolve::run_program(arguments.into_iter(), release_memory);
    // No Rust `main` ends here, which would do this.
    _ = std::io::stdout().flush();
    code
}

#[pyfunction]
pub fn run_checker(arguments: Vec<OsString>) -> u8 {
    cadsolve_check::run_program(arguments.into_iter())
}
