use std::sync::Arc;

use rand::RngExt;

use super::beam::{Beam, Pass};
use super::branch::{Brancher, Ends};
use super::brief::{Brief, Finding, Worker};
use super::prices::Recipe;
use super::trail::Trail;
use crate::fill::Frame;
use crate::model::{Line, Side};
use crate::run::{Budget, Rng};
use crate::tune;

fn beam<'m, const RICH: bool>(
    brief: &Brief<'m>,
    frame: Arc<Frame<'m>>,
    ends: Ends,
    pass: Pass,
) -> Beam<'m, RICH> {
    let prices = [&pass.prices[0][..], &pass.prices[1][..]];
    Beam::new(
        Brancher::new(frame, ends, prices, brief.weights.clone(), brief.dominance.clone(), false),
        pass,
    )
}

/// A line from one partial line, with little effort on each station.
pub fn greedy<'m, const RICH: bool>(
    brief: &Brief<'m>,
    frame: Arc<Frame<'m>>,
    side: Side,
    budget: &mut Budget,
) -> Option<Line> {
    let recipe = Recipe {
        square: tune("gsq", 0.05) as f32,
        weight: tune("gw", 0.02) as f32,
        urgency: 1.0,
        ..Recipe::default()
    };
    let prices = brief.prices(&recipe, &frame, Ends::One(side));
    let effort = 40 * (tune("e0", 20.0) + 3.0 * brief.crowding()) as i64;
    let pass = Pass { width: 1, effort, keep: 1, prices, move_price: 0.01, frugal: true };
    let brancher = Brancher::new(
        frame,
        Ends::One(side),
        [&pass.prices[0], &pass.prices[1]],
        brief.weights.clone(),
        None,
        false,
    );
    Beam::<RICH>::new(brancher, pass).run(budget).flatten()
}

/// Beam passes for a line that beats the best, with prices drawn anew and a growing width.
pub struct Finder<'m, const RICH: bool> {
    rng: Rng,
    memory: usize,
    passes: usize,
    width: f64,
    trails: [Trail; 3],
    beam: Option<(usize, Beam<'m, RICH>)>,
}

impl<'m, const RICH: bool> Finder<'m, RICH> {
    pub fn new(rng: Rng, memory: usize) -> Self {
        Self { rng, memory, passes: 0, width: 1.0, trails: Default::default(), beam: None }
    }

    fn next_beam(&mut self, brief: &Brief<'m>) -> (usize, Beam<'m, RICH>) {
        let (model, rng) = (brief.auto.model, &mut self.rng);
        let mut way = self.passes % brief.ends().len();
        if tune("way", -1.0) >= 0.0 {
            way = tune("way", 0.0) as usize;
        }
        let ends = brief.ends()[way];
        self.passes += 1;
        let mut between = |low: f64, high: f64| (low * (high / low).powf(rng.random())) as f32;
        let slack =
            1.0 - model.total as f64 / (brief.tight.cycle as f64 * f64::from(brief.tight.target));
        let scale = between(tune("slo", 0.3), tune("shi", 3.0))
            * (slack.clamp(0.0, 0.03) + tune("s0", 0.001)) as f32;
        let recipe = Recipe {
            duals: between(tune("dlo", 0.2), 0.9),
            square: scale * tune("sq", 5.0) as f32 * between(0.1, 1.0),
            weight: scale * tune("w", 1.0) as f32 * between(0.1, 1.0),
            fan: scale * tune("fan", 0.1) as f32 * between(0.1, 1.0),
            urgency: between(0.01, 1.0),
            tilt: between(0.7, 1.4) - 1.0,
        };
        let effort = 40.0
            * f64::from(between(tune("elo", 30.0), tune("ehi", 300.0)))
            * self.width.powf(tune("epow", 0.2));
        let mut prices = brief.prices(&recipe, &brief.tight, ends);
        if brief.auto.parts.colony {
            let strength = scale * tune("tr", 1.0) as f32 * between(0.3, 3.0);
            prices.iter_mut().for_each(|prices| self.trails[way].raise(prices, strength));
        }
        let noise = scale * tune("noise", 0.0) as f32;
        if noise > 0.0 {
            prices
                .iter_mut()
                .flatten()
                .for_each(|price| *price *= 1.0 + noise * rng.random::<f32>());
        }
        let mut between = |low: f64, high: f64| (low * (high / low).powf(rng.random())) as f32;
        let pass = Pass {
            width: self.width as usize,
            effort: effort as i64,
            keep: (self.width as usize).min(tune("keep", 12.0) as usize),
            prices,
            move_price: between(0.003, 0.3).into(),
            frugal: self.passes < 12,
        };
        let bytes = 400 * model.max_parallel as usize
            + 40 * model.words()
            + 8 * model.tasks()
            + 24 * brief.standing.lower as usize;
        self.width = (self.width * tune("grow", 1.25))
            .min((self.memory / bytes).clamp(1, tune("wmax", 1e5) as usize) as f64);
        (way, beam(brief, brief.tight.clone(), ends, pass))
    }
}

impl<'m, const RICH: bool> Worker<'m> for Finder<'m, RICH> {
    fn share(&self, _: &Brief<'m>) -> f64 {
        tune("fshare", 2.0)
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        while budget.remains() {
            let (way, mut beam) = self
                .beam
                .take()
                .filter(|(_, beam)| beam.target() == brief.tight.target)
                .unwrap_or_else(|| {
                    budget.spend(1000 + 60 * brief.auto.model.tasks());
                    self.next_beam(brief)
                });
            match beam.run(budget) {
                None => self.beam = Some((way, beam)),
                Some(Some(line)) => return Some(Finding::Line(line)),
                Some(None) => {
                    if tune("trace", 0.0) > 1.0 {
                        eprintln!(
                            "pass {} way {way} width {:.0} placed {} spent {}",
                            self.passes,
                            self.width,
                            crate::model::bits::count(beam.furthest()),
                            brief.spent / 1000000
                        );
                    }
                    self.trails[way].learn(brief, beam.furthest())
                }
            }
        }
        None
    }
}
