//! Lines that are near the old one, for rebalancing.

mod anneal;
mod bound;
mod project;

pub use bound::least_moves;

use rand::RngExt;

use anneal::Annealer;
use project::project;

use crate::model::{Instance, Line, Time};
use crate::run::{Budget, Rng};

/// The first run's work for each task. Each run is a third longer than the last.
const FIRST_RUN: i64 = 4000;

/// Seeks the line with the fewest moves at one cycle time on at most so many station copies, in
/// runs of annealing that start from the old line and from the best one in turn.
pub struct Repair<'m> {
    instance: &'m Instance,
    pub cycle: Time,
    pub copies: u32,
    rng: Rng,
    runs: u32,
    length: i64,
    run: Option<Annealer<'m>>,
}

impl<'m> Repair<'m> {
    pub fn new(instance: &'m Instance, cycle: Time, copies: u32, rng: Rng) -> Self {
        let length = FIRST_RUN * instance.tasks() as i64;
        Self { instance, cycle, copies, rng, runs: 0, length, run: None }
    }

    /// Works while the budget lasts, and returns the best line met with at most `most` moves.
    /// `known` is a valid forward line at any cycle time and of any length.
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
        let from_known = |line: &Line| {
            let count = if instance.max_parallel > 1 { line.count } else { count };
            (line.count <= count.min(self.copies)).then(|| Line { count, ..line.clone() })
        };
        let known = known.and_then(from_known);
        // A valid line is left at higher prices, or nothing of it would last.
        let near_known = known.map(|line| (line, 20_f64.powf(self.rng.random())));
        let (line, price) = match near_known {
            Some(start) if self.runs.is_multiple_of(2) => start,
            _ => project(instance, count).map(|line| (line, 1.0)).or(near_known)?,
        };
        let length = self.length;
        self.length = length.saturating_add(length / 3);
        Some(Annealer::new(instance, (self.cycle, self.copies), &line, length, price))
    }
}
