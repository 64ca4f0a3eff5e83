use std::sync::Arc;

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
/// The slack below which a line must fit almost exactly.
const EXACTING: f64 = 0.0005;
/// So many first passes give a station copies only where a task needs them.
const FRUGAL_PASSES: usize = 11;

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

    /// The pass of this number in a series, of up to about this width.
    pub fn pass(
        context: &SearchContext<'m>,
        number: usize,
        width: f64,
        rng: &mut Rng,
    ) -> PricedPass<'m> {
        let instance = context.auto.instance;
        // A round has a pass for each way of filling. Without a line, every other asks for any.
        let is_modest = (number / 3).is_multiple_of(2);
        let target = if is_modest { context.modest_target() } else { context.tight.target };
        let ends = context.ends_for(target);
        let ends = ends[number % ends.len()];
        let is_sampled = number / 3 % 4 < context.sampled_quarters();
        let listing = if is_sampled { Listing::Sampled(rng.next_u64()) } else { Listing::Best };
        let windows = context.windows(target);
        let guessed = (number % 4 < 3).then(|| windows.with_guessed_legs(rng)).flatten();
        let windows = guessed.map_or(windows, Arc::new);
        // Where a line must fit almost exactly, wide passes also try far harder on each station,
        // and keep more of the short tasks back.
        let is_exacting = width > 30.0 && context.slack() < EXACTING;
        let [effort, square] =
            [20.0, 10.0].map(|most| if is_exacting { between(rng, 1.0, most) } else { 1.0 });
        let weights = PriceWeights::draw(context, rng);
        let prices = context.prices(
            &PriceWeights { square: square * weights.square, ..weights },
            &windows,
            ends,
        );
        let drawn = (width * f64::from(between(rng, 0.3, 1.0))).ceil() as usize;
        let settings = PassSettings {
            width: drawn,
            effort: (f64::from(effort) * context.effort(listing, rng) * width.powf(0.2)) as i64,
            keep: drawn.min(KEEP),
            prices,
            penalties: Penalties::new(instance, between(rng, 0.003, 0.3).into()),
            listing,
            frugal: number < FRUGAL_PASSES,
        };
        PricedPass::new(context, windows, ends, settings)
    }

    fn next_beam(&mut self, context: &SearchContext<'m>) -> PricedPass<'m> {
        let pass = Self::pass(context, self.passes, self.width, &mut self.rng);
        let bytes = Beam::<()>::bytes_per_node(context.auto.instance, context.incumbent.lower);
        // The beam searches of all threads share one series of widths.
        let grown =
            (0..context.auto.options.threads).fold(self.width, |width, _| GROWTH * width + 0.5);
        (self.passes, self.width) =
            (self.passes + 1, grown.min((self.memory / bytes).max(1) as f64));
        pass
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
                let instance = context.auto.instance;
                let pins =
                    if instance.rules.allowed.is_empty() { 0 } else { instance.tasks().min(2000) };
                budget.spend(1000 + 60 * instance.tasks() + 20 * pins * pins);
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
