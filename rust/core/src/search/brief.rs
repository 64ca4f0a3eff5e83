use std::sync::Arc;

use super::Auto;
use super::branch::Ends;
use super::prices::{Recipe, between};
use crate::bounds::{Packing, Weights};
use crate::fill::{Dominance, Frame, Spans};
use crate::model::{Line, Side};
use crate::run::{Budget, Direction, Rng, Standing};

/// The slack above which a line is roomy.
const ROOMY: f64 = 0.012;
/// The mean tasks a station below which a line is sparse.
const SPARSE: f64 = 3.2;

/// What the workers know. It changes only between rounds, so they read it without locks.
pub struct Brief<'m> {
    pub auto: Auto<'m>,
    pub standing: Standing,
    /// For lines that beat the best.
    pub tight: Arc<Frame<'m>>,
    pub weights: Weights,
    pub spans: Option<Spans>,
    pub dominance: Option<Arc<Dominance>>,
    /// The solved LP.
    pub packing: Option<Packing<'m>>,
    /// By task, in stations: the LP's duals, or what the colony has learned in their place.
    pub duals: Option<Vec<f32>>,
    /// The stations that the fullest capacity needs, unrounded.
    pub least: f64,
    /// The work of all rounds so far.
    pub spent: i64,
}

impl<'m> Brief<'m> {
    pub fn frame(&self, target: u32) -> Arc<Frame<'m>> {
        let goal = self.standing.goal;
        Arc::new(Frame::new(
            self.auto.model,
            goal.cycle,
            target,
            goal.max_moves,
            self.spans.as_ref(),
        ))
    }

    /// The share of a better line's room that would stay unused, in the fullest capacity.
    pub fn slack(&self) -> f64 {
        1.0 - self.least / f64::from(self.tight.target)
    }

    /// Whether a better line would still have room to spare. Local search then finds it sooner
    /// than fresh passes do.
    pub fn is_roomy(&self) -> bool {
        self.slack() > ROOMY
    }

    /// Whether stations hold so few tasks that packing them, more than ordering them, is the
    /// difficulty.
    pub fn is_sparse(&self) -> bool {
        self.crowding() < SPARSE
    }

    /// The ways of filling that the options and the rules allow, plain forward first.
    pub fn ends(&self) -> &'static [Ends] {
        const ALL: &[Ends] = &[Ends::One(Side::Front), Ends::One(Side::Back), Ends::Narrower];
        let model = self.auto.model;
        // From the back, numbered stations make a line as long as its frame.
        let unbounded = model.is_positional() && self.standing.upper > model.horizon();
        match self.auto.options.direction {
            _ if !model.is_reversible() || unbounded => &ALL[..1],
            Direction::Forward => &ALL[..1],
            Direction::Reverse => &ALL[1..2],
            Direction::Both if self.auto.parts.both_ends => ALL,
            Direction::Both => &ALL[..2],
        }
    }

    /// Prices for the sides that `ends` uses.
    pub fn prices(&self, recipe: &Recipe, frame: &Frame, ends: Ends) -> [Vec<f32>; 2] {
        self.prices_with(self.duals.as_deref(), recipe, frame, ends)
    }

    /// The same, with other values in place of the shared duals.
    pub fn prices_with(
        &self,
        duals: Option<&[f32]>,
        recipe: &Recipe,
        frame: &Frame,
        ends: Ends,
    ) -> [Vec<f32>; 2] {
        let prices = |side| recipe.prices(&self.auto.features, frame, duals, side);
        Side::BOTH.map(|side| if ends.uses(side) { prices(side) } else { Vec::new() })
    }

    /// A random amount of work for listing one partial line's loads. Further capacities hide the
    /// good loads from the table of sums.
    pub fn effort(&self, rng: &mut Rng) -> f64 {
        let capacities = if self.auto.model.extra.is_empty() { 1.0 } else { 10.0 };
        capacities * f64::from(between(rng, 2000.0, 15000.0))
    }

    /// The mean number of tasks at a station.
    pub fn crowding(&self) -> f64 {
        self.auto.model.tasks() as f64 / f64::from(self.standing.lower)
    }
}

pub enum Finding<'m> {
    Line(Line),
    /// No line has fewer copies.
    Bound(u32),
    Packing(Box<Packing<'m>>),
    /// By task: its worth in stations, as learned from lines.
    Prices(Vec<f32>),
}

/// One activity of the schedule. It works in slices and keeps its place in between.
pub trait Worker<'m>: Send {
    /// Its claim on the time, against the other workers'. At 0 it rests.
    fn share(&self, brief: &Brief<'m>) -> f64;

    /// How far its proof has come, if it is after one. The leader gets more time.
    fn progress(&self) -> Option<f64> {
        None
    }

    /// Works until it finds something or the budget ends.
    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>>;
}
