//! Depth-first search for plain lines of at most 64 tasks, whose sets of tasks are single words.
//!
//! Most such lines are proved here in less time than the general search needs to set itself up.
//! After a fixed amount of work it gives up, and leaves the line to that search.

use std::cmp::Reverse;

use crate::bounds::ceil_div;
use crate::model::{Front, Instance, Line, Task, Time, bits};
use crate::run::{Goal, Incumbent, Monitor, Search};

/// Tasks are numbered from the longest, so the lowest bit of a set is its longest task.
type Set = u64;

const MOST_TASKS: usize = Set::BITS as usize;
/// The partial loads to try before giving up: about a tenth of a millisecond.
const MOST_LOADS: i32 = 8000;
const MEMORY_SLOTS: usize = 256;

/// A goal that is already answered. Callers look for a line only after a step, so the first step
/// brings the answer.
pub struct Settled {
    known: Incumbent,
    answer: Option<Incumbent>,
}

impl Search for Settled {
    fn advance(&mut self, _: &Monitor, _: u64) -> u64 {
        if let Some(answer) = self.answer.take() {
            self.known = answer;
        }
        1
    }

    fn incumbent(&self) -> &Incumbent {
        &self.known
    }

    fn offer(&mut self, _: Line) {}
}

/// Tries each station count in turn, from the lower bound up.
pub fn settle(instance: &Instance, goal: Goal) -> Option<Settled> {
    let suits = instance.is_plain() && instance.tasks() <= MOST_TASKS;
    if !suits || instance.time.iter().any(|&time| time > goal.cycle) {
        return None;
    }
    let mut tasks: Vec<_> = (0..instance.tasks() as Task).collect();
    tasks.sort_unstable_by_key(|&task| (Reverse(instance.time[task as usize]), task));
    let mut search = WordSearch::new(instance, &tasks, goal.cycle);
    let all = Set::MAX >> (MOST_TASKS - tasks.len());
    let ready = set_of(members(all).filter(|&task| search.before[task] == 0));
    let by_time = ceil_div(instance.total, goal.cycle) as u32;
    let mut incumbent = Incumbent::new(goal, by_time.max(search.paired(all)).max(1));
    for stations in incumbent.lower.max(goal.enough)..=goal.most.min(tasks.len() as u32) {
        let idle = Time::from(stations) * goal.cycle - instance.total;
        if search.completes(Rest { tasks: all, stations, idle }, ready) {
            let mut station = vec![0; tasks.len()];
            for (at, &load) in (0..).zip(search.loads.iter().rev()) {
                members(load).for_each(|task| station[tasks[task] as usize] = at);
            }
            incumbent.offer(instance, Line::new(station));
            break;
        }
        if search.loads_left < 0 {
            return None;
        }
        incumbent.lower = stations + 1;
    }
    let known = Incumbent::new(goal, 1);
    incumbent.is_settled().then_some(Settled { known, answer: Some(incumbent) })
}

fn longest(set: Set) -> usize {
    set.trailing_zeros() as usize
}

fn shortest(set: Set) -> usize {
    set.ilog2() as usize
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(longest)
}

fn set_of(tasks: impl Iterator<Item = usize>) -> Set {
    tasks.fold(0, |set, task| set | 1 << task)
}

/// What a partial line has yet to place, on how many stations, and the idle time that they have.
#[derive(Clone, Copy)]
struct Rest {
    tasks: Set,
    stations: u32,
    idle: Time,
}

struct WordSearch {
    cycle: Time,
    time: [Time; MOST_TASKS],
    /// By task: its direct predecessors and successors.
    before: [Set; MOST_TASKS],
    after: [Set; MOST_TASKS],
    /// By task, for Jackson's rule: those that are no shorter and have all of its followers.
    rivals: [Set; MOST_TASKS],
    /// The tasks of over a third of the cycle.
    long: Set,
    /// Sets of tasks, each with a station count that is proved too small for it.
    refuted: [(Set, u32); MEMORY_SLOTS],
    /// The stations of the line that was found, from its last.
    loads: Vec<Set>,
    loads_left: i32,
}

impl WordSearch {
    /// `tasks` lists the instance's tasks from the longest.
    fn new(instance: &Instance, tasks: &[Task], cycle: Time) -> Self {
        let (mut time, mut number) = ([0; MOST_TASKS], [0; MOST_TASKS]);
        for (at, &task) in tasks.iter().enumerate() {
            (time[at], number[task as usize]) = (instance.time[task as usize], at);
        }
        let [mut before, mut after, mut followers, mut rivals] = [[0; MOST_TASKS]; 4];
        for task in instance.graph.order(Front.opposite()) {
            let first = number[task as usize];
            for second in instance.graph.next(Front, task).iter().map(|&it| number[it as usize]) {
                before[second] |= 1 << first;
                after[first] |= 1 << second;
                followers[first] |= 1 << second | followers[second];
            }
        }
        for task in 0..tasks.len() {
            rivals[task] = set_of((0..task).filter(|&it| followers[task] & !followers[it] == 0));
        }
        Self {
            cycle,
            time,
            before,
            after,
            rivals,
            long: set_of((0..tasks.len()).filter(|&task| 3 * time[task] > cycle)),
            refuted: [(0, 0); MEMORY_SLOTS],
            loads: Vec::with_capacity(tasks.len()),
            loads_left: MOST_LOADS,
        }
    }

    /// The stations that the long tasks need. At most two share one, so pairing the longest with
    /// the shortest, where they fit, packs them best.
    fn paired(&self, tasks: Set) -> u32 {
        let (mut long, mut stations) = (tasks & self.long, 0);
        while long != 0 {
            let room = self.cycle - self.time[longest(long)];
            long &= long - 1;
            if long != 0 && self.time[shortest(long)] <= room {
                long ^= 1 << shortest(long);
            }
            stations += 1;
        }
        stations
    }

    /// Whether the rest fits its stations. `ready` holds those of its tasks that wait for no other.
    fn completes(&mut self, rest: Rest, ready: Set) -> bool {
        if rest.tasks == 0 {
            return true;
        }
        let slot = bits::key(rest.tasks) as usize % MEMORY_SLOTS;
        let (tasks, stations) = self.refuted[slot];
        if rest.stations <= if tasks == rest.tasks { stations } else { 0 }
            || self.paired(rest.tasks) > rest.stations
        {
            return false;
        }
        let found = self.fill(&rest, rest.tasks, ready, ready, self.cycle);
        if !found {
            self.refuted[slot] = (rest.tasks, rest.stations);
        }
        found
    }

    /// Adds `untried` tasks to the first station of `rest`, which has `room` and leaves `left`.
    /// Each call places a task, so the depth is at most twice [`MOST_TASKS`].
    fn fill(&mut self, rest: &Rest, left: Set, ready: Set, mut untried: Set, room: Time) -> bool {
        self.loads_left -= 1;
        if ready == 0 || self.time[shortest(ready)] > room {
            return self.close(rest, left, ready, room);
        }
        while untried != 0 && self.loads_left >= 0 {
            let task = longest(untried);
            untried ^= 1 << task;
            if self.time[task] <= room {
                let (left, room) = (left ^ 1 << task, room - self.time[task]);
                let freed = members(self.after[task]).filter(|&it| self.before[it] & left == 0);
                let freed = set_of(freed);
                if self.fill(rest, left, ready & left | freed, untried | freed, room) {
                    return true;
                }
            }
        }
        false
    }

    /// Goes on from a maximal load, unless it wastes too much or Jackson's rule finds a better one.
    fn close(&mut self, rest: &Rest, left: Set, ready: Set, room: Time) -> bool {
        let load = rest.tasks ^ left;
        let is_dominated = |task: usize| {
            let rivals = self.rivals[task] & ready;
            rivals != 0 && self.time[shortest(rivals)] - self.time[task] <= room
        };
        if room > rest.idle || members(load).any(is_dominated) {
            return false;
        }
        let next = Rest { tasks: left, stations: rest.stations - 1, idle: rest.idle - room };
        let found = self.completes(next, ready);
        if found {
            self.loads.push(load);
        }
        found
    }
}
