//! Heads and tails. See Johnson, *Optimally balancing large assembly lines with FABLE*.

use super::{Weights, stations_for};
use crate::fill::Spans;
use crate::model::{Model, Side, Task, Time, bits};

/// The stations that each task needs with all that follows it, and with all that precedes it; and
/// the bound that this gives for the whole line. `None` for a U-line, whose stations do not follow
/// the arcs.
pub fn spans(model: &Model, cycle: Time, weights: &Weights) -> Option<(Spans, u32)> {
    if model.u_line {
        return None;
    }
    let [(front, a), (back, b)] = Side::BOTH.map(|side| from_far_end(model, side, cycle, weights));
    Some(([front, back], a.max(b)))
}

/// Sees the line as one machine that works from the far end and cannot carry a task over the end
/// of a cycle. Each task starts no sooner than its followers, each released in turn, can finish.
/// Any subset of the followers gives a bound, so very large lines take the direct ones.
fn from_far_end(model: &Model, side: Side, cycle: Time, weights: &Weights) -> (Vec<u32>, u32) {
    let (mut spans, mut starts) = (vec![1; model.tasks()], vec![0; model.tasks()]);
    let (mut by_start, mut direct) =
        (Vec::<(Time, Task)>::with_capacity(model.tasks()), Vec::new());
    let finish =
        |end: Time, &(start, task): &(Time, Task)| end.max(start) + model.time[task as usize];
    let closure = model.cheap_closure();
    for task in model.graph.order(side.opposite()) {
        let (mut span, start) = if let Some(closure) = closure {
            let followers = closure.after(side, task);
            let in_turn = by_start.iter().filter(|(_, other)| bits::has(followers, *other));
            (weights.bound(bits::ones(followers).chain([task])).max(1), in_turn.fold(0, finish))
        } else {
            let next = model.graph.next(side, task).iter();
            direct.clear();
            direct.extend(next.map(|&next| (starts[next as usize], next)));
            direct.sort_unstable();
            direct.dedup();
            (1, direct.iter().fold(0, finish))
        };
        // Parallel copies do carry a task over.
        if model.max_parallel == 1 {
            span = span.max(stations_for(start + model.time[task as usize], cycle));
            let start = start.max(Time::from(span - 1) * cycle);
            starts[task as usize] = start;
            let at = |_| by_start.partition_point(|&(other, _)| other <= start);
            by_start.insert(closure.map_or(by_start.len(), at), (start, task));
        }
        spans[task as usize] = span;
    }
    by_start.sort_unstable();
    (spans, stations_for(by_start.iter().fold(0, finish), cycle))
}
