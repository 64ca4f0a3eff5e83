//! Two whole stations change places.

use super::Board;
use crate::model::{Side, Task};

impl<const RICH: bool> Board<'_, RICH> {
    /// Exchanges the tasks of two stations with equal copies, if the rules allow. Each task keeps
    /// its leg.
    pub fn try_exchange(&mut self, a: u32, b: u32) -> bool {
        let other = |station| if station == a { b } else { a };
        let new = |task: Task| match self.station(task) {
            station if station == a || station == b => self.same_leg(task, other(station)),
            _ => self.stop[task as usize],
        };
        let may_go = |&task: &Task| {
            let (stop, next) =
                (new(task), |side| self.model.graph.next(side, task).iter().map(|&next| new(next)));
            let ordered = if stop > self.stop[task as usize] {
                next(Side::Front).all(|after| after >= stop)
            } else {
                next(Side::Back).all(|before| before <= stop)
            };
            ordered && (!RICH || self.model.allows(task, self.station_at(stop)))
        };
        let tasks = || self.members(a).iter().chain(self.members(b));
        let moves = |&task: &Task| {
            self.away(task, other(self.station(task))) - self.away(task, self.station(task))
        };
        if self.copies(a) != self.copies(b)
            || !tasks().all(may_go)
            || RICH && !self.keeps_cap(|| tasks().map(moves).sum())
        {
            return false;
        }
        let (few, many) =
            if self.members(a).len() <= self.members(b).len() { (a, b) } else { (b, a) };
        let pairs = self.members(few).len();
        for at in 0..pairs {
            let (x, y) = (self.members(few)[at], self.members(many)[at]);
            self.swap(x, y, [self.same_leg(x, many), self.same_leg(y, few)]);
        }
        let mut surplus = std::mem::take(&mut self.scratch);
        surplus.extend_from_slice(&self.members(many)[pairs..]);
        surplus.drain(..).for_each(|task| self.put(task, self.same_leg(task, few)));
        self.scratch = surplus;
        true
    }
}
