//! Heads and tails. See Johnson, *Optimally balancing large assembly lines with FABLE*.

use super::{Weights, stations_for};
use crate::fill::HeadsTails;
use crate::model::{ENDS, End, Task, Time, bits};
use crate::station::Relaxation;

/// The stations that each task needs with all that follows it, and with all that precedes it; and
/// the bound that this gives for the whole line. `None` for a U-line, whose stations do not follow
/// the arcs.
pub fn heads_tails(relaxed: &Relaxation, weights: &Weights) -> Option<(HeadsTails, u32)> {
    if relaxed.instance.u_line {
        return None;
    }
    let [(front, a), (back, b)] = ENDS.map(|end| {
        let (mut spans, bound) = from_far_end(relaxed, end, weights);
        let (own, own_bound) = relaxed
            .instance
            .stations
            .heads_tails(relaxed.instance, relaxed.cycle, end)
            .unwrap_or_default();
        spans.iter_mut().zip(own).for_each(|(span, own)| *span = own.max(*span));
        (spans, bound.max(own_bound))
    });
    Some(([front, back], a.max(b)))
}

/// Sees each capacity as one machine that works from the far end and cannot carry a task over the
/// end of a station. Each task starts no sooner than its followers, each released in turn, can
/// finish, nor before the station that another capacity gives it. Any subset of the followers gives
/// a bound, so very large lines take the direct ones.
fn from_far_end(relaxed: &Relaxation, end: End, weights: &Weights) -> (Vec<u32>, u32) {
    let (instance, closure) = (relaxed.instance, relaxed.instance.closure());
    let machine = |(size, room)| Machine {
        size,
        room,
        starts: vec![0; instance.tasks()],
        by_start: Vec::new(),
    };
    // Parallel copies do carry a task over.
    let rows = relaxed.rows(1).filter(|row| row.1 > 0 && instance.max_parallel == 1);
    let mut machines: Vec<_> = rows.map(machine).collect();
    let (mut spans, mut direct) = (vec![1; instance.tasks()], Vec::new());
    for task in instance.graph.order(end.opposite()) {
        let followers = closure.map(|closure| closure.after(end, task));
        let mut span =
            followers.map_or(1, |all| weights.bound(bits::ones(all).chain([task])).max(1));
        for machine in &mut machines {
            let start = if let Some(followers) = followers {
                machine.finish(machine.by_start.iter().filter(|it| bits::has(followers, it.1)))
            } else {
                let next = instance.graph.next(end, task).iter();
                direct.splice(.., next.map(|&next| (machine.starts[next as usize], next)));
                direct.sort_unstable();
                direct.dedup();
                machine.finish(direct.iter())
            };
            machine.starts[task as usize] = start;
            span = span.max(stations_for(start + machine.size[task as usize], machine.room));
        }
        for Machine { room, starts, by_start, .. } in &mut machines {
            let start = starts[task as usize].max(Time::from(span - 1) * *room);
            let at = |_| by_start.partition_point(|it| it.0 <= start);
            by_start.insert(closure.map_or(by_start.len(), at), (start, task));
            starts[task as usize] = start;
        }
        spans[task as usize] = span;
    }
    let whole = |mut machine: Machine| {
        machine.by_start.sort_unstable();
        stations_for(machine.finish(machine.by_start.iter()), machine.room)
    };
    (spans, machines.into_iter().map(whole).max().unwrap_or(0))
}

struct Machine<'a> {
    size: &'a [Time],
    room: Time,
    /// By task, and with the tasks in their order.
    starts: Vec<Time>,
    by_start: Vec<(Time, Task)>,
}

impl Machine<'_> {
    /// When tasks that come in the order of their starts are all done.
    fn finish<'t>(&self, tasks: impl Iterator<Item = &'t (Time, Task)>) -> Time {
        tasks.fold(0, |free, &(start, task)| free.max(start) + self.size[task as usize])
    }
}
