use std::sync::OnceLock;

use albp_core::Progress;
use pyo3::prelude::*;

use crate::input::{Objective, Options, Problem, refuse};
use crate::outcome::Outcome;

/// Asks Python, from code that has released the GIL, whether to stop.
#[derive(Default)]
pub struct Caller {
    interrupt: OnceLock<PyErr>,
}

impl Caller {
    /// Runs the signal handlers and then `ask`. An exception from either is kept, and means yes.
    pub fn wants_stop(&self, ask: impl FnOnce(Python<'_>) -> PyResult<bool>) -> bool {
        // An interpreter that is shutting down cannot be asked, and wants no answer.
        Python::try_attach(|py| py.check_signals().and_then(|()| ask(py)))
            .unwrap_or(Ok(true))
            .unwrap_or_else(|error| {
                self.interrupt.get_or_init(|| error);
                true
            })
    }

    /// The same, asking a function without arguments, such as an event's `is_set`.
    pub fn cancels(&self, cancelled: Option<&Py<PyAny>>) -> bool {
        self.wants_stop(|py| cancelled.map_or(Ok(false), |ask| ask.bind(py).call0()?.is_truthy()))
    }

    pub fn into_interrupt(self) -> Option<PyErr> {
        self.interrupt.into_inner()
    }
}

/// Balances a line with the GIL released.
#[pyfunction]
#[pyo3(signature = (problem, objective, options, poll = None))]
pub fn solve(
    py: Python<'_>,
    problem: Problem,
    objective: Objective,
    options: Options,
    poll: Option<Py<PyAny>>,
) -> PyResult<Outcome> {
    let (problem, options) = (problem.into(), options.into_core()?);
    let Some(objective) = objective.into_core() else {
        return refuse("give a cycle time, a number of stations, both, or a range of stations");
    };
    let caller = Caller::default();
    let ask = |Progress { seconds, best, bound }| {
        caller.wants_stop(|py| match &poll {
            Some(poll) => poll.bind(py).call1((seconds, best, bound))?.is_truthy(),
            None => Ok(false),
        })
    };
    let inner = py
        .detach(|| albp_core::solve(&problem, objective, &options, Some(&ask)))
        .or_else(|error| refuse(error.to_string()))?;
    Ok(Outcome { inner, interrupt: caller.into_interrupt().map(|error| error.into_value(py)) })
}
