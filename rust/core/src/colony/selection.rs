//! Fills one station, a task at a time.

use rand::Rng as _;

use super::{Appeal, Pace};
use crate::fill::{Filler, Mark};
use crate::model::{MAX_TASKS, Task};
use crate::run::Rng;

/// When the choice is limited to tasks that use up the station's time or space, if there are any.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Saturation {
    Never,
    WhenGreedy,
    Always,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Selection {
    /// The first task in the filler's ranking.
    InOrder,
    /// With probability `greedy` the task of the most appeal, with probability `uniform` any, and
    /// otherwise one by roulette.
    Drawn { greedy: f64, uniform: f64, saturation: Saturation },
}

/// The low bits of an appeal give way to the task's number, scrambled to break ties at random.
const TIE_BITS: u64 = MAX_TASKS.next_power_of_two() as u64 - 1;

/// Applies a selection rule.
pub struct Picker {
    pub selection: Selection,
    pub rng: Rng,
    /// Candidates, each with the sum of the appeals up to its own.
    wheel: Vec<(Task, f64)>,
}

impl Picker {
    pub fn new(selection: Selection, tasks: usize, rng: Rng) -> Self {
        Self { selection, rng, wheel: vec![(0, 0.0); tasks] }
    }

    /// Fills the open station until nothing fits, and appends its tasks to `tasks`. They stay
    /// placed, even if there is no mark because the station may not close or the run has stopped.
    #[inline]
    pub fn fill<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        appeal: &Appeal,
        tasks: &mut Vec<Task>,
        pace: &mut Pace,
    ) -> Option<Mark> {
        let first = tasks.len();
        loop {
            let (task, work) = self.pick(filler, appeal);
            if !pace.spend(work) {
                return None;
            }
            let Some(task) = task else { break };
            filler.place(task);
            tasks.push(task);
        }
        // A U-line's group that has not come together goes back, with all that followed it in.
        while RICH && tasks.len() > first && filler.close().is_none() {
            filler.unplace(tasks.pop()?);
        }
        filler.close().filter(|_| tasks.len() > first || filler.may_stay_empty())
    }

    /// The next task, if any fits, and the work done. Tasks that the station needs go first.
    #[inline]
    pub fn pick<const RICH: bool>(
        &mut self,
        filler: &Filler<RICH>,
        appeal: &Appeal,
    ) -> (Option<Task>, usize) {
        let mut seen = 0;
        let needed = (RICH && filler.close().is_none())
            .then(|| self.among(filler, appeal, &mut seen, |task| filler.is_required(task)));
        let task = needed.flatten().or_else(|| self.among(filler, appeal, &mut seen, |_| true));
        (task, 40 + filler.placed().len() + seen * if RICH { 8 } else { 3 })
    }

    #[inline]
    fn among<const RICH: bool>(
        &mut self,
        filler: &Filler<RICH>,
        appeal: &Appeal,
        seen: &mut usize,
        wanted: impl Fn(Task) -> bool,
    ) -> Option<Task> {
        let mut candidates =
            filler.candidates().inspect(|_| *seen += 1).filter(|&task| wanted(task));
        let Selection::Drawn { greedy, uniform, saturation } = self.selection else {
            return candidates.next();
        };
        let random = self.rng.next_u64();
        let [kind, point] =
            [random >> 32, random].map(|bits| f64::from(bits as u32) / 2f64.powi(32));
        if kind < greedy {
            // Floats that are not negative order as their bits do, and leave the top one free.
            let (salt, prefers) = (random & TIE_BITS, saturation != Saturation::Never);
            let key = |task| {
                u64::from(prefers & filler.is_saturated_by(task)) << 63
                    | appeal.of(filler, task).to_bits() & !TIE_BITS
                    | u64::from(task) ^ salt
            };
            return candidates.map(key).max().map(|key| (key & TIE_BITS ^ salt) as Task);
        }
        let even = kind < greedy + uniform;
        let (mut count, mut total, mut saturating) = (0, 0.0, false);
        candidates.for_each(|task| {
            if saturation == Saturation::Always && filler.is_saturated_by(task) != saturating {
                if saturating {
                    return;
                }
                (count, total, saturating) = (0, 0.0, true);
            }
            total += if even { 1.0 } else { appeal.of(filler, task) };
            self.wheel[count] = (task, total);
            count += 1;
        });
        let (_, before_last) = self.wheel[..count].split_last()?;
        Some(self.wheel[before_last.partition_point(|slot| slot.1 <= point * total)].0)
    }
}
