//! What the stations hold, and what a change would make them hold.

use super::Board;
use crate::model::{Task, Time};

impl<const RICH: bool> Board<'_, RICH> {
    /// The time that changes station with a task: its own, or its group's.
    #[inline]
    pub fn time(&self, task: Task) -> Time {
        self.time[task as usize]
    }

    /// By station, for all its copies together.
    #[inline]
    pub fn loads(&self) -> &[Time] {
        &self.load
    }

    #[inline]
    pub fn copies(&self, station: u32) -> u32 {
        if RICH { self.copies[station as usize] } else { 1 }
    }

    /// Gives a station another number of copies. The plain line has none to change.
    pub fn set_copies(&mut self, station: u32, copies: u32) {
        let old = std::mem::replace(&mut self.copies[station as usize], copies);
        let rooms = &mut self.rooms[station as usize * self.rates.len()..];
        for (room, extra) in rooms.iter_mut().zip(&self.model.extra) {
            *room += extra.room(self.cycle, copies) - extra.room(self.cycle, old);
        }
    }

    /// The time left at a station; negative if it is overloaded.
    #[inline]
    pub fn room(&self, station: u32) -> Time {
        self.cycle * Time::from(self.copies(station)) - self.load[station as usize]
    }

    /// Whether a station's work needs all of its copies.
    #[inline]
    pub fn needs_its_copies(&self, station: u32) -> bool {
        let mut further = self.rooms_of(station).iter().zip(&self.model.extra);
        self.copies(station) == 1
            || self.room(station) < self.cycle
            || further.any(|(&room, extra)| extra.limit.is_none() && room < self.cycle)
    }

    /// Whether another station has room for a task.
    #[inline]
    pub fn shift_fits(&self, task: Task, to: u32) -> bool {
        let mut further = self.sizes_of(task).iter().zip(self.rooms_of(to));
        self.time(task) <= self.room(to) && further.all(|(size, room)| size <= room)
    }

    /// Whether two tasks of different stations each have room in the other's place.
    #[inline]
    pub fn swap_fits(&self, a: Task, b: Task) -> bool {
        let (from, to) = (self.station(a), self.station(b));
        let fits = |flow: Time, from: Time, to: Time| -from <= flow && flow <= to;
        let rooms = self.rooms_of(from).iter().zip(self.rooms_of(to));
        fits(self.time(a) - self.time(b), self.room(from), self.room(to))
            && self.flows(a, b).zip(rooms).all(|(flow, (&from, &to))| fits(flow, from, to))
    }

    /// A station's overload, as a time: a further capacity's limit counts as one cycle. It is 0
    /// only if every capacity holds.
    #[inline]
    pub fn excess(&self, station: u32) -> Time {
        self.excess_with(station, 0, std::iter::repeat(0))
    }

    /// The excess of a task's station and of another one, `to`, once the task has gone there.
    #[inline]
    pub fn shift_excess(&self, task: Task, to: u32) -> [Time; 2] {
        let flows = self.sizes_of(task).iter().copied();
        self.exchange_excess(self.station(task), to, self.time(task), flows)
    }

    /// The excess of the stations that are now `a`'s and `b`'s, once the tasks are swapped.
    #[inline]
    pub fn swap_excess(&self, a: Task, b: Task) -> [Time; 2] {
        let flow = self.time(a) - self.time(b);
        self.exchange_excess(self.station(a), self.station(b), flow, self.flows(a, b))
    }

    #[inline]
    fn exchange_excess(
        &self,
        from: u32,
        to: u32,
        flow: Time,
        flows: impl Iterator<Item = Time> + Clone,
    ) -> [Time; 2] {
        [
            self.excess_with(from, -flow, flows.clone().map(|flow| -flow)),
            self.excess_with(to, flow, flows),
        ]
    }

    #[inline]
    fn excess_with(&self, station: u32, time: Time, sizes: impl Iterator<Item = Time>) -> Time {
        let over = |((size, &room), rate): ((Time, &Time), &f64)| {
            let scaled = ((size - room) as f64 * rate).min(crate::model::MAX_TOTAL as f64);
            if size > room { (scaled as Time).max(1) } else { 0 }
        };
        let further = sizes.zip(self.rooms_of(station)).zip(&self.rates);
        (time - self.room(station)).max(0) + further.map(over).sum::<Time>()
    }

    /// By further capacity: what `b`'s station gains in a swap.
    #[inline]
    fn flows(&self, a: Task, b: Task) -> impl Iterator<Item = Time> + Clone {
        self.sizes_of(a).iter().zip(self.sizes_of(b)).map(|(a, b)| a - b)
    }

    #[inline]
    fn sizes_of(&self, task: Task) -> &[Time] {
        let rows = self.rates.len();
        if RICH { &self.sizes[task as usize * rows..][..rows] } else { &[] }
    }

    #[inline]
    fn rooms_of(&self, station: u32) -> &[Time] {
        let rows = self.rates.len();
        if RICH { &self.rooms[station as usize * rows..][..rows] } else { &[] }
    }
}
