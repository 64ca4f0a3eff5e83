use super::beam::{Beam, Pass, Start};
use super::brief::{Brief, Finding, Worker};
use super::prices::{Recipe, between};
use super::shares;
use crate::run::{Budget, Rng};

const GROWTH: f64 = 1.1;
/// The most children of one parent. More would crowd out the other parents.
const KEEP: usize = 12;
/// So many first passes give a station copies only where a task needs them.
const FRUGAL_PASSES: usize = 12;

/// Beam passes for a line that beats the best, with prices drawn anew and a growing width.
pub struct Finder<'m, const RICH: bool> {
    rng: Rng,
    memory: usize,
    passes: usize,
    width: f64,
    beam: Option<Beam<'m, RICH>>,
}

impl<'m, const RICH: bool> Finder<'m, RICH> {
    pub fn new(rng: Rng, memory: usize) -> Self {
        Self { rng, memory, passes: 0, width: 1.0, beam: None }
    }

    fn next_beam(&mut self, brief: &Brief<'m>) -> Beam<'m, RICH> {
        let (model, rng) = (brief.auto.model, &mut self.rng);
        let ends = brief.ends()[self.passes % brief.ends().len()];
        self.passes += 1;
        let prices = brief.prices(&Recipe::draw(brief, rng), &brief.tight, ends);
        let width = (self.width * f64::from(between(rng, 0.3, 1.0))).ceil() as usize;
        let pass = Pass {
            width,
            effort: (brief.effort(rng) * self.width.powf(0.2)) as i64,
            keep: width.min(KEEP),
            prices,
            move_price: between(rng, 0.003, 0.3).into(),
            frugal: self.passes < FRUGAL_PASSES,
        };
        let bytes = 400 * model.max_parallel as usize
            + 40 * model.words()
            + 8 * model.tasks()
            + 24 * brief.standing.lower as usize;
        // The finders of all threads share one series of widths.
        let grown =
            (0..brief.auto.options.threads).fold(self.width, |width, _| GROWTH * width + 0.5);
        self.width = grown.min((self.memory / bytes).max(1) as f64);
        Beam::new(brief, brief.tight.clone(), ends, pass, Start::empty(&brief.tight))
    }
}

impl<'m, const RICH: bool> Worker<'m> for Finder<'m, RICH> {
    fn share(&self, brief: &Brief<'m>) -> f64 {
        shares::finder(brief)
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        while budget.remains() {
            let current = self.beam.take().filter(|beam| beam.target() == brief.tight.target);
            let mut beam = current.unwrap_or_else(|| {
                budget.spend(1000 + 60 * brief.auto.model.tasks());
                self.next_beam(brief)
            });
            match beam.run(budget) {
                None => self.beam = Some(beam),
                Some(Some(line)) => return Some(Finding::Line(line)),
                Some(None) => {}
            }
        }
        None
    }
}
