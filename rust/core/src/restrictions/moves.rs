use std::ops::Range;

use crate::model::{Line, Lists, Problem, Task, Time};

/// The line that is being rebalanced. A task that leaves its old station counts as a move.
#[derive(Debug)]
pub struct OldLine {
    pub exists: bool,
    /// By task: its old station, once for each merged task that had one.
    pub homes: Lists,
    /// By old station: the inverse of `homes`, longest task first.
    pub residents: Lists,
    /// `u32::MAX` without a cap.
    pub max_moves: u32,
}

impl OldLine {
    pub(super) const NONE: Self =
        Self { exists: false, homes: Lists::NONE, residents: Lists::NONE, max_moves: u32::MAX };

    pub(super) fn new(problem: &Problem, merged: &[Task], time: &[Time]) -> Self {
        let homes = merged.iter().zip(&problem.current);
        let mut homes: Vec<_> = homes.filter_map(|(&task, &old)| Some((task, old?))).collect();
        homes.sort_by_key(|&(task, _)| (-time[task as usize], task));
        Self {
            exists: !problem.current.is_empty(),
            homes: Lists::new(homes.iter().copied()),
            residents: Lists::new(homes.iter().map(|&(task, old)| (old, task))),
            max_moves: problem.max_moves.unwrap_or(u32::MAX),
        }
    }

    /// The moves that a task counts for at a station.
    pub fn away(&self, task: Task, station: u32) -> u32 {
        self.away_from(task, station, &(0..u32::MAX))
    }

    /// The same, counting only old stations within a range.
    #[inline]
    pub fn away_from(&self, task: Task, station: u32, among: &Range<u32>) -> u32 {
        let counts = |old: &&u32| **old != station && among.contains(old);
        self.homes.of(task).iter().filter(counts).count() as u32
    }

    /// The line must run forward.
    pub fn moves(&self, line: &Line) -> u32 {
        (0..).zip(&line.station).map(|(task, &station)| self.away(task, station)).sum()
    }
}
