use super::context::{Finding, SearchContext, Worker};
use super::pass::{PassSettings, PricedPass};
use super::prices::{Penalties, PriceWeights, between};
use super::shares;
use crate::bounds::Packing;
use crate::model::{ENDS, Front, Line};
use crate::run::{Budget, Rng};

const ANTS: usize = 40;
/// The other workers get the trail after every so many ants.
const SHARED_EVERY: usize = 8;
const EVAPORATION: f32 = 0.3;

/// The colony, with its trail on prices, for lines that are too large for the LP and its duals.
/// Each ant is a beam of one that builds a whole line, however long. The tasks of a station then
/// share out the worth of one station, so those that keep ending up beside idle time grow dearer,
/// and later ants find them company sooner.
pub struct PriceColony<'m> {
    rng: Rng,
    /// By task: its worth, in stations.
    trail: Vec<f32>,
    ants: usize,
    ant: Option<PricedPass<'m>>,
}

impl<'m> PriceColony<'m> {
    pub fn new(rng: Rng) -> Self {
        Self { rng, trail: Vec::new(), ants: 0, ant: None }
    }

    fn next_ant(&mut self, context: &SearchContext<'m>) -> PricedPass<'m> {
        let rng = &mut self.rng;
        if self.trail.is_empty() {
            self.trail = PriceWeights::default().prices(context, &context.tight, None, Front);
        }
        let ends = context.ends()[self.ants % context.ends().len().min(2)];
        let weights = PriceWeights { duals: 1.0, ..PriceWeights::draw(context, rng) };
        let prices =
            ENDS.map(|end| weights.prices(context, &context.tight, Some(&self.trail), end));
        let effort = between(rng, 300.0, 2250.0) as i64;
        let pass = PassSettings {
            width: 1,
            effort,
            keep: 1,
            prices,
            penalties: Penalties::new(context.auto.instance, 0.0),
            listing: context.listing(self.ants as u64),
            frugal: true,
        };
        PricedPass::new(context, context.windows(context.auto.instance.horizon()), ends, pass)
    }

    fn learn(&mut self, line: &Line) {
        let mut worth = vec![1e-6; line.count as usize];
        line.station.iter().zip(&self.trail).for_each(|(&at, own)| worth[at as usize] += own);
        for (own, &at) in self.trail.iter_mut().zip(&line.station) {
            *own += EVAPORATION * (*own / worth[at as usize] - *own);
        }
    }
}

impl<'m> Worker<'m> for PriceColony<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        let instance = context.auto.instance;
        let suits =
            !Packing::suits(instance) && !instance.is_positional() && instance.max_parallel == 1;
        if suits && self.ants < ANTS { shares::price_colony(context) } else { 0.0 }
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        while budget.remains() {
            let mut ant = self.ant.take().unwrap_or_else(|| {
                budget.spend(1000 + 100 * context.auto.instance.tasks());
                self.next_ant(context)
            });
            let Some(ended) = ant.run(budget) else {
                self.ant = Some(ant);
                break;
            };
            self.ants += 1;
            let Some(line) = ended else { break };
            self.learn(&line);
            let is_due = self.ants.is_multiple_of(SHARED_EVERY);
            if is_due || line.count < context.incumbent.upper {
                let prices = is_due.then(|| Finding::Prices(self.trail.clone()));
                return prices.into_iter().chain([Finding::Line(line)]).collect();
            }
        }
        Vec::new()
    }
}
