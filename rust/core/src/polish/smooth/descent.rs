use super::measure::Peak;
use crate::local::{Assignment, Change};
use crate::model::{Task, Time};
use crate::restrictions::Variant;
use crate::run::Budget;

/// A task is compared with about this many on each side of its station.
const NEIGHBOURS: usize = 40;

/// Shifts and swaps that lower the scatter and do not raise the peak, until none is left.
pub struct Descent {
    /// How many stations away a task looks.
    reach: u32,
    clock: u32,
    /// By station: its load when last seen, and when it last changed.
    stations: Vec<(Time, u32)>,
    /// By task: when it was last tried.
    tried: Vec<u32>,
}

impl Descent {
    pub fn new<V: Variant>(assignment: &Assignment<V>) -> Self {
        let (tasks, count) = (assignment.instance.tasks(), assignment.count() as usize);
        let reach = (NEIGHBOURS / (1 + tasks / count)).max(2) as u32;
        Self { reach, clock: 1, stations: vec![(-1, 0); count], tried: vec![0; tasks] }
    }

    pub fn run<V: Variant>(&mut self, assignment: &mut Assignment<V>, budget: &mut Budget) {
        self.clock += 1;
        (0..assignment.count()).for_each(|station| self.note(assignment, station));
        let (peak, tasks) = (Peak::of(assignment), assignment.instance.tasks());
        let upkeep = 30 + 4 * assignment.instance.graph.arcs() / tasks;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            let room =
                |&station: &u32| assignment.room(station) / Time::from(assignment.copies(station));
            let emptiest = (0..assignment.count()).max_by_key(room).unwrap_or(0);
            for task in (0..tasks as Task).rev() {
                let (best, mut work) = self.best_change(assignment, task, emptiest, peak);
                self.tried[task as usize] = self.clock;
                let from = assignment.station(task);
                if let Some(change) = best {
                    work += upkeep;
                    if keeps_stations(assignment, change) {
                        let to = assignment.station(task);
                        (self.clock, changed) = (self.clock + 1, true);
                        [from, to].into_iter().for_each(|station| self.note(assignment, station));
                        work += 2 * from.abs_diff(to) as usize;
                    }
                }
                if !budget.spend(work) {
                    return;
                }
            }
        }
    }

    fn note<V: Variant>(&mut self, assignment: &Assignment<V>, station: u32) {
        let (load, seen) =
            (assignment.loads()[station as usize], &mut self.stations[station as usize]);
        if seen.0 != load {
            *seen = (load, self.clock);
        }
    }

    /// The best way to take a task to a lighter station, and the work of finding it.
    fn best_change<V: Variant>(
        &self,
        assignment: &Assignment<V>,
        task: Task,
        emptiest: u32,
        peak: Peak,
    ) -> (Option<Change>, usize) {
        let (from, time, tried) =
            (assignment.station(task), &assignment.instance.time, self.tried[task as usize]);
        let [first, last] = if V::is_u_line(assignment.instance) {
            [0, assignment.count() - 1]
        } else {
            assignment.range(task)
        };
        let near = first.max(from.saturating_sub(self.reach))..last.min(from + self.reach) + 1;
        let (own_load, own_change) = self.stations[from as usize];
        let (mut best, mut gain, mut work) = (None, 0.0, 8 + 2 * near.len());
        for to in near.clone().chain(Some(emptiest).filter(|to| !near.contains(to))) {
            let (load, change) = self.stations[to as usize];
            let [own_copies, copies] =
                [from, to].map(|station| Time::from(assignment.copies(station)));
            // A flow f lowers the scatter by f (2 gap - f both) / (the product of the copies).
            let (gap, both) = (own_load * copies - load * own_copies, own_copies + copies);
            if 2 * gap <= both || change.max(own_change) <= tried {
                continue;
            }
            let Some(stop) = assignment.stop_in(task, to) else { continue };
            let most = if V::IS_PLAIN { gap } else { peak.limit(assignment.copies(to)) - load };
            let mut weigh = |other: Option<Task>| {
                let change = Change { other, ..Change::shift(task, stop) };
                let flow = assignment.flow(change, time);
                let own =
                    flow as f64 * (2 * gap - flow * both) as f64 / (own_copies * copies) as f64;
                if own > gain
                    && flow <= most
                    && let Some(change) =
                        assignment.permit(change).filter(|&it| assignment.fits(it))
                {
                    (best, gain) = (Some(change), own);
                }
            };
            weigh(None);
            for &other in assignment.members(to).iter().take(NEIGHBOURS) {
                weigh(Some(other));
                work += if V::IS_PLAIN { 4 } else { 6 };
            }
        }
        (best, work)
    }
}

/// Makes a change, unless it empties a station or leaves it a copy that it does not need.
pub fn keeps_stations<V: Variant>(assignment: &mut Assignment<V>, change: Change) -> bool {
    let ([from, to], Change { task, other, .. }) = (assignment.stations(change), change);
    let leaving = assignment.rules().zoning.with_group(task).count();
    if from != to && other.is_none() && assignment.members(from).len() == leaving {
        return false;
    }
    let stops = [task, other.unwrap_or(task)].map(|task| assignment.stops()[task as usize]);
    assignment.apply(change);
    let kept = assignment.needs_its_copies(from) && assignment.needs_its_copies(to);
    if !kept {
        assignment.apply(Change { stops, ..change });
    }
    kept
}
