use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::time::Duration;

use albp_core::{Direction, Objective, Options, Problem, Progress, Smooth};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{self, Table, Vector};
use crate::outcome::Outcome;

fn refuse<T>(message: impl Into<String>) -> PyResult<T> {
    Err(PyValueError::new_err(message.into()))
}

fn objective(
    cycle_time: Option<i64>,
    stations: Option<(u32, u32)>,
    efficiency: bool,
) -> PyResult<Objective> {
    match (cycle_time, stations, efficiency) {
        (Some(cycle), None, false) => Ok(Objective::Stations { cycle }),
        (Some(cycle), Some((_, stations)), false) => Ok(Objective::Feasibility { cycle, stations }),
        (None, Some((_, stations)), false) => Ok(Objective::CycleTime { stations }),
        (None, Some((fewest, most)), true) => Ok(Objective::Efficiency { fewest, most }),
        _ => refuse("give a cycle time, a number of stations, both, or a range of stations alone"),
    }
}

/// Balances a line with the GIL released.
#[pyfunction]
#[pyo3(signature = (
    times, arcs, reverse_arcs, *, cycle_time = None, stations = None, efficiency = false,
    u_line = false, sizes = None, limits = None, together = None, apart = None, allowed = None,
    max_parallel = 1, current = None, max_moves = None, start = None, method = "auto",
    parameters = None, direction = "both", smooth = "off", time_limit = 10.0, iterations = None,
    threads = 1, seed = 0, memory_limit = 1 << 30, poll = None,
))]
#[expect(clippy::too_many_arguments, reason = "they are Python keywords")]
pub fn solve(
    py: Python<'_>,
    times: Table,
    arcs: Table,
    reverse_arcs: Table,
    cycle_time: Option<i64>,
    stations: Option<(u32, u32)>,
    efficiency: bool,
    u_line: bool,
    sizes: Option<Table>,
    limits: Option<Vec<i64>>,
    together: Option<Table>,
    apart: Option<Table>,
    allowed: Option<Table>,
    max_parallel: u32,
    current: Option<Vector>,
    max_moves: Option<u64>,
    start: Option<Vector>,
    method: &str,
    parameters: Option<BTreeMap<String, f64>>,
    direction: &str,
    smooth: &str,
    time_limit: f64,
    iterations: Option<u64>,
    threads: usize,
    seed: u64,
    memory_limit: usize,
    poll: Option<Py<PyAny>>,
) -> PyResult<Outcome> {
    let (sizes, limits) =
        (sizes.map_or(Vec::new(), |sizes| arrays::rows(&sizes)), limits.unwrap_or_default());
    if sizes.len() != limits.len() {
        return refuse("each row of sizes needs one limit");
    }
    let problem = Problem {
        times: arrays::rows(&times),
        arcs: arrays::records::<2, _>("arcs", Some(&arcs))?,
        reverse_arcs: arrays::records::<2, _>("reverse_arcs", Some(&reverse_arcs))?,
        u_line,
        sizes: sizes.into_iter().zip(limits).collect(),
        together: arrays::records::<2, _>("together", together.as_ref())?,
        apart: arrays::records::<2, _>("apart", apart.as_ref())?,
        allowed: arrays::records::<3, _>("allowed", allowed.as_ref())?,
        max_parallel,
        current: current.map_or(Ok(Vec::new()), |current| arrays::stations("current", &current))?,
        max_moves: max_moves.map(|cap| cap.try_into().unwrap_or(u32::MAX)),
        ..Problem::default()
    };
    let start = start.map(|start| arrays::stations("start", &start)).transpose()?;
    drop((times, arcs, reverse_arcs, together, apart, allowed));
    if time_limit.is_nan() {
        return refuse("the time limit is not a number");
    }
    let options = Options {
        method: method.into(),
        parameters: parameters.unwrap_or_default(),
        direction: match direction {
            "both" => Direction::Both,
            "forward" => Direction::Forward,
            "reverse" => Direction::Reverse,
            _ => return refuse(format!("there is no direction called {direction:?}")),
        },
        smooth: match smooth {
            "off" => Smooth::Off,
            "quick" => Smooth::Quick,
            "full" => Smooth::Full,
            _ => return refuse(format!("there is no smoothing called {smooth:?}")),
        },
        time_limit: Duration::from_secs_f64(time_limit.clamp(0.0, 1e9)),
        iterations,
        threads: threads.clamp(1, 1024),
        seed,
        memory_limit,
        start: start.and_then(|start| start.into_iter().collect()),
    };
    let objective = objective(cycle_time, stations, efficiency)?;

    let interrupt = OnceLock::new();
    let ask = |progress: Progress| {
        let stop = |py: Python<'_>| {
            py.check_signals()?;
            poll.as_ref().map_or(Ok(false), |poll| {
                poll.bind(py).call1((progress.seconds, progress.best, progress.bound))?.is_truthy()
            })
        };
        // An interpreter that is shutting down cannot be asked, and wants no answer.
        Python::try_attach(stop)
            .unwrap_or(Ok(true))
            .unwrap_or_else(|error| interrupt.set(error).is_ok())
    };
    let inner =
        crate::gil::released(py, || albp_core::solve(&problem, objective, &options, Some(&ask)))
            .or_else(|error| refuse(error.to_string()))?;
    Ok(Outcome { inner, interrupt: interrupt.into_inner().map(|error| error.into_value(py)) })
}
