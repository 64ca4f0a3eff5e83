//! Repairs a line that is overloaded or breaks rules. When rebalancing, it stays near the old one.

mod anneal;
mod project;

use rand::RngExt;

use anneal::Annealer;
use project::project;

use crate::fill::StationWindows;
use crate::local::Assignment;
use crate::model::{Front, Instance, Line, Task, Time};
use crate::restrictions::Caps;
use crate::run::{Budget, Rng};

/// The first run's work for each task. Each run is a third longer than the last.
const FIRST_RUN: i64 = 4000;

/// Seeks the line with the fewest moves at one cycle time on at most so many station copies, in
/// runs of annealing that start from the old line and from the best one in turn.
pub struct Repair<'m> {
    instance: &'m Instance,
    pub cycle: Time,
    pub copies: u32,
    caps: Caps,
    rng: Rng,
    runs: u32,
    length: i64,
    run: Option<Annealer<'m>>,
}

impl<'m> Repair<'m> {
    pub fn new(instance: &'m Instance, (cycle, copies): (Time, u32), caps: Caps, rng: Rng) -> Self {
        let length = FIRST_RUN * instance.tasks() as i64;
        Self { instance, cycle, copies, caps, rng, runs: 0, length, run: None }
    }

    /// Works while the budget lasts, and returns the best line met with at most `most` moves.
    /// `known` is a forward line at any cycle time and of any length.
    pub fn run(&mut self, known: Option<&Line>, most: u32, budget: &mut Budget) -> Option<Line> {
        let (mut found, mut bar) = (None, most.saturating_add(1));
        while budget.remains() && bar > 0 {
            if self.run.as_ref().is_none_or(Annealer::is_over) {
                budget.spend(300 * self.instance.tasks() + 20 * self.instance.graph.arcs());
                self.run = self.start(found.as_ref().or(known));
            }
            if let Some(run) = &mut self.run
                && let Some(line) = run.advance(&mut bar, &mut self.rng, budget)
            {
                found = Some(line.compact(self.instance));
            }
        }
        found
    }

    fn start(&mut self, known: Option<&Line>) -> Option<Annealer<'m>> {
        let instance = self.instance;
        let least = crate::bounds::classic(&instance.stations.relax(instance, self.cycle));
        let least = least.max(instance.interchangeable_from);
        if least > self.copies.max(instance.interchangeable_from) {
            return None;
        }
        // Where the caller allows very many stations, most of them could only hinder.
        let mut count = self.copies.min(2 * least.max(known.map_or(0, |line| line.count)) + 2);
        if instance.max_parallel > 1 {
            let fewest = instance
                .rules
                .old
                .residents
                .keys()
                .max(self.copies.div_ceil(instance.max_parallel));
            count = self.rng.random_range(fewest.min(count)..=count);
        }
        self.runs += 1;
        let is_rebalancing = instance.rules.old.exists;
        let known = known.and_then(|line| {
            let count = if instance.max_parallel > 1 { line.count.min(self.copies) } else { count };
            match line.count <= count {
                true => Some(Line { count, ..line.clone() }),
                false => self.squeeze(line, count).filter(|_| !is_rebalancing),
            }
        });
        // A valid line is left at higher prices, or nothing of it would last.
        let near_known = known.map(|line| (line, 20_f64.powf(self.rng.random())));
        let is_fresh =
            if is_rebalancing { !self.runs.is_multiple_of(2) } else { self.runs.is_multiple_of(5) };
        let (line, price) = match near_known {
            Some(start) if !is_fresh => start,
            _ => self.fresh(count).map(|line| (line, 1.0)).or(near_known)?,
        };
        let length = self.length;
        self.length = length.saturating_add(length / 3);
        let assignment =
            Assignment::new(instance, self.cycle, Caps { moves: u32::MAX, ..self.caps }, &line);
        Some(Annealer::new(assignment, self.copies, length, price))
    }

    /// The old line or, without one, the tasks in the order of their windows, cut into equal parts.
    fn fresh(&mut self, count: u32) -> Option<Line> {
        let instance = self.instance;
        if instance.rules.old.exists {
            // New tasks join their last predecessor.
            let home =
                |task| instance.rules.old.homes.of(task).first().map(|&it| it.min(count - 1));
            return project(instance, count, |task, first| match home(task) {
                Some(out) if instance.u_line && out < first => 2 * count - 1 - out,
                home => home.unwrap_or(first),
            });
        }
        let windows = StationWindows::new(
            &instance.stations.relax(instance, self.cycle),
            count,
            self.caps,
            None,
        );
        let windows = windows
            .is_possible()
            .then(|| windows.with_guessed_legs(&mut self.rng))?
            .unwrap_or(windows);
        let mut tasks: Vec<Task> = instance.graph.order(Front).collect();
        tasks.sort_by_key(|&task| windows.middle[task as usize]);
        let (stops, mut wish, mut done) =
            (count << u32::from(instance.u_line), vec![0; tasks.len()], 0.0);
        for task in tasks {
            wish[task as usize] = (done * f64::from(stops)) as u32;
            done += instance.time[task as usize] as f64 / instance.total.max(1) as f64;
        }
        project(instance, count, |task, _| wish[task as usize])
    }

    /// Merges light stations into their neighbours until `count` are left.
    fn squeeze(&mut self, line: &Line, count: u32) -> Option<Line> {
        let instance = self.instance;
        let loads = (0..).zip(line.loads(&instance.time));
        // A numbered station takes those behind it along.
        let weight = |(at, load): (u32, Time)| {
            (
                at < instance.interchangeable_from,
                (load as f64 * self.rng.random_range(1.0..1.5)) as Time,
                at,
            )
        };
        let mut closed: Vec<_> = loads.map(weight).collect();
        closed.sort_unstable();
        let mut closed: Vec<_> =
            closed[..(line.count - count) as usize].iter().map(|it| it.2).collect();
        closed.sort_unstable();
        let stops = line.stops(&instance.graph, instance.u_line);
        let wish = |task: Task, _| {
            let old = line.station[task as usize];
            let station =
                (old - closed.partition_point(|&closed| closed < old) as u32).min(count - 1);
            if stops[task as usize] == old { station } else { 2 * count - 1 - station }
        };
        let jobs = if instance.shortcuts().is_ordered { Vec::new() } else { line.jobs.clone() };
        Some(Line { jobs, ..project(instance, count, wish)? })
    }
}
