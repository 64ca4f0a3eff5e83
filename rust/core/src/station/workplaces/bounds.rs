//! Lower bounds for stations of several workplaces.

use super::{LEFT, RIGHT, Workplaces};
use crate::bounds::{ceil_div, stations_for};
use crate::model::{End, Instance, Task, Time, bits};
use crate::station::StationModel;

/// What some tasks ask of the workplaces: of all, of the left ones, and of the right ones.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Demand {
    pub work: [Time; 3],
    /// In sixths of a workplace, by the classic bounds on tasks over a half and over a third.
    halves: [Time; 3],
    thirds: [Time; 3],
    crew: [Time; 3],
}

impl Demand {
    fn workplaces(&self, cycle: Time) -> [Time; 3] {
        let sixths = |at: usize| ceil_div(self.halves[at].max(self.thirds[at]), 6);
        [0, 1, 2].map(|at| ceil_div(self.work[at], cycle).max(sixths(at)).max(self.crew[at]))
    }
}

impl Workplaces {
    /// The entries of a [`Demand`] that a task counts in.
    pub(super) fn pools(&self, task: Task) -> impl Iterator<Item = usize> {
        let own = Some(self.able[task as usize]).filter(|&it| self.has_sides && it != LEFT | RIGHT);
        [0].into_iter().chain(own.map(usize::from))
    }

    pub(super) fn demand(&self, tasks: impl Iterator<Item = Task>, cycle: Time) -> Demand {
        let mut demand = Demand::default();
        for task in tasks {
            let (time, crew) = (self.time[task as usize], Time::from(self.crew[task as usize]));
            let above = |share: Time, of: Time| 1 + (of * time - share * cycle).signum();
            let (half, third) =
                (3 * above(1, 2), [0, 2, 3, 4, 6][(above(1, 3) + above(2, 3)) as usize]);
            for pool in self.pools(task) {
                demand.work[pool] += crew * time;
                demand.halves[pool] += crew * half;
                demand.thirds[pool] += crew * third;
                demand.crew[pool] = demand.crew[pool].max(crew);
            }
        }
        demand
    }

    /// How often the work fills so much time at every workplace of a station.
    pub(super) fn rounds(&self, demand: &Demand, time: Time) -> Time {
        let [all, left, right] = demand.work;
        ceil_div(all, time * self.workplaces()).max(ceil_div(left.max(right), time))
    }

    pub(super) fn stations_for(&self, demand: &Demand, cycle: Time) -> u32 {
        let [all, left, right] = demand.workplaces(cycle);
        stations_for(all, self.workplaces()).max(left.max(right) as u32)
    }

    pub(super) fn operators_for(&self, demand: &Demand, cycle: Time) -> u32 {
        let [all, left, right] = demand.workplaces(cycle);
        all.max(left + right) as u32
    }

    /// As `bounds::heads_tails`, with the stations one after another on one clock. A task starts
    /// once its followers have ended, which takes as long as their chains, and as their work on
    /// all the workplaces and on each side.
    pub(super) fn spans(&self, instance: &Instance, cycle: Time, end: End) -> (Vec<u32>, u32) {
        let (width, mut ends) = ([self.workplaces(), 1, 1], vec![0; instance.tasks()]);
        let mut by_start = Vec::<(Time, Task)>::with_capacity(instance.tasks());
        let all_done = |tasks: &mut dyn Iterator<Item = &(Time, Task)>| {
            let mut busy = [0; 3];
            for &(start, task) in tasks {
                for pool in self.pools(task) {
                    busy[pool] = busy[pool].max(start * width[pool]) + instance.time[task as usize];
                }
            }
            ceil_div(busy[0], width[0]).max(busy[1]).max(busy[2])
        };
        for task in instance.graph.order(end.opposite()) {
            let chains = instance.graph.next(end, task).iter().map(|&next| ends[next as usize]);
            let work = instance.closure().map_or(0, |closure| {
                all_done(
                    &mut by_start.iter().filter(|it| bits::has(closure.after(end, task), it.1)),
                )
            });
            let (ready, time) = (chains.fold(work, Time::max), self.time[task as usize]);
            let start = ready.max((ceil_div(ready + time, cycle) - 1) * cycle);
            ends[task as usize] = start + time;
            by_start.insert(by_start.partition_point(|it| it.0 <= start), (start, task));
        }
        let spans = ends.iter().map(|&end| stations_for(end, cycle).max(1)).collect();
        (spans, stations_for(all_done(&mut by_start.iter()), cycle))
    }
}
