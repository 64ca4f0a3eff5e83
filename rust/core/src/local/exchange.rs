use super::Assignment;
use crate::model::{Back, Front, Task};
use crate::restrictions::Variant;

impl<V: Variant> Assignment<'_, V> {
    /// Exchanges two stations with equal copies, if the rules allow. Each task keeps its leg.
    pub fn try_exchange(&mut self, a: u32, b: u32) -> bool {
        let other = |station| if station == a { b } else { a };
        let new = |task: Task| match self.station(task) {
            station if station == a || station == b => self.same_leg(task, other(station)),
            _ => self.stop[task as usize],
        };
        let may_go = |&task: &Task| {
            let (stop, next) = (new(task), |end| {
                self.instance.graph.next(end, task).iter().map(|&next| new(next))
            });
            let ordered = if stop > self.stop[task as usize] {
                next(Front).all(|after| after >= stop)
            } else {
                next(Back).all(|before| before <= stop)
            };
            ordered && self.rules().allowed.allows(task, self.station_at(stop))
        };
        let tasks = || self.members(a).iter().chain(self.members(b));
        let moves = |&task: &Task| self.moves_to(task, other(self.station(task)));
        let may_staff =
            |at: u32| self.instance.stations.may_staff(other(at), self.staffing[at as usize]);
        if self.copies(a) != self.copies(b)
            || !(V::is_sum(self.instance) || may_staff(a) && may_staff(b))
            || !tasks().all(may_go)
            || !self.keeps_cap(|| tasks().map(moves).sum())
        {
            return false;
        }
        if !V::is_sum(self.instance) {
            self.plans.swap(a as usize, b as usize);
            self.staffing.swap(a as usize, b as usize);
        }
        if !self.rules().machines.is_empty() {
            self.kinds.swap(a as usize, b as usize);
        }
        self.members.swap(a as usize, b as usize);
        for station in [a, b] {
            for at in 0..self.members(station).len() {
                let task = self.members(station)[at];
                self.set_stop(task, self.same_leg(task, station));
            }
        }
        true
    }

    /// Gives a station another operator. If they were at work, their station gets its old one, and
    /// is returned; otherwise the station itself is. `None` if a pin forbids it.
    pub fn restaff(&mut self, station: u32, staffing: u32) -> Option<u32> {
        let (model, old) = (&self.instance.stations, self.staffing[station as usize]);
        let other =
            self.staffing.iter().position(|&it| it == staffing).map_or(station, |at| at as u32);
        (model.may_staff(station, staffing) && model.may_staff(other, old)).then_some(())?;
        for (at, staffing) in [(other as usize, old), (station as usize, staffing)] {
            let (duration, jobs) = &mut self.plans[at];
            *duration = model.plan(self.instance, (self.cycle, staffing), jobs, 0);
            self.staffing[at] = staffing;
        }
        Some(other)
    }

    pub fn staffing(&self, station: u32) -> u32 {
        self.staffing[station as usize]
    }
}
