//! The checks on a new instance's arcs, which in NumPy cost a small line more than its search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pyo3::prelude::*;

use crate::input::pairs;

/// Orders the tasks, as near to the given order as the arcs allow. `None` if the arcs are no table
/// of pairs, name an unknown task, are repeated or form a loop.
#[pyfunction]
pub fn task_order(count: u32, arcs: &Bound<'_, PyAny>) -> Option<Vec<u32>> {
    let mut arcs = pairs(arcs).ok()?;
    arcs.sort_unstable();
    if arcs.iter().any(|&(first, second)| first.max(second) >= count)
        || arcs.windows(2).any(|neighbours| neighbours[0] == neighbours[1])
    {
        return None;
    }
    let mut waiting = vec![0u32; count as usize];
    arcs.iter().for_each(|&(_, second)| waiting[second as usize] += 1);
    let mut ready: BinaryHeap<_> =
        (0..count).filter(|&task| waiting[task as usize] == 0).map(Reverse).collect();
    let mut order = Vec::with_capacity(count as usize);
    while let Some(Reverse(task)) = ready.pop() {
        order.push(task);
        let from_here = &arcs[arcs.partition_point(|&(first, _)| first < task)..];
        for &(_, second) in from_here.iter().take_while(|&&(first, _)| first == task) {
            waiting[second as usize] -= 1;
            if waiting[second as usize] == 0 {
                ready.push(Reverse(second));
            }
        }
    }
    (order.len() == count as usize).then_some(order)
}
