//! A bound for lines too large for the LP. At most two tasks of over a third of the cycle share a
//! station, so they need as many as there are of them, less the pairs that can be formed at once.

use super::pricing::conflicts;
use crate::model::{Closure, Instance, Task, bits};
use crate::run::Budget;
use crate::station::Relaxation;

/// Its tables grow with the square of the tasks.
const MOST_TASKS: usize = 6000;

/// The memory that [`pairing`] holds, where it applies.
pub fn pairing_bytes(instance: &Instance) -> Option<usize> {
    let applies = instance.tasks() <= MOST_TASKS && instance.max_parallel == 1;
    applies.then(|| 3 * 8 * instance.words() * instance.tasks())
}

/// Each task is matched once as the first of a pair and once as the second, by augmenting paths.
/// That counts at least twice the most pairs. `None` if the run stops.
pub fn pairing(relaxed: &Relaxation, budget: &mut Budget) -> Option<u32> {
    let Relaxation { instance, ref time, room, .. } = *relaxed;
    let tasks = 0..instance.tasks() as Task;
    let long: Vec<_> = tasks.filter(|&task| 3 * time[task as usize] > room).collect();
    let mut partners = conflicts(relaxed, Some(&Closure::new(&instance.graph)), budget)?;
    let mut fitting = vec![0; instance.words()];
    for &task in &long {
        fitting.fill(0);
        let others = long
            .iter()
            .filter(|&&it| it != task && time[it as usize] + time[task as usize] <= room);
        others.for_each(|&other| bits::insert(&mut fitting, other));
        partners
            .row_mut(task)
            .iter_mut()
            .zip(&fitting)
            .for_each(|(row, fitting)| *row = fitting & !*row);
        budget.spend(2 * long.len()).then_some(())?;
    }

    let (mut first_of, mut second_of) = (vec![None; time.len()], vec![None; time.len()]);
    let (mut reached_by, mut seen, mut matched) = (vec![0; time.len()], fitting, 0);
    seen.fill(0);
    for &root in &long {
        let (mut queue, mut done, mut free) = (vec![root], 0, None);
        while let Some(&first) = queue.get(done).filter(|_| free.is_none()) {
            let new: Vec<_> = bits::difference(partners.row(first), &seen).collect();
            for second in new {
                bits::insert(&mut seen, second);
                reached_by[second as usize] = first;
                match first_of[second as usize] {
                    Some(other) => queue.push(other),
                    None => free = Some(second),
                }
            }
            done += 1;
        }
        budget.spend(done * instance.words() + 4 * queue.len()).then_some(())?;
        // What a failed search has seen can lead to no free task later either.
        if free.is_some() {
            seen.fill(0);
            matched += 1;
        }
        while let Some(second) = free {
            let first = reached_by[second as usize];
            first_of[second as usize] = Some(first);
            free = second_of[first as usize].replace(second);
        }
    }
    Some(long.len() as u32 - matched / 2)
}
