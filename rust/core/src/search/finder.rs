use std::sync::Arc;

use rand::RngExt;

use super::beam::{Beam, Pass};
use super::branch::{Brancher, Ends};
use super::brief::{Brief, Finding, Worker};
use super::prices::Recipe;
use crate::fill::Frame;
use crate::model::Line;
use crate::run::{Budget, Rng};
use crate::tune;

pub fn beam<'m, const RICH: bool>(
    brief: &Brief<'m>,
    frame: Arc<Frame<'m>>,
    ends: Ends,
    pass: Pass,
    look_ahead: bool,
) -> Beam<'m, RICH> {
    let prices = [&pass.prices[0][..], &pass.prices[1][..]];
    Beam::new(
        Brancher::new(
            frame,
            ends,
            prices,
            brief.weights.clone(),
            brief.dominance.clone(),
            look_ahead,
        ),
        pass,
    )
}

/// A first line: one partial line, with little effort on each station.
pub fn first_line<'m, const RICH: bool>(
    brief: &Brief<'m>,
    ends: Ends,
    budget: &mut Budget,
) -> Option<Line> {
    let recipe = Recipe { square: 0.05, weight: 0.02, urgency: 1.0, ..Recipe::default() };
    let prices = brief.prices(&recipe, &brief.tight, ends);
    let node = 40;
    let effort = node * (tune("e0", 20.0) + 3.0 * brief.crowding()) as i64;
    let pass = Pass { width: 1, effort, keep: 1, prices, move_price: 0.01, frugal: true };
    beam::<RICH>(brief, brief.tight.clone(), ends, pass, false).run(budget).flatten()
}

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
        let mut between = |low: f64, high: f64| (low * (high / low).powf(rng.random())) as f32;
        let slack =
            1.0 - model.total as f64 / (brief.tight.cycle as f64 * f64::from(brief.tight.target));
        let scale = between(tune("slo", 0.3), tune("shi", 3.0))
            * (slack.clamp(0.0, 0.03) + tune("s0", 0.003)) as f32;
        let recipe = Recipe {
            duals: between(0.2, 0.9),
            square: scale * tune("sq", 5.0) as f32 * between(0.1, 1.0),
            weight: scale * tune("w", 1.0) as f32 * between(0.1, 1.0),
            fan: scale * tune("fan", 0.1) as f32 * between(0.1, 1.0),
            urgency: between(0.01, 1.0),
            tilt: between(0.7, 1.4) - 1.0,
        };
        let node = 40.0;
        let effort = node
            * f64::from(between(tune("elo", 30.0), tune("ehi", 300.0)))
            * self.width.powf(tune("epow", 0.2));
        let pass = Pass {
            width: self.width as usize,
            effort: effort as i64,
            keep: (self.width as usize).min(tune("keep", 12.0) as usize),
            prices: brief.prices(&recipe, &brief.tight, ends),
            move_price: between(0.003, 0.3).into(),
            frugal: self.passes < 12,
        };
        let bytes = 400 * model.max_parallel as usize
            + 40 * model.words()
            + 8 * model.tasks()
            + 24 * brief.standing.lower as usize;
        self.width =
            (self.width * tune("grow", 1.25)).min((self.memory / bytes).clamp(1, 100_000) as f64);
        beam(brief, brief.tight.clone(), ends, pass, tune("bla", 0.0) > 0.0)
    }
}

impl<'m, const RICH: bool> Worker<'m> for Finder<'m, RICH> {
    fn share(&self, _: &Brief<'m>) -> f64 {
        tune("fshare", 2.0)
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        while budget.remains() {
            let mut beam =
                self.beam.take().filter(|beam| beam.target() == brief.tight.target).unwrap_or_else(
                    || {
                        budget.spend(1000 + 150 * brief.auto.model.tasks());
                        self.next_beam(brief)
                    },
                );
            match beam.run(budget) {
                None => self.beam = Some(beam),
                Some(Some(line)) => return Some(Finding::Line(line)),
                Some(None) => {}
            }
        }
        None
    }
}
