use rand::Rng as _;

use super::context::{Finding, SearchContext, Worker};
use super::pass::{PassSettings, PricedPass};
use super::prices::{Penalties, PriceWeights, between};
use super::shares;
use crate::beam::Beam;
use crate::fill::Listing;
use crate::run::{Budget, Rng};

const GROWTH: f64 = 1.1;
/// The most children of one parent. More would crowd out the other parents.
const KEEP: usize = 12;
/// So many first passes give a station copies only where a task needs them.
const FRUGAL_PASSES: usize = 12;

/// Beam passes for a line that beats the best, with prices drawn anew and a growing width.
pub struct BeamSearch<'m> {
    rng: Rng,
    memory: usize,
    passes: usize,
    width: f64,
    beam: Option<PricedPass<'m>>,
}

impl<'m> BeamSearch<'m> {
    pub fn new(rng: Rng, memory: usize) -> Self {
        Self { rng, memory, passes: 0, width: 1.0, beam: None }
    }

    fn next_beam(&mut self, context: &SearchContext<'m>) -> PricedPass<'m> {
        let (instance, rng) = (context.auto.instance, &mut self.rng);
        // While there is no line, every other round of passes asks for any.
        let is_modest = (self.passes / 3).is_multiple_of(2);
        let target = if is_modest { context.modest_target() } else { context.tight.target };
        let ends = context.ends_for(target);
        let ends = ends[self.passes % ends.len()];
        let listing = if instance.shortcuts().is_ordered {
            context.listing(rng.next_u64())
        } else {
            Listing::Best
        };
        let listing = if (self.passes / 3) as f64 % 4.0 < crate::tune("LIST", 0.0) {
            Listing::Best
        } else {
            listing
        };
        self.passes += 1;
        let prices = context.prices(&PriceWeights::draw(context, rng), ends);
        let width = (self.width * f64::from(between(rng, 0.3, 1.0))).ceil() as usize;
        let pass = PassSettings {
            width,
            effort: (context.effort(rng) * self.width.powf(0.2)) as i64,
            keep: width.min(KEEP),
            prices,
            penalties: Penalties::new(instance, between(rng, 0.003, 0.3).into()),
            listing,
            frugal: self.passes < FRUGAL_PASSES,
        };
        let bytes = Beam::<()>::bytes_per_node(instance, context.incumbent.lower);
        // The beam searches of all threads share one series of widths.
        let grown =
            (0..context.auto.options.threads).fold(self.width, |width, _| GROWTH * width + 0.5);
        self.width = grown.min((self.memory / bytes).max(1) as f64);
        PricedPass::new(context, target, ends, pass)
    }
}

impl<'m> Worker<'m> for BeamSearch<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        shares::beam_search(context)
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        while budget.remains() {
            let current = self
                .beam
                .take()
                .filter(|beam| beam.brancher.windows.target <= context.tight.target);
            let mut beam = current.unwrap_or_else(|| {
                budget.spend(1000 + 60 * context.auto.instance.tasks());
                self.next_beam(context)
            });
            match beam.run(budget) {
                None => self.beam = Some(beam),
                Some(Some(line)) => return vec![Finding::Line(line)],
                Some(None) => {}
            }
        }
        Vec::new()
    }
}
