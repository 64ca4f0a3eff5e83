use std::sync::{Arc, OnceLock};

use super::{Closure, Error, Graph, Problem, Task, Time, bits};
use crate::restrictions::{Caps, Restrictions, components};
use crate::station::{Shortcuts, StaffAim, Stations};

/// Above this many tasks the quadratic aids (dominance, heads and tails) cost more than they give.
const DENSE_TASKS: usize = 2048;

/// A validated problem, ready for search at any cycle time.
///
/// Tasks that must share a station are merged into one where that loses nothing, so tasks here may
/// be fewer than the problem's.
#[derive(Debug)]
pub struct Instance {
    pub graph: Graph,
    /// By task: the least work that it adds to any station.
    pub time: Arc<[Time]>,
    pub total: Time,
    pub stations: Stations,
    pub rules: Restrictions,
    pub u_line: bool,
    /// The most that one station counts for in the objective.
    pub max_parallel: u32,
    /// By the problem's task: the task here that holds it.
    pub merged: Vec<Task>,
    /// From this station on, no rule tells one station from another. When it is above 0, stations
    /// may have to stay empty, and a line cannot be shifted or mirrored.
    pub interchangeable_from: u32,
    /// The words at the end of a partial line's state in which less is better: its staff cost, its
    /// machines in all, and those of each kind with a stock. A count without a limit stays 0.
    pub counters: usize,
    closure: OnceLock<Closure>,
}

/// A row of the problem's tasks, added up by merged task.
pub fn summed(row: &[Time], merged: &[Task]) -> Vec<Time> {
    let mut sums = vec![0; merged.iter().max().map_or(0, |&last| last as usize + 1)];
    row.iter().zip(merged).for_each(|(&size, &task)| sums[task as usize] += size);
    sums
}

impl Instance {
    /// Also returns the graph of the problem's own tasks where merging made it differ.
    pub fn new(problem: &Problem) -> Result<(Self, Option<Graph>), Error> {
        problem.validate()?;
        let given = problem.tasks();
        let mut graph = Graph::new(given, &problem.arcs, &problem.reverse_arcs)?;
        let merges = problem.merges() && !problem.together.is_empty();
        let merged = if merges {
            components(given, &problem.arcs, &problem.together)
        } else {
            (0..given as Task).collect()
        };
        let (stations, time) = Stations::new(problem, &merged);
        let mut unmerged = None;
        if merges {
            let [arcs, reverse] = [&problem.arcs, &problem.reverse_arcs].map(|arcs| {
                let arcs = arcs.iter().map(|&(a, b)| (merged[a as usize], merged[b as usize]));
                arcs.filter(|(a, b)| a != b).collect::<Vec<_>>()
            });
            unmerged =
                Some(std::mem::replace(&mut graph, Graph::new(time.len(), &arcs, &reverse)?));
        }
        let rules = Restrictions::new(problem, &merged, &time);
        let named = [
            rules.allowed.settled_from(),
            rules.old.residents.keys(),
            stations.numbered_stations(),
        ];
        let is_counting = stations.staff_aim().is_some() || !rules.machines.is_empty();
        let instance = Self {
            graph,
            total: time.iter().sum(),
            time: time.into(),
            u_line: problem.u_line,
            max_parallel: problem.max_parallel,
            interchangeable_from: named.into_iter().fold(0, u32::max),
            counters: if is_counting { 2 + rules.machines.stock.len() } else { 0 },
            stations,
            rules,
            merged,
            closure: OnceLock::new(),
        };
        Ok((instance, unmerged))
    }

    pub fn tasks(&self) -> usize {
        self.time.len()
    }

    /// The words of a set of tasks.
    pub fn words(&self) -> usize {
        bits::words_for(self.tasks())
    }

    /// The words of a partial line's state: its tasks, and then what else it must remember.
    pub fn state_words(&self) -> usize {
        self.words() + self.stations.memory_words() + self.counters
    }

    pub fn is_sum(&self) -> bool {
        matches!(self.stations, Stations::Sum(_))
    }

    pub fn shortcuts(&self) -> Shortcuts {
        self.stations.shortcuts(self)
    }

    /// Whether the line is so short that the fewest moves can usually be proved.
    pub fn has_provable_moves(&self) -> bool {
        self.tasks() <= 40
    }

    /// The caps that the problem itself sets.
    pub fn caps(&self) -> Caps {
        Caps { moves: self.rules.old.max_moves, ..Caps::NONE }
    }

    /// If any line keeps these caps, one does on this many station copies.
    pub fn most_stations(&self, caps: Caps) -> u32 {
        let counts_people =
            self.stations.staff_aim().is_some_and(|aim| aim != StaffAim::FewestChanges);
        let staffed = if counts_people { caps.staff.max(1) } else { u32::MAX };
        self.horizon().min(staffed.saturating_add(self.interchangeable_from))
    }

    /// Whether the kernel for [`Plain`](crate::restrictions::Plain) lines serves.
    pub fn is_plain(&self) -> bool {
        self.is_sum()
            && !(self.u_line || self.is_positional() || self.max_parallel > 1)
            && self.rules.leave_it_to_time()
            && self.rules.allowed.is_empty()
    }

    /// The most copies that can share one task, each taking every so many units.
    pub fn pooled_copies(&self) -> u32 {
        if self.is_sum() { self.max_parallel } else { 1 }
    }

    /// Whether a rule names stations by number.
    pub fn is_positional(&self) -> bool {
        self.interchangeable_from > 0
    }

    /// Whether stations can be filled from the back. A U-line takes from both ends already.
    /// With both copies and numbered stations, the number of a station counted from the back is
    /// unknown.
    pub fn is_reversible(&self) -> bool {
        !(self.u_line || self.is_positional() && self.max_parallel > 1)
    }

    /// If any line exists, one exists on this many station copies.
    pub fn horizon(&self) -> u32 {
        self.interchangeable_from + self.tasks() as u32 * self.max_parallel
    }

    /// The rows that the cycle time limits.
    pub fn time_rows(&self) -> impl Iterator<Item = &[Time]> {
        let models = self.rules.capacities.iter().filter(|capacity| capacity.limit.is_none());
        std::iter::once(&self.time[..]).chain(models.map(|capacity| &capacity.size[..]))
    }

    /// The transitive closure, unless the line is too large for quadratic work.
    pub fn closure(&self) -> Option<&Closure> {
        let closure = || self.closure.get_or_init(|| Closure::new(&self.graph));
        (self.tasks() <= DENSE_TASKS).then(closure)
    }
}
