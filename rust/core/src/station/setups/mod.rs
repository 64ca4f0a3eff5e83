//! Sequence-dependent setups (SUALBP): a station pays a setup between neighbours, and one from its
//! last task back to its first.

mod open;
mod sequence;
mod times;

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

pub use open::OpenSetups;
pub use times::SetupTimes;

use super::{Job, Relaxation, Shortcuts, StationModel, Verdict, sort_topologically};
use crate::bounds::ceil_div;
use crate::model::{Back, Front, Instance, MAX_TOTAL, Task, Time, bits};
use sequence::Sequencer;

/// The most triples of tasks on which the triangle inequality is tested.
const MOST_TRIPLES: usize = 60_000_000;
/// The steps of the search for an order, for the LP and for a finished line.
const STEPS: i64 = 3000;

#[derive(Debug)]
pub struct Setups {
    times: SetupTimes,
    is_triangular: OnceLock<bool>,
}

impl Setups {
    pub fn new(times: SetupTimes) -> Self {
        Self { times, is_triangular: OnceLock::new() }
    }

    /// Whether a station can do `to` right after `from` or, if `back`, begin with `to` and end with
    /// `from`. It errs towards yes.
    fn may_follow(instance: &Instance, from: Task, to: Task, back: bool) -> bool {
        let Some(closure) = instance.closure() else { return back || from != to };
        let (after, before) = (closure.after(Front, from), closure.after(Back, to));
        match back {
            true => !bits::has(after, to),
            false => {
                from != to
                    && !bits::has(closure.after(Back, from), to)
                    && bits::common(after, before).next().is_none()
            }
        }
    }

    /// Whether leaving out a task never lengthens a station. Changeovers and walks keep that by
    /// their nature, so only given pairs can break it.
    fn is_triangular(&self, instance: &Instance) -> bool {
        let test = || {
            let (times, tasks) = (&self.times, instance.tasks());
            let given = [false, true].into_iter().flat_map(|back| {
                times.pairs[usize::from(back)].iter().map(move |pair| (pair.0, pair.1, back))
            });
            let may = |from, to, back| Self::may_follow(instance, from, to, back) && from != to;
            let is_shortest = |(from, to, back): (Task, Task, bool)| {
                let direct = times.of(from, to, back);
                // On the way back, the task between may be the station's last or its first.
                let legs = [[false, back], [back, false]];
                !Self::may_follow(instance, from, to, back)
                    || (0..).zip(&*instance.time).all(|(via, &time)| {
                        time >= direct
                            || legs.iter().all(|&[first, second]| {
                                times.of(from, via, first) + time + times.of(via, to, second)
                                    >= direct
                                    || !(may(from, via, first) && may(via, to, second))
                            })
                    })
            };
            given.clone().count() * tasks <= MOST_TRIPLES && given.clone().all(is_shortest)
        };
        *self.is_triangular.get_or_init(test)
    }

    fn setups(&self, jobs: &[Job]) -> Time {
        let forward = jobs.windows(2).map(|pair| self.times.of(pair[0].task, pair[1].task, false));
        let back = jobs.first().zip(jobs.last()).map(|(a, z)| self.times.of(z.task, a.task, true));
        forward.chain(back).sum()
    }

    /// The setups that a task adds by coming before place `at`.
    fn detour(&self, jobs: &[Job], at: usize, task: Task) -> Time {
        let (Some(first), Some(last)) = (jobs.first(), jobs.last()) else {
            return self.times.of(task, task, true);
        };
        let (is_first, is_last) = (at == 0, at == jobs.len());
        let from = if is_first { last } else { &jobs[at - 1] }.task;
        let to = if is_last { first } else { &jobs[at] }.task;
        self.times.of(from, task, is_first) + self.times.of(task, to, is_last)
            - self.times.of(from, to, is_first || is_last)
    }

    /// The least detour that keeps the precedences, and its place.
    fn best_place(&self, instance: &Instance, jobs: &[Job], task: Task) -> Option<(Time, usize)> {
        let [after, before] = [Front, Back].map(|end| instance.graph.next(end, task));
        let first = jobs.iter().rposition(|job| before.contains(&job.task)).map_or(0, |at| at + 1);
        let last = jobs.iter().position(|job| after.contains(&job.task)).unwrap_or(jobs.len());
        (first..=last).rev().map(|at| (self.detour(jobs, at, task), at)).min_by_key(|it| it.0)
    }

    /// Takes each task out and puts it back at its best place, and returns the setups saved.
    fn reinsert(&self, instance: &Instance, jobs: &mut Vec<Job>) -> Time {
        let count = jobs.len();
        let saving = |at: usize| {
            let job = jobs.remove(at);
            let now = self.detour(jobs, at, job.task);
            let (best, place) = self
                .best_place(instance, jobs, job.task)
                .filter(|it| it.0 < now)
                .unwrap_or((now, at));
            jobs.insert(place, job);
            now - best
        };
        (0..count).map(saving).sum()
    }
}

impl StationModel for Setups {
    fn shortcuts(&self, instance: &Instance) -> Shortcuts {
        let maximal_loads = self.is_triangular(instance);
        Shortcuts { maximal_loads, is_ordered: true, ..Shortcuts::default() }
    }

    fn duration(&self, instance: &Instance, jobs: &[Job]) -> Time {
        jobs.iter().map(|job| instance.time[job.task as usize]).sum::<Time>() + self.setups(jobs)
    }

    fn plan(
        &self,
        instance: &Instance,
        (cycle, _): (Time, u32),
        jobs: &mut Vec<Job>,
        kept: usize,
    ) -> Time {
        let is_changed = kept < jobs.len();
        for job in jobs.split_off(kept) {
            let place = self.best_place(instance, jobs, job.task);
            jobs.insert(place.map_or(0, |it| it.1), job);
            if place.is_none() {
                sort_topologically(instance, jobs);
            }
        }
        let duration = self.duration(instance, jobs);
        duration - if is_changed && duration > cycle { self.reinsert(instance, jobs) } else { 0 }
    }

    fn tidy(&self, instance: &Instance, jobs: &mut Vec<Job>) {
        let mut sequencer = Sequencer::default();
        if jobs.len() <= 200 {
            self.reinsert(instance, jobs);
        }
        let steps = &mut (20_000_000 / instance.tasks() as i64).min(10 * STEPS);
        while sequencer.search(self, instance, jobs, self.setups(jobs) - 1, steps) == Verdict::Fits
        {
        }
    }

    /// Each task takes on the least setup that can lead to it, and the least that then remains on
    /// any way from it. The least return comes off the room.
    fn relax<'m>(&self, instance: &'m Instance, cycle: Time) -> Relaxation<'m> {
        let (tasks, own) = (0..instance.tasks() as Task, &instance.time);
        let (mut time, mut room) = (own.to_vec(), cycle);
        if self.times.is_tabled() {
            let setup = |from: Task, to: Task, back: bool| {
                let (setup, other) =
                    (self.times.of(from, to, back), if from == to { 0 } else { own[to as usize] });
                (own[from as usize] + other + setup <= cycle
                    && Self::may_follow(instance, from, to, back))
                .then_some(setup)
            };
            let returns = tasks
                .clone()
                .flat_map(|from| tasks.clone().filter_map(move |to| setup(from, to, true)));
            let least_return = returns.min().unwrap_or(0).min(cycle - 1);
            let least = |from: Task, to: Task| {
                let back = setup(from, to, true).filter(|_| from != to).map(|it| it - least_return);
                setup(from, to, false).into_iter().chain(back).min()
            };
            let into = |to| tasks.clone().filter_map(|from| least(from, to)).min();
            let into: Vec<_> = tasks.clone().map(|to| into(to).unwrap_or(cycle + 1)).collect();
            room -= least_return;
            for task in tasks.clone() {
                let out = tasks.clone().filter_map(|to| Some(least(task, to)? - into[to as usize]));
                let with_others =
                    own[task as usize] + into[task as usize] + out.min().unwrap_or(cycle + 1);
                let most = if setup(task, task, true).is_some() { room } else { room + 1 };
                time[task as usize] = with_others.min(most).max(own[task as usize]);
            }
        }
        Relaxation { instance, cycle, total: time.iter().sum(), time: Arc::from(time), room }
    }

    /// A station that holds some tasks also holds what lies between them, and could lose the rest.
    fn may_share(&self, relaxed: &Relaxation, tasks: &[Task], work: &mut i64) -> bool {
        let (instance, mut room) = (relaxed.instance, relaxed.cycle);
        let Some(closure) = instance.closure().filter(|_| self.is_triangular(instance)) else {
            return true;
        };
        let mut jobs = Vec::with_capacity(2 * tasks.len());
        for word in 0..instance.words() {
            let reach =
                |end| tasks.iter().fold(0, |set, &task| set | closure.after(end, task)[word]);
            jobs.extend(
                bits::word_ones(word, reach(Front) & reach(Back))
                    .filter(|it| !tasks.contains(it))
                    .map(Job::from),
            );
        }
        jobs.extend(tasks.iter().map(|&task| Job::from(task)));
        room -= jobs.iter().map(|job| instance.time[job.task as usize]).sum::<Time>();
        *work += 100 + 10 * jobs.len().pow(2) as i64;
        if room < 0 {
            return false;
        }
        sort_topologically(instance, &mut jobs);
        if self.plan(instance, (relaxed.cycle, 0), &mut jobs, 0) <= relaxed.cycle {
            return true;
        }
        let mut steps = STEPS;
        let verdict = Sequencer::default().search(self, instance, &mut jobs, room, &mut steps);
        *work += 500 + 10 * (STEPS - steps);
        verdict != Verdict::Overruns
    }

    fn cycle_times(&self, instance: &Instance, copies: u32) -> RangeInclusive<Time> {
        let setups = self.times.longest().saturating_mul(instance.tasks() as Time);
        let shared = ceil_div(instance.total, copies.into()).max(1);
        instance.time.iter().copied().fold(shared, Time::max)
            ..=setups.saturating_add(instance.total).clamp(1, MAX_TOTAL)
    }
}
