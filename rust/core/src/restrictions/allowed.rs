use crate::model::{MAX_STATIONS, Problem, Task};

/// Inclusive ranges of stations, in order and apart.
type Ranges = Vec<(u32, u32)>;

const OPEN_END: u32 = u32::MAX;
const ANYWHERE: &[(u32, u32)] = &[(0, OPEN_END)];

/// By task, or empty when every task may go anywhere: the stations at which it may stand.
#[derive(Debug)]
pub struct AllowedStations(Vec<Ranges>);

impl AllowedStations {
    pub(super) const NONE: Self = Self(Vec::new());

    pub(super) fn new(problem: &Problem, merged: &[Task], tasks: usize) -> Self {
        let mut given = problem.allowed.clone();
        given.sort_unstable();
        let mut allowed = vec![ANYWHERE.to_vec(); if given.is_empty() { 0 } else { tasks }];
        for own in given.chunk_by(|a, b| a.0 == b.0) {
            let ranges = &mut allowed[merged[own[0].0 as usize] as usize];
            let overlaps =
                ranges.iter().flat_map(|a| own.iter().map(|b| (a.0.max(b.1), a.1.min(b.2))));
            *ranges = tidy(overlaps.filter(|(first, last)| first <= last));
        }
        Self(allowed)
    }

    fn of(&self, task: Task) -> &[(u32, u32)] {
        self.0.get(task as usize).map_or(ANYWHERE, Vec::as_slice)
    }

    pub fn allows(&self, task: Task, station: u32) -> bool {
        self.0.is_empty() || self.of(task).iter().any(|it| it.0 <= station && station <= it.1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_anywhere(&self, task: Task) -> bool {
        self.of(task) == ANYWHERE
    }

    pub fn first_from(&self, task: Task, station: u32) -> Option<u32> {
        self.of(task).iter().find(|range| range.1 >= station).map(|range| range.0.max(station))
    }

    pub fn last_until(&self, task: Task, station: u32) -> Option<u32> {
        self.of(task).iter().rfind(|range| range.0 <= station).map(|range| range.1.min(station))
    }

    /// From this station on, each task is allowed at every station or at none.
    pub fn settled_from(&self) -> u32 {
        let settled = |&(first, last): &(u32, u32)| if last == OPEN_END { first } else { last + 1 };
        self.0.iter().filter_map(|ranges| ranges.last()).map(settled).max().unwrap_or(0)
    }
}

/// Joins ranges that touch. One that reaches the last station that can be named has no end.
fn tidy(ranges: impl Iterator<Item = (u32, u32)>) -> Ranges {
    let end = |last| if last >= MAX_STATIONS - 1 { OPEN_END } else { last };
    let mut ranges: Ranges = ranges.map(|(first, last)| (first, end(last))).collect();
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1.saturating_add(1);
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    ranges
}
