use std::sync::Arc;

use super::rules::Rules;
use super::{Frame, Mark, Ranking};
use crate::model::{Model, Side, Task, Time, bits};

/// A partial line with one open station, filled from one side (a U-line's from both).
///
/// The cycle is [`seek`](Self::seek) to any partial line, [`open`](Self::open), then
/// [`place`](Self::place) tasks that [`fit`](Self::fits), and [`close`](Self::close). Nothing here
/// allocates after `new`.
#[derive(Debug, Clone)]
pub struct Filler<'m, const RICH: bool> {
    pub(super) model: &'m Model,
    pub(super) frame: Arc<Frame<'m>>,
    pub(super) ranking: Ranking,
    pub(super) side: Side,
    /// By task.
    pub(super) placed: Vec<u64>,
    /// By rank: the available tasks.
    pub(super) ready: Vec<u64>,
    /// By task: its unplaced neighbours towards `side` and, on a U-line, away from it.
    pub(super) waiting: [Vec<u32>; 2],
    pub(super) rules: Rules,
    mark: Mark,
    copies: u32,
    room: Time,
    /// By task: the tasks that cannot wait for a later station.
    due: Vec<u64>,
    /// The number and the time of the unplaced ones among them.
    owed: (u32, Time),
}

impl<'m, const RICH: bool> Filler<'m, RICH> {
    pub fn new(frame: Arc<Frame<'m>>, side: Side, ranking: Ranking) -> Self {
        let model = frame.model;
        debug_assert!(RICH || !model.is_rich());
        debug_assert!(side == Side::Front || !model.u_line);
        let counts = |side| {
            (0..model.tasks() as Task)
                .map(|task| model.graph.next(side, task).len() as u32)
                .collect()
        };
        let empty = vec![0; model.words()];
        let mut filler = Self {
            model,
            frame,
            ranking,
            side,
            placed: empty.clone(),
            ready: empty.clone(),
            waiting: [
                counts(side.opposite()),
                if model.u_line { counts(side) } else { Vec::new() },
            ],
            rules: if RICH { Rules::new(model) } else { Rules::default() },
            mark: Mark::default(),
            copies: 1,
            room: 0,
            due: empty,
            owed: (0, 0),
        };
        (0..model.tasks() as Task).for_each(|task| filler.refresh(task));
        filler
    }

    pub fn frame(&self) -> &Frame<'m> {
        &self.frame
    }

    /// Changes to another frame of the same model.
    pub fn set_frame(&mut self, frame: Arc<Frame<'m>>) {
        self.frame = frame;
    }

    /// The placed tasks, those of the open station included.
    #[inline]
    pub fn placed(&self) -> &[u64] {
        &self.placed
    }

    /// The time left in the open station.
    #[inline]
    pub fn room(&self) -> Time {
        self.room
    }

    /// What the open station has left of each further capacity.
    #[inline]
    pub fn rooms(&self) -> &[Time] {
        if RICH { &self.rules.rooms } else { &[] }
    }

    /// What is left of the time and of the first further capacity, or 0 without one.
    #[inline]
    pub(super) fn room_and_space(&self) -> [Time; 2] {
        [self.room, self.rooms().first().copied().unwrap_or(0)]
    }

    /// Whether the task would use up the open station's time, or a further capacity.
    #[inline]
    pub fn is_saturated_by(&self, task: Task) -> bool {
        let mut further = self.rooms().iter().zip(&self.model.extra);
        self.model.time[task as usize] == self.room
            || further.any(|(&room, extra)| room > 0 && extra.size[task as usize] == room)
    }

    /// Whether the front and the back of a U-line offer the task.
    #[inline]
    pub fn ends(&self, task: Task) -> [bool; 2] {
        [0, 1].map(|end| self.waiting[end][task as usize] == 0)
    }

    /// On a straight line, the tasks that placing `task` has just made available, once an arc.
    #[inline]
    pub fn freed_by(&self, task: Task) -> impl Iterator<Item = Task> {
        let next = self.model.graph.next(self.side, task).iter().copied();
        next.filter(|&next| self.waiting[0][next as usize] == 0)
    }

    /// The number of available tasks, whether they fit or not.
    pub fn available(&self) -> u32 {
        bits::count(&self.ready)
    }

    /// The available tasks that fit, by rank.
    #[inline]
    pub fn candidates(&self) -> impl Iterator<Item = Task> {
        self.offered().filter(|&task| self.fits(task))
    }

    /// The available tasks by rank, but for leading ones that are too long.
    #[inline]
    pub fn offered(&self) -> impl Iterator<Item = Task> {
        let words = self.ready.iter().enumerate().skip(self.ranking.too_long(self.room));
        words
            .flat_map(|(index, &word)| bits::word_ones(index, word))
            .map(|rank| self.ranking.task[rank as usize])
    }

    #[inline]
    pub(super) fn is_u_line(&self) -> bool {
        RICH && self.model.u_line
    }

    #[inline]
    fn refresh(&mut self, task: Task) {
        let at = task as usize;
        let free = self.waiting[0][at] == 0 || self.is_u_line() && self.waiting[1][at] == 0;
        let rank = self.ranking.rank[at];
        let word = &mut self.ready[rank as usize / 64];
        *word = *word & !(1 << (rank % 64))
            | u64::from(free && !bits::has(&self.placed, task)) << (rank % 64);
    }

    /// Updates the available tasks after one has been placed or removed.
    #[inline]
    fn release<const PLACE: bool>(&mut self, task: Task) {
        self.refresh(task);
        for (end, side) in [self.side, self.side.opposite()]
            .into_iter()
            .enumerate()
            .take(1 + usize::from(self.is_u_line()))
        {
            for &next in self.model.graph.next(side, task) {
                let waiting = &mut self.waiting[end][next as usize];
                *waiting = if PLACE { *waiting - 1 } else { *waiting + 1 };
                if *waiting == u32::from(!PLACE) {
                    self.refresh(next);
                }
            }
        }
    }

    /// Changes to the partial line that holds `placed`, at a cost that follows the difference.
    /// Returns the number of tasks changed.
    pub fn seek(&mut self, placed: &[u64]) -> usize {
        let mut changed = 0;
        for (index, &word) in placed.iter().enumerate() {
            for task in bits::word_ones(index, word ^ self.placed[index]) {
                self.placed[index] ^= 1 << (task % 64);
                if bits::has(placed, task) {
                    self.release::<true>(task)
                } else {
                    self.release::<false>(task)
                }
                changed += 1;
            }
        }
        changed
    }

    /// Opens the next station of the partial line at `mark`, with `mark.cost() + copies` at most
    /// the frame's target.
    pub fn open(&mut self, mark: Mark, copies: u32) {
        let (frame, depth) = (&*self.frame, mark.depth[self.side as usize]);
        (self.mark, self.copies, self.room) = (mark, copies, frame.cycle * Time::from(copies));
        if self.due.iter().any(|&word| word != 0) {
            self.due.fill(0);
        }
        self.owed = (0, 0);
        let by_depth =
            (depth..depth + copies).flat_map(|depth| frame.due[self.side as usize].of(depth));
        for &task in by_depth.chain(frame.due_at.of(mark.position)) {
            if !bits::has(&self.placed, task) && !bits::has(&self.due, task) {
                bits::insert(&mut self.due, task);
                self.owed = (self.owed.0 + 1, self.owed.1 + self.model.time[task as usize]);
            }
        }
        if RICH {
            self.rules.open(frame, mark, self.side, copies);
        }
    }

    /// Whether the open station cannot close without this task.
    #[inline]
    pub fn is_required(&self, task: Task) -> bool {
        bits::has(&self.due, task) || RICH && self.rules.is_awaited(self.model, task)
    }

    /// Whether an available task may join the open station.
    #[inline]
    pub fn fits(&self, task: Task) -> bool {
        let reserved = if self.owed.0 == 0 || bits::has(&self.due, task) { 0 } else { self.owed.1 };
        self.model.time[task as usize] + reserved <= self.room
            && (!RICH || self.rules.admits(&self.frame, &self.placed, self.room, task))
    }

    #[inline]
    pub fn place(&mut self, task: Task) {
        self.charge::<true>(task);
        self.release::<true>(task);
    }

    /// Takes back a task of the open station; the last placed goes first.
    #[inline]
    pub fn unplace(&mut self, task: Task) {
        self.charge::<false>(task);
        self.release::<false>(task);
    }

    /// Places or removes a task, but leaves the available tasks as they were.
    #[inline]
    pub(super) fn charge<const PLACE: bool>(&mut self, task: Task) {
        let time =
            if PLACE { self.model.time[task as usize] } else { -self.model.time[task as usize] };
        self.room -= time;
        if bits::has(&self.due, task) {
            self.owed = (if PLACE { self.owed.0 - 1 } else { self.owed.0 + 1 }, self.owed.1 - time);
        }
        if RICH {
            self.rules.change::<PLACE>(self.model, task);
        }
        self.placed[task as usize / 64] ^= 1 << (task % 64);
    }

    /// The mark after closing the open station as it is, or `None` if a rule forbids that. The
    /// filler itself does not change: its tasks stay placed, and `open` begins the next station.
    #[inline]
    pub fn close(&self) -> Option<Mark> {
        if self.owed.0 > 0 {
            return None;
        }
        let mut mark = self.mark;
        mark.depth[self.side as usize] += self.copies;
        mark.position += u32::from(self.side == Side::Front);
        if RICH {
            mark.moves = self.rules.close(&self.frame, &self.placed)?;
        }
        Some(mark)
    }

    /// Whether the open station's work needs all of its copies.
    #[inline]
    pub fn needs_its_copies(&self) -> bool {
        !RICH
            || self.copies == 1
            || self.room < self.frame.cycle
            || self.rules.model_fills_last_copy(&self.frame)
    }

    /// Whether the open station may be left without tasks. Only numbered stations call for it:
    /// among them, and behind them when filling from the back of a frame that is too long.
    #[inline]
    pub fn may_stay_empty(&self) -> bool {
        RICH && self.copies == 1
            && self.model.is_positional()
            && (self.side == Side::Back || self.rules.station < self.model.interchangeable_from)
    }
}
