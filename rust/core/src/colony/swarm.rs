use std::sync::Arc;
use std::time::Duration;

use super::nest::least_bytes;
use super::{Colony, Kappa, Nest, Pace, Priority, Recipe, Scored, TieBreak};
use crate::bounds;
use crate::fill::Frame;
use crate::model::Line;
use crate::run::{self, Budget, Goal, Monitor, Search, Standing};

/// A slice is a quarter of the work so far, within these limits.
const SLICE: (i64, i64) = (300_000, 20_000_000);
/// The time allowed for a line by the quickest rule, when the run stops before the method's first.
const LAST_RESORT: Duration = Duration::from_millis(60);

/// A method at work on one goal. After the opening each thread has a nest with a trail of its own,
/// and between slices they share the best line.
pub struct Swarm<'m, const RICH: bool> {
    colony: Arc<Colony<'m>>,
    frame: Arc<Frame<'m>>,
    memory: usize,
    standing: Standing,
    /// It may be too long for the goal, and still teaches the trail.
    best: Scored,
    nests: Vec<Nest<'m, RICH>>,
    opening: bool,
    spent: i64,
}

impl<'m, const RICH: bool> Swarm<'m, RICH> {
    pub fn new(colony: Arc<Colony<'m>>, goal: Goal, memory: usize) -> Self {
        let frame = Arc::new(Frame::loose(colony.model, goal.cycle, goal.max_moves));
        let lower = bounds::classic(colony.model, goal.cycle).max(frame.least);
        Self {
            opening: colony.recipe.opening.is_some(),
            colony,
            frame,
            memory,
            standing: Standing::new(goal, lower),
            best: Scored::default(),
            nests: Vec::new(),
            spent: 0,
        }
    }

    /// The nests that the method can use and the memory holds.
    fn threads(&self) -> usize {
        let Colony { model, options, recipe, .. } = &*self.colony;
        let beam = recipe.shape.width * recipe.shape.bytes_per_line(model, self.frame.cycle);
        let most = self.memory / 3 / least_bytes(model).max(beam);
        if recipe.tours == 1 { 1 } else { options.threads.min(most).max(1) }
    }

    fn nest(&self, recipe: &Recipe, stream: usize) -> Nest<'m, RICH> {
        let rng = run::rng(self.colony.options.seed, stream as u64);
        let kappa = self.colony.kappa.get().copied().unwrap_or(Kappa::PLAIN);
        Nest::new(&self.colony, &self.frame, recipe, kappa, rng, self.memory / self.threads())
    }

    /// Founds the nests that are due. The first pass runs alone, as it often settles the goal.
    fn settle(&mut self, monitor: &Monitor) {
        let recipe = &self.colony.recipe;
        if let Some(opening) = recipe.opening.as_deref().filter(|_| self.opening) {
            if self.nests.is_empty() {
                // With the weights known, one line in each direction is all that is needed.
                let known = Recipe { random_weights: false, tours: 1, ..opening.clone() };
                self.nests.push(self.nest(self.colony.kappa.get().map_or(opening, |_| &known), 0));
            }
            return;
        }
        let wanted = if self.spent == 0 { 1 } else { self.threads() };
        while self.nests.len() < wanted && (self.nests.is_empty() || !monitor.stopped()) {
            let stream = self.nests.len() + usize::from(recipe.opening.is_some());
            self.nests.push(self.nest(recipe, stream));
        }
    }

    fn accept(&mut self, scored: &Scored) {
        if self.best.improve(scored) {
            let line = self.best.line.clone();
            if line.count == self.standing.upper && self.standing.line.is_some() {
                self.standing.line = Some(line);
            } else {
                self.standing.offer(self.colony.model, line);
            }
        }
    }

    /// Whether smoothness is an objective here. It is not where any line within the goal will do.
    fn levels(&self) -> bool {
        self.colony.recipe.tie_break == TieBreak::Smoothness && self.standing.goal.enough == 0
    }

    /// Gives each nest a slice, and returns the iterations that they ended.
    fn round(&mut self, monitor: &Monitor, most: u64) -> u64 {
        let (first, count) = (self.spent == 0, self.nests.len() as u64);
        let slice = if first { i64::MAX } else { (self.spent / 4).clamp(SLICE.0, SLICE.1) };
        // Slices that end by the clock leave no thread waiting, but only work is repeatable.
        let until = (count > 1 && self.colony.options.iterations.is_none())
            .then(|| monitor.elapsed() + Duration::from_nanos(slice as u64));
        let Standing { goal, lower, .. } = self.standing;
        let (settling, levels, best) = (lower.max(goal.enough), self.levels(), &self.best);
        let most = if self.opening { u64::MAX } else { most };
        // What `most` leaves over goes to the nests that are behind.
        let mut nests: Vec<_> = self.nests.iter_mut().collect();
        nests.sort_by_key(|nest| nest.tours());
        let shares = (0..count).map(|at| most / count + u64::from(at < most % count));
        let shared = nests.into_iter().zip(shares).filter(|(_, share)| *share > 0).collect();
        let results = run::side_by_side(shared, |(nest, share)| {
            let budget = |until| Budget::timed(monitor, until);
            let slice = until.map_or(Budget::regardless(slice), budget);
            let (mut pace, before) =
                (Pace { slice, run: Budget::new(monitor, i64::MAX) }, nest.tours());
            nest.best.improve(best);
            nest.run(&mut pace, |nest| {
                let settled =
                    nest.best.stations() <= settling && !(levels && nest.best.second > 0.0);
                first || settled || nest.tours() - before >= share
            });
            (pace.run.spent(), nest.tours() - before)
        });
        self.spent += results.iter().map(|result| result.0).max().unwrap_or(0);
        results.iter().map(|result| result.1).sum()
    }

    /// Builds a line by the largest-candidate rule, whose choices need no scan.
    fn last_resort(&mut self) {
        let monitor = Monitor::new(LAST_RESORT, None);
        let recipe =
            Recipe { tie_break: self.colony.recipe.tie_break, ..Recipe::rule(Priority::Time) };
        self.nests.clear();
        let mut nest = self.nest(&recipe, 0);
        let [slice, run] = [(); 2].map(|()| Budget::new(&monitor, i64::MAX));
        nest.run(&mut Pace { slice, run }, |_| true);
        self.accept(&nest.best);
    }
}

impl<const RICH: bool> Search for Swarm<'_, RICH> {
    fn advance(&mut self, monitor: &Monitor, most: u64) -> u64 {
        if self.standing.is_settled() && !self.is_refining() || self.is_spent() {
            return 0;
        }
        let first = self.spent == 0;
        self.settle(monitor);
        let tours = self.round(monitor, most);
        let nests = std::mem::take(&mut self.nests);
        nests.iter().for_each(|nest| self.accept(&nest.best));
        self.nests = nests;
        if first && !self.best.exists() && monitor.stopped() {
            self.last_resort();
            return 0;
        }
        if !self.opening {
            // The tour that settles the goal ends there, and counts.
            return tours.max((self.standing.is_settled() && !self.is_refining()).into());
        }
        if let Some(nest) = self.nests.pop_if(|nest| nest.is_finished()) {
            self.colony.kappa.get_or_init(|| nest.best_kappa);
            self.opening = false;
        }
        0
    }

    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn offer(&mut self, line: Line) {
        let Colony { model, recipe, .. } = &*self.colony;
        self.accept(&Scored::new(model, self.frame.cycle, recipe.tie_break, line));
    }

    fn is_spent(&self) -> bool {
        !self.nests.is_empty() && self.nests.iter().all(Nest::is_finished)
    }

    fn is_refining(&self) -> bool {
        self.levels() && self.best.exists() && self.best.second > 0.0
    }
}
