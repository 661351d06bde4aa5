//! The extension module `cadsolve._native`. Terms are Python's objects, and come here as SMT-LIB text.

mod cells;
mod limits;
mod programs;
mod script;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pyo3::create_exception!(
    _native,
    Failure,
    pyo3::exceptions::PyException,
    "The solver refused a call, or gave up on it."
);

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("Failure", module.py().get_type::<Failure>())?;
    module.add_class::<limits::Limits>()?;
    module.add_class::<script::Script>()?;
    module.add_class::<script::Solutions>()?;
    module.add_function(wrap_pyfunction!(cells::decompose, module)?)?;
    module.add_function(wrap_pyfunction!(cells::plot, module)?)?;
    module.add_function(wrap_pyfunction!(programs::check_certificate, module)?)?;
    module.add_function(wrap_pyfunction!(programs::run_checker, module)?)?;
    module.add_function(wrap_pyfunction!(programs::run_solver, module)?)
}
