//! A complete line, for local search.

mod capacity;
mod exchange;
mod placement;
mod seating;

use seating::Seating;

use crate::model::{Line, Model, Side, Task, Time};

/// A complete line on a fixed number of stations, changed by shifts and swaps.
///
/// Each change is judged in two parts. `may_*` asks the rules of placement: precedence, zoning,
/// allowed stations and the cap on moves. `*_fits` asks the capacities, and `*_excess` measures
/// them for a search that passes through overloaded lines. A task of a U-line's group takes the
/// group along. Nothing here allocates after `new`, except [`line`](Self::line).
#[derive(Debug, Clone)]
pub struct Board<'m, const RICH: bool> {
    pub model: &'m Model,
    pub cycle: Time,
    /// No change may raise the moves above this. It starts as the model's cap.
    pub max_moves: u32,
    count: u32,
    /// By task, as in [`Line::stops`].
    stop: Vec<u32>,
    /// By task: the first and the last stop that its neighbours leave it.
    range: Vec<[u32; 2]>,
    seating: Seating,
    /// By task: the time that changes station with it.
    time: Vec<Time>,
    /// By station.
    load: Vec<Time>,
    copies: Vec<u32>,
    /// By task, then further capacity: the size that changes station with the task.
    sizes: Vec<Time>,
    /// By station, then further capacity: what is left.
    rooms: Vec<Time>,
    /// By further capacity: the time that one unit of excess counts as.
    rates: Vec<f64>,
    moves: u32,
    scratch: Vec<Task>,
}

impl<'m, const RICH: bool> Board<'m, RICH> {
    /// `line` must run forward and keep the precedences and groups. It may be overloaded. Each
    /// station gets the copies that its work needs, as far as they are allowed.
    pub fn new(model: &'m Model, cycle: Time, line: &Line) -> Self {
        debug_assert!(!line.reversed && (RICH || !model.is_rich()));
        let (tasks, count) = (0..model.tasks() as Task, line.count as usize);
        let carried = |row: &[Time], task: Task| match model.group(task) {
            Some(group) => model.groups.of(group).iter().map(|&task| row[task as usize]).sum(),
            None => row[task as usize],
        };
        let sizes = |task| model.extra.iter().map(move |extra| carried(&extra.size, task));
        let rates = model.extra.iter().map(|extra| extra.room(cycle, 1).max(1) as f64);
        let mut copies = if RICH { line.copies(model, cycle) } else { Vec::new() };
        copies.iter_mut().for_each(|copies| *copies = model.max_parallel.min(*copies));
        let mut board = Self {
            model,
            cycle,
            max_moves: model.max_moves,
            count: line.count,
            stop: line.stops(&model.graph, model.u_line),
            range: vec![[0; 2]; model.tasks()],
            seating: Seating::new(model.tasks(), count),
            time: tasks.clone().map(|task| carried(&model.time, task)).collect(),
            load: vec![0; count],
            copies,
            sizes: tasks.flat_map(sizes).collect(),
            rooms: vec![0; count * model.extra.len()],
            rates: rates.map(|limit| cycle as f64 / limit).collect(),
            moves: 0,
            scratch: Vec::with_capacity(model.tasks()),
        };
        board.recount();
        board
    }

    /// Changes to a line that was saved from [`stops`](Self::stops). The copies stay.
    pub fn restore(&mut self, stops: &[u32]) {
        self.stop.copy_from_slice(stops);
        self.recount();
    }

    fn recount(&mut self) {
        let (model, last, count) = (self.model, self.last_stop(), self.count);
        let fold = move |&stop: &u32| if stop < count { stop } else { last - stop };
        self.seating.arrange(self.stop.iter().map(fold));
        self.load.fill(0);
        self.moves = 0;
        for (rooms, &copies) in self.rooms.chunks_mut(self.rates.len().max(1)).zip(&self.copies) {
            for (room, extra) in rooms.iter_mut().zip(&model.extra) {
                *room = extra.room(self.cycle, copies);
            }
        }
        for task in 0..model.tasks() as Task {
            self.range[task as usize] = [self.earliest(task), self.latest(task)];
            self.carry(task, self.station(task), 1);
        }
    }

    pub fn line(&self) -> Line {
        let station = self.stop.iter().map(|&stop| self.station_at(stop)).collect();
        Line { station, count: self.count, reversed: false }
    }

    /// Stations, empty ones included.
    #[inline]
    pub fn count(&self) -> u32 {
        self.count
    }

    /// By task. On a straight line a stop is a station.
    #[inline]
    pub fn stops(&self) -> &[u32] {
        &self.stop
    }

    #[inline]
    pub fn station(&self, task: Task) -> u32 {
        self.station_at(self.stop[task as usize])
    }

    #[inline]
    pub fn station_at(&self, stop: u32) -> u32 {
        if RICH && stop >= self.count { 2 * self.count - 1 - stop } else { stop }
    }

    #[inline]
    pub fn last_stop(&self) -> u32 {
        if RICH && self.model.u_line { 2 * self.count - 1 } else { self.count - 1 }
    }

    /// A station's tasks, of both legs, in an order that any change may upset.
    #[inline]
    pub fn members(&self, station: u32) -> &[Task] {
        self.seating.of(station)
    }

    /// The problem's tasks that have left their old stations.
    #[inline]
    pub fn moves(&self) -> u32 {
        self.moves
    }

    /// Puts a task at a stop, unchecked. The rest of its group follow, each on its own leg.
    #[inline]
    pub fn shift(&mut self, task: Task, stop: u32) {
        if RICH && let Some(group) = self.model.group(task) {
            for &other in self.model.groups.of(group).iter().filter(|&&other| other != task) {
                self.put(other, self.same_leg(other, self.station_at(stop)));
            }
        }
        self.put(task, stop);
    }

    /// Exchanges two tasks, unchecked. `stops` come from [`may_swap`](Self::may_swap).
    #[inline]
    pub fn swap(&mut self, a: Task, b: Task, stops: [u32; 2]) {
        self.seating.exchange(a, b);
        self.set_stop(a, stops[0]);
        self.set_stop(b, stops[1]);
    }

    #[inline]
    fn put(&mut self, task: Task, stop: u32) {
        self.seating.shift(task, self.station(task), self.station_at(stop));
        self.set_stop(task, stop);
    }

    #[inline]
    fn set_stop(&mut self, task: Task, stop: u32) {
        let old = std::mem::replace(&mut self.stop[task as usize], stop);
        self.carry(task, self.station_at(old), -1);
        self.carry(task, self.station_at(stop), 1);
        for &after in self.model.graph.next(Side::Front, task) {
            let first = self.range[after as usize][0];
            self.range[after as usize][0] =
                if stop < first && old == first { self.earliest(after) } else { first.max(stop) };
        }
        for &before in self.model.graph.next(Side::Back, task) {
            let last = self.range[before as usize][1];
            self.range[before as usize][1] =
                if stop > last && old == last { self.latest(before) } else { last.min(stop) };
        }
    }

    /// Adds one task to a station's sums, or with `sign` -1 takes it away.
    #[inline]
    fn carry(&mut self, task: Task, station: u32, sign: Time) {
        self.load[station as usize] += sign * self.model.time[task as usize];
        if RICH {
            let rooms = &mut self.rooms[station as usize * self.rates.len()..];
            for (room, extra) in rooms.iter_mut().zip(&self.model.extra) {
                *room -= sign * extra.size[task as usize];
            }
            self.moves = self.moves.wrapping_add_signed(sign as i32 * self.away(task, station));
        }
    }
}
