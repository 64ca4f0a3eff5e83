//! The textbook station: its time is the sum of its tasks'. Parallel copies pool their cycles.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use super::{Job, OpenStation, Relaxation, Shortcuts, StationModel};
use crate::bounds::ceil_div;
use crate::model::{End, Instance, Line, Task, Time};
use crate::restrictions::Variant;

/// Staffing k is a station of k + 1 copies.
#[derive(Debug)]
pub struct Sum {
    pub most_copies: u32,
}

impl StationModel for Sum {
    fn shortcuts(&self, _: &Instance) -> Shortcuts {
        Shortcuts {
            maximal_loads: true,
            dominance: true,
            constant_work: true,
            ..Shortcuts::default()
        }
    }

    fn duration(&self, instance: &Instance, jobs: &[Job]) -> Time {
        jobs.iter().map(|job| instance.time[job.task as usize]).sum()
    }

    fn cycle_times(&self, instance: &Instance, copies: u32) -> RangeInclusive<Time> {
        let whole = instance.time_rows().map(|row| row.iter().sum()).fold(1, Time::max);
        let longest = instance.time_rows().flatten().copied().fold(1, Time::max);
        let alone = ceil_div(longest, self.most_copies.min(copies).into());
        ceil_div(whole, copies.into()).max(alone)..=whole
    }

    fn staffings(&self) -> u32 {
        self.most_copies
    }

    fn copies(&self, staffing: u32) -> u32 {
        staffing + 1
    }

    fn staff(&self, instance: &Instance, cycle: Time, line: &Line) -> Vec<u32> {
        let fewest = |peak| ceil_div(peak, cycle).clamp(1, self.most_copies.into()) as u32 - 1;
        line.durations(instance).into_iter().map(fewest).collect()
    }
}

#[derive(Debug, Clone)]
pub struct OpenSum<'m, V>(&'m [Time], PhantomData<V>);

impl<'m, V: Variant> OpenStation<'m> for OpenSum<'m, V> {
    type Variant = V;
    const IS_ADDITIVE: bool = true;

    fn new(relaxed: &Relaxation<'m>, _: End, _: bool) -> Self {
        Self(&relaxed.instance.time, PhantomData)
    }

    fn time(&self, task: Task) -> Time {
        self.0[task as usize]
    }
}
