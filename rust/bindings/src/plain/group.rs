//! Plain lines in turn on the calling thread, each handed back ready to become a `Result`.

use std::time::Instant;

use albp_core::Status;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::{Answer, PlainLine};
use crate::input::Options;
use crate::solve::Caller;

/// A station's ids on the way out and on the way back, and its load.
type Station<'py> = (Bound<'py, PyTuple>, Bound<'py, PyTuple>, i64);

/// Becomes a tuple: the `CheckedLine` of `solving/plain.py`.
#[derive(IntoPyObject)]
pub struct CheckedLine<'py>(
    bool,
    i64,
    i64,
    u64,
    f64,
    (f64, i128, f64),
    Vec<Station<'py>>,
    Vec<(f64, Option<i64>, i64)>,
);

fn checked<'py>(
    answer: Answer,
    seconds: f64,
    ids: &Bound<'py, PyTuple>,
) -> PyResult<Option<CheckedLine<'py>>> {
    let Some((line, figures)) = answer.line else { return Ok(None) };
    let mut legs = vec![[const { Vec::new() }; 2]; figures.loads.len()];
    for task in line.order.into_iter().map(|task| task as usize) {
        let leg = usize::from(line.returning[task]);
        legs[line.station[task] as usize][leg].push(ids.get_item(task)?);
    }
    let mut stations = Vec::with_capacity(legs.len());
    for ([out, back], load) in legs.into_iter().zip(figures.loads) {
        stations.push((PyTuple::new(ids.py(), out)?, PyTuple::new(ids.py(), back)?, load));
    }
    Ok(Some(CheckedLine(
        answer.status == Status::Optimal,
        figures.cycle_time,
        answer.lower_bound,
        answer.iterations,
        seconds,
        (figures.efficiency, figures.idle_time, figures.smoothness_index),
        stations,
        answer.history.iter().map(|step| (step.seconds, step.best, step.bound)).collect(),
    )))
}

type Group<'py> = (Vec<Option<CheckedLine<'py>>>, Option<Py<PyBaseException>>);

/// Releases the GIL once for all the lines, and starts none after `patience` seconds.
#[pyfunction]
pub fn solve_plain<'py>(
    py: Python<'py>,
    lines: Vec<PlainLine>,
    ids: Vec<Bound<'py, PyTuple>>,
    options: Options,
    patience: f64,
    cancelled: Option<Py<PyAny>>,
) -> PyResult<Group<'py>> {
    let (options, caller) = (options.into_core()?, Caller::default());
    let answers: Vec<_> = py.detach(|| {
        let (first, mut answers) = (Instant::now(), Vec::with_capacity(lines.len()));
        for line in &lines {
            let started = Instant::now();
            let answer = line.solve(&options, &|_| caller.cancels(cancelled.as_ref()));
            answers.push((answer, started.elapsed().as_secs_f64()));
            if first.elapsed().as_secs_f64() > patience {
                break;
            }
        }
        answers
    });
    let lines = answers.into_iter().zip(&ids).map(|((answer, seconds), ids)| {
        answer.map_or(Ok(None), |answer| checked(answer, seconds, ids))
    });
    let interrupt = caller.into_interrupt().map(|error| error.into_value(py));
    Ok((lines.collect::<PyResult<_>>()?, interrupt))
}
