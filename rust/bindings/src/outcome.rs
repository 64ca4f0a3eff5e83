use albp_core::Status;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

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
    fn order(&self) -> &[u32] {
        &self.inner.order
    }

    #[getter]
    fn station(&self) -> &[u32] {
        &self.inner.station
    }

    #[getter]
    fn returning(&self) -> &[bool] {
        &self.inner.returning
    }

    #[getter]
    fn copies(&self) -> &[u32] {
        &self.inner.copies
    }

    #[getter]
    fn operator(&self) -> &[Option<u32>] {
        &self.inner.operator
    }

    #[getter]
    fn workplaces(&self) -> &[u16] {
        &self.inner.workplaces
    }

    #[getter]
    fn starts(&self) -> &[i64] {
        &self.inner.start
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
    fn second_bound(&self) -> u32 {
        self.inner.second_bound
    }

    #[getter]
    fn machines_lower_bound(&self) -> u32 {
        self.inner.machines_lower_bound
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
