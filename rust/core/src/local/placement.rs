//! Where a task may stand, whatever the capacities.

use super::{Assignment, Change};
use crate::model::{Back, Front, Task};
use crate::restrictions::Variant;

impl<V: Variant> Assignment<'_, V> {
    /// The first and the last stop that a task's neighbours leave it.
    pub fn range(&self, task: Task) -> [u32; 2] {
        self.range[task as usize]
    }

    /// A stop of a station that is within the task's range, on the task's own leg if possible.
    pub fn stop_in(&self, task: Task, station: u32) -> Option<u32> {
        let stop = self.same_leg(task, station);
        if self.is_in_range(task, stop) {
            Some(stop)
        } else if V::is_u_line(self.instance) {
            Some(self.last_stop() - stop).filter(|&stop| self.is_in_range(task, stop))
        } else {
            None
        }
    }

    /// The change, if precedence, zoning, allowed stations, machines and the cap on moves let it be
    /// made. A swap is between two stations, and gets its stops here. Tasks of groups are never
    /// swapped.
    #[inline]
    pub fn permit(&self, mut change: Change) -> Option<Change> {
        let (task, [from, to], zoning) = (change.task, self.stations(change), &self.rules().zoning);
        let permitted = match change.other {
            None if zoning.group(task).is_some() => self.may_shift_group(task, change.stops[0]),
            None => self.is_in_range(task, change.stops[0]) && self.is_welcome(task, to, task),
            Some(other) => {
                let stops = [self.stop_in(task, to)?, self.stop_in(other, from)?];
                change.stops = stops;
                // Each range took the other task to stay, so an arc between them is still open.
                let (early, late) = if stops[0] < stops[1] { (task, other) } else { (other, task) };
                let crossed = self.stop[late as usize] <= self.range(early)[0]
                    && self.instance.graph.next(Back, early).contains(&late);
                !crossed
                    && zoning.group(task).or(zoning.group(other)).is_none()
                    && self.is_welcome(task, to, other)
                    && self.is_welcome(other, from, task)
            }
        };
        let has_machines = || !self.guards_machines || self.overuse_after(change) <= self.overuse;
        (permitted && self.keeps_cap(|| self.added_moves(change)) && has_machines())
            .then_some(change)
    }

    #[inline]
    pub fn added_moves(&self, change: Change) -> i32 {
        let [from, to] = self.stations(change);
        let sent = self.rules().zoning.with_group(change.task).map(|it| self.moves_to(it, to));
        sent.sum::<i32>() + change.other.map_or(0, |other| self.moves_to(other, from))
    }

    /// The moves that one task adds by going to a station.
    pub fn moves_to(&self, task: Task, station: u32) -> i32 {
        let old = &self.rules().old;
        old.away(task, station) as i32 - old.away(task, self.station(task)) as i32
    }

    pub(super) fn keeps_cap(&self, change: impl Fn() -> i32) -> bool {
        !self.rules().old.exists
            || self.caps.moves == u32::MAX
            || self.moves.wrapping_add_signed(change()) <= self.caps.moves.max(self.moves)
    }

    fn is_in_range(&self, task: Task, stop: u32) -> bool {
        let [first, last] = self.range(task);
        first <= stop && stop <= last
    }

    /// Whether a task may stand at a station once `leaving` has left it.
    pub fn is_welcome(&self, task: Task, station: u32, leaving: Task) -> bool {
        self.rules().welcome(task, station, |it| it != leaving && self.station(it) == station)
    }

    fn may_shift_group(&self, leader: Task, stop: u32) -> bool {
        let (instance, zoning, to) = (self.instance, &self.rules().zoning, self.station_at(stop));
        let new = |task: Task| match zoning.group(task) {
            _ if task == leader => stop,
            group if group == zoning.group(leader) => self.same_leg(task, to),
            _ => self.stop[task as usize],
        };
        zoning.with_group(leader).all(|task| {
            let next = |end| instance.graph.next(end, task).iter().map(|&next| new(next));
            next(Back).all(|before| before <= new(task))
                && next(Front).all(|after| after >= new(task))
                && self.is_welcome(task, to, task)
        })
    }

    /// A station's stop on the leg that a task is on.
    pub fn same_leg(&self, task: Task, station: u32) -> u32 {
        let returning = !V::IS_PLAIN && self.stop[task as usize] >= self.count;
        if returning { self.last_stop() - station } else { station }
    }

    pub(super) fn earliest(&self, task: Task) -> u32 {
        let before = self.instance.graph.next(Back, task);
        before.iter().fold(0, |first, &before| first.max(self.stop[before as usize]))
    }

    pub(super) fn latest(&self, task: Task) -> u32 {
        let after = self.instance.graph.next(Front, task);
        after.iter().fold(self.last_stop(), |last, &after| last.min(self.stop[after as usize]))
    }
}
