use std::sync::Arc;

use super::{Frontier, Load, PartialLine, Ranking, StationWindows};
use crate::model::{Back, End, Front, Instance, Task, Time, bits};
use crate::restrictions::{OpenRestrictions, Restrictions, Variant};
use crate::station::{Job, OpenStation, Site};

/// A partial line with one open station, filled from one end (a U-line's from both).
///
/// The cycle is [`seek`](Self::seek) to any partial line, [`open`](Self::open), then
/// [`place`](Self::place) tasks that [`fit`](Self::fits), and [`close`](Self::close). Nothing here
/// allocates after `new`.
#[derive(Debug, Clone)]
pub struct Filler<'m, S> {
    pub(super) instance: &'m Instance,
    pub(super) windows: Arc<StationWindows<'m>>,
    pub(super) ranking: Ranking,
    pub(super) end: End,
    /// By task.
    pub(super) placed: Vec<u64>,
    /// By rank: the available tasks.
    pub(super) ready: Vec<u64>,
    /// By task: its unplaced neighbours towards `end` and, on a U-line, away from it.
    pub(super) waiting: [Vec<u32>; 2],
    pub(super) station: S,
    pub(super) open: OpenRestrictions,
    /// What the partial line remembers, without the open station and with it.
    pub(super) memory: [Vec<u64>; 2],
    frontier: Frontier,
    copies: u32,
    room: Time,
    /// What the station's staffing takes off its room, and the idle time that it allows.
    narrowing: (Time, Time),
    /// By task: the tasks that cannot wait for a later station.
    due: Vec<u64>,
    /// The number and the time of the unplaced ones among them.
    owed: (u32, Time),
}

impl<'m, S: OpenStation<'m>> Filler<'m, S> {
    pub fn new(windows: Arc<StationWindows<'m>>, end: End, ranking: Ranking, exact: bool) -> Self {
        let instance = windows.instance;
        debug_assert!(!S::Variant::IS_PLAIN || instance.is_plain());
        debug_assert!(end == Front || !instance.u_line);
        let tasks = 0..instance.tasks() as Task;
        let counts =
            |end| tasks.clone().map(|it| instance.graph.next(end, it).len() as u32).collect();
        let far_end = if instance.u_line { counts(end) } else { Vec::new() };
        let empty = vec![0; instance.words()];
        let mut filler = Self {
            instance,
            station: S::new(&windows.relaxed, end, exact),
            open: OpenRestrictions::new(
                S::Variant::rules(instance),
                instance,
                windows.cycle,
                windows.caps,
            ),
            memory: [(); 2].map(|()| vec![0; instance.state_words() - instance.words()]),
            windows,
            ranking,
            end,
            placed: empty.clone(),
            ready: empty.clone(),
            waiting: [counts(end.opposite()), far_end],
            frontier: Frontier::default(),
            copies: 1,
            room: 0,
            narrowing: (0, Time::MAX),
            due: empty,
            owed: (0, 0),
        };
        tasks.for_each(|task| filler.refresh(task));
        filler
    }

    pub fn windows(&self) -> &StationWindows<'m> {
        &self.windows
    }

    #[inline(always)]
    pub(super) fn rules(&self) -> &'m Restrictions {
        S::Variant::rules(self.instance)
    }

    /// The least time that a task takes in the open station.
    pub fn time(&self, task: Task) -> Time {
        self.station.time(task)
    }

    /// The placed tasks, those of the open station included.
    pub fn placed(&self) -> &[u64] {
        &self.placed
    }

    /// The time left in the open station.
    pub fn room(&self) -> Time {
        self.room
    }

    /// What the open station has left of each further capacity.
    pub fn rooms(&self) -> &[Time] {
        &self.open.rooms[..self.rules().capacities.len()]
    }

    /// What is left of the time and of the first further capacity, or 0 without one.
    pub(super) fn room_and_space(&self) -> [Time; 2] {
        [self.room, self.rooms().first().copied().unwrap_or(0)]
    }

    /// Whether the task would use up the open station's time, or a further capacity.
    pub fn is_saturated_by(&self, task: Task) -> bool {
        let mut further = self.rooms().iter().zip(self.rules().capacities.iter());
        self.time(task) == self.room
            || further.any(|(&room, extra)| room > 0 && extra.size[task as usize] == room)
    }

    /// Whether the front and the back of a U-line offer the task.
    pub fn ends(&self, task: Task) -> [bool; 2] {
        [0, 1].map(|leg| self.waiting[leg][task as usize] == 0)
    }

    /// On a straight line, the tasks that placing `task` has just made available, once an arc.
    pub fn freed_by(&self, task: Task) -> impl Iterator<Item = Task> {
        let next = self.instance.graph.next(self.end, task).iter().copied();
        next.filter(|&next| self.waiting[0][next as usize] == 0)
    }

    /// The available tasks that fit, by rank.
    pub fn candidates(&self) -> impl Iterator<Item = Task> {
        self.offered().filter(|&task| self.fits(task))
    }

    /// The available tasks by rank, but for leading ones that are too long.
    pub fn offered(&self) -> impl Iterator<Item = Task> {
        let words = self.ready.iter().enumerate().skip(self.ranking.too_long(self.room));
        words
            .flat_map(|(index, &word)| bits::word_ones(index, word))
            .map(|rank| self.ranking.task[rank as usize])
    }

    pub fn is_u_line(&self) -> bool {
        S::Variant::is_u_line(self.instance)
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
        for (leg, end) in [self.end, self.end.opposite()]
            .into_iter()
            .enumerate()
            .take(1 + usize::from(self.is_u_line()))
        {
            for &next in self.instance.graph.next(end, task) {
                let waiting = &mut self.waiting[leg][next as usize];
                *waiting = if PLACE { *waiting - 1 } else { *waiting + 1 };
                if *waiting == u32::from(!PLACE) {
                    self.refresh(next);
                }
            }
        }
    }

    /// Changes to the partial line in this state, at a cost that follows the difference.
    /// Returns the number of tasks changed.
    pub fn seek(&mut self, state: &[u64]) -> usize {
        let ((placed, memory), mut changed) = (state.split_at(self.placed.len()), 0);
        if !S::Variant::IS_PLAIN {
            self.memory[0].copy_from_slice(memory);
        }
        for (index, &word) in placed.iter().enumerate() {
            for task in bits::word_ones(index, word ^ self.placed[index]) {
                self.placed[index] ^= 1 << (task % 64);
                self.note_placed(task, if bits::has(placed, task) { 1 } else { -1 });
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

    /// Opens the next station of the partial line at `frontier`, if it may be so staffed.
    pub fn open(&mut self, frontier: Frontier, staffing: u32) -> bool {
        let copies = if S::Variant::IS_PLAIN { 1 } else { self.instance.stations.copies(staffing) };
        if frontier.cost() + copies > self.windows.target {
            return false;
        }
        (self.frontier, self.copies) = (frontier, copies);
        self.room = self.windows.relaxed.room * Time::from(copies);
        if !S::Variant::IS_PLAIN && !self.staff(staffing) {
            return false;
        }
        let (windows, depth) = (&*self.windows, frontier.depth[self.end as usize]);
        self.due.fill(0);
        self.owed = (0, 0);
        let by_depth =
            (depth..depth + copies).flat_map(|depth| windows.due[self.end as usize].of(depth));
        for &task in by_depth.chain(windows.due_at.of(frontier.position)) {
            if !bits::has(&self.placed, task) && !bits::has(&self.due, task) {
                bits::insert(&mut self.due, task);
                self.owed = (self.owed.0 + 1, self.owed.1 + self.station.time(task));
            }
        }
        true
    }

    /// What the cap on staff leaves, given what the partial line remembers.
    fn staff_left(&self, memory: &[u64]) -> Option<u32> {
        match self.windows.caps.staff {
            u32::MAX => Some(u32::MAX),
            cap => cap.checked_sub(memory[memory.len() - self.instance.counters] as u32),
        }
    }

    /// The part of `open` that the restrictions and the station model have.
    fn staff(&mut self, staffing: u32) -> bool {
        let (instance, windows, frontier) = (self.instance, &*self.windows, self.frontier);
        let (number, [before, memory]) =
            (windows.next_station(frontier, self.end), &mut self.memory);
        let counters = memory.len() - instance.counters;
        memory.copy_from_slice(before);
        if windows.caps.staff < u32::MAX {
            memory[counters] += u64::from(instance.stations.staff_cost(number, staffing));
        }
        let among = (number, windows.open_stations(frontier));
        self.open.open(&instance.rules, among, (windows.cycle, self.copies), frontier.moves);
        if !instance.rules.machines.is_empty() {
            self.open.machines.open(self.copies, &memory[counters + 1..]);
        }
        let Some(staff_left) = self.staff_left(&self.memory[1]) else { return false };
        let memory = &mut self.memory[1][..counters];
        let mut site = Site { number, staffing, staff_left, memory, room: self.room, least: 0 };
        let may_open = self.station.open(&mut site);
        (self.narrowing, self.room) =
            ((self.room - site.room, site.room - site.least.max(0)), site.room);
        may_open
    }

    /// The idle time that the freshly opened station may have, if a full one could have `most`.
    pub fn max_idle(&self, most: Time) -> Time {
        if S::IS_ORDERED { (most - self.narrowing.0).min(self.narrowing.1) } else { most }
    }

    /// What placing a task is worth.
    pub fn price(&self, task: Task) -> f32 {
        self.station.prices().map_or(&self.ranking.price[..], |prices| prices.1)[task as usize]
    }

    /// The setup or the waiting that a task that fits would cause.
    pub fn waste(&self, task: Task) -> Time {
        self.station.waste(task)
    }

    fn note_placed(&mut self, task: Task, sign: i32) {
        let machines = &self.rules().machines;
        if !machines.is_empty() {
            self.open.machines.note_placed(
                machines,
                task,
                self.instance.time[task as usize],
                sign.into(),
            );
        }
    }

    /// Whether the open station cannot close without this task.
    pub fn is_required(&self, task: Task) -> bool {
        bits::has(&self.due, task) || self.open.awaits(self.rules(), task)
    }

    /// The unplaced tasks of a placed task's group.
    pub(super) fn missing_mates(&self, task: Task) -> impl Iterator<Item = Task> {
        self.rules().zoning.with_group(task).filter(|&mate| !bits::has(&self.placed, mate))
    }

    /// Whether an available task lies between `goal` and the nearer end that is being filled.
    pub(super) fn leads_to(&self, task: Task, goal: Task) -> bool {
        let Some(closure) = self.instance.closure() else { return false };
        let between =
            |end: End| bits::difference(closure.after(end.opposite(), goal), &self.placed).count();
        let end = if self.is_u_line() && between(Back) < between(Front) { Back } else { self.end };
        bits::has(closure.after(end, task), goal)
    }

    /// Whether an available task may join the open station.
    #[inline(always)]
    pub fn fits(&self, task: Task) -> bool {
        let reserved = if self.owed.0 == 0 || bits::has(&self.due, task) { 0 } else { self.owed.1 };
        let group = self.rules().zoning.group(task);
        self.time(task) + reserved <= self.room
            && (S::Variant::IS_PLAIN || self.open.admits(self.rules(), task))
            && self.station.admits(task)
            && group.is_none_or(|_| self.open.awaits(self.rules(), task) || self.may_gather(task))
    }

    /// A necessary condition for bringing a task's whole group into the station: its tasks fit,
    /// each with the work that stands between it and an end that is being filled.
    fn may_gather(&self, task: Task) -> bool {
        let Restrictions { zoning, allowed, .. } = self.rules();
        let spare = zoning.with_group(task).fold(self.room, |room, task| room - self.time(task));
        let within_reach = |task: Task, end: End| {
            let Some(closure) = self.instance.closure() else { return true };
            let before = bits::difference(closure.after(end.opposite(), task), &self.placed);
            let mut others = before.filter(|&other| zoning.group(other) != zoning.group(task));
            let less = |spare, other| Some(spare - self.time(other)).filter(|&spare| spare >= 0);
            others.try_fold(spare, less).is_some()
        };
        let may_come = |task: Task| {
            allowed.allows(task, self.open.station)
                && (within_reach(task, self.end) || self.is_u_line() && within_reach(task, Back))
        };
        spare >= 0 && zoning.with_group(task).all(may_come)
    }

    /// Places a task that fits, unless the station model refuses it on a closer look.
    pub fn place(&mut self, task: Task) -> bool {
        let placed = self.add(task);
        if placed {
            self.release::<true>(task);
        }
        placed
    }

    /// Takes back a task of the open station; the last placed goes first.
    pub fn unplace(&mut self, task: Task) {
        self.remove(task);
        self.release::<false>(task);
    }

    /// Like `place`, but leaves the available tasks as they were.
    #[inline]
    pub(super) fn add(&mut self, task: Task) -> bool {
        let added = self.station.add(task);
        if added {
            self.charge(task, 1);
        }
        added
    }

    #[inline]
    pub(super) fn remove(&mut self, task: Task) {
        self.station.remove(task);
        self.charge(task, -1);
    }

    /// Whether a task that fits could join the station as it is, and cost the line nothing.
    pub(super) fn takes_for_free(&mut self, task: Task) -> bool {
        let is_free = !bits::has(&self.placed, task) && self.open.is_free(self.rules(), task);
        if !is_free || !self.station.add(task) {
            return false;
        }
        let fits = self.station.fits();
        self.station.remove(task);
        fits
    }

    #[inline(always)]
    fn charge(&mut self, task: Task, sign: i32) {
        let time = Time::from(sign) * self.time(task);
        self.room -= time;
        if bits::has(&self.due, task) {
            self.owed = (self.owed.0.wrapping_add_signed(-sign), self.owed.1 - time);
        }
        if !S::Variant::IS_PLAIN {
            self.open.charge(self.rules(), task, sign);
            self.note_placed(task, sign);
        }
        self.placed[task as usize / 64] ^= 1 << (task % 64);
    }

    /// The frontier after closing the open station as it is, or `None` if a rule forbids that. The
    /// filler itself does not change: its tasks stay placed, and `open` begins the next station.
    #[inline]
    pub fn close(&mut self) -> Option<Frontier> {
        let mut frontier = Some(self.frontier).filter(|_| self.owed.0 == 0)?;
        frontier.depth[self.end as usize] += self.copies;
        frontier.position += u32::from(self.end == Front);
        if !S::Variant::IS_PLAIN {
            frontier.moves = self.open.close(self.rules(), &self.placed)?;
        }
        self.station.fits().then_some(frontier)
    }

    /// The open station, whose tasks came in this order and which has closed to `frontier`.
    pub fn load<'a>(&'a mut self, tasks: &'a [Job], frontier: Frontier, price: f32) -> Load<'a> {
        if !self.rules().machines.is_empty() {
            let (memory, counters) = (&mut self.memory[1], &self.open.machines.counters);
            let from = memory.len() - counters.len();
            memory[from..].copy_from_slice(counters);
        }

        Load {
            jobs: self.station.jobs(tasks),
            placed: &self.placed,
            memory: &self.memory[1],
            frontier,
            price,
        }
    }

    /// The station model's work since the last call.
    pub fn take_work(&mut self) -> i64 {
        self.station.take_work()
    }

    /// Whether the open station might need all of its copies.
    pub fn needs_its_copies(&self) -> bool {
        S::Variant::IS_PLAIN
            || self.copies == 1
            || !S::IS_ADDITIVE
            || self.room < self.windows.cycle
            || self.rules().capacities.fill_last_copy(self.rooms(), self.windows.cycle)
    }

    /// Whether the open station may be left without tasks. Only numbered stations call for it:
    /// among them, and behind them when filling from the back towards a target that is too high.
    pub fn may_stay_empty(&self) -> bool {
        !S::Variant::IS_PLAIN
            && self.copies == 1
            && self.instance.is_positional()
            && (self.end == Back || self.open.station < self.instance.interchangeable_from)
    }
}

impl<'m, S: OpenStation<'m>> PartialLine for Filler<'m, S> {
    fn go_to(&mut self, state: &[u64]) -> usize {
        24 * self.seek(state)
    }

    fn available(&self) -> u32 {
        bits::count(&self.ready)
    }

    fn enter(&mut self, frontier: Frontier) -> (bool, usize) {
        let (memory, stations) = (&self.memory[0], self.windows.target - frontier.cost());
        let staff = self.staff_left(memory).unwrap_or(0);
        let may_complete = self.station.enter((&self.placed, memory), stations, staff);
        (may_complete, self.take_work() as usize)
    }

    fn is_certain(&self) -> bool {
        self.station.is_certain()
    }
}
