//! The method `auto`: beam search, bounds and exact search under one schedule.

mod annealer;
mod beam;
mod branch;
mod brief;
mod exact;
mod finder;
mod first;
mod layer;
mod learner;
mod memory;
mod parts;
mod prices;
mod refuter;
mod relaxation;
mod schedule;
mod shares;
mod sweeper;
mod tree;

use std::sync::{Arc, OnceLock};

pub use parts::Parts;

use crate::fill::Dominance;
use crate::model::{Error, Model};
use crate::run::{Goal, Options, Search};
use prices::Features;
use schedule::Schedule;

/// The method's settings, and what it knows of a model at any cycle time.
#[derive(Clone)]
pub struct Auto<'m> {
    model: &'m Model,
    options: &'m Options,
    parts: Parts,
    features: Arc<Features>,
    dominance: Arc<OnceLock<Arc<Dominance>>>,
}

impl<'m> Auto<'m> {
    pub fn new(model: &'m Model, options: &'m Options) -> Result<Self, Error> {
        let parts = Parts::new(&options.parameters)?;
        Ok(Self {
            model,
            options,
            parts,
            features: Arc::new(Features::new(model)),
            dominance: Arc::default(),
        })
    }

    /// A search that keeps to about `memory` bytes.
    pub fn start(&self, goal: Goal, memory: usize) -> Box<dyn Search + 'm> {
        if self.model.is_rich() {
            Box::new(Schedule::<true>::new(self.clone(), goal, memory))
        } else {
            Box::new(Schedule::<false>::new(self.clone(), goal, memory))
        }
    }
}
