use crate::bounds::ceil_div;
use crate::model::{Instance, Line, Lists, Problem, Task, Time};

/// The kinds of machine that tasks need. Each copy of a station has one of each kind that it uses.
#[derive(Debug)]
pub struct MachineLimits {
    /// By task.
    needs: Lists,
    pub kinds: usize,
    pub per_station: u32,
    /// For the first kinds, as those with a stock are numbered first.
    pub stock: Vec<u32>,
    pub fewest: bool,
}

impl MachineLimits {
    pub(super) const NONE: Self =
        Self { needs: Lists::NONE, kinds: 0, per_station: u32::MAX, stock: vec![], fewest: false };

    pub(super) fn new(problem: &Problem, merged: &[Task]) -> Self {
        let given = &problem.machines;
        let stock_of = |kind| given.stock.iter().filter(|it| it.0 == kind).map(|it| it.1).min();
        let mut kinds: Vec<_> = given.needs.iter().map(|need| need.1).collect();
        kinds.sort_unstable();
        kinds.dedup();
        kinds.sort_by_cached_key(|&kind| stock_of(kind).is_none());
        let number = |kind| kinds.iter().position(|&it| it == kind).unwrap_or(0) as u32;
        let mut needs: Vec<_> =
            given.needs.iter().map(|&(task, kind)| (merged[task as usize], number(kind))).collect();
        needs.sort_unstable();
        needs.dedup();
        Self {
            needs: Lists::new(needs.into_iter()),
            kinds: kinds.len(),
            per_station: given.per_station.unwrap_or(u32::MAX),
            stock: kinds.iter().map_while(|&kind| stock_of(kind)).collect(),
            fewest: given.fewest,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kinds == 0
    }

    pub fn of(&self, task: Task) -> &[u32] {
        self.needs.of(task)
    }

    /// The kinds that some tasks need, each once.
    pub fn kinds_of(&self, tasks: impl Iterator<Item = Task>) -> Vec<u32> {
        let mut kinds: Vec<_> = tasks.flat_map(|task| self.of(task)).copied().collect();
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }

    /// By station: its kinds. By kind: its machines in all.
    pub fn count(&self, line: &Line, copies: &[u32]) -> (Vec<u32>, Vec<u32>) {
        let (mut by_station, mut by_kind) = (vec![0; copies.len()], vec![0; self.kinds]);
        let tasks = Lists::new(line.station.iter().copied().zip(0..self.needs.keys()));
        for station in 0..tasks.keys() {
            for kind in self.kinds_of(tasks.of(station).iter().copied()) {
                by_station[station as usize] += 1;
                by_kind[kind as usize] += copies[station as usize];
            }
        }
        (by_station, by_kind)
    }

    /// Whether a line with these copies of its stations keeps the limits.
    pub fn hold(&self, line: &Line, copies: &[u32]) -> bool {
        self.is_empty() || {
            let (kinds, machines) = self.count(line, copies);
            kinds.iter().all(|&kinds| kinds <= self.per_station)
                && (0..).zip(machines).all(|(kind, all)| self.overuse(kind, all) == 0)
        }
    }

    /// By how many machines a kind's stock is exceeded.
    pub fn overuse(&self, kind: u32, machines: u32) -> u32 {
        self.stock.get(kind as usize).map_or(0, |&stock| machines.saturating_sub(stock))
    }

    /// By kind: a lower bound on its machines.
    pub fn least(&self, instance: &Instance, cycle: Time) -> Vec<u32> {
        let state = OpenMachines::new(self, instance, cycle, u32::MAX);
        (0..self.kinds).map(|kind| state.still_needed(kind) as u32).collect()
    }
}

/// The machines of the open station, and of the partial line that it extends.
#[derive(Debug, Clone, Default)]
pub struct OpenMachines {
    /// By kind: the station's tasks that need it.
    users: Vec<u32>,
    kinds: u32,
    copies: u64,
    /// The machines so far: in all, if there is a cap on that, and then of each kind with a stock.
    pub counters: Vec<u64>,
    cap: u32,
    /// By kind: the number and the time of the unplaced tasks that need it.
    rest: Vec<(i64, Time)>,
    /// The most work that one machine can serve.
    room: Time,
}

impl OpenMachines {
    pub fn new(limits: &MachineLimits, instance: &Instance, cycle: Time, cap: u32) -> Self {
        let (users, rest) = (vec![0; limits.kinds], vec![(0, 0); limits.kinds]);
        let room = cycle * instance.stations.workplaces();
        let mut state = Self { users, rest, room, cap, ..Self::default() };
        for task in 0..limits.needs.keys() {
            state.note_placed(limits, task, instance.time[task as usize], -1);
        }
        state
    }

    pub fn open(&mut self, copies: u32, counters: &[u64]) {
        self.users.fill(0);
        self.counters.splice(.., counters.iter().copied());
        (self.kinds, self.copies) = (0, copies.into());
    }

    /// Takes a task off the unplaced work, or with `sign` -1 puts it back.
    pub fn note_placed(&mut self, limits: &MachineLimits, task: Task, time: Time, sign: i64) {
        for &kind in limits.of(task) {
            let rest = &mut self.rest[kind as usize];
            *rest = (rest.0 - sign, rest.1 - sign * time);
        }
    }

    fn lacking(&self, limits: &MachineLimits, task: Task) -> impl Iterator<Item = usize> {
        limits.of(task).iter().map(|&kind| kind as usize).filter(|&kind| self.users[kind] == 0)
    }

    pub fn admits(&self, limits: &MachineLimits, task: Task) -> bool {
        let new = self.lacking(limits, task).count() as u32;
        let in_stock = |kind: usize| {
            limits
                .stock
                .get(kind)
                .is_none_or(|&most| self.counters[1 + kind] + self.copies <= most.into())
        };
        new == 0
            || self.kinds + new <= limits.per_station
                && self.counters[0] + u64::from(new) * self.copies <= self.cap.into()
                && self.lacking(limits, task).all(in_stock)
    }

    /// Whether the task needs no further machine that the rest of the line might miss.
    pub fn is_free(&self, limits: &MachineLimits, task: Task) -> bool {
        self.lacking(limits, task).all(|kind| self.cap == u32::MAX && kind >= limits.stock.len())
    }

    /// Puts a task into the station, or with `sign` -1 takes it out.
    pub fn charge(&mut self, limits: &MachineLimits, task: Task, sign: i32) {
        for &kind in limits.of(task) {
            let users = &mut self.users[kind as usize];
            *users = users.wrapping_add_signed(sign);
            if *users == u32::from(sign > 0) {
                self.kinds = self.kinds.wrapping_add_signed(sign);
                let total = (self.cap < u32::MAX).then_some(0);
                let own = Some(1 + kind as usize).filter(|&at| at < self.counters.len());
                for at in total.into_iter().chain(own) {
                    let change = i64::from(sign) * self.copies as i64;
                    self.counters[at] = self.counters[at].wrapping_add_signed(change);
                }
            }
        }
    }

    fn still_needed(&self, kind: usize) -> u64 {
        let (tasks, time) = self.rest[kind];
        if tasks == 0 { 0 } else { ceil_div(time, self.room).clamp(1, 1 << 16) as u64 }
    }

    /// Whether enough machines are left for the unplaced work.
    pub fn suffice(&self, limits: &MachineLimits) -> bool {
        let mut stocks = limits.stock.iter().zip(&self.counters[1..]).enumerate();
        let all = || (0..limits.kinds).map(|kind| self.still_needed(kind)).sum::<u64>();
        stocks.all(|(kind, (&stock, used))| used + self.still_needed(kind) <= stock.into())
            && (self.cap == u32::MAX || self.counters[0] + all() <= self.cap.into())
    }
}
