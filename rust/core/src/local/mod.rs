//! Local search: a complete line, changed by shifts and swaps.

mod anneal;
mod exchange;
mod loads;
mod machines;
mod placement;

pub use anneal::{accepts, below, tolerance};

use std::marker::PhantomData;

use crate::model::{Back, Front, Instance, Line, Task, Time};
use crate::restrictions::{Caps, Restrictions, Variant};
use crate::station::Job;

/// A task goes to another stop with its group, or changes places with an `other` task.
#[derive(Debug, Clone, Copy)]
pub struct Change {
    pub task: Task,
    pub other: Option<Task>,
    /// Where each goes.
    pub stops: [u32; 2],
}

impl Change {
    pub fn shift(task: Task, stop: u32) -> Self {
        Self { task, other: None, stops: [stop; 2] }
    }
}

/// A complete line on a fixed number of stations.
///
/// Each change is judged in two parts. [`permit`](Self::permit) asks precedence, zoning, allowed
/// stations and the cap on moves. [`fits`](Self::fits) asks the station model and the capacities,
/// and [`excess_after`](Self::excess_after) measures them for a search that passes through
/// overloaded lines.
#[derive(Debug, Clone)]
pub struct Assignment<'m, V> {
    pub instance: &'m Instance,
    pub cycle: Time,
    /// No change may raise the moves above their cap. Under a cap on staff, the staffing stays.
    pub caps: Caps,
    /// Whether no change may raise the [`overuse`](Self::overuse) of machines.
    pub guards_machines: bool,
    count: u32,
    /// By task, as in [`Line::stops`].
    stop: Vec<u32>,
    /// By task: the first and the last stop that its neighbours leave it.
    range: Vec<[u32; 2]>,
    /// By station: its tasks.
    members: Vec<Vec<Task>>,
    /// The most work of one station copy.
    room: Time,
    /// By station: its sum of [`Instance::time`].
    load: Vec<Time>,
    staffing: Vec<u32>,
    copies: Vec<u32>,
    /// By station, or empty where stations are sums: its duration and its jobs.
    plans: Vec<(Time, Vec<Job>)>,
    /// By station, then further capacity: what is left.
    rooms: Vec<Time>,
    moves: u32,
    /// By station: its kinds of machine. By kind: its machines.
    kinds: Vec<u32>,
    machines: Vec<u32>,
    overuse: u32,
    variant: PhantomData<V>,
}

impl<'m, V: Variant> Assignment<'m, V> {
    /// `line` must run forward and keep the precedences and groups. It may be overloaded, and it
    /// may lack its jobs.
    pub fn new(instance: &'m Instance, cycle: Time, caps: Caps, line: &Line) -> Self {
        debug_assert!(!line.reversed && (!V::IS_PLAIN || instance.is_plain()));
        let mut staffing =
            if V::IS_PLAIN { vec![] } else { instance.stations.staff(instance, cycle, line) };
        if !V::IS_PLAIN && caps.staff == u32::MAX && instance.shortcuts().is_ordered {
            // Every workplace may be used.
            staffing.fill(0);
        }
        let mut assignment = Self {
            instance,
            cycle,
            caps,
            guards_machines: true,
            count: line.count,
            stop: line.stops(&instance.graph, instance.u_line),
            range: vec![[0; 2]; instance.tasks()],
            members: vec![Vec::new(); line.count as usize],
            room: cycle * instance.stations.workplaces(),
            load: vec![0; line.count as usize],
            copies: staffing.iter().map(|&staffing| instance.stations.copies(staffing)).collect(),
            staffing,
            plans: Vec::new(),
            rooms: Vec::new(),
            moves: 0,
            kinds: Vec::new(),
            machines: Vec::new(),
            overuse: 0,
            variant: PhantomData,
        };
        assignment.recount();
        assignment.plan(line);
        assignment
    }

    /// Changes to other [`stops`](Self::stops). The staffing stays.
    pub fn restore(&mut self, stops: &[u32]) {
        self.stop.copy_from_slice(stops);
        self.recount();
        if !V::is_sum(self.instance) {
            self.plan(&Line { jobs: Vec::new(), ..self.line() });
        }
    }

    fn recount(&mut self) {
        self.members.iter_mut().for_each(Vec::clear);
        self.load.fill(0);
        self.moves = 0;
        let (capacities, cycle) = (&self.rules().capacities, self.cycle);
        self.rooms.splice(.., self.copies.iter().flat_map(|&it| capacities.rooms(cycle, it)));
        for task in 0..self.instance.tasks() as Task {
            self.range[task as usize] = [self.earliest(task), self.latest(task)];
            let station = self.station(task);
            self.members[station as usize].push(task);
            self.carry(task, station, 1);
        }
        self.count_machines();
    }

    pub fn line(&self) -> Line {
        let station = self.stop.iter().map(|&stop| self.station_at(stop)).collect();
        let jobs = self.plans.iter().flat_map(|plan| &plan.1).copied().collect();
        Line { station, count: self.count, reversed: false, jobs }
    }

    #[inline(always)]
    pub fn rules(&self) -> &'m Restrictions {
        V::rules(self.instance)
    }

    /// Stations, empty ones included.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// By task. On a straight line a stop is a station.
    pub fn stops(&self) -> &[u32] {
        &self.stop
    }

    pub fn station(&self, task: Task) -> u32 {
        self.station_at(self.stop[task as usize])
    }

    pub fn station_at(&self, stop: u32) -> u32 {
        if !V::IS_PLAIN && stop >= self.count { 2 * self.count - 1 - stop } else { stop }
    }

    /// The station that a change's first task leaves, and the one that it joins.
    pub fn stations(&self, change: Change) -> [u32; 2] {
        [self.station(change.task), self.station_at(change.stops[0])]
    }

    pub fn last_stop(&self) -> u32 {
        if V::is_u_line(self.instance) { 2 * self.count - 1 } else { self.count - 1 }
    }

    /// A station's tasks, of both legs, in an order that any change may upset.
    pub fn members(&self, station: u32) -> &[Task] {
        &self.members[station as usize]
    }

    /// The problem's tasks that have left their old stations.
    pub fn moves(&self) -> u32 {
        self.moves
    }

    /// Makes a change, unchecked. The rest of a group follow, each on its own leg.
    pub fn apply(&mut self, change: Change) {
        let (Change { task, other, stops }, [from, to]) = (change, self.stations(change));
        if !V::is_sum(self.instance) && from != to {
            [self.plans[from as usize], self.plans[to as usize]] = self.plans_after(change);
        }
        if !self.rules().machines.is_empty() && from != to {
            self.move_machines(change);
        }
        if let Some(other) = other {
            self.put(other, stops[1]);
        }
        for mate in self.rules().zoning.with_group(task).filter(|&mate| mate != task) {
            self.put(mate, self.same_leg(mate, to));
        }
        self.put(task, stops[0]);
    }

    fn put(&mut self, task: Task, stop: u32) {
        let [from, to] = [self.station(task), self.station_at(stop)].map(|at| at as usize);
        let at = self.members[from].iter().position(|&member| member == task);
        self.members[from].swap_remove(at.expect("a task of its station"));
        self.members[to].push(task);
        self.set_stop(task, stop);
    }

    fn set_stop(&mut self, task: Task, stop: u32) {
        let old = std::mem::replace(&mut self.stop[task as usize], stop);
        self.carry(task, self.station_at(old), -1);
        self.carry(task, self.station_at(stop), 1);
        for &after in self.instance.graph.next(Front, task) {
            let first = self.range[after as usize][0];
            self.range[after as usize][0] =
                if stop < first && old == first { self.earliest(after) } else { first.max(stop) };
        }
        for &before in self.instance.graph.next(Back, task) {
            let last = self.range[before as usize][1];
            self.range[before as usize][1] =
                if stop > last && old == last { self.latest(before) } else { last.min(stop) };
        }
    }

    /// Adds one task to a station's sums, or with `sign` -1 takes it away.
    fn carry(&mut self, task: Task, station: u32, sign: i32) {
        let Restrictions { capacities, old, .. } = self.rules();
        self.load[station as usize] += Time::from(sign) * self.instance.time[task as usize];
        capacities.charge(
            &mut self.rooms[station as usize * capacities.len()..],
            task,
            sign.into(),
        );
        self.moves = self.moves.wrapping_add_signed(sign * old.away(task, station) as i32);
    }
}
