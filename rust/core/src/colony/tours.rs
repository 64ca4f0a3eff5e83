use std::sync::Arc;

use rand::RngExt;

use super::pass::bytes_per_node;
use super::{
    Algorithm, Attractiveness, BeamShape, Budgets, Kappa, Method, Pass, Pheromone, SampledPass,
    Scored, Selection, Selector,
};
use crate::fill::{Filler, Ranking, StationWindows};
use crate::model::{End, Instance, Task};
use crate::run::Rng;
use crate::station::OpenStation;

/// One thread's colony: an algorithm's loop, which can pause and resume.
pub struct Colony<'m, S> {
    method: Arc<Method<'m>>,
    windows: Arc<StationWindows<'m>>,
    algorithm: Algorithm,
    /// For each of the method's ends.
    fillers: Vec<(Filler<'m, S>, Attractiveness)>,
    selector: Selector,
    beam: SampledPass<'m>,
    pheromone: Pheromone,
    kappa: Kappa,
    /// The best line so far, however long, and the weights under which it was built.
    pub best: Scored,
    pub best_kappa: Kappa,
    tour_best: Scored,
    /// The best line of this replication, where the algorithm has them.
    recent_best: Scored,
    /// All told.
    pub passes: u64,
    work: i64,
}

/// Generously, the bytes of a colony without its trail and beam.
pub fn least_bytes(instance: &Instance) -> usize {
    400 * instance.tasks()
}

impl<'m, S: OpenStation<'m>> Colony<'m, S> {
    /// The trail and the beam get a third of `memory` each.
    pub fn new(
        method: &Arc<Method<'m>>,
        windows: &Arc<StationWindows<'m>>,
        algorithm: &Algorithm,
        kappa: Kappa,
        rng: Rng,
        memory: usize,
    ) -> Self {
        let (instance, cycle) = (windows.instance, windows.cycle);
        let which = |&end: &End| {
            let mut attraction = Attractiveness::new(instance);
            let basis = &method.basis[end as usize..];
            algorithm.priority.write(instance, cycle, basis, kappa, &mut attraction.priority);
            let mut order: Vec<_> = (0..instance.tasks() as Task).collect();
            if algorithm.selection == Selection::InOrder {
                let highest = |task: Task| {
                    attraction.priority.iter().map(|which| which[task as usize]).fold(0.0, f64::max)
                };
                order.sort_by(|&a, &b| highest(b).total_cmp(&highest(a)));
            }
            (Filler::new(windows.clone(), end, Ranking::new(instance, order), false), attraction)
        };
        let widest = memory / 3 / bytes_per_node(windows);
        Self {
            method: method.clone(),
            windows: windows.clone(),
            algorithm: algorithm.clone(),
            fillers: method.ends.iter().map(which).collect(),
            selector: Selector::new(algorithm.selection, instance.tasks(), rng),
            beam: SampledPass::new(
                instance,
                BeamShape { width: algorithm.shape.width.min(widest).max(1), ..algorithm.shape },
            ),
            pheromone: Pheromone::new(algorithm.update, method.ends[0], cycle, memory / 3),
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
        (self.algorithm.ants * self.fillers.len()) as u64
    }

    pub fn tours(&self) -> u64 {
        self.passes / self.passes_a_tour()
    }

    pub fn is_finished(&self) -> bool {
        self.tours() >= self.algorithm.tours
            || self.work > self.algorithm.work && self.passes.is_multiple_of(self.passes_a_tour())
    }

    /// Works until a budget ends, or until `enough` says so after a pass.
    pub fn run(&mut self, budgets: &mut Budgets, enough: impl Fn(&Self) -> bool) {
        while !self.is_finished() && self.pass(budgets) {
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
        let best =
            if self.algorithm.replication.is_some() { &self.recent_best } else { &self.best };
        if ant.exists() {
            self.pheromone.after_ant(ant, best);
        }
        if self.passes.is_multiple_of(self.passes_a_tour()) {
            self.pheromone.record = self.best.stations();
            self.pheromone.after_tour(&self.tour_best, best);
            self.tour_best.forget();
            if self.algorithm.replication.is_some_and(|tours| self.tours().is_multiple_of(tours)) {
                self.pheromone.restart();
                self.recent_best.forget();
            }
        }
    }

    /// Begins the next pass or goes on with it, and tells whether it has ended.
    fn pass(&mut self, budgets: &mut Budgets) -> bool {
        let (before, turn) = (budgets.run.spent(), self.passes % self.passes_a_tour());
        let (which, best) = (turn as usize / self.algorithm.ants, self.best.stations());
        let (end, (filler, attraction)) = (self.method.ends[which], &mut self.fillers[which]);
        if !self.beam.is_under_way() {
            if self.algorithm.random_weights {
                if turn == 0 {
                    self.kappa =
                        Kappa([(); 3].map(|()| self.selector.rng.random_range(-1.0..=1.0)));
                }
                let (windows, basis) = (&self.windows, &self.method.basis[end as usize..]);
                let into = &mut attraction.priority;
                self.algorithm.priority.write(
                    windows.instance,
                    windows.cycle,
                    basis,
                    self.kappa,
                    into,
                );
                budgets.spend(8 * windows.instance.tasks());
            }
            attraction.begin(&self.pheromone, (which > 0).then_some(best));
        }
        let (selector, pheromone, tie_break) =
            (&mut self.selector, &self.pheromone, self.algorithm.tie_break);
        let mut pass = Pass { end, filler, attraction, selector, pheromone, tie_break, best };
        let ended = self.beam.run(&mut pass, budgets);
        self.work += budgets.run.spent() - before;
        ended
    }
}
