//! Whether one station's tasks can be scheduled within the cycle.

use super::{Free, LEFT, RIGHT, Workplaces};
use crate::model::{End, Instance, Time, bits};
use crate::station::{Job, Verdict, neighbours};

/// A job that could come next: its start, minus its tail, its place and its workplaces.
type Choice = (Time, Time, usize, u16);

/// Depth-first search over the schedules in which no job could start sooner, in order of start.
#[derive(Debug, Clone, Default)]
pub struct Scheduler {
    cycle: Time,
    manned: u16,
    /// By place: the job, its predecessors as bits, the longest chain that it begins, and its end.
    jobs: Vec<Job>,
    before: Vec<u64>,
    tail: Vec<Time>,
    ends: Vec<Time>,
    order: Vec<Job>,
    choices: Vec<Choice>,
    steps: i64,
}

impl Scheduler {
    /// Puts the jobs in a working order that fits, with their workplaces, if it finds one. Both the
    /// given order and the new one run from `end`.
    pub fn search(
        &mut self,
        model: &Workplaces,
        instance: &Instance,
        (cycle, manned, end): (Time, u16, End),
        jobs: &mut Vec<Job>,
        steps: &mut i64,
    ) -> Verdict {
        if jobs.len() > 64 {
            return Verdict::Undecided;
        }
        (self.cycle, self.manned, self.steps) =
            (cycle, manned, *steps - jobs.len().pow(2) as i64 / 4);
        self.jobs.clone_from(jobs);
        self.before.splice(.., neighbours(instance, jobs, end.opposite()));
        self.tail.splice(.., jobs.iter().map(|_| 0));
        self.ends.resize(jobs.len(), 0);
        for at in (0..jobs.len()).rev() {
            self.tail[at] += model.time[jobs[at].task as usize];
            for before in bits::word_ones(0, self.before[at]).map(|before| before as usize) {
                self.tail[before] = self.tail[before].max(self.tail[at]);
            }
        }
        self.order.clear();
        self.choices.clear();
        let work = model.demand(jobs.iter().map(|job| job.task), cycle).work;
        let found =
            self.extend(model, u64::MAX >> (64 - jobs.len()), Free::default(), work, (0, None));
        *steps = self.steps;
        if found {
            jobs.clone_from(&self.order);
        }
        Verdict::of(found, self.steps)
    }

    /// `last` is the start of the job before, and its place unless it took no time.
    fn extend(
        &mut self,
        model: &Workplaces,
        rest: u64,
        free: Free,
        work: [Time; 3],
        last: (Time, Option<usize>),
    ) -> bool {
        let room = |set: u16| {
            let own = bits::word_ones(0, (set & self.manned).into());
            own.map(|at| self.cycle - free[at as usize].max(last.0)).sum::<Time>()
        };
        if rest == 0 {
            return true;
        } else if self.steps <= 0
            || work[0] > room(u16::MAX)
            || work[1] > room(LEFT)
            || work[2] > room(RIGHT)
        {
            return false;
        }
        let (from, mut soonest_end) = (self.choices.len(), Time::MAX);
        for at in
            bits::word_ones(0, rest).map(|at| at as usize).filter(|&at| self.before[at] & rest == 0)
        {
            let (task, known) = (self.jobs[at].task, self.choices.len());
            let ready = bits::word_ones(0, self.before[at]).map(|it| self.ends[it as usize]).max();
            let able = self.manned & model.able[task as usize];
            let sets = if model.has_sides { [able & LEFT, able & RIGHT] } else { [able, 0] };
            for set in sets.into_iter().filter(|&set| set != 0) {
                let (start, by) = model.earliest(&free, set, task, ready.unwrap_or(0));
                if start.max(last.0) + self.tail[at] <= self.cycle {
                    soonest_end = soonest_end.min(start + model.time[task as usize]);
                    self.choices.push((start, -self.tail[at], at, by));
                }
            }
            if self.choices.len() == known {
                self.choices.truncate(from);
                return false;
            }
        }
        self.steps -= 2 + (self.choices.len() - from) as i64;
        let sided = |choice: &Choice| -(model.pools(self.jobs[choice.2].task).count() as i32);
        self.choices[from..].sort_unstable_by_key(|it| (it.0, sided(it), it.1, it.2));
        for index in from..self.choices.len() {
            let (start, _, at, by) = self.choices[index];
            let (job, time) =
                (Job { by, ..self.jobs[at] }, model.time[self.jobs[at].task as usize]);
            // Jobs that start together come in one order only. If another job could end before
            // this one starts, it would be no worse to do that first.
            let is_in_turn = start > last.0 || start == last.0 && (time == 0 || last.1 < Some(at));
            if !is_in_turn || start + Time::from(time > 0) > soonest_end {
                continue;
            }
            let (mut free, mut work) = (free, work);
            self.ends[at] = model.book(&mut free, job, start);
            model.pools(job.task).for_each(|pool| work[pool] -= time * Time::from(by.count_ones()));
            self.order.push(job);
            if self.extend(
                model,
                rest & !(1 << at),
                free,
                work,
                (start, Some(at).filter(|_| time > 0)),
            ) {
                return true;
            }
            self.order.pop();
        }
        self.choices.truncate(from);
        false
    }
}
