use std::sync::OnceLock;

use super::{Closure, Error, Graph, Lists, Problem, StationSet, Task, Time, bits, zoning};

/// Above this many tasks the quadratic aids (dominance, heads and tails) cost more than they give.
const DENSE_TASKS: usize = 2048;

/// An additive capacity beside the main time.
#[derive(Debug, Clone)]
pub struct Capacity {
    pub size: Vec<Time>,
    /// `None` for a product model's times, which the cycle time limits.
    pub limit: Option<Time>,
}

impl Capacity {
    #[inline]
    pub fn room(&self, cycle: Time, copies: u32) -> Time {
        self.limit.unwrap_or(cycle * Time::from(copies))
    }
}

/// A validated problem, ready for search at any cycle time.
///
/// On a straight line each set of tasks that must share a station is merged into one task, so
/// tasks here may be fewer than the problem's. On a U-line such tasks may stand on different
/// legs, so they stay apart and form `groups`.
#[derive(Debug)]
pub struct Model {
    pub graph: Graph,
    pub time: Vec<Time>,
    pub total: Time,
    pub extra: Vec<Capacity>,
    pub u_line: bool,
    pub max_parallel: u32,
    /// By task: those that may not share its station.
    pub apart: Lists,
    /// By task, or empty when every task may go anywhere.
    pub allowed: Vec<StationSet>,
    /// By group: its tasks.
    pub groups: Lists,
    /// By task, or empty without groups.
    pub group_of: Vec<Option<u32>>,
    /// By task: its old station, once for each merged task that had one.
    pub homes: Lists,
    /// By old station: the inverse of `homes`, longest task first.
    pub residents: Lists,
    pub rebalancing: bool,
    /// `u32::MAX` without a cap.
    pub max_moves: u32,
    /// By the problem's task: the task here that holds it.
    pub merged: Vec<Task>,
    /// From this station on, no rule tells one station from another. When it is above 0, stations
    /// may have to stay empty, and a line cannot be shifted or mirrored.
    pub interchangeable_from: u32,
    /// Tasks that must share a station are also to be kept apart.
    pub contradictory: bool,
    closure: OnceLock<Closure>,
}

impl Model {
    /// Also returns the graph of the problem's own tasks where merging made it differ.
    pub fn new(problem: &Problem) -> Result<(Self, Option<Graph>), Error> {
        problem.validate()?;
        let given = problem.tasks();
        let mut graph = Graph::new(given, &problem.arcs, &problem.reverse_arcs)?;
        let mut merged: Vec<Task> = (0..given as Task).collect();
        let (mut unmerged, mut group_of, mut tasks) = (None, Vec::new(), given);
        if problem.u_line && !problem.together.is_empty() {
            let component = zoning::components(given, &[], &problem.together);
            let mut members = vec![0; given];
            component.iter().for_each(|&group| members[group as usize] += 1);
            group_of = component
                .iter()
                .map(|&group| (members[group as usize] > 1).then_some(group))
                .collect();
        } else if !problem.together.is_empty() {
            merged = zoning::components(given, &problem.arcs, &problem.together);
            tasks = merged.iter().max().map_or(0, |&last| last as usize + 1);
            let between = |arcs: &[(Task, Task)]| -> Vec<_> {
                arcs.iter()
                    .map(|&(a, b)| (merged[a as usize], merged[b as usize]))
                    .filter(|(a, b)| a != b)
                    .collect()
            };
            let small =
                Graph::new(tasks, &between(&problem.arcs), &between(&problem.reverse_arcs))?;
            unmerged = Some(std::mem::replace(&mut graph, small));
        }

        let summed = |row: &[Time]| {
            let mut sums = vec![0; tasks];
            row.iter().zip(&merged).for_each(|(&size, &task)| sums[task as usize] += size);
            sums
        };
        let time = summed(&problem.times[0]);
        let models =
            problem.times[1..].iter().map(|row| Capacity { size: summed(row), limit: None });
        let sizes = problem
            .sizes
            .iter()
            .map(|(row, limit)| Capacity { size: summed(row), limit: Some(*limit) });
        let apart = problem.apart.iter().map(|&(a, b)| (merged[a as usize], merged[b as usize]));
        let grouped = |task: Task| group_of.get(task as usize).copied().flatten();
        let contradictory =
            apart.clone().any(|(a, b)| a == b || grouped(a).is_some() && grouped(a) == grouped(b));
        let allowed = allowed_stations(problem, &merged, tasks);
        let mut homes: Vec<_> = merged
            .iter()
            .zip(&problem.current)
            .filter_map(|(&task, &old)| Some((task, old?)))
            .collect();
        homes.sort_by_key(|&(task, _)| (-time[task as usize], task));
        let residents = Lists::new(homes.iter().map(|&(task, old)| (old, task)));

        let model = Self {
            graph,
            total: time.iter().sum(),
            extra: models.chain(sizes).collect(),
            time,
            u_line: problem.u_line,
            max_parallel: problem.max_parallel,
            apart: Lists::new(apart.flat_map(|(a, b)| [(a, b), (b, a)])),
            interchangeable_from: allowed
                .iter()
                .map(StationSet::settled_from)
                .fold(residents.keys(), u32::max),
            allowed,
            groups: Lists::new(
                group_of.iter().zip(0..).filter_map(|(&group, task)| Some((group?, task))),
            ),
            group_of,
            homes: Lists::new(homes.iter().copied()),
            residents,
            rebalancing: !problem.current.is_empty(),
            max_moves: problem.max_moves.unwrap_or(u32::MAX),
            merged,
            contradictory,
            closure: OnceLock::new(),
        };
        Ok((model, unmerged))
    }

    #[inline]
    pub fn tasks(&self) -> usize {
        self.time.len()
    }

    #[inline]
    pub fn words(&self) -> usize {
        bits::words_for(self.tasks())
    }

    /// Whether this is anything but the plain straight line: the `RICH` parameter of the kernel.
    pub fn is_rich(&self) -> bool {
        self.u_line
            || self.is_positional()
            || self.max_parallel > 1
            || !self.extra.is_empty()
            || !self.apart.is_empty()
    }

    /// Whether an available task that its station allows can join it whenever its time fits.
    #[inline]
    pub fn is_timed_only(&self) -> bool {
        self.extra.is_empty()
            && self.apart.is_empty()
            && self.groups.is_empty()
            && !self.rebalancing
    }

    /// Whether a rule names stations by number.
    #[inline]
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

    #[inline]
    pub fn allows(&self, task: Task, station: u32) -> bool {
        self.allowed.get(task as usize).is_none_or(|set| set.contains(station))
    }

    #[inline]
    pub fn group(&self, task: Task) -> Option<u32> {
        self.group_of.get(task as usize).copied().flatten()
    }

    /// The rows that the cycle time limits.
    pub fn time_rows(&self) -> impl Iterator<Item = &[Time]> {
        let models = self.extra.iter().filter(|capacity| capacity.limit.is_none());
        std::iter::once(&self.time[..]).chain(models.map(|capacity| &capacity.size[..]))
    }

    pub fn closure(&self) -> &Closure {
        self.closure.get_or_init(|| Closure::new(&self.graph))
    }

    /// The closure, unless the line is too large for work that is quadratic in its tasks.
    pub fn cheap_closure(&self) -> Option<&Closure> {
        (self.tasks() <= DENSE_TASKS).then(|| self.closure())
    }
}

fn allowed_stations(problem: &Problem, merged: &[Task], tasks: usize) -> Vec<StationSet> {
    if problem.allowed.is_empty() {
        return Vec::new();
    }
    let mut ranges = problem.allowed.clone();
    ranges.sort_unstable();
    let mut allowed = vec![StationSet::any(); tasks];
    for own in ranges.chunk_by(|a, b| a.0 == b.0) {
        let set = &mut allowed[merged[own[0].0 as usize] as usize];
        *set = set.intersect(&StationSet::new(own.iter().map(|&(_, first, last)| (first, last))));
    }
    allowed
}
