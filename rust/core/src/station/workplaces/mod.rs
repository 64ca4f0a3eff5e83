//! Several workplaces at a station: the two sides of a line, or people who share one product. Each
//! job starts as soon as its workplaces are free and its predecessors in the station have ended.

mod bounds;
mod open;
mod schedule;

use std::ops::RangeInclusive;

pub use open::OpenWorkplaces;

use super::{Job, Shortcuts, StaffAim, StationModel, Verdict, sort_topologically};
use crate::model::{Back, End, Instance, Line, Task, Time, bits};
use schedule::Scheduler;

pub const MAX_WORKPLACES: usize = 16;
const LEFT: u16 = 1;
const RIGHT: u16 = 2;

/// By workplace: when it is next free.
type Free = [Time; MAX_WORKPLACES];

#[derive(Debug)]
pub struct Workplaces {
    /// By task: its own time, the workplaces that may do it as bits, and how many it needs at once.
    time: Vec<Time>,
    able: Vec<u16>,
    crew: Vec<u32>,
    /// By staffing: the workplaces that are manned. All of them come first, and none last.
    manned: Vec<u16>,
    has_sides: bool,
}

impl Workplaces {
    pub fn two_sided(time: Vec<Time>, sides: &[u8]) -> Self {
        let (able, crew) = (sides.iter().map(|&side| side.into()).collect(), vec![1; time.len()]);
        Self { time, able, crew, manned: vec![LEFT | RIGHT, LEFT, RIGHT, 0], has_sides: true }
    }

    pub fn crews(time: Vec<Time>, crew: &[u32], most: u32) -> Self {
        let manned: Vec<_> =
            (0..=most).rev().map(|people| ((1_u32 << people) - 1) as u16).collect();
        Self {
            able: vec![manned[0]; time.len()],
            time,
            crew: crew.to_vec(),
            manned,
            has_sides: false,
        }
    }

    /// By task: its time, for all of its crew.
    pub fn work(&self) -> Vec<Time> {
        self.time.iter().zip(&self.crew).map(|(time, &crew)| time * Time::from(crew)).collect()
    }

    fn may_do(&self, manned: u16, task: Task) -> bool {
        (manned & self.able[task as usize]).count_ones() >= self.crew[task as usize]
    }

    /// The earliest start of a task that is ready at some time, and workplaces for it among `able`.
    /// Of those that are free by then it takes the last to become so, which leaves the least gap.
    fn earliest(&self, free: &Free, able: u16, task: Task, ready: Time) -> (Time, u16) {
        let crew = self.crew[task as usize];
        let of =
            |set: u16| bits::word_ones(0, set.into()).map(|at| (free[at as usize], 1_u16 << at));
        let (mut start, mut rest) = (ready, able);
        for _ in 0..crew {
            let (time, first) = of(rest).min().expect("enough workplaces");
            (start, rest) = (start.max(time), rest & !first);
        }
        let last = |taken: u16| of(able & !taken).filter(|it| it.0 <= start).min_by_key(|it| -it.0);
        (start, (0..crew).fold(0, |taken, _| taken | last(taken).map_or(0, |it| it.1)))
    }

    /// Books a job that is ready at some time, and returns its end.
    fn book(&self, free: &mut Free, job: Job, ready: Time) -> Time {
        let own = || bits::word_ones(0, job.by.into()).map(|at| at as usize);
        let end = own().fold(ready, |start, at| start.max(free[at])) + self.time[job.task as usize];
        own().for_each(|at| free[at] = end);
        end
    }

    /// When each job ends. Those without `manned` workplaces get the earliest ones.
    fn ends(&self, instance: &Instance, manned: u16, jobs: &mut [Job]) -> Vec<Time> {
        let (mut free, mut ends) = (Free::default(), Vec::<Time>::with_capacity(jobs.len()));
        for at in 0..jobs.len() {
            let (task, by) = (jobs[at].task, jobs[at].by);
            let before = instance.graph.next(Back, task);
            let ended = jobs.iter().zip(&ends).filter(|(job, _)| before.contains(&job.task));
            let ready = ended.map(|(_, &end)| end).max().unwrap_or(0);
            if by == 0 || by & !manned != 0 {
                jobs[at].by =
                    self.earliest(&free, manned & self.able[task as usize], task, ready).1;
            }
            ends.push(self.book(&mut free, jobs[at], ready));
        }
        ends
    }

    /// Numbers the people of a station from 0, without gaps.
    fn close_ranks(&self, jobs: &mut [Job]) {
        let used = jobs.iter().fold(0, |used, job| used | job.by);
        if !self.has_sides && used & used.wrapping_add(1) != 0 {
            let rank = |at: u32| 1 << (used & ((1 << at) - 1)).count_ones();
            jobs.iter_mut()
                .for_each(|job| job.by = bits::word_ones(0, job.by.into()).map(rank).sum());
        }
    }
}

impl StationModel for Workplaces {
    fn shortcuts(&self, _: &Instance) -> Shortcuts {
        Shortcuts { maximal_loads: true, is_ordered: true, ..Shortcuts::default() }
    }

    fn duration(&self, instance: &Instance, jobs: &[Job]) -> Time {
        self.ends(instance, u16::MAX, &mut jobs.to_vec()).into_iter().max().unwrap_or(0)
    }

    fn starts(&self, instance: &Instance, jobs: &[Job]) -> Vec<Time> {
        let ends = self.ends(instance, u16::MAX, &mut jobs.to_vec()).into_iter();
        ends.zip(jobs).map(|(end, job)| end - self.time[job.task as usize]).collect()
    }

    fn plan(
        &self,
        instance: &Instance,
        (cycle, staffing): (Time, u32),
        jobs: &mut Vec<Job>,
        kept: usize,
    ) -> Time {
        let (mut manned, is_changed) = (self.manned[staffing as usize], kept < jobs.len());
        for job in jobs.split_off(kept) {
            let [after, before] = [End::Front, Back].map(|end| instance.graph.next(end, job.task));
            let at = jobs.iter().position(|it| after.contains(&it.task)).unwrap_or(jobs.len());
            jobs.insert(at, job.task.into());
            if jobs[at..].iter().any(|it| before.contains(&it.task)) {
                sort_topologically(instance, jobs);
            }
        }
        // A task that the station lacks the people for counts as a cycle's overload.
        let lacking = jobs.iter().filter(|job| !self.may_do(manned, job.task)).count() as Time;
        if lacking > 0 {
            manned = self.manned[0];
        }
        let mut duration = self.ends(instance, manned, jobs).into_iter().max().unwrap_or(0);
        if is_changed && duration > cycle && lacking == 0 {
            let (station, steps) =
                ((cycle, manned, End::Front), &mut (4 * jobs.len().pow(2) as i64));
            if Scheduler::default().search(self, instance, station, jobs, steps) == Verdict::Fits {
                duration = self.duration(instance, jobs);
            }
        }
        self.close_ranks(jobs);
        if lacking > 0 { duration.max(cycle) + lacking * cycle } else { duration }
    }

    fn cycle_times(&self, instance: &Instance, copies: u32) -> RangeInclusive<Time> {
        let demand = self.demand(0..instance.tasks() as Task, 0);
        let shared = self.rounds(&demand, copies.into());
        self.time.iter().copied().fold(shared.max(1), Time::max)
            ..=self.time.iter().sum::<Time>().max(1)
    }

    fn least_stations(&self, instance: &Instance, cycle: Time) -> u32 {
        let tasks = 0..instance.tasks() as Task;
        let fits = |task: Task| self.time[task as usize] <= cycle;
        if tasks.clone().all(fits) {
            self.stations_for(&self.demand(tasks, cycle), cycle)
        } else {
            u32::MAX
        }
    }

    fn least_staff(&self, instance: &Instance, cycle: Time) -> u32 {
        self.operators_for(&self.demand(0..instance.tasks() as Task, cycle), cycle)
    }

    fn heads_tails(&self, instance: &Instance, cycle: Time, end: End) -> Option<(Vec<u32>, u32)> {
        Some(self.spans(instance, cycle, end))
    }

    fn workplaces(&self) -> Time {
        self.manned[0].count_ones().into()
    }

    fn staffings(&self) -> u32 {
        self.manned.len() as u32
    }

    fn staff(&self, instance: &Instance, _: Time, line: &Line) -> Vec<u32> {
        let used = |jobs: Vec<Job>| if line.jobs.is_empty() { 0 } else { self.staffing_of(&jobs) };
        line.jobs_by_station(instance).into_iter().map(used).collect()
    }

    fn staff_aim(&self) -> Option<StaffAim> {
        Some(if self.has_sides { StaffAim::FewestOperators } else { StaffAim::OperatorsFirst })
    }

    fn staff_cost(&self, _: u32, staffing: u32) -> u32 {
        self.manned[staffing as usize].count_ones()
    }

    fn staffing_of(&self, jobs: &[Job]) -> u32 {
        let used = jobs.iter().fold(0, |used, job| used | job.by);
        self.manned.iter().rposition(|manned| used & !manned == 0).unwrap_or(0) as u32
    }
}
