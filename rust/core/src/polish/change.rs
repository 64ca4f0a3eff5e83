use rand::Rng as _;

use crate::fill::Board;
use crate::model::{Task, Time};
use crate::run::Rng;

/// One step of a local search, which the rules of placement allow.
#[derive(Debug, Clone, Copy)]
pub enum Change {
    Shift(Task, u32),
    Swap(Task, Task, [u32; 2]),
}

impl Change {
    /// Takes a task to a stop within its range: alone, or in exchange for a random task there.
    #[inline]
    pub fn draw<const RICH: bool>(
        board: &Board<RICH>,
        task: Task,
        stop: u32,
        rng: &mut Rng,
    ) -> Option<Self> {
        let members = board.members(board.station_at(stop));
        let size = members.len() as u32;
        match members.get(below(rng, size + 1 + size / 4) as usize) {
            Some(&other) if board.station(task) != board.station_at(stop) => {
                board.may_swap(task, other).map(|stops| Self::Swap(task, other, stops))
            }
            _ => board.may_shift(task, stop).then_some(Self::Shift(task, stop)),
        }
    }

    /// The time that the first task's station loses.
    #[inline]
    pub fn flow<const RICH: bool>(self, board: &Board<RICH>) -> Time {
        match self {
            Self::Shift(task, _) => board.time(task),
            Self::Swap(a, b, _) => board.time(a) - board.time(b),
        }
    }

    #[inline]
    pub fn fits<const RICH: bool>(self, board: &Board<RICH>) -> bool {
        match self {
            Self::Shift(task, stop) => board.shift_fits(task, board.station_at(stop)),
            Self::Swap(a, b, _) => board.swap_fits(a, b),
        }
    }

    /// Makes the change, and returns the one that takes it back.
    #[inline]
    pub fn apply<const RICH: bool>(self, board: &mut Board<RICH>) -> Self {
        let old = |task: Task| board.stops()[task as usize];
        match self {
            Self::Shift(task, stop) => {
                let back = Self::Shift(task, old(task));
                board.shift(task, stop);
                back
            }
            Self::Swap(a, b, stops) => {
                let back = Self::Swap(a, b, [old(a), old(b)]);
                board.swap(a, b, stops);
                back
            }
        }
    }
}

/// A random number below `end`, with a bias too slight to matter here.
#[inline]
pub fn below(rng: &mut Rng, end: u32) -> u32 {
    ((u64::from(rng.next_u32()) * u64::from(end)) >> 32) as u32
}

/// A random stop of a task's range other than its own. Half of them are near its own.
#[inline]
pub fn other_stop<const RICH: bool>(board: &Board<RICH>, task: Task, rng: &mut Rng) -> Option<u32> {
    const NEAR: u32 = 3;
    let (own, [mut first, mut last]) = (board.stops()[task as usize], board.range(task));
    if last - first > 2 * NEAR && below(rng, 2) == 0 {
        (first, last) = (first.max(own.saturating_sub(NEAR)), last.min(own + NEAR));
    }
    (first < last).then(|| first + below(rng, last - first)).map(|at| at + u32::from(at >= own))
}

/// Metropolis's rule: whether to accept a rise in energy.
#[inline]
pub fn accepts(rise: f64, temperature: f64, rng: &mut Rng) -> bool {
    const HOPELESS: f64 = 14.0;
    rise <= 0.0
        || rise < HOPELESS * temperature
            && (rng.next_u32() as f32) < ((-rise / temperature) as f32).exp() * u32::MAX as f32
}
