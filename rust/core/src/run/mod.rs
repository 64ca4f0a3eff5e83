//! What every method shares while it runs: options, the clock, and the shape of a search.

mod goal;
mod memory;
mod monitor;
mod options;
mod threads;

pub use goal::{Goal, Incumbent, Search};
pub use monitor::{Budget, Monitor, Poll, Progress};
pub use options::{Direction, Objective, Options, Smooth};
pub use threads::side_by_side;

use rand::SeedableRng;

pub type Rng = rand::rngs::Xoshiro256PlusPlus;

/// One of the independent random streams of a seed.
pub fn rng(seed: u64, stream: u64) -> Rng {
    Rng::seed_from_u64(seed ^ crate::model::bits::key(stream))
}
