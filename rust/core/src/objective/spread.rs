use std::collections::BinaryHeap;

use crate::model::{Instance, Line, Task, Time};
use crate::polish::Sequence;

/// Splits the fullest stations of a forward line until it has `stations` copies or none can be
/// split. Numbered stations cannot shift, so such a line stays as it is.
pub(super) fn spread(instance: &Instance, line: Line, cycle: Time, stations: u32) -> Line {
    let lacking = stations.saturating_sub(line.cost(instance, cycle));
    if lacking == 0 || instance.is_positional() || !instance.shortcuts().constant_work {
        return line;
    }
    let order = Sequence::of(instance, &line).tasks;
    let load =
        |tasks: &[Task]| tasks.iter().map(|&task| instance.time[task as usize]).sum::<Time>();

    let copies = line.copies(instance, cycle);
    let (mut starts, mut splittable, mut from) = (Vec::new(), BinaryHeap::new(), 0);
    for tasks in order.chunk_by(|&a, &b| line.station[a as usize] == line.station[b as usize]) {
        if copies[line.station[tasks[0] as usize] as usize] == 1
            && tasks.iter().all(|&task| instance.rules.zoning.group(task).is_none())
        {
            splittable.push((load(tasks), from, from + tasks.len()));
        }
        starts.push(from);
        from += tasks.len();
    }
    let wanted = starts.len() + lacking as usize;
    while starts.len() < wanted
        && let Some((whole, from, to)) = splittable.pop()
    {
        let heads = (from + 1..to).scan(0, |head, cut| {
            *head += instance.time[order[cut - 1] as usize];
            Some((cut, *head))
        });
        if let Some((cut, head)) = heads
            .min_by_key(|&(cut, head)| ((whole - 2 * head).abs(), cut.abs_diff(from.midpoint(to))))
        {
            starts.push(cut);
            splittable.extend([(head, from, cut), (whole - head, cut, to)]);
        }
    }
    starts.sort_unstable();
    let mut station = line.station;
    order.iter().enumerate().for_each(|(at, &task)| {
        station[task as usize] = starts.partition_point(|&start| start <= at) as u32 - 1
    });
    Line { jobs: line.jobs, ..Line::new(station) }
}
