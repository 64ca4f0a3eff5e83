use std::sync::Arc;

use rand::RngExt;

use super::{
    Appeal, Beam, Colony, Kappa, Learner, Pace, Pass, Picker, Recipe, Scored, Selection, Shape,
};
use crate::fill::{Filler, Frame, Ranking};
use crate::model::{Model, Side, Task};
use crate::run::Rng;

/// One thread's colony: a recipe's loop, which can pause and resume.
pub struct Nest<'m, const RICH: bool> {
    colony: Arc<Colony<'m>>,
    frame: Arc<Frame<'m>>,
    recipe: Recipe,
    /// For each of the colony's sides.
    ends: Vec<(Filler<'m, RICH>, Appeal)>,
    picker: Picker,
    beam: Beam,
    learner: Learner,
    kappa: Kappa,
    /// The best line so far, however long, and the weights under which it was built.
    pub best: Scored,
    pub best_kappa: Kappa,
    tour_best: Scored,
    /// The best line of this replication, where the recipe has them.
    recent_best: Scored,
    /// All told.
    pub passes: u64,
    work: i64,
}

/// Generously, the bytes of a nest without its trail and beam.
pub fn least_bytes(model: &Model) -> usize {
    400 * model.tasks()
}

impl<'m, const RICH: bool> Nest<'m, RICH> {
    /// The trail and the beam get a third of `memory` each.
    pub fn new(
        colony: &Arc<Colony<'m>>,
        frame: &Arc<Frame<'m>>,
        recipe: &Recipe,
        kappa: Kappa,
        rng: Rng,
        memory: usize,
    ) -> Self {
        let (model, cycle) = (frame.model, frame.cycle);
        let end = |&side: &Side| {
            let mut appeal = Appeal::new(model);
            let basis = &colony.basis[side as usize..];
            recipe.priority.write(model, cycle, basis, kappa, &mut appeal.priority);
            let mut order: Vec<_> = (0..model.tasks() as Task).collect();
            if recipe.selection == Selection::InOrder {
                let highest = |task: Task| {
                    appeal.priority.iter().map(|end| end[task as usize]).fold(0.0, f64::max)
                };
                order.sort_by(|&a, &b| highest(b).total_cmp(&highest(a)));
            }
            (Filler::new(frame.clone(), side, Ranking::new(model, order)), appeal)
        };
        let widest = memory / 3 / recipe.shape.bytes_per_line(model, cycle);
        Self {
            colony: colony.clone(),
            frame: frame.clone(),
            recipe: recipe.clone(),
            ends: colony.sides.iter().map(end).collect(),
            picker: Picker::new(recipe.selection, model.tasks(), rng),
            beam: Beam::new(Shape { width: recipe.shape.width.min(widest).max(1), ..recipe.shape }),
            learner: Learner::new(recipe.update, colony.sides[0], cycle, memory / 3),
            kappa,
            best: Scored::default(),
            best_kappa: kappa,
            tour_best: Scored::default(),
            recent_best: Scored::default(),
            passes: 0,
            work: 0,
        }
    }

    fn passes_a_tour(&self) -> u64 {
        (self.recipe.ants * self.ends.len()) as u64
    }

    pub fn tours(&self) -> u64 {
        self.passes / self.passes_a_tour()
    }

    pub fn is_finished(&self) -> bool {
        self.tours() >= self.recipe.tours
            || self.work > self.recipe.work && self.passes.is_multiple_of(self.passes_a_tour())
    }

    /// Works until the pace ends, or until `enough` says so after a pass.
    pub fn run(&mut self, pace: &mut Pace, enough: impl Fn(&Self) -> bool) {
        while !self.is_finished() && self.pass(pace) {
            self.passes += 1;
            self.learn();
            if enough(self) {
                return;
            }
        }
    }

    /// Takes in the pass that has ended, and the tour if that has too.
    fn learn(&mut self) {
        let ant = &self.beam.found;
        self.tour_best.improve(ant);
        self.recent_best.improve(ant);
        if self.best.improve(ant) {
            self.best_kappa = self.kappa;
        }
        let best = if self.recipe.replication.is_some() { &self.recent_best } else { &self.best };
        if ant.exists() {
            self.learner.after_ant(ant, best);
        }
        if self.passes.is_multiple_of(self.passes_a_tour()) {
            self.learner.record = self.best.stations();
            self.learner.after_tour(&self.tour_best, best);
            self.tour_best.forget();
            if self.recipe.replication.is_some_and(|tours| self.tours().is_multiple_of(tours)) {
                self.learner.restart();
                self.recent_best.forget();
            }
        }
    }

    /// Begins the next pass or goes on with it, and tells whether it has ended.
    fn pass(&mut self, pace: &mut Pace) -> bool {
        let (before, turn) = (pace.run.spent(), self.passes % self.passes_a_tour());
        let (end, best) = (turn as usize / self.recipe.ants, self.best.stations());
        let (side, (filler, appeal)) = (self.colony.sides[end], &mut self.ends[end]);
        if !self.beam.is_under_way() {
            if self.recipe.random_weights {
                if turn == 0 {
                    self.kappa = Kappa([(); 3].map(|()| self.picker.rng.random_range(-1.0..=1.0)));
                }
                let (frame, basis) = (&self.frame, &self.colony.basis[side as usize..]);
                let into = &mut appeal.priority;
                self.recipe.priority.write(frame.model, frame.cycle, basis, self.kappa, into);
                pace.spend(8 * frame.model.tasks());
            }
            appeal.begin(&self.learner, (end > 0).then_some(best));
        }
        let (picker, learner, tie_break) = (&mut self.picker, &self.learner, self.recipe.tie_break);
        let mut pass = Pass { side, filler, appeal, picker, learner, tie_break, best };
        let ended = self.beam.run(&mut pass, pace);
        self.work += pace.run.spent() - before;
        ended
    }
}
