use super::measure::Peak;
use crate::fill::Board;
use crate::model::{Task, Time};
use crate::polish::change::Change;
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
    pub fn new<const RICH: bool>(board: &Board<RICH>) -> Self {
        let (tasks, count) = (board.model.tasks(), board.count() as usize);
        let reach = (NEIGHBOURS / (1 + tasks / count)).max(2) as u32;
        Self { reach, clock: 1, stations: vec![(-1, 0); count], tried: vec![0; tasks] }
    }

    pub fn run<const RICH: bool>(&mut self, board: &mut Board<RICH>, budget: &mut Budget) {
        self.clock += 1;
        (0..board.count()).for_each(|station| self.note(board, station));
        let (peak, tasks) = (Peak::of(board), board.model.tasks());
        let upkeep = 30 + 4 * board.model.graph.arcs() / tasks;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            let room = |&station: &u32| board.room(station) / Time::from(board.copies(station));
            let emptiest = (0..board.count()).max_by_key(room).unwrap_or(0);
            for task in (0..tasks as Task).rev() {
                let (best, mut work) = self.best_change(board, task, emptiest, peak);
                self.tried[task as usize] = self.clock;
                let from = board.station(task);
                if let Some(change) = best {
                    work += upkeep;
                    if keeps_stations(board, change) {
                        let to = board.station(task);
                        (self.clock, changed) = (self.clock + 1, true);
                        [from, to].into_iter().for_each(|station| self.note(board, station));
                        work += 2 * from.abs_diff(to) as usize;
                    }
                }
                if !budget.spend(work) {
                    return;
                }
            }
        }
    }

    #[inline]
    fn note<const RICH: bool>(&mut self, board: &Board<RICH>, station: u32) {
        let (load, seen) = (board.loads()[station as usize], &mut self.stations[station as usize]);
        if seen.0 != load {
            *seen = (load, self.clock);
        }
    }

    /// The best way to take a task to a lighter station, and the work of finding it.
    #[inline]
    fn best_change<const RICH: bool>(
        &self,
        board: &Board<RICH>,
        task: Task,
        emptiest: u32,
        peak: Peak,
    ) -> (Option<Change>, usize) {
        let (from, time, tried) =
            (board.station(task), board.time(task), self.tried[task as usize]);
        let [first, last] =
            if RICH && board.model.u_line { [0, board.count() - 1] } else { board.range(task) };
        let near = first.max(from.saturating_sub(self.reach))..last.min(from + self.reach) + 1;
        let (own_load, own_change) = self.stations[from as usize];
        let (mut best, mut gain, mut work) = (None, 0.0, 8 + 2 * near.len());
        for to in near.clone().chain(Some(emptiest).filter(|to| !near.contains(to))) {
            let (load, change) = self.stations[to as usize];
            let [own_copies, copies] = [from, to].map(|station| Time::from(board.copies(station)));
            // A flow f lowers the scatter by f (2 gap - f both) / (the product of the copies).
            let (gap, both) = (own_load * copies - load * own_copies, own_copies + copies);
            if 2 * gap <= both || change.max(own_change) <= tried {
                continue;
            }
            let Some(stop) = board.stop_in(task, to) else { continue };
            let most = if RICH { peak.limit(board.copies(to)) - load } else { gap };
            let mut weigh = |flow: Time, change: &dyn Fn() -> Option<Change>| {
                let own = flow as f64 * (2 * gap - flow * both) as f64;
                let own = if RICH { own / (own_copies * copies) as f64 } else { own };
                if own > gain
                    && flow <= most
                    && let Some(change) = change().filter(|change| change.fits(board))
                {
                    (best, gain) = (Some(change), own);
                }
            };
            weigh(time, &|| board.may_shift(task, stop).then_some(Change::Shift(task, stop)));
            for &other in board.members(to).iter().take(NEIGHBOURS) {
                let swap = || board.may_swap(task, other).map(|at| Change::Swap(task, other, at));
                weigh(time - board.time(other), &swap);
                work += if RICH { 6 } else { 4 };
            }
        }
        (best, work)
    }
}

/// Makes a change, unless it empties a station or leaves it a copy that it does not need.
#[inline]
pub fn keeps_stations<const RICH: bool>(board: &mut Board<RICH>, change: Change) -> bool {
    let (Change::Shift(task, _) | Change::Swap(task, ..)) = change;
    let from = board.station(task);
    let back = change.apply(board);
    let kept = !board.members(from).is_empty()
        && board.needs_its_copies(from)
        && board.needs_its_copies(board.station(task));
    if !kept {
        back.apply(board);
    }
    kept
}
