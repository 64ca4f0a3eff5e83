use albp_core::Status;
use numpy::{PyArray1, ToPyArray};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

type Integers<'py> = Bound<'py, PyArray1<i64>>;

fn integers<'py>(py: Python<'py>, values: &[u32]) -> Integers<'py> {
    PyArray1::from_iter(py, values.iter().map(|&value| value.into()))
}

/// What a run found.
#[pyclass(frozen, module = "albp_rs._core")]
pub struct Outcome {
    pub inner: albp_core::Outcome,
    #[pyo3(get)]
    pub interrupt: Option<Py<PyBaseException>>,
}

#[pymethods]
impl Outcome {
    #[getter]
    fn status(&self) -> &'static str {
        match self.inner.status {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::Infeasible => "infeasible",
            Status::Unknown => "unknown",
        }
    }

    #[getter]
    fn order<'py>(&self, py: Python<'py>) -> Integers<'py> {
        integers(py, &self.inner.order)
    }

    #[getter]
    fn station<'py>(&self, py: Python<'py>) -> Integers<'py> {
        integers(py, &self.inner.station)
    }

    #[getter]
    fn returning<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<bool>> {
        self.inner.returning.to_pyarray(py)
    }

    #[getter]
    fn copies<'py>(&self, py: Python<'py>) -> Integers<'py> {
        integers(py, &self.inner.copies)
    }

    #[getter]
    fn reversed(&self) -> bool {
        self.inner.reversed
    }

    #[getter]
    fn cycle_time(&self) -> i64 {
        self.inner.cycle
    }

    #[getter]
    fn lower_bound(&self) -> i64 {
        self.inner.lower_bound
    }

    #[getter]
    fn moves_lower_bound(&self) -> u32 {
        self.inner.moves_lower_bound
    }

    #[getter]
    fn iterations(&self) -> u64 {
        self.inner.iterations
    }

    #[getter]
    fn history(&self) -> Vec<(f64, Option<i64>, i64)> {
        self.inner.history.iter().map(|event| (event.seconds, event.best, event.bound)).collect()
    }
}
