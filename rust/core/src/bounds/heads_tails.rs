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

/// Sees the line as one machine that works from the far end and cannot carry a task over the end
/// of a cycle. Each task starts no sooner than its followers, each released in turn, can finish.
/// Any subset of the followers gives a bound, so very large lines take the direct ones.
fn from_far_end(relaxed: &Relaxation, end: End, weights: &Weights) -> (Vec<u32>, u32) {
    let Relaxation { instance, room: cycle, ref time, .. } = *relaxed;
    let (mut heads_tails, mut starts) = (vec![1; instance.tasks()], vec![0; instance.tasks()]);
    let (mut by_start, mut direct) =
        (Vec::<(Time, Task)>::with_capacity(instance.tasks()), Vec::new());
    let finish = |free: Time, &(start, task): &(Time, Task)| free.max(start) + time[task as usize];
    let closure = instance.closure();
    for task in instance.graph.order(end.opposite()) {
        let (mut span, start) = if let Some(closure) = closure {
            let followers = closure.after(end, task);
            let in_turn = by_start.iter().filter(|(_, other)| bits::has(followers, *other));
            (weights.bound(bits::ones(followers).chain([task])).max(1), in_turn.fold(0, finish))
        } else {
            let next = instance.graph.next(end, task).iter();
            direct.clear();
            direct.extend(next.map(|&next| (starts[next as usize], next)));
            direct.sort_unstable();
            direct.dedup();
            (1, direct.iter().fold(0, finish))
        };
        // Parallel copies do carry a task over.
        if instance.max_parallel == 1 {
            span = span.max(stations_for(start + time[task as usize], cycle));
            let start = start.max(Time::from(span - 1) * cycle);
            starts[task as usize] = start;
            let at = |_| by_start.partition_point(|&(other, _)| other <= start);
            by_start.insert(closure.map_or(by_start.len(), at), (start, task));
        }
        heads_tails[task as usize] = span;
    }
    by_start.sort_unstable();
    (heads_tails, stations_for(by_start.iter().fold(0, finish), cycle))
}
