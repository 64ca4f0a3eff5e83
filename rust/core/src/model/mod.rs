//! The problem as given, its prepared form, and lines.

pub mod bits;
mod error;
mod graph;
mod instance;
mod line;
mod problem;
mod work;

pub use error::Error;
pub use graph::End::{Back, Front};
pub use graph::{Closure, ENDS, End, Graph, Lists};
pub use instance::{Instance, summed};
pub use line::Line;
pub use problem::{MAX_ARCS, MAX_PARALLEL, MAX_STATIONS, MAX_TASKS, MAX_TOTAL, Machines, Problem};
pub use work::Work;

/// A task's position in the problem's arrays.
pub type Task = u32;
/// A time, or any other additive size.
pub type Time = i64;
