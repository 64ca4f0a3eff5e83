//! Jackson's rule: a load is needless if one of its tasks can be swapped for an available one that
//! is no shorter and has all of its successors. The swapped-out task takes the other's later place.

use super::Filler;
use super::candidates::Candidate;
use crate::model::{Back, ENDS, Instance, Lists, Task, Time, bits};
use crate::station::OpenStation;

/// Only the nearest in time can fit a station's idle time, so few rivals a task are enough.
const RIVALS: usize = 32;

/// By end and task: the tasks that dominate it, shortest first.
#[derive(Debug, Default)]
pub struct Dominance([Lists; 2]);

impl Dominance {
    pub fn new(instance: &Instance) -> Self {
        let Some(closure) = instance.closure().filter(|_| instance.shortcuts().dominance) else {
            return Self::default();
        };
        let unruled = |&task: &Task| instance.rules.leave_free(task);
        let time = |task: Task| instance.time[task as usize];
        let is_no_smaller = |rival: Task, task: Task| {
            let mut sizes = instance.rules.capacities.iter().map(|capacity| &capacity.size);
            sizes.all(|size| size[rival as usize] >= size[task as usize])
                && instance.rules.machines.of(rival) == instance.rules.machines.of(task)
                && (instance.is_sum() || instance.stations.dominates(rival, task))
        };
        Self(ENDS.map(|end| {
            // A rival comes strictly later in this order, so swaps cannot go round in a circle. On
            // a U-line both ends' swaps mix, so those from the back must gain time.
            let mut order: Vec<_> = (0..instance.tasks() as Task).filter(unruled).collect();
            order.sort_by_cached_key(|&task| {
                (time(task), bits::count(closure.after(end, task)), !task)
            });
            let gain = Time::from(instance.u_line && end == Back);
            let mut pairs = Vec::new();
            let mut rivals = vec![0; instance.words()];
            let before = |task: Task| closure.after(end.opposite(), task);
            for (at, &task) in order.iter().enumerate() {
                rivals.iter_mut().zip(before(task)).for_each(|(rivals, before)| *rivals = !before);
                for &next in instance.graph.next(end, task) {
                    rivals.iter_mut().zip(before(next)).for_each(|(rivals, also)| *rivals &= also);
                }
                let later = order[at + 1..].iter().filter(|&&rival| bits::has(&rivals, rival));
                let longer = later.filter(|&&rival| time(rival) >= time(task) + gain);
                let dominating = longer.filter(|&&rival| is_no_smaller(rival, task));
                pairs.extend(dominating.take(RIVALS).map(|&rival| (task, rival)));
            }
            Lists::new(pairs.into_iter())
        }))
    }

    /// The least time gained by swapping a task, for a rival that `is_open`,
    /// if one gains at most `most` and the swap fits.
    #[inline]
    pub(super) fn gain<'m, S: OpenStation<'m>>(
        &self,
        filler: &Filler<'m, S>,
        &Candidate { task, end, .. }: &Candidate,
        most: Time,
        is_open: impl Fn(Task) -> bool,
    ) -> Option<Time> {
        let swap_fits = |rival: Task| {
            let flow = |size: &[Time]| size[rival as usize] - size[task as usize];
            filler.rules().capacities.fit(filler.rooms(), flow)
                && filler.station.swap_fits(task, rival)
        };
        let rivals = self.0[end as usize].of(task).iter();
        let gains = rivals.map(|&rival| (rival, filler.time(rival) - filler.time(task)));
        let mut near = gains.take_while(|&(_, gain)| gain <= most);
        near.find(|&(rival, _)| is_open(rival) && swap_fits(rival)).map(|(_, gain)| gain)
    }
}
