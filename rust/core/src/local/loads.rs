//! What the stations hold, and what a change would make them hold.

use super::{Assignment, Change};
use crate::model::{Line, Time};
use crate::restrictions::Variant;
use crate::station::Job;

impl<V: Variant> Assignment<'_, V> {
    /// By station: the least work of its tasks, for all its copies together.
    pub fn loads(&self) -> &[Time] {
        &self.load
    }

    /// The time that a station takes, by its station model.
    pub fn duration(&self, station: u32) -> Time {
        self.plans.get(station as usize).map_or(self.load[station as usize], |plan| plan.0)
    }

    pub fn copies(&self, station: u32) -> u32 {
        if V::IS_PLAIN { 1 } else { self.copies[station as usize] }
    }

    /// Gives a station that is a sum another number of copies.
    pub fn set_copies(&mut self, station: u32, copies: u32) {
        let old = std::mem::replace(&mut self.copies[station as usize], copies);
        let capacities = &self.rules().capacities;
        let rooms = &mut self.rooms[station as usize * capacities.len()..];
        for (room, capacity) in rooms.iter_mut().zip(capacities.iter()) {
            *room += capacity.room(self.cycle, copies) - capacity.room(self.cycle, old);
        }
        self.count_machines();
    }

    /// The most work that a station could still take; negative if it is overloaded.
    pub fn room(&self, station: u32) -> Time {
        self.room * Time::from(self.copies(station)) - self.load[station as usize]
    }

    /// Whether a station's work needs all of its copies.
    pub fn needs_its_copies(&self, station: u32) -> bool {
        self.copies(station) == 1
            || !self.instance.is_sum()
            || self.room(station) < self.cycle
            || self.rules().capacities.fill_last_copy(self.rooms_of(station), self.cycle)
    }

    /// The size that a change takes from its first station to its second.
    pub fn flow(&self, change: Change, size: &[Time]) -> Time {
        let back = change.other.map_or(0, |other| size[other as usize]);
        self.rules().zoning.carried(size, change.task) - back
    }

    /// The part of [`fits`](Self::fits) that adds up, which is quick and needs no permit.
    #[inline]
    pub fn has_room(&self, change: Change) -> bool {
        let ([from, to], capacities) = (self.stations(change), &self.rules().capacities);
        let flow = self.flow(change, &self.instance.time);
        flow <= self.room(to)
            && capacities.fit(self.rooms_of(to), |size| self.flow(change, size))
            && (change.other.is_none()
                || -flow <= self.room(from)
                    && capacities.fit(self.rooms_of(from), |size| -self.flow(change, size)))
    }

    /// Whether a permitted change between two stations overloads neither.
    pub fn fits(&self, change: Change) -> bool {
        self.has_room(change) && (V::is_sum(self.instance) || self.excess_after(change) == [0; 2])
    }

    /// The durations of two stations after a permitted change between them.
    pub fn durations_after(&self, change: Change) -> [Time; 2] {
        if !V::is_sum(self.instance) {
            return self.plans_after(change).map(|plan| plan.0);
        }
        let ([from, to], flow) = (self.stations(change), self.flow(change, &self.instance.time));
        [self.load[from as usize] - flow, self.load[to as usize] + flow]
    }

    /// A station's overload, as a time. It is 0 only if its time and every capacity hold.
    pub fn excess(&self, station: u32) -> Time {
        self.excess_with(station, self.duration(station), |_| 0)
    }

    /// The excess of two stations after a permitted change between them.
    pub fn excess_after(&self, change: Change) -> [Time; 2] {
        let ([from, to], durations) = (self.stations(change), self.durations_after(change));
        [
            self.excess_with(from, durations[0], |size| -self.flow(change, size)),
            self.excess_with(to, durations[1], |size| self.flow(change, size)),
        ]
    }

    fn excess_with(&self, station: u32, duration: Time, flow: impl Fn(&[Time]) -> Time) -> Time {
        let pooled = if V::is_sum(self.instance) { self.copies(station) } else { 1 };
        (duration - self.cycle * Time::from(pooled)).max(0)
            + self.rules().capacities.excess(self.rooms_of(station), self.cycle, flow)
    }

    fn rooms_of(&self, station: u32) -> &[Time] {
        let rows = self.rules().capacities.len();
        &self.rooms[station as usize * rows..][..rows]
    }

    /// Takes over a line's jobs, or has the station model plan them if there are none.
    pub(super) fn plan(&mut self, line: &Line) {
        let instance = self.instance;
        let plan = |(mut jobs, &staffing): (Vec<Job>, &u32)| {
            let kept = if line.jobs.is_empty() { 0 } else { jobs.len() };
            (instance.stations.plan(instance, (self.cycle, staffing), &mut jobs, kept), jobs)
        };
        if !V::is_sum(instance) {
            let stations = line.jobs_by_station(instance).into_iter();
            self.plans = stations.zip(&self.staffing).map(plan).collect();
        }
    }

    pub(super) fn plans_after(&self, change: Change) -> [(Time, Vec<Job>); 2] {
        let (instance, [from, to]) = (self.instance, self.stations(change));
        let (zoning, group) = (&instance.rules.zoning, instance.rules.zoning.group(change.task));
        let is_sent = |task| task == change.task || group.is_some() && zoning.group(task) == group;
        let moves = |job: &&Job| is_sent(job.task) || Some(job.task) == change.other;
        [(from, to), (to, from)].map(|(own, other)| {
            let [staying, coming] = [own, other].map(|at| self.plans[at as usize].1.iter());
            let mut jobs = Vec::with_capacity(staying.len() + 1);
            jobs.extend(staying.filter(|job| !moves(job)));
            let kept = jobs.len();
            jobs.extend(coming.filter(moves));
            (
                instance.stations.plan(
                    instance,
                    (self.cycle, self.staffing[own as usize]),
                    &mut jobs,
                    kept,
                ),
                jobs,
            )
        })
    }
}
