//! The records of `solving/core_input.py`, copied so that nothing is borrowed once the GIL is gone.

use std::collections::BTreeMap;
use std::time::Duration;

use albp_core::{Direction, Smooth, Work};
use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

const MOST_THREADS: usize = 1024;
const LONGEST_RUN_SECONDS: f64 = 1e9;

pub fn refuse<T>(message: impl Into<String>) -> PyResult<T> {
    Err(PyValueError::new_err(message.into()))
}

/// Reads a NumPy array of the shape (pairs, 2), or None.
pub fn pairs(table: &Bound<'_, PyAny>) -> PyResult<Vec<(u32, u32)>> {
    let Some(table) = table.extract::<Option<PyReadonlyArray2<i64>>>()? else {
        return Ok(Vec::new());
    };
    let table = table.as_array();
    if table.ncols() != 2 {
        return refuse(format!("pairs of tasks have 2 columns, not {}", table.ncols()));
    }
    let mut pairs = Vec::with_capacity(table.nrows());
    for row in 0..table.nrows() {
        pairs.push((table[[row, 0]].try_into()?, table[[row, 1]].try_into()?));
    }
    Ok(pairs)
}

#[derive(FromPyObject)]
pub struct Problem {
    times: Vec<Vec<i64>>,
    #[pyo3(from_py_with = pairs)]
    arcs: Vec<(u32, u32)>,
    #[pyo3(from_py_with = pairs)]
    reverse_arcs: Vec<(u32, u32)>,
    u_line: bool,
    station_model: Option<StationModel>,
    capacities: Vec<(Vec<i64>, i64)>,
    #[pyo3(from_py_with = pairs)]
    together: Vec<(u32, u32)>,
    #[pyo3(from_py_with = pairs)]
    apart: Vec<(u32, u32)>,
    allowed: Vec<(u32, u32, u32)>,
    machines: Option<Machines>,
    max_parallel: u32,
    current: Vec<Option<u32>>,
    max_moves: Option<u32>,
}

impl From<Problem> for albp_core::Problem {
    fn from(problem: Problem) -> Self {
        Self {
            times: problem.times,
            arcs: problem.arcs,
            reverse_arcs: problem.reverse_arcs,
            u_line: problem.u_line,
            sizes: problem.capacities,
            together: problem.together,
            apart: problem.apart,
            allowed: problem.allowed,
            max_parallel: problem.max_parallel,
            current: problem.current,
            max_moves: problem.max_moves,
            machines: problem.machines.map(Into::into).unwrap_or_default(),
            work: problem.station_model.map(Into::into).unwrap_or_default(),
        }
    }
}

/// Each record is known by the names of its fields.
#[derive(FromPyObject)]
enum StationModel {
    VariableTimes {
        variances: Vec<i64>,
        z: (u32, u32),
    },
    Operators {
        times: Vec<Vec<Option<i64>>>,
        pinned: Vec<(u32, u32)>,
        current: Vec<Option<u32>>,
    },
    Setups {
        forward: Vec<(u32, u32, i64)>,
        backward: Vec<(u32, u32, i64)>,
        changeovers: Vec<(Vec<u32>, i64)>,
        walks: Vec<Vec<i64>>,
    },
    TwoSided {
        #[pyo3(from_py_with = sides)]
        sides: Vec<u8>,
    },
    Crews {
        people: Vec<u32>,
        max_operators: u32,
    },
}

/// Reads each task's side as the workplaces that may do it, one bit each.
fn sides(names: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    let bits = |name: &String| match name.as_str() {
        "left" => Ok(1),
        "right" => Ok(2),
        "either" => Ok(3),
        other => refuse(format!("there is no side called {other:?}")),
    };
    names.extract::<Vec<String>>()?.iter().map(bits).collect()
}

impl From<StationModel> for Work {
    fn from(model: StationModel) -> Self {
        match model {
            StationModel::VariableTimes { variances, z } => Self::Variable { variances, z },
            StationModel::Operators { times, pinned, current } => {
                Self::Operators { times, pinned, current: given(current) }
            }
            StationModel::Setups { forward, backward, changeovers, walks } => {
                Self::Setups { forward, backward, changeovers, walks }
            }
            StationModel::TwoSided { sides } => Self::TwoSided { sides },
            StationModel::Crews { people, max_operators } => {
                Self::Crews { crews: people, max_operators }
            }
        }
    }
}

#[derive(FromPyObject)]
struct Machines {
    kinds: Vec<Option<u32>>,
    stock: Vec<Option<u32>>,
    max_per_station: Option<u32>,
    fewest: bool,
}

impl From<Machines> for albp_core::Machines {
    fn from(Machines { kinds, stock, max_per_station, fewest }: Machines) -> Self {
        Self { needs: given(kinds), per_station: max_per_station, stock: given(stock), fewest }
    }
}

/// The values that are present, each after its position.
fn given(values: Vec<Option<u32>>) -> Vec<(u32, u32)> {
    (0..).zip(values).filter_map(|(at, value)| Some((at, value?))).collect()
}

#[derive(FromPyObject)]
pub struct Objective {
    pub cycle_time: Option<i64>,
    pub stations: Option<(u32, u32)>,
    pub efficiency: bool,
}

impl Objective {
    /// `None` where the fields make no question.
    pub fn into_core(self) -> Option<albp_core::Objective> {
        use albp_core::Objective::*;
        match (self.cycle_time, self.stations, self.efficiency) {
            (Some(cycle), None, false) => Some(Stations { cycle }),
            (Some(cycle), Some((_, stations)), false) => Some(Feasibility { cycle, stations }),
            (None, Some((_, stations)), false) => Some(CycleTime { stations }),
            (None, Some((fewest, most)), true) => Some(Efficiency { fewest, most }),
            _ => None,
        }
    }
}

#[derive(FromPyObject)]
pub struct Options {
    method: String,
    #[pyo3(from_py_with = parameters)]
    parameters: BTreeMap<String, f64>,
    direction: String,
    smooth: String,
    time_limit: f64,
    iterations: Option<u64>,
    threads: usize,
    seed: u64,
    memory_limit: usize,
    start: Option<Vec<u32>>,
}

/// Reads any mapping, where PyO3 alone would take only a dict.
fn parameters(mapping: &Bound<'_, PyAny>) -> PyResult<BTreeMap<String, f64>> {
    let entry = |key: Bound<'_, PyAny>| Ok((key.extract()?, mapping.get_item(key)?.extract()?));
    mapping.try_iter()?.map(|key| entry(key?)).collect()
}

impl Options {
    pub fn into_core(self) -> PyResult<albp_core::Options> {
        if self.time_limit.is_nan() {
            return refuse("the time limit is not a number");
        }
        Ok(albp_core::Options {
            method: self.method,
            parameters: self.parameters,
            direction: match self.direction.as_str() {
                "both" => Direction::Both,
                "forward" => Direction::Forward,
                "reverse" => Direction::Reverse,
                other => return refuse(format!("there is no direction called {other:?}")),
            },
            smooth: match self.smooth.as_str() {
                "off" => Smooth::Off,
                "quick" => Smooth::Quick,
                "full" => Smooth::Full,
                other => return refuse(format!("there is no smoothing called {other:?}")),
            },
            time_limit: Duration::from_secs_f64(self.time_limit.clamp(0.0, LONGEST_RUN_SECONDS)),
            iterations: self.iterations,
            threads: self.threads.clamp(1, MOST_THREADS),
            seed: self.seed,
            memory_limit: self.memory_limit,
            start: self.start,
        })
    }
}
