//! Many plain lines in flat arrays, shared out among threads.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use albp_core::Status;
use albp_core::model::MAX_TOTAL;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use super::{Answer, PlainLine};
use crate::input::{Options, refuse};
use crate::solve::Caller;

const POLL_EVERY: Duration = Duration::from_millis(20);
/// Times with decimals are read in millionths, if they are below a million, as `Column.of_usual`
/// reads them.
const MILLION: f64 = 1e6;
/// Python reads a float within one part in 10^14 of a short decimal as that decimal. This is wider.
const NOISE: f64 = 2e-14;

/// The `PlainArrays` of `solving/core_input.py`. Python made the arrays for this call alone, so
/// they can be read without the GIL.
#[derive(FromPyObject)]
pub struct PlainArrays<'py> {
    times: PyReadonlyArray1<'py, f64>,
    arcs: PyReadonlyArray2<'py, u32>,
    reverse_arcs: PyReadonlyArray2<'py, u32>,
    task_offsets: PyReadonlyArray1<'py, i64>,
    arc_offsets: PyReadonlyArray1<'py, i64>,
    u_line: bool,
    cycle_time: Option<PyReadonlyArray1<'py, f64>>,
    stations: Option<PyReadonlyArray1<'py, f64>>,
}

struct Lines<'a> {
    times: &'a [f64],
    arcs: &'a [[u32; 2]],
    reverse_arcs: &'a [[u32; 2]],
    task_offsets: &'a [i64],
    arc_offsets: &'a [i64],
    u_line: bool,
    cycle_time: Option<&'a [f64]>,
    stations: Option<&'a [f64]>,
}

fn span(offsets: &[i64], at: usize) -> Option<Range<usize>> {
    Some(usize::try_from(*offsets.get(at)?).ok()?..usize::try_from(*offsets.get(at + 1)?).ok()?)
}

fn whole(value: f64, most: f64) -> Option<i64> {
    ((0.0..=most).contains(&value) && value as i64 as f64 == value).then_some(value as i64)
}

/// The whole units within a cycle time, unless float noise could decide it.
fn units_within(cycle: f64, scale: f64) -> Option<i64> {
    let (units, nearest) = (cycle * scale, (cycle * scale).round());
    let clear = nearest / scale == cycle || (units - nearest).abs() > units * NOISE;
    let within = if nearest / scale == cycle { nearest } else { units.floor() };
    whole(within, MAX_TOTAL as f64).filter(|&within| clear && within > 0)
}

impl Lines<'_> {
    /// A line in whole units, and how many of them make 1. `None` defers it.
    fn get(&self, at: usize) -> Option<(PlainLine, f64)> {
        let given = self.times.get(span(self.task_offsets, at)?)?;
        let scale =
            if given.iter().all(|&time| time as i64 as f64 == time) { 1.0 } else { MILLION };
        let mut times = Vec::with_capacity(given.len());
        for &time in given {
            let units = if scale == 1.0 { time } else { (time * scale).round() };
            let most = if scale == 1.0 { MAX_TOTAL as f64 } else { MILLION * MILLION };
            times.push(whole(units, most).filter(|_| units / scale == time)?);
        }
        whole(given.iter().sum::<f64>().ceil(), MAX_TOTAL as f64)?;
        let arcs = |all: &[[u32; 2]]| {
            Some(all.get(span(self.arc_offsets, at)?)?.iter().map(|&arc| arc.into()).collect())
        };
        let line = PlainLine {
            times,
            arcs: arcs(self.arcs)?,
            reverse_arcs: arcs(self.reverse_arcs)?,
            u_line: self.u_line,
            cycle_time: match self.cycle_time {
                Some(each) => Some(units_within(*each.get(at)?, scale)?),
                None => None,
            },
            stations: match self.stations {
                Some(each) => Some(whole(*each.get(at)?, u32::MAX.into())? as u32),
                None => None,
            },
        };
        Some((line, scale))
    }
}

/// Positions in `STATUSES` of `many/arrays.py`.
#[derive(Clone, Copy)]
enum Code {
    Unknown,
    Optimal,
    Feasible,
    Infeasible,
    Deferred,
}

/// The answers so far, laid out as the input is.
struct Answers {
    station: Vec<i64>,
    order: Vec<i64>,
    returning: Vec<bool>,
    status: Vec<u8>,
    num_stations: Vec<i64>,
    largest_load: Vec<f64>,
    lower_bound: Vec<f64>,
}

impl Answers {
    fn new(tasks: usize, lines: usize) -> Self {
        Self {
            station: vec![0; tasks],
            order: vec![0; tasks],
            returning: vec![false; tasks],
            status: vec![Code::Unknown as u8; lines],
            num_stations: vec![0; lines],
            largest_load: vec![0.0; lines],
            lower_bound: vec![0.0; lines],
        }
    }

    fn enter(&mut self, lines: &Lines, at: usize, answer: Answer, scale: f64) {
        self.status[at] = match answer.status {
            Status::Unknown => Code::Unknown,
            Status::Optimal => Code::Optimal,
            Status::Feasible => Code::Feasible,
            Status::Infeasible => Code::Infeasible,
        } as u8;
        let bound_scale = if lines.cycle_time.is_some() { 1.0 } else { scale };
        self.lower_bound[at] = answer.lower_bound as f64 / bound_scale;
        let Some((line, figures)) = answer.line else { return };
        self.num_stations[at] = line.stations.into();
        self.largest_load[at] = figures.loads.into_iter().max().unwrap_or(0) as f64 / scale;
        let first = lines.task_offsets[at] as usize;
        for task in 0..line.order.len() {
            self.station[first + task] = i64::from(line.station[task]) + 1;
            self.order[first + task] = line.order[task].into();
            self.returning[first + task] = line.returning[task];
        }
    }
}

/// `Answers`, as NumPy arrays.
#[pyclass(frozen, get_all, module = "albp_rs._core")]
pub struct Columns {
    station: Py<PyArray1<i64>>,
    order: Py<PyArray1<i64>>,
    returning: Py<PyArray1<bool>>,
    status: Py<PyArray1<u8>>,
    num_stations: Py<PyArray1<i64>>,
    largest_load: Py<PyArray1<f64>>,
    lower_bound: Py<PyArray1<f64>>,
}

/// Solves each line on one thread, `options.threads` at once. The calling thread only watches for a
/// reason to stop, so that the others never need the GIL.
#[pyfunction]
pub fn solve_arrays(
    py: Python<'_>,
    arrays: PlainArrays,
    options: Options,
    cancelled: Option<Py<PyAny>>,
) -> PyResult<Columns> {
    let lines = Lines {
        times: arrays.times.as_slice()?,
        arcs: arrays.arcs.as_slice()?.as_chunks().0,
        reverse_arcs: arrays.reverse_arcs.as_slice()?.as_chunks().0,
        task_offsets: arrays.task_offsets.as_slice()?,
        arc_offsets: arrays.arc_offsets.as_slice()?,
        u_line: arrays.u_line,
        cycle_time: arrays.cycle_time.as_ref().map(|each| each.as_slice()).transpose()?,
        stations: arrays.stations.as_ref().map(|each| each.as_slice()).transpose()?,
    };
    let count = lines.task_offsets.len().saturating_sub(1);
    let mut options = options.into_core()?;
    let workers = options.threads.min(count).max(1);
    (options.threads, options.memory_limit) = (1, options.memory_limit / workers);

    let answers = Mutex::new(Answers::new(lines.times.len(), count));
    let (next, stop) = (AtomicUsize::new(0), AtomicBool::new(false));
    let work = || {
        while let at = next.fetch_add(1, Relaxed)
            && at < count
            && !stop.load(Relaxed)
        {
            let solved = lines.get(at).and_then(|(line, scale)| {
                Some((line.solve(&options, &|_| stop.load(Relaxed))?, scale))
            });
            let mut answers = answers.lock().unwrap_or_else(PoisonError::into_inner);
            match solved {
                Some((answer, scale)) => answers.enter(&lines, at, answer, scale),
                None => answers.status[at] = Code::Deferred as u8,
            }
        }
    };
    let caller = Caller::default();
    let watch = || {
        if !stop.load(Relaxed) && caller.cancels(cancelled.as_ref()) {
            stop.store(true, Relaxed);
        }
    };
    if !py.detach(|| supervise(workers, &work, &watch)) {
        return refuse("the system would not start a thread");
    }
    if let Some(interrupt) = caller.into_interrupt() {
        return Err(interrupt);
    }
    let answers = answers.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(Columns {
        station: answers.station.into_pyarray(py).unbind(),
        order: answers.order.into_pyarray(py).unbind(),
        returning: answers.returning.into_pyarray(py).unbind(),
        status: answers.status.into_pyarray(py).unbind(),
        num_stations: answers.num_stations.into_pyarray(py).unbind(),
        largest_load: answers.largest_load.into_pyarray(py).unbind(),
        lower_bound: answers.lower_bound.into_pyarray(py).unbind(),
    })
}

/// Runs `work` on new threads, and `watch` on this one, first and then now and again until they
/// have ended. Tells whether any thread started.
fn supervise(workers: usize, work: &(impl Fn() + Sync), watch: &impl Fn()) -> bool {
    watch();
    thread::scope(|scope| {
        // Nothing is sent: the channel closes when the last worker drops its end.
        let (alive, ended) = mpsc::channel::<()>();
        let spawn = |_: &usize| {
            let alive = alive.clone();
            let run = move || {
                work();
                drop(alive);
            };
            thread::Builder::new().spawn_scoped(scope, run).is_ok()
        };
        let started = (0..workers).filter(spawn).count();
        drop(alive);
        while ended.recv_timeout(POLL_EVERY) == Err(mpsc::RecvTimeoutError::Timeout) {
            watch();
        }
        started > 0
    })
}
