use super::reach::Reach;
use super::{Dominance, Filler, Mark};
use crate::model::{Task, Time, bits};

/// Which loads to list.
#[derive(Debug, Clone, Copy)]
pub struct Wanted<'d> {
    pub max_idle: Time,
    /// Only loads to which no task can be added. Valid when minimising stations or moves, but not
    /// when levelling.
    pub maximal: bool,
    /// Only loads that Jackson's rule spares. It is valid where `maximal` is.
    pub dominance: Option<&'d Dominance>,
    /// Give up on a partial load when the tasks within reach cannot fill it. This lists the same
    /// loads; it costs more for each station, and pays when most of the loads are wanted.
    pub look_ahead: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// The filler holds a load, which closes to this mark.
    Load(Mark),
    /// The allowance is used up.
    Paused,
    Done,
}

#[derive(Debug, Clone, Copy, Default)]
struct Level {
    /// The most idle time of any wanted load below this node.
    max_idle: Time,
    /// From which ends the task chosen at this level was available.
    ends: [bool; 2],
}

/// Lists the loads of a filler's open station, depth first and each once.
///
/// At each node the untried tasks are taken in rank order. A task that has been tried is left out
/// of the node's later loads, and those it makes available join the child's untried tasks.
#[derive(Debug, Default)]
pub struct Loads {
    chosen: Vec<Task>,
    levels: Vec<Level>,
    /// For each level, by rank: the tasks not yet tried.
    untried: Vec<u64>,
    /// For each level, by rank: the tasks that may yet join.
    alive: Vec<u64>,
    reach: Reach,
    at_root: bool,
}

impl Loads {
    /// Begins with a freshly opened station. Returns the work done.
    pub fn start<const RICH: bool>(&mut self, filler: &Filler<RICH>, wanted: &Wanted) -> usize {
        let words = filler.ready.len();
        self.chosen.clear();
        self.grow(1, words);
        self.levels[0].max_idle = wanted.max_idle;
        self.untried[..words].copy_from_slice(&filler.ready);
        self.at_root = true;
        if wanted.look_ahead { self.reach.find(filler, &mut self.alive[..words]) } else { words }
    }

    /// The tasks of the current load, in an order in which they became available.
    #[inline]
    pub fn tasks(&self) -> &[Task] {
        &self.chosen
    }

    /// Moves to the next load, taking the work from `allowance`.
    pub fn next<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        wanted: &Wanted,
        allowance: &mut i64,
    ) -> Step {
        if std::mem::take(&mut self.at_root)
            && filler.may_stay_empty()
            && let Some(mark) = self.accept(filler, wanted)
        {
            return Step::Load(mark);
        }
        let node_work = 24
            + 2 * filler.ready.len() as i64
            + if RICH { 16 } else { 0 }
            + if wanted.look_ahead { 16 } else { 0 };
        loop {
            let Some(task) = self.upcoming(filler) else {
                let Some(task) = self.chosen.pop() else { return Step::Done };
                filler.unplace(task);
                self.leave_out(filler, wanted, task, true);
                continue;
            };
            if *allowance <= 0 {
                return Step::Paused;
            }
            *allowance -= node_work;
            if self.try_task(filler, wanted, task)
                && let Some(mark) = self.accept(filler, wanted)
            {
                return Step::Load(mark);
            }
        }
    }

    /// Wants no more loads with more idle time than this.
    pub fn tighten(&mut self, max_idle: Time) {
        self.levels[..=self.chosen.len()]
            .iter_mut()
            .for_each(|level| level.max_idle = level.max_idle.min(max_idle));
    }

    /// Empties the station again.
    pub fn abandon<const RICH: bool>(&mut self, filler: &mut Filler<RICH>) {
        self.chosen.drain(..).rev().for_each(|task| filler.unplace(task));
    }

    /// After a pause: the way to the node that comes next.
    pub fn bookmark<const RICH: bool>(&self, filler: &Filler<RICH>) -> impl Iterator<Item = Task> {
        self.chosen.iter().copied().chain(self.upcoming(filler))
    }

    /// After `start` on the same station and ranking: skips all that came before a bookmark.
    pub fn resume<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        wanted: &Wanted,
        bookmark: &[Task],
    ) {
        self.at_root = false;
        for (depth, &goal) in bookmark.iter().enumerate() {
            let rank = &filler.ranking.rank;
            while let Some(task) =
                self.upcoming(filler).filter(|&task| rank[task as usize] < rank[goal as usize])
            {
                self.mark_tried(filler, task);
                self.leave_out(filler, wanted, task, filler.fits(task));
            }
            if depth + 1 == bookmark.len()
                || self.upcoming(filler) != Some(goal)
                || !self.try_task(filler, wanted, goal)
            {
                return;
            }
        }
    }

    #[inline]
    fn grow(&mut self, levels: usize, words: usize) {
        if self.levels.len() < levels {
            self.levels.resize(levels + 8, Level::default());
            self.untried.resize((levels + 8) * words, 0);
            self.alive.resize((levels + 8) * words, 0);
        }
    }

    #[inline]
    fn upcoming<const RICH: bool>(&self, filler: &Filler<RICH>) -> Option<Task> {
        let words = filler.ready.len();
        let untried = &self.untried[self.chosen.len() * words..][..words];
        let index = untried.iter().position(|&word| word != 0)?;
        Some(filler.ranking.task[index * 64 + untried[index].trailing_zeros() as usize])
    }

    #[inline]
    fn mark_tried<const RICH: bool>(&mut self, filler: &Filler<RICH>, task: Task) {
        let from = self.chosen.len() * filler.ready.len();
        bits::remove(&mut self.untried[from..], filler.ranking.rank[task as usize]);
        bits::remove(&mut self.alive[from..], filler.ranking.rank[task as usize]);
    }

    /// Steps down to the child that holds `task`, if it fits.
    #[inline]
    fn try_task<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        wanted: &Wanted,
        task: Task,
    ) -> bool {
        self.mark_tried(filler, task);
        if !filler.fits(task) {
            self.leave_out(filler, wanted, task, false);
            return false;
        }
        let (depth, words) = (self.chosen.len(), filler.ready.len());
        self.grow(depth + 2, words);
        let ends = [0, 1].map(|end| filler.is_u_line() && filler.waiting[end][task as usize] == 0);
        self.levels[depth].ends = ends;
        let mut max_idle = self.levels[depth].max_idle;
        let (untried, child) = self.untried[depth * words..][..2 * words].split_at_mut(words);
        // The child's set first holds the available tasks that have been left out.
        child
            .iter_mut()
            .zip(&filler.ready)
            .zip(&*untried)
            .for_each(|((child, ready), untried)| *child = ready & !untried);
        if let Some(dominance) = wanted.dominance.filter(|_| !RICH || filler.rules.rooms.is_empty())
        {
            let left_out = |rival: Task| bits::has(child, filler.ranking.rank[rival as usize]);
            let most = max_idle.min(filler.room() - filler.model.time[task as usize]);
            max_idle = dominance
                .gain(filler, task, ends, most, left_out)
                .map_or(max_idle, |gain| gain - 1);
        }
        if max_idle < 0 {
            self.leave_out(filler, wanted, task, true);
            return false;
        }
        filler.place(task);
        let fitting = filler.ranking.fitting(filler.room());
        child
            .iter_mut()
            .zip(&filler.ready)
            .zip(fitting)
            .for_each(|((child, ready), fitting)| *child = ready & fitting & !*child);
        self.chosen.push(task);
        self.levels[depth + 1].max_idle = max_idle;
        if wanted.look_ahead {
            let (alive, child) = self.alive[depth * words..][..2 * words].split_at_mut(words);
            child
                .iter_mut()
                .zip(&*alive)
                .zip(fitting)
                .for_each(|((child, alive), fitting)| *child = alive & fitting);
            self.prune_unless(filler, self.can_fill(filler));
        }
        true
    }

    /// The current node's later loads lack `task`.
    #[inline]
    fn leave_out<const RICH: bool>(
        &mut self,
        filler: &Filler<RICH>,
        wanted: &Wanted,
        task: Task,
        fitted: bool,
    ) {
        let (depth, words) = (self.chosen.len(), filler.ready.len());
        let max_idle = &mut self.levels[depth].max_idle;
        if fitted && wanted.maximal && (!RICH || filler.rules.time_decides(filler.model, task)) {
            *max_idle = (*max_idle).min(filler.model.time[task as usize] - 1);
        }
        let mut hopeful = *max_idle >= 0 && !filler.is_required(task);
        if hopeful && wanted.look_ahead {
            if let Some(blocked) = &filler.ranking.blocked {
                self.alive[depth * words..][..words]
                    .iter_mut()
                    .zip(blocked.row(task))
                    .for_each(|(alive, blocked)| *alive &= !blocked);
            }
            hopeful = self.can_fill(filler);
        }
        self.prune_unless(filler, hopeful);
    }

    #[inline]
    fn prune_unless<const RICH: bool>(&mut self, filler: &Filler<RICH>, hopeful: bool) {
        if !hopeful {
            let words = filler.ready.len();
            self.untried[self.chosen.len() * words..][..words].fill(0);
        }
    }

    /// Whether the tasks that may yet join hold enough work.
    #[inline]
    fn can_fill<const RICH: bool>(&self, filler: &Filler<RICH>) -> bool {
        let (depth, words) = (self.chosen.len(), filler.ready.len());
        let mut lacking = filler.room() - self.levels[depth].max_idle;
        lacking <= 0
            || bits::ones(&self.alive[depth * words..][..words]).any(|rank| {
                lacking -= filler.model.time[filler.ranking.task[rank as usize] as usize];
                lacking <= 0
            })
    }

    #[inline]
    fn accept<const RICH: bool>(&self, filler: &Filler<RICH>, wanted: &Wanted) -> Option<Mark> {
        if filler.room() > self.levels[self.chosen.len()].max_idle || !filler.needs_its_copies() {
            return None;
        }
        let mark = filler.close()?;
        let dominated = |dominance: &Dominance| {
            let mut tasks = self.chosen.iter().zip(&self.levels);
            tasks.any(|(&task, level)| {
                dominance.gain(filler, task, level.ends, filler.room(), |_| true).is_some()
            })
        };
        ((!wanted.maximal || filler.is_maximal()) && !wanted.dominance.is_some_and(dominated))
            .then_some(mark)
    }
}
