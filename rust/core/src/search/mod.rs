//! The method `auto`: beam search, bounds and exact search under one schedule.

mod annealer;
mod beam_search;
mod branch;
mod carried;
mod context;
mod exact;
mod first;
mod memory;
mod node_lp;
mod operators;
mod pass;
mod price_colony;
mod prices;
mod repair;
mod root_lp;
mod schedule;
mod shares;
mod small;
mod tree;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::fill::Dominance;
use crate::model::{Error, Instance};
use crate::run::{Direction, Goal, Options, Search};
use carried::Carried;
use prices::Features;
use schedule::Schedule;

/// The method's settings, and what it knows of an instance at any cycle time.
#[derive(Clone)]
pub struct Auto<'m> {
    instance: &'m Instance,
    options: &'m Options,
    features: Arc<OnceLock<Features>>,
    dominance: Arc<OnceLock<Arc<Dominance>>>,
    carried: Arc<Mutex<Carried<'m>>>,
}

impl<'m> Auto<'m> {
    pub fn new(instance: &'m Instance, options: &'m Options) -> Result<Self, Error> {
        let is_switch = |name: &&String| cfg!(feature = "ablation") && name.starts_with("without_");
        if let Some(name) = options.parameters.keys().find(|name| !is_switch(name)) {
            return Err(Error::Unsupported(format!("the method auto has no parameter {name}")));
        }
        Ok(Self {
            instance,
            options,
            features: Arc::default(),
            dominance: Arc::default(),
            carried: Arc::default(),
        })
    }

    /// Whether a part is on. All are, but in the build for the tests and the ablation benchmark,
    /// where the parameter `without_<part>` switches one off.
    fn uses(&self, part: &str) -> bool {
        let is_off = |name: &String| name.strip_prefix("without_") == Some(part);
        !(cfg!(feature = "ablation") && self.options.parameters.keys().any(is_off))
    }

    fn features(&self) -> &Features {
        self.features.get_or_init(|| Features::new(self.instance))
    }

    fn carried(&self) -> MutexGuard<'_, Carried<'m>> {
        let mut carried = self.carried.lock().unwrap_or_else(PoisonError::into_inner);
        if !self.uses("carrying") {
            *carried = Carried::default();
        }
        carried
    }

    /// A search that keeps to about `memory` bytes.
    pub fn start(&self, goal: Goal, memory: usize) -> Box<dyn Search + 'm> {
        if self.uses("small")
            && self.options.direction != Direction::Reverse
            && let Some(settled) = small::settle(self.instance, goal)
        {
            return Box::new(settled);
        }
        Box::new(Schedule::new(self.clone(), goal, memory))
    }
}
