//! Heads and tails. See Johnson, *Optimally balancing large assembly lines with FABLE*.

use super::{Weights, stations_for};
use crate::fill::Spans;
use crate::model::{Closure, Model, Side, Task, Time, bits};

/// The stations that each task needs with all that follows it, and with all that precedes it; and
/// the bound that this gives for the whole line. `None` for a U-line, whose stations do not follow
/// the arcs, and for very large lines.
pub fn spans(model: &Model, cycle: Time, weights: &Weights) -> Option<(Spans, u32)> {
    let closure = model.cheap_closure().filter(|_| !model.u_line)?;
    let [(front, a), (back, b)] =
        Side::BOTH.map(|side| from_far_end(model, closure, side, cycle, weights));
    Some(([front, back], a.max(b)))
}

/// Sees the line as one machine that works from the far end and cannot carry a task over the end
/// of a cycle. Each task starts no sooner than its followers, each released in turn, can finish.
fn from_far_end(
    model: &Model,
    closure: &Closure,
    side: Side,
    cycle: Time,
    weights: &Weights,
) -> (Vec<u32>, u32) {
    let mut spans = vec![1; model.tasks()];
    let mut by_start: Vec<(Time, Task)> = Vec::with_capacity(model.tasks());
    let finish =
        |end: Time, &(start, task): &(Time, Task)| end.max(start) + model.time[task as usize];
    for task in model.graph.order(side.opposite()) {
        let (followers, time) = (closure.after(side, task), model.time[task as usize]);
        let mut span = weights.bound(bits::ones(followers).chain([task])).max(1);
        // Parallel copies do carry a task over.
        if model.max_parallel == 1 {
            let start =
                by_start.iter().filter(|(_, other)| bits::has(followers, *other)).fold(0, finish);
            span = span.max(stations_for(start + time, cycle));
            let start = start.max(Time::from(span - 1) * cycle);
            by_start.insert(by_start.partition_point(|&(other, _)| other <= start), (start, task));
        }
        spans[task as usize] = span;
    }
    (spans, stations_for(by_start.iter().fold(0, finish), cycle))
}
