//! Independent normal task times: a station's mean plus z standard deviations must fit the cycle.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Job, OpenStation, Relaxation, Shortcuts, Site, StationModel, Stations};
use crate::bounds::ceil_div;
use crate::model::{End, Instance, Task, Time};
use crate::restrictions::General;

/// A relaxation's room has at least this many units, so that rounding its times loses little.
const RESOLUTION: Time = 1000;
/// The chords that stand for the square root in the LP.
const CHORDS: u32 = 5;

#[derive(Debug)]
pub struct Variable {
    pub variance: Vec<Time>,
    /// A numerator and a denominator.
    pub z: (u32, u32),
}

impl Variable {
    fn z(&self) -> f64 {
        f64::from(self.z.0) / f64::from(self.z.1)
    }

    /// Whether `margin` is at least z standard deviations, exactly.
    #[inline]
    fn covers(&self, margin: Time, variance: Time) -> bool {
        let (scaled, z) = (margin.max(0) as u128 * u128::from(self.z.1), u128::from(self.z.0));
        margin >= 0 && scaled * scaled >= z * z * variance as u128
    }

    /// The mean and the variance of some tasks together.
    fn sums(&self, instance: &Instance, tasks: impl Iterator<Item = Task>) -> (Time, Time) {
        let add = |(mean, variance), task: Task| {
            (mean + instance.time[task as usize], variance + self.variance[task as usize])
        };
        tasks.fold((0, 0), add)
    }

    fn time_for(&self, (mean, variance): (Time, Time)) -> Time {
        let nearly = (self.z() * (variance as f64).sqrt()) as Time - 1;
        mean + (nearly..).find(|&margin| self.covers(margin, variance)).unwrap_or(nearly)
    }

    /// No station has a higher standard deviation: not even one that is filled with fractions of
    /// the tasks that vary most for their time.
    fn widest_deviation(&self, instance: &Instance, cycle: Time) -> f64 {
        let tasks = instance.time.iter().zip(&self.variance).filter(|task| *task.1 > 0);
        let mut tasks: Vec<_> = tasks.map(|(&t, &v)| (t as f64 / v as f64, v as f64)).collect();
        tasks.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (z, mut room, mut variance) = (self.z(), cycle as f64, 0.0);
        for (rate, own) in tasks {
            if rate * own + z * f64::sqrt(variance + own) > room {
                // The root s of rate (s² - variance) + z s = room.
                let whole = room + rate * variance;
                return 2.0 * whole / (z + (z * z + 4.0 * rate * whole).sqrt()) * (1.0 + 1e-6);
            }
            (room, variance) = (room - rate * own, variance + own);
        }
        variance.sqrt() * (1.0 + 1e-6)
    }

    /// A sum that holds for the stations whose standard deviation lies between `low` and `high`,
    /// where the square root is above its chord. All rounding is towards the weaker claim.
    fn chord<'m>(
        &self,
        instance: &'m Instance,
        cycle: Time,
        low: f64,
        high: f64,
    ) -> Relaxation<'m> {
        let (scale, slope) = (ceil_div(RESOLUTION, cycle), self.z() / (low + high).max(1e-9));
        let scaled = |margin: f64| (margin * scale as f64 * (1.0 - 1e-9)) as Time;
        let room = (cycle * scale - scaled(slope * low * high)).max(1);
        let time = |(&mean, &variance): (&Time, &Time)| match self.covers(cycle - mean, variance) {
            true => mean * scale + scaled(slope * variance as f64),
            false => mean.max(room + 1),
        };
        let time: Arc<[Time]> = instance.time.iter().zip(&self.variance).map(time).collect();
        Relaxation { instance, cycle, total: time.iter().sum(), time, room }
    }
}

impl StationModel for Variable {
    fn shortcuts(&self, _: &Instance) -> Shortcuts {
        Shortcuts {
            maximal_loads: true,
            dominance: true,
            constant_work: true,
            ..Shortcuts::default()
        }
    }

    fn duration(&self, instance: &Instance, jobs: &[Job]) -> Time {
        self.time_for(self.sums(instance, jobs.iter().map(|job| job.task)))
    }

    fn relax<'m>(&self, instance: &'m Instance, cycle: Time) -> Relaxation<'m> {
        self.chord(instance, cycle, 0.0, self.widest_deviation(instance, cycle))
    }

    fn relax_by_cases<'m>(&self, whole: &Relaxation<'m>) -> Vec<Relaxation<'m>> {
        let Relaxation { instance, cycle, .. } = *whole;
        let step = self.widest_deviation(instance, cycle) / f64::from(CHORDS);
        let chord =
            |at| self.chord(instance, cycle, f64::from(at) * step, f64::from(at + 1) * step);
        (0..CHORDS).map(chord).collect()
    }

    fn may_share(&self, relaxed: &Relaxation, tasks: &[Task], _: &mut i64) -> bool {
        let (mean, variance) = self.sums(relaxed.instance, tasks.iter().copied());
        self.covers(relaxed.cycle - mean, variance)
    }

    fn cycle_times(&self, instance: &Instance, copies: u32) -> RangeInclusive<Time> {
        let tasks = 0..instance.tasks() as Task;
        let whole = self.time_for(self.sums(instance, tasks.clone())).max(1);
        let alone = tasks.map(|task| self.time_for(self.sums(instance, [task].into_iter())));
        alone.fold(ceil_div(whole, copies.into()), Time::max)..=whole
    }

    fn dominates(&self, rival: Task, task: Task) -> bool {
        self.variance[rival as usize] >= self.variance[task as usize]
    }
}

#[derive(Debug, Clone)]
pub struct OpenVariable<'m> {
    model: &'m Variable,
    relaxed: Relaxation<'m>,
    mean: &'m [Time],
    /// The cycle less the means, and the variances.
    sums: (Time, Time),
}

impl OpenVariable<'_> {
    fn with(&self, (margin, variance): (Time, Time), task: Task, sign: Time) -> (Time, Time) {
        let at = task as usize;
        (margin - sign * self.mean[at], variance + sign * self.model.variance[at])
    }
}

impl<'m> OpenStation<'m> for OpenVariable<'m> {
    type Variant = General;
    const IS_ADDITIVE: bool = false;

    fn new(relaxed: &Relaxation<'m>, _: End, _: bool) -> Self {
        let Instance { stations: Stations::Variable(model), time, .. } = relaxed.instance else {
            unreachable!("the instance chose this station")
        };
        Self { model, relaxed: relaxed.clone(), mean: time, sums: (relaxed.cycle, 0) }
    }

    fn open(&mut self, _: &mut Site) -> bool {
        self.sums = (self.relaxed.cycle, 0);
        true
    }

    fn time(&self, task: Task) -> Time {
        self.relaxed.time[task as usize]
    }

    fn admits(&self, task: Task) -> bool {
        let (margin, variance) = self.with(self.sums, task, 1);
        self.model.covers(margin, variance)
    }

    fn add(&mut self, task: Task) -> bool {
        self.sums = self.with(self.sums, task, 1);
        true
    }

    fn remove(&mut self, task: Task) {
        self.sums = self.with(self.sums, task, -1);
    }

    fn swap_fits(&self, task: Task, rival: Task) -> bool {
        let (margin, variance) = self.with(self.with(self.sums, task, -1), rival, 1);
        self.model.covers(margin, variance)
    }
}
