//! The problem as given, its prepared form, and lines.

pub mod bits;
mod error;
mod graph;
mod line;
mod prepared;
mod problem;
mod stations;
mod zoning;

pub use error::Error;
pub use graph::{Closure, Graph, Lists, Side};
pub use line::Line;
pub use prepared::{Capacity, Model};
pub use problem::{
    MAX_ARCS, MAX_PARALLEL, MAX_STATIONS, MAX_TASKS, MAX_TOTAL, Machines, Problem, Work,
};
pub use stations::StationSet;

/// A task's position in the problem's arrays.
pub type Task = u32;
/// A time, or any other additive size.
pub type Time = i64;
