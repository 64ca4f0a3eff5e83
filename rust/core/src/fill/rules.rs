use std::ops::Range;

use super::{Frame, Mark};
use crate::model::{Model, Side, Task, Time, bits};

/// The open station's state under the rules beyond precedence and time.
#[derive(Debug, Clone, Default)]
pub(super) struct Rules {
    pub station: u32,
    /// What is left of each further capacity.
    pub rooms: Vec<Time>,
    /// The stations not yet closed: a task whose old one is elsewhere has been counted as moved.
    open: Range<u32>,
    moves: u32,
    /// By task: its enemies in the station.
    barred: Vec<u32>,
    /// By group: its tasks in the station.
    present: Vec<u32>,
    /// Groups that are partly in the station.
    unfinished: u32,
    /// The station's tasks that have changed `barred` or `present`.
    zoned: Vec<Task>,
}

impl Rules {
    pub fn new(model: &Model) -> Self {
        let per_task = |needed: bool| vec![0; if needed { model.tasks() } else { 0 }];
        Self {
            rooms: vec![0; model.extra.len()],
            barred: per_task(!model.apart.is_empty()),
            present: per_task(!model.groups.is_empty()),
            zoned: Vec::with_capacity(model.tasks()),
            ..Self::default()
        }
    }

    pub fn open(&mut self, frame: &Frame, mark: Mark, side: Side, copies: u32) {
        let model = frame.model;
        for task in self.zoned.drain(..) {
            model.apart.of(task).iter().for_each(|&enemy| self.barred[enemy as usize] = 0);
            model.group(task).into_iter().for_each(|group| self.present[group as usize] = 0);
        }
        self.rooms
            .iter_mut()
            .zip(&model.extra)
            .for_each(|(room, extra)| *room = extra.room(frame.cycle, copies));
        self.station = frame.next_station(mark, side);
        (self.open, self.moves, self.unfinished) = (frame.open_stations(mark), mark.moves, 0);
    }

    /// The moves that placing the task here adds to those already certain.
    #[inline]
    fn move_cost(&self, model: &Model, task: Task) -> u32 {
        model
            .homes
            .of(task)
            .iter()
            .filter(|&old| *old != self.station && self.open.contains(old))
            .count() as u32
    }

    #[inline]
    pub fn admits(&self, frame: &Frame, placed: &[u64], room: Time, task: Task) -> bool {
        let model = frame.model;
        self.rooms.iter().zip(&model.extra).all(|(&room, extra)| extra.size[task as usize] <= room)
            && self.barred.get(task as usize).is_none_or(|&enemies| enemies == 0)
            && model.allows(task, self.station)
            && (!model.rebalancing || self.moves + self.move_cost(model, task) <= frame.max_moves)
            && model.group(task).is_none_or(|group| {
                self.present[group as usize] > 0 || self.may_gather(model, placed, room, group)
            })
    }

    /// A necessary condition for bringing a whole group into the station: its tasks fit, each with
    /// the work that stands between it and one end of the U.
    fn may_gather(&self, model: &Model, placed: &[u64], room: Time, group: u32) -> bool {
        let members = model.groups.of(group);
        let spare = members.iter().fold(room, |room, &task| room - model.time[task as usize]);
        let within_reach = |task: Task, side: Side| {
            model.cheap_closure().is_none_or(|closure| {
                let mut others = bits::difference(closure.after(side, task), placed)
                    .filter(|&other| model.group(other) != Some(group));
                others
                    .try_fold(spare, |spare, other| {
                        Some(spare - model.time[other as usize]).filter(|&spare| spare >= 0)
                    })
                    .is_some()
            })
        };
        spare >= 0
            && members.iter().all(|&task| {
                model.allows(task, self.station)
                    && Side::BOTH.iter().any(|&side| within_reach(task, side))
            })
    }

    #[inline]
    pub fn change<const PLACE: bool>(&mut self, model: &Model, task: Task) {
        let step =
            |count: &mut u32, by: u32| *count = if PLACE { *count + by } else { *count - by };
        for (room, extra) in self.rooms.iter_mut().zip(&model.extra) {
            *room += if PLACE { -extra.size[task as usize] } else { extra.size[task as usize] };
        }
        if model.rebalancing {
            let cost = self.move_cost(model, task);
            step(&mut self.moves, cost);
        }
        let (enemies, group) = (model.apart.of(task), model.group(task));
        if enemies.is_empty() && group.is_none() {
            return;
        }
        enemies.iter().for_each(|&enemy| step(&mut self.barred[enemy as usize], 1));
        if let Some(group) = group {
            let partly = |present: u32| {
                u32::from(present > 0 && present < model.groups.of(group).len() as u32)
            };
            let present = &mut self.present[group as usize];
            self.unfinished -= partly(*present);
            step(present, 1);
            self.unfinished += partly(*present);
        }
        if PLACE {
            self.zoned.push(task);
        } else {
            self.zoned.pop();
        }
    }

    /// Whether the task's group has begun to gather in the station.
    #[inline]
    pub fn is_awaited(&self, model: &Model, task: Task) -> bool {
        model.group(task).is_some_and(|group| self.present[group as usize] > 0)
    }

    /// Whether placing the task here rather than later can cost nothing.
    ///
    /// Some best line has only stations that no such task could join, because pulling a task
    /// forward breaks nothing behind it. That fails for a task that would count as moved, and for
    /// one that would leave its group, so a maximal load may leave those out.
    #[inline]
    pub fn is_free(&self, model: &Model, task: Task) -> bool {
        model.group(task).is_none() && (!model.rebalancing || self.move_cost(model, task) == 0)
    }

    /// Whether a free task that fits now will still fit whenever its time does.
    #[inline]
    pub fn time_decides(&self, model: &Model, task: Task) -> bool {
        self.rooms.is_empty() && model.apart.of(task).is_empty() && self.is_free(model, task)
    }

    /// The moves after closing the station, or `None` if it may not close.
    #[inline]
    pub fn close(&self, frame: &Frame, placed: &[u64]) -> Option<u32> {
        let left_behind =
            frame.model.residents.of(self.station).iter().filter(|&&task| !bits::has(placed, task));
        Some(self.moves + left_behind.count() as u32)
            .filter(|&moves| self.unfinished == 0 && moves <= frame.max_moves)
    }

    pub fn model_fills_last_copy(&self, frame: &Frame) -> bool {
        self.rooms
            .iter()
            .zip(&frame.model.extra)
            .any(|(&room, extra)| extra.limit.is_none() && room < frame.cycle)
    }
}
