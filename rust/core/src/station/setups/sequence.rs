//! The order of one station's tasks: a small travelling salesman's problem with precedences.

use super::Setups;
use crate::model::{Back, Instance, Time, bits};
use crate::station::{Job, Verdict, neighbours};

const NEVER: Time = Time::MAX / 256;
/// The partial orders that are remembered.
const REMEMBERED: usize = 256;

/// Depth-first search from each possible first task. Setups are reduced by the least of each row
/// and column, so that what is left of the allowance shows early that an order cannot fit.
#[derive(Debug, Clone, Default)]
pub struct Sequencer {
    /// By place in the given jobs: those that must come earlier, as bits.
    before: Vec<u64>,
    /// By row `from` and column `to`. The first task's column holds the returns.
    given: Vec<Time>,
    reduced: Vec<Time>,
    order: Vec<usize>,
    /// Partial orders that have failed: their tasks, their last one, and their allowance.
    failed: Vec<(u64, usize, Time)>,
    steps: i64,
}

impl Sequencer {
    /// Puts the jobs in an order whose setups take at most `allowance`, if it finds one.
    pub fn search(
        &mut self,
        model: &Setups,
        instance: &Instance,
        jobs: &mut Vec<Job>,
        allowance: Time,
        steps: &mut i64,
    ) -> Verdict {
        let count = jobs.len();
        if count > 64 {
            return Verdict::Undecided;
        }
        self.before.splice(.., neighbours(instance, jobs, Back));
        let before = &self.before;
        // Those that must come earlier than a predecessor cannot come directly before.
        let barred = |to: usize| {
            bits::word_ones(0, before[to]).fold(1 << to, |set, at| set | before[at as usize])
        };
        self.given.resize(count * count, 0);
        for to in 0..count {
            let barred = barred(to);
            for from in 0..count {
                let may_follow = barred >> from & 1 == 0 && before[from] >> to & 1 == 0;
                let setup = || model.times.of(jobs[from].task, jobs[to].task, false);
                self.given[from * count + to] = if may_follow { setup() } else { NEVER };
            }
        }
        let not_last = before.iter().fold(0, |set, before| set | before);
        self.steps = *steps - (count * count) as i64;
        let mut found = false;
        for first in 0..count {
            if self.before[first] != 0 || found {
                continue;
            }
            self.reduced.clone_from(&self.given);
            for last in 0..count {
                let may_end = not_last >> last & 1 == 0 && (last != first || count == 1);
                let setup = || model.times.of(jobs[last].task, jobs[first].task, true);
                self.reduced[last * count + first] = if may_end { setup() } else { NEVER };
            }
            let left = allowance - self.reduce(count);
            self.steps -= (count * count / 2) as i64;
            if left >= 0 {
                self.failed.clear();
                self.failed.resize(REMEMBERED.min(count << count.min(8) >> 3), (0, 0, 0));
                self.order.splice(.., [first]);
                found = self.extend(1 << first, first, left);
            }
        }
        *steps = self.steps;
        if found {
            *jobs = self.order.iter().map(|&at| jobs[at]).collect();
        }
        Verdict::of(found, self.steps)
    }

    /// Takes the least off each column and then each row, and returns their sum.
    fn reduce(&mut self, count: usize) -> Time {
        let mut sum = 0;
        for (across, along) in [(1, count), (count, 1)] {
            for line in 0..count {
                let cells = (0..count).map(|at| line * across + at * along);
                let least = cells.clone().map(|at| self.reduced[at]).fold(NEVER, Time::min);
                cells.for_each(|at| self.reduced[at] -= least);
                sum += least;
            }
        }
        sum
    }

    fn extend(&mut self, done: u64, last: usize, left: Time) -> bool {
        let count = self.before.len();
        if self.order.len() == count {
            return self.reduced[last * count + self.order[0]] <= left;
        }
        let slot = (bits::key(done ^ (last as u64) << 58) as usize).checked_rem(self.failed.len());
        let known = slot.map(|slot| self.failed[slot]);
        if self.steps <= 0 || known.is_some_and(|it| (it.0, it.1) == (done, last) && it.2 >= left) {
            return false;
        }
        self.steps -= 2;
        for next in bits::word_ones(0, !done & u64::MAX >> (64 - count)).map(|next| next as usize) {
            let left = left - self.reduced[last * count + next];
            if left >= 0 && self.before[next] & !done == 0 {
                self.order.push(next);
                if self.extend(done | 1 << next, next, left) {
                    return true;
                }
                self.order.pop();
            }
        }
        slot.into_iter().for_each(|slot| self.failed[slot] = (done, last, left));
        false
    }
}
