//! The private extension `albp_rs._core`. Its interface is described in `_core.pyi`.

mod graph;
mod input;
mod outcome;
mod plain;
mod solve;

use albp_core::model;
use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_TASKS", model::MAX_TASKS)?;
    module.add("MAX_ARCS", model::MAX_ARCS)?;
    module.add("MAX_STATIONS", model::MAX_STATIONS)?;
    module.add("MAX_PARALLEL", model::MAX_PARALLEL)?;
    module.add("MAX_TOTAL", model::MAX_TOTAL)?;
    module.add_class::<outcome::Outcome>()?;
    module.add_class::<plain::arrays::Columns>()?;
    module.add_function(wrap_pyfunction!(solve::solve, module)?)?;
    module.add_function(wrap_pyfunction!(graph::task_order, module)?)?;
    module.add_function(wrap_pyfunction!(plain::group::solve_plain, module)?)?;
    module.add_function(wrap_pyfunction!(plain::arrays::solve_arrays, module)?)?;
    module.add_function(wrap_pyfunction!(plain::check_plain, module)?)
}
