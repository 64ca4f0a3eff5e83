//! Jackson's rule: a load is needless if one of its tasks can be swapped for an available one that
//! is no shorter and has all of its successors. The swapped-out task takes the other's later place.

use super::Filler;
use crate::model::{Lists, Model, Side, Task, Time, bits};

/// Only the nearest in time can fit a station's idle time, so few rivals a task are enough.
const RIVALS: usize = 32;

/// By side and task: the tasks that dominate it, shortest first.
#[derive(Debug, Default)]
pub struct Dominance([Lists; 2]);

impl Dominance {
    pub fn new(model: &Model) -> Self {
        // A swap may change the number of moves.
        let Some(closure) = model.cheap_closure().filter(|_| !model.rebalancing) else {
            return Self::default();
        };
        // A zoned or fixed task cannot be trusted to take another's place.
        let unruled = |&task: &Task| {
            model.apart.of(task).is_empty()
                && model.group(task).is_none()
                && model.allowed.get(task as usize).is_none_or(|set| set.is_any())
        };
        let time = |task: Task| model.time[task as usize];
        Self(Side::BOTH.map(|side| {
            // A rival comes strictly later in this order, so swaps cannot go round in a circle. On
            // a U-line both sides' swaps mix, so those from the back must gain time.
            let mut order: Vec<_> = (0..model.tasks() as Task).filter(unruled).collect();
            order.sort_by_cached_key(|&task| {
                (time(task), bits::count(closure.after(side, task)), !task)
            });
            let gain = Time::from(model.u_line && side == Side::Back);
            let mut pairs = Vec::new();
            let mut rivals = vec![0; model.words()];
            for (at, &task) in order.iter().enumerate() {
                rivals
                    .iter_mut()
                    .zip(closure.after(side.opposite(), task))
                    .for_each(|(rivals, before)| *rivals = !before);
                for &next in model.graph.next(side, task) {
                    rivals
                        .iter_mut()
                        .zip(closure.after(side.opposite(), next))
                        .for_each(|(rivals, before)| *rivals &= before);
                }
                let dominates = |&&rival: &&Task| {
                    bits::has(&rivals, rival)
                        && time(rival) >= time(task) + gain
                        && model
                            .extra
                            .iter()
                            .all(|extra| extra.size[rival as usize] >= extra.size[task as usize])
                };
                pairs.extend(
                    order[at + 1..]
                        .iter()
                        .filter(dominates)
                        .take(RIVALS)
                        .map(|&rival| (task, rival)),
                );
            }
            Lists::new(pairs.into_iter())
        }))
    }

    /// The least time gained by swapping a task, placed from `side`, for a rival that `is_open`,
    /// if one gains at most `most` and the swap fits the further capacities.
    #[inline]
    pub(super) fn gain<const RICH: bool>(
        &self,
        filler: &Filler<RICH>,
        task: Task,
        side: Side,
        most: Time,
        is_open: impl Fn(Task) -> bool,
    ) -> Option<Time> {
        let model = filler.model;
        let swap_fits = |rival: Task| {
            let mut rooms = filler.rules.rooms.iter().zip(&model.extra);
            !RICH
                || rooms.all(|(&room, extra)| {
                    extra.size[rival as usize] - extra.size[task as usize] <= room
                })
        };
        let rivals = self.0[side as usize].of(task).iter();
        let gains =
            rivals.map(|&rival| (rival, model.time[rival as usize] - model.time[task as usize]));
        let mut near = gains.take_while(|&(_, gain)| gain <= most);
        near.find(|&(rival, _)| is_open(rival) && swap_fits(rival)).map(|(_, gain)| gain)
    }
}
