use std::sync::Arc;
use std::time::Duration;

use super::pass::bytes_per_node;
use super::tours::least_bytes;
use super::{Algorithm, Budgets, Colony, Kappa, Method, Scored, TieBreak};
use crate::bounds;
use crate::fill::{Ranking, StationWindows, first_fit};
use crate::model::Line;
use crate::run::{self, Budget, Goal, Incumbent, Monitor, Search};
use crate::station::OpenStation;

/// A slice is a quarter of the work so far, within these limits.
const SLICE: (i64, i64) = (300_000, 20_000_000);

/// A method at work on one goal. After the opening each thread has a colony with a trail of its
/// own, and between slices they share the best line.
pub struct MultiColony<'m, S> {
    method: Arc<Method<'m>>,
    windows: Arc<StationWindows<'m>>,
    memory: usize,
    incumbent: Incumbent,
    /// It may be too long for the goal, and still teaches the trail.
    best: Scored,
    colonies: Vec<Colony<'m, S>>,
    opening: bool,
    spent: i64,
}

impl<'m, S: OpenStation<'m>> MultiColony<'m, S> {
    pub fn new(method: Arc<Method<'m>>, goal: Goal, memory: usize) -> Self {
        let windows = Arc::new(StationWindows::loose(method.instance, goal.cycle, goal.caps));
        let lower = bounds::classic(&windows.relaxed).max(windows.least);
        Self {
            opening: method.algorithm.opening.is_some(),
            method,
            windows,
            memory,
            incumbent: Incumbent::new(goal, lower),
            best: Scored::default(),
            colonies: Vec::new(),
            spent: 0,
        }
    }

    /// The colonies that the method can use and the memory holds.
    fn threads(&self) -> usize {
        let Method { instance, options, algorithm, .. } = &*self.method;
        let beam = algorithm.shape.width * bytes_per_node(&self.windows);
        let most = self.memory / 3 / least_bytes(instance).max(beam);
        if algorithm.tours == 1 { 1 } else { options.threads.min(most).max(1) }
    }

    fn colony(&self, algorithm: &Algorithm, stream: usize) -> Colony<'m, S> {
        let rng = run::rng(self.method.options.seed, stream as u64);
        let kappa = self.method.kappa.get().copied().unwrap_or(Kappa::PLAIN);
        Colony::new(
            &self.method,
            &self.windows,
            algorithm,
            kappa,
            rng,
            self.memory / self.threads(),
        )
    }

    /// Founds the colonies that are due. The first pass runs alone, as it often settles the goal.
    fn settle(&mut self, monitor: &Monitor) {
        let algorithm = &self.method.algorithm;
        if let Some(opening) = algorithm.opening.as_deref().filter(|_| self.opening) {
            if self.colonies.is_empty() {
                // With the weights known, one line in each direction is all that is needed.
                let known = Algorithm { random_weights: false, tours: 1, ..opening.clone() };
                self.colonies
                    .push(self.colony(self.method.kappa.get().map_or(opening, |_| &known), 0));
            }
            return;
        }
        let wanted = if self.spent == 0 { 1 } else { self.threads() };
        while self.colonies.len() < wanted && (self.colonies.is_empty() || !monitor.stopped()) {
            let stream = self.colonies.len() + usize::from(algorithm.opening.is_some());
            self.colonies.push(self.colony(algorithm, stream));
        }
    }

    fn accept(&mut self, scored: &Scored) {
        if self.best.improve(scored) {
            let line = self.best.line.clone();
            if line.count == self.incumbent.upper && self.incumbent.line.is_some() {
                self.incumbent.line = Some(line);
            } else {
                self.incumbent.offer(self.method.instance, line);
            }
        }
    }

    /// Whether smoothness is an objective here. It is not where any line within the goal will do.
    fn levels(&self) -> bool {
        self.method.algorithm.tie_break == TieBreak::Smoothness && self.incumbent.goal.enough == 0
    }

    /// Gives each colony a slice, and returns the iterations that they ended.
    fn round(&mut self, monitor: &Monitor, most: u64) -> u64 {
        let (first, count) = (self.spent == 0, self.colonies.len() as u64);
        let slice = if first { i64::MAX } else { (self.spent / 4).clamp(SLICE.0, SLICE.1) };
        // Slices that end by the clock leave no thread waiting, but only work is repeatable.
        let until = (count > 1 && self.method.options.iterations.is_none())
            .then(|| monitor.elapsed() + Duration::from_nanos(slice as u64));
        let Incumbent { goal, lower, .. } = self.incumbent;
        let (settling, levels, best) = (lower.max(goal.enough), self.levels(), &self.best);
        let most = if self.opening { u64::MAX } else { most };
        // What `most` leaves over goes to the colonies that are behind.
        let mut colonies: Vec<_> = self.colonies.iter_mut().collect();
        colonies.sort_by_key(|colony| colony.tours());
        let shares = (0..count).map(|at| most / count + u64::from(at < most % count));
        let shared = colonies.into_iter().zip(shares).filter(|(_, share)| *share > 0).collect();
        let results = run::side_by_side(shared, |(colony, share)| {
            let budget = |until| Budget::timed(monitor, until);
            let slice = until.map_or(Budget::regardless(slice), budget);
            let (mut budgets, before) =
                (Budgets { slice, run: Budget::new(monitor, i64::MAX) }, colony.tours());
            colony.best.improve(best);
            colony.run(&mut budgets, |colony| {
                let settled =
                    colony.best.stations() <= settling && !(levels && colony.best.second > 0.0);
                first || settled || colony.tours() - before >= share
            });
            (budgets.run.spent(), colony.tours() - before)
        });
        self.spent += results.iter().map(|result| result.0).max().unwrap_or(0);
        results.iter().map(|result| result.1).sum()
    }
}

impl<'m, S: OpenStation<'m>> Search for MultiColony<'m, S> {
    fn advance(&mut self, monitor: &Monitor, most: u64) -> u64 {
        if self.incumbent.is_settled() && !self.is_refining() || self.is_spent() {
            return 0;
        }
        let first = self.spent == 0;
        self.settle(monitor);
        let tours = self.round(monitor, most);
        let colonies = std::mem::take(&mut self.colonies);
        colonies.iter().for_each(|colony| self.accept(&colony.best));
        self.colonies = colonies;
        if first && !self.best.exists() && monitor.stopped() {
            let ranking = Ranking::by_time(self.method.instance);
            first_fit(&self.windows, ranking).into_iter().for_each(|line| self.offer(line));
            return 0;
        }
        if !self.opening {
            // The tour that settles the goal ends there, and counts.
            return tours.max((self.incumbent.is_settled() && !self.is_refining()).into());
        }
        if let Some(colony) = self.colonies.pop_if(|colony| colony.is_finished()) {
            self.method.kappa.get_or_init(|| colony.best_kappa);
            self.opening = false;
        }
        0
    }

    fn incumbent(&self) -> &Incumbent {
        &self.incumbent
    }

    fn offer(&mut self, line: Line) {
        let Method { instance, algorithm, .. } = &*self.method;
        self.accept(&Scored::new(instance, self.windows.cycle, algorithm.tie_break, line));
    }

    fn is_spent(&self) -> bool {
        !self.colonies.is_empty() && self.colonies.iter().all(Colony::is_finished)
    }

    fn is_refining(&self) -> bool {
        self.levels() && self.best.exists() && self.best.second > 0.0
    }
}
