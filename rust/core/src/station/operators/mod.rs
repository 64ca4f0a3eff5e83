//! Unlike operators (ALWABP): each has times of their own, and takes at most one station.

mod open;

use std::ops::RangeInclusive;

pub use open::OpenOperator;

use super::{Job, Shortcuts, StaffAim, StationModel};
use crate::bounds::ceil_div;
use crate::model::{Instance, Line, MAX_TOTAL, Task, Time, bits, summed};

/// The time of a task that an operator cannot do. It fits no cycle.
const CANNOT: Time = MAX_TOTAL + 1;

/// Staffing k is operator k. The one after the last is nobody, for a station that stays empty.
#[derive(Debug)]
pub struct Operators {
    /// By operator and task.
    pub time: Vec<Vec<Time>>,
    /// By operator: the only station that they may take, and their station on the old line.
    pinned: Vec<Option<u32>>,
    old: Vec<Option<u32>>,
    /// By operator: an earlier one from whom nothing tells them apart.
    twin: Vec<Option<u32>>,
    /// No station takes longer, and no task.
    longest: (Time, Time),
}

impl Operators {
    pub fn new(
        times: &[Vec<Option<Time>>],
        [pinned, old]: [&[(u32, u32)]; 2],
        merged: &[Task],
    ) -> Self {
        let merge = |row: &Vec<Option<Time>>| {
            let row: Vec<_> = row.iter().map(|time| time.unwrap_or(CANNOT)).collect();
            summed(&row, merged).into_iter().map(|time| time.min(CANNOT)).collect()
        };
        let time: Vec<Vec<Time>> = times.iter().map(merge).collect();
        let [pinned, old] = [pinned, old].map(|pairs| {
            let station = |operator| pairs.iter().find(|it| it.0 == operator).map(|it| it.1);
            (0..time.len() as u32).map(station).collect::<Vec<_>>()
        });
        let all = |at: usize| (pinned[at], old[at], &time[at]);
        let twin = |at| (0..at).rfind(|&other| all(other) == all(at)).map(|other| other as u32);
        let doable = || time.iter().map(|row| row.iter().copied().filter(|&time| time < CANNOT));
        let longest =
            (doable().map(Iterator::sum).fold(1, Time::max), doable().flatten().fold(1, Time::max));
        let twin = (0..time.len()).map(twin).collect();
        Self { time, pinned, old, twin, longest }
    }

    /// By task: the fastest operator's time.
    pub fn least_times(&self) -> Vec<Time> {
        let least =
            |task| self.time.iter().map(|row: &Vec<Time>| row[task]).fold(CANNOT, Time::min);
        (0..self.time[0].len()).map(least).collect()
    }

    fn nobody(&self) -> u32 {
        self.time.len() as u32
    }

    fn time_of(&self, operator: u32, task: Task) -> Time {
        self.time.get(operator as usize).map_or(CANNOT, |row| row[task as usize])
    }

    /// The operator whom one of the lists by operator puts at a station.
    fn at(stations: &[Option<u32>], number: u32) -> Option<u32> {
        stations.iter().position(|&station| station == Some(number)).map(|at| at as u32)
    }
}

impl StationModel for Operators {
    fn shortcuts(&self, _: &Instance) -> Shortcuts {
        Shortcuts { maximal_loads: true, appraises: true, ..Shortcuts::default() }
    }

    fn duration(&self, _: &Instance, jobs: &[Job]) -> Time {
        jobs.iter().map(|job| self.time_of(job.by.into(), job.task)).sum()
    }

    /// Each task that the operator cannot do is an overload of the longest time, so that local
    /// search can pass through it.
    fn plan(
        &self,
        _: &Instance,
        (cycle, staffing): (Time, u32),
        jobs: &mut Vec<Job>,
        _: usize,
    ) -> Time {
        let (mut work, mut overload) = (0, 0);
        for job in jobs {
            job.by = staffing as u16;
            match self.time_of(staffing, job.task) {
                CANNOT => overload += self.longest.1,
                time => work += time,
            }
        }
        if overload > 0 { work.max(cycle) + overload } else { work }
    }

    fn cycle_times(&self, instance: &Instance, copies: u32) -> RangeInclusive<Time> {
        let shared = ceil_div(instance.total, copies.min(self.nobody()).into());
        instance.time.iter().copied().fold(shared.max(1), Time::max)..=self.longest.0
    }

    fn least_stations(&self, instance: &Instance, cycle: Time) -> u32 {
        if instance.total > cycle * Time::from(self.nobody()) { u32::MAX } else { 1 }
    }

    fn staffings(&self) -> u32 {
        self.nobody() + 1
    }

    /// Operators stay where the line has them, or else where they were. A station that is left
    /// over gets the free operator who suits it best.
    fn staff(&self, instance: &Instance, cycle: Time, line: &Line) -> Vec<u32> {
        let mut stations = line.jobs_by_station(instance);
        let mut staffing = vec![self.nobody(); stations.len()];
        let mut is_free = vec![true; self.time.len()];
        for turn in 0..4 {
            for (number, jobs) in (0..).zip(&mut stations) {
                let may_come = |&operator: &u32| {
                    is_free.get(operator as usize) == Some(&true)
                        && self.may_staff(number, operator)
                };
                let chosen = match turn {
                    _ if staffing[number as usize] < self.nobody()
                        || jobs.is_empty() && turn < 3 =>
                    {
                        None
                    }
                    0 => jobs
                        .iter()
                        .map(|job| job.by.into())
                        .find(may_come)
                        .filter(|_| !line.jobs.is_empty()),
                    1 => Self::at(&self.old, number).filter(may_come),
                    _ => (0..self.nobody())
                        .filter(may_come)
                        .min_by_key(|&operator| self.plan(instance, (cycle, operator), jobs, 0)),
                };
                if let Some(operator) = chosen {
                    (staffing[number as usize], is_free[operator as usize]) = (operator, false);
                }
            }
        }
        staffing
    }

    fn may_staff(&self, number: u32, staffing: u32) -> bool {
        self.pinned.get(staffing as usize).is_none_or(|pinned| match pinned {
            Some(station) => *station == number,
            None => !self.pinned.contains(&Some(number)),
        })
    }

    fn is_staffed_validly(&self, stations: &[Vec<Job>]) -> bool {
        let mut is_free = vec![true; self.staffings() as usize];
        (0..).zip(stations).all(|(number, jobs)| {
            jobs.first().is_none_or(|first| {
                std::mem::take(&mut is_free[first.by as usize])
                    && self.may_staff(number, first.by.into())
                    && jobs.iter().all(|job| job.by == first.by)
            })
        })
    }

    fn numbered_stations(&self) -> u32 {
        self.pinned.iter().chain(&self.old).flatten().map(|station| station + 1).max().unwrap_or(0)
    }

    fn memory_words(&self) -> usize {
        bits::words_for(self.time.len())
    }

    fn staff_aim(&self) -> Option<StaffAim> {
        self.old.iter().any(Option::is_some).then_some(StaffAim::FewestChanges)
    }

    fn staff_cost(&self, number: u32, staffing: u32) -> u32 {
        let is_change = |old: &Option<u32>| {
            *old != Some(number) && (old.is_some() || self.old.contains(&Some(number)))
        };
        self.old.get(staffing as usize).is_some_and(is_change).into()
    }

    fn staffing_of(&self, jobs: &[Job]) -> u32 {
        jobs.first().map_or(self.nobody(), |job| job.by.into())
    }

    fn operator(&self, number: u32, jobs: &[Job]) -> Option<u32> {
        jobs.first().map(|job| job.by.into()).or_else(|| Self::at(&self.pinned, number))
    }
}
