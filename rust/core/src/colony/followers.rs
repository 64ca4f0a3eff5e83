//! Sums over all that follows a task, without the quadratic memory of a closure.

use crate::model::{End, Instance, Time};
use crate::run::Monitor;

const WORDS: usize = 8;
const BLOCK: usize = 64 * WORDS;

/// By task: the `value` of itself and of all that wait for it when filling from `end`.
///
/// Followers are taken a block at a time. If the run stops, the later blocks are left out.
pub fn sums(instance: &Instance, end: End, value: &[Time], monitor: &Monitor) -> Vec<Time> {
    let order: Vec<_> = instance.graph.order(end).collect();
    let mut sums = vec![0; order.len()];
    // By task: the block's members that it is or precedes. Tasks behind the block stay empty.
    let mut reached = vec![[0u64; WORDS]; order.len()];
    for (first, block) in (0..).step_by(BLOCK).zip(order.chunks(BLOCK)) {
        if first > 0 && monitor.stopped() {
            break;
        }
        let subset_sums = |members: &[u32]| {
            let mut table = [0; 256];
            for set in 1..1usize << members.len() {
                let lowest = members[set.trailing_zeros() as usize];
                table[set] = table[set & (set - 1)] + value[lowest as usize];
            }
            table
        };
        let tables: Vec<_> = block.chunks(8).map(subset_sums).collect();
        for (at, &task) in order[..first + block.len()].iter().enumerate().rev() {
            let mut set = [0; WORDS];
            if let Some(bit) = at.checked_sub(first) {
                set[bit / 64] = 1 << (bit % 64);
            }
            for &next in instance.graph.next(end, task) {
                set.iter_mut().zip(reached[next as usize]).for_each(|(set, more)| *set |= more);
            }
            reached[task as usize] = set;
            for (word, tables) in set.iter().zip(tables.chunks(8)).filter(|(word, _)| **word != 0) {
                let parts = tables.iter().zip(word.to_le_bytes());
                sums[task as usize] +=
                    parts.map(|(table, byte)| table[byte as usize]).sum::<Time>();
            }
        }
    }
    sums
}
