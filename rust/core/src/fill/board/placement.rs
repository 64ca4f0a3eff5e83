//! Where a task may stand, whatever the capacities.

use super::Board;
use crate::model::{Side, Task};

impl<const RICH: bool> Board<'_, RICH> {
    /// The first and the last stop that a task's neighbours leave it.
    #[inline]
    pub fn range(&self, task: Task) -> [u32; 2] {
        self.range[task as usize]
    }

    /// A stop of a station that is within the task's range, on the task's own leg if possible.
    #[inline]
    pub fn stop_in(&self, task: Task, station: u32) -> Option<u32> {
        let stop = self.same_leg(task, station);
        if self.is_in_range(task, stop) {
            Some(stop)
        } else if RICH && self.model.u_line {
            Some(self.last_stop() - stop).filter(|&stop| self.is_in_range(task, stop))
        } else {
            None
        }
    }

    /// Whether the rules of placement let a task go to a stop.
    #[inline]
    pub fn may_shift(&self, task: Task, stop: u32) -> bool {
        if !RICH {
            return self.is_in_range(task, stop);
        }
        let to = self.station_at(stop);
        let placeable = match self.model.group(task) {
            None => self.is_in_range(task, stop) && self.is_welcome(task, to, task),
            Some(group) => self.may_shift_group(group, task, stop),
        };
        placeable && self.keeps_cap(|| self.shift_moves(task, to))
    }

    /// The stops at which two tasks of different stations may take each other's stations, as far as
    /// the rules of placement go. Tasks of groups are never swapped.
    #[inline]
    pub fn may_swap(&self, a: Task, b: Task) -> Option<[u32; 2]> {
        let (from, to) = (self.station(a), self.station(b));
        let stops = [self.stop_in(a, to)?, self.stop_in(b, from)?];
        // Each range took the other task to stay, so an arc between them is still to be checked.
        let (early, late) = if stops[0] < stops[1] { (a, b) } else { (b, a) };
        let crossed = self.stop[late as usize] <= self.range(early)[0]
            && self.model.graph.next(Side::Back, early).contains(&late);
        let ruled = || {
            self.model.group(a).or(self.model.group(b)).is_none()
                && self.is_welcome(a, to, b)
                && self.is_welcome(b, from, a)
                && self.keeps_cap(|| self.shift_moves(a, to) + self.shift_moves(b, from))
        };
        (!crossed && (!RICH || ruled())).then_some(stops)
    }

    /// The change in moves if a task goes to a station.
    #[inline]
    pub fn shift_moves(&self, task: Task, to: u32) -> i32 {
        if !RICH {
            return 0;
        }
        let from = self.station(task);
        let change = |&task: &Task| self.away(task, to) - self.away(task, from);
        match self.model.group(task) {
            None => change(&task),
            Some(group) => self.model.groups.of(group).iter().map(change).sum(),
        }
    }

    /// The moves that a task counts for at a station.
    #[inline]
    pub(super) fn away(&self, task: Task, station: u32) -> i32 {
        match self.model.homes.of(task) {
            [] => 0,
            &[old] => i32::from(old != station),
            homes => homes.iter().filter(|&&old| old != station).count() as i32,
        }
    }

    #[inline]
    pub(super) fn keeps_cap(&self, change: impl Fn() -> i32) -> bool {
        self.max_moves == u32::MAX
            || self.moves.wrapping_add_signed(change()) <= self.max_moves.max(self.moves)
    }

    #[inline]
    fn is_in_range(&self, task: Task, stop: u32) -> bool {
        let [first, last] = self.range(task);
        first <= stop && stop <= last
    }

    /// Whether a task may stand at a station once `leaving` has left it.
    #[inline]
    pub fn is_welcome(&self, task: Task, station: u32, leaving: Task) -> bool {
        let stays = |&enemy: &Task| enemy != leaving && self.station(enemy) == station;
        self.model.allows(task, station) && !self.model.apart.of(task).iter().any(stays)
    }

    fn may_shift_group(&self, group: u32, leader: Task, stop: u32) -> bool {
        let (model, to) = (self.model, self.station_at(stop));
        let new = |task: Task| match model.group(task) {
            _ if task == leader => stop,
            Some(own) if own == group => self.same_leg(task, to),
            _ => self.stop[task as usize],
        };
        model.groups.of(group).iter().all(|&task| {
            let next = |side| model.graph.next(side, task).iter().map(|&next| new(next));
            next(Side::Back).all(|before| before <= new(task))
                && next(Side::Front).all(|after| after >= new(task))
                && self.is_welcome(task, to, task)
        })
    }

    /// A station's stop on the leg that a task is on.
    #[inline]
    pub fn same_leg(&self, task: Task, station: u32) -> u32 {
        let returning = RICH && self.stop[task as usize] >= self.count;
        if returning { self.last_stop() - station } else { station }
    }

    #[inline]
    pub(super) fn earliest(&self, task: Task) -> u32 {
        let before = self.model.graph.next(Side::Back, task);
        before.iter().fold(0, |first, &before| first.max(self.stop[before as usize]))
    }

    #[inline]
    pub(super) fn latest(&self, task: Task) -> u32 {
        let after = self.model.graph.next(Side::Front, task);
        after.iter().fold(self.last_stop(), |last, &after| last.min(self.stop[after as usize]))
    }
}
