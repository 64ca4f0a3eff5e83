//! What the models share whose stations have an order to find.

use super::Job;
use crate::model::{End, Instance, Task};

/// What a search for an order or a schedule came to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Fits,
    Overruns,
    /// Its steps ran out.
    Undecided,
}

impl Verdict {
    pub(super) fn of(found: bool, steps_left: i64) -> Self {
        match found {
            true => Self::Fits,
            false if steps_left > 0 => Self::Overruns,
            false => Self::Undecided,
        }
    }
}

pub(super) fn sort_topologically(instance: &Instance, jobs: &mut [Job]) {
    jobs.sort_unstable_by_key(|job| instance.graph.rank(job.task));
}

/// For each of at most 64 jobs, as bits: those that are its direct neighbours towards `end`.
pub(super) fn neighbours(instance: &Instance, jobs: &[Job], end: End) -> impl Iterator<Item = u64> {
    jobs.iter().map(move |job| {
        let next = instance.graph.next(end, job.task);
        (0..)
            .zip(jobs)
            .fold(0, |set, (at, other)| set | u64::from(next.contains(&other.task)) << at)
    })
}

const LARGEST: usize = 14;
const MOST_SLOTS: usize = 1 << 14;

/// Recent small loads that did not fit. A hash finds the slot, and the tasks themselves decide.
#[derive(Debug, Clone, Default)]
pub(super) struct Overruns {
    /// The staffing, the number of tasks, and the tasks.
    slots: Vec<(u16, u16, [u16; LARGEST])>,
    inserted: usize,
}

impl Overruns {
    fn slot(&self, jobs: &[Job]) -> usize {
        Job::key(jobs) as usize & self.slots.len().wrapping_sub(1)
    }

    pub fn contains(&self, jobs: &[Job], staffing: u16) -> bool {
        self.slots.get(self.slot(jobs)).is_some_and(|&(own, count, tasks)| {
            let is_there = |&task: &u16| jobs.iter().any(|job| job.task == Task::from(task));
            (own, count.into()) == (staffing, jobs.len())
                && tasks[..jobs.len()].iter().all(is_there)
        })
    }

    pub fn insert(&mut self, jobs: &[Job], staffing: u16) {
        self.inserted += 1;
        if self.inserted > self.slots.len() && self.slots.len() < MOST_SLOTS {
            self.slots = vec![Default::default(); (4 * self.slots.len()).max(64)];
        }
        if jobs.len() <= LARGEST {
            let (slot, task) =
                (self.slot(jobs), |at| jobs.get(at).map_or(0, |it: &Job| it.task as u16));
            self.slots[slot] = (staffing, jobs.len() as u16, std::array::from_fn(task));
        }
    }
}
