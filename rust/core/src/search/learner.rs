use super::beam::{Beam, Pass, Start};
use super::brief::{Brief, Finding, Worker};
use super::prices::{Recipe, between};
use super::shares;
use crate::bounds::Packing;
use crate::model::{Line, Side};
use crate::run::{Budget, Rng};

const ANTS: usize = 40;
/// The other workers get the trail after every so many ants.
const SHARED_EVERY: usize = 8;
const EVAPORATION: f32 = 0.3;

/// The colony, with its trail on prices, for lines that are too large for the LP and its duals.
/// Each ant is a beam of one that builds a whole line, however long. The tasks of a station then
/// share out the worth of one station, so those that keep ending up beside idle time grow dearer,
/// and later ants find them company sooner.
pub struct Learner<'m, const RICH: bool> {
    rng: Rng,
    /// By task: its worth, in stations.
    trail: Vec<f32>,
    ants: usize,
    ant: Option<Beam<'m, RICH>>,
}

impl<'m, const RICH: bool> Learner<'m, RICH> {
    pub fn new(rng: Rng) -> Self {
        Self { rng, trail: Vec::new(), ants: 0, ant: None }
    }

    fn next_ant(&mut self, brief: &Brief<'m>) -> Beam<'m, RICH> {
        let (features, rng) = (&brief.auto.features, &mut self.rng);
        let frame = brief.frame(brief.auto.model.horizon());
        if self.trail.is_empty() {
            self.trail = Recipe::default().prices(features, &frame, None, Side::Front);
        }
        let ends = brief.ends()[self.ants % brief.ends().len().min(2)];
        let recipe = Recipe { duals: 1.0, ..Recipe::draw(brief, rng) };
        let prices = brief.prices_with(Some(&self.trail), &recipe, &frame, ends);
        let effort = between(rng, 300.0, 2250.0) as i64;
        let pass = Pass { width: 1, effort, keep: 1, prices, move_price: 0.0, frugal: true };
        let start = Start::empty(&frame);
        Beam::new(brief, frame, ends, pass, start)
    }

    fn learn(&mut self, line: &Line) {
        let mut worth = vec![1e-6; line.count as usize];
        line.station.iter().zip(&self.trail).for_each(|(&at, own)| worth[at as usize] += own);
        for (own, &at) in self.trail.iter_mut().zip(&line.station) {
            *own += EVAPORATION * (*own / worth[at as usize] - *own);
        }
    }
}

impl<'m, const RICH: bool> Worker<'m> for Learner<'m, RICH> {
    fn share(&self, brief: &Brief<'m>) -> f64 {
        let model = brief.auto.model;
        let suits = !Packing::suits(model) && !model.is_positional() && model.max_parallel == 1;
        if suits && self.ants < ANTS { shares::learner(brief) } else { 0.0 }
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        while budget.remains() {
            let mut ant = self.ant.take().unwrap_or_else(|| {
                budget.spend(1000 + 100 * brief.auto.model.tasks());
                self.next_ant(brief)
            });
            let Some(ended) = ant.run(budget) else {
                self.ant = Some(ant);
                break;
            };
            self.ants += 1;
            let line = ended?;
            self.learn(&line);
            if self.ants.is_multiple_of(SHARED_EVERY) {
                return Some(Finding::Prices(self.trail.clone()));
            } else if line.count < brief.standing.upper {
                return Some(Finding::Line(line));
            }
        }
        None
    }
}
