//! The published methods and the textbook rules.
//!
//! All of them run one loop. A [`Colony`] sends a [`SampledPass`] along the line; an ant is a beam
//! of width 1. A method is a [`Algorithm`] for that loop: a [`Priority`], a [`Selection`] rule, the
//! beam's [`BeamShape`], a [`TieBreak`] between lines of one length, and an [`Update`] of the
//! [`Trail`].

mod algorithm;
mod attractiveness;
mod budgets;
mod followers;
mod methods;
mod multi_colony;
mod parameters;
mod pass;
mod pheromone;
mod priority;
mod score;
mod selection;
mod tours;
mod trail;
mod wheel;

use std::sync::{Arc, OnceLock};

pub use algorithm::Algorithm;
pub use attractiveness::Attractiveness;
pub use budgets::Budgets;
pub use methods::{METHODS, algorithm};
pub use pass::{BeamShape, Pass, Pruning, SampledPass};
pub use pheromone::{Deposit, MaxMin, Pheromone, System, Update};
pub use priority::{Kappa, Priority};
pub use score::{Scored, TieBreak};
pub use selection::{Saturation, Selection, Selector};
pub use tours::Colony;
pub use trail::Trail;
pub use wheel::RouletteWheel;

use crate::model::{Back, ENDS, End, Error, Front, Instance};
use crate::run::{Direction, Goal, Monitor, Options, Search};
use crate::station::with_open_station;
use multi_colony::MultiColony;

/// A method's settings, and what it knows of an instance at any cycle time.
pub struct Method<'m> {
    instance: &'m Instance,
    options: &'m Options,
    algorithm: Algorithm,
    /// The ends from which stations are filled. The trail numbers stations from the first.
    ends: &'static [End],
    /// By end: the part of the priorities that the graph decides.
    basis: [Vec<f64>; 2],
    /// The weights that the first finished opening found. Later cycle times reuse them.
    kappa: OnceLock<Kappa>,
}

impl<'m> Method<'m> {
    pub fn new(
        instance: &'m Instance,
        options: &'m Options,
        monitor: &Monitor,
    ) -> Result<Arc<Self>, Error> {
        let algorithm = algorithm(&options.method, &options.parameters, instance.tasks())?;
        let unserved = [
            (instance.rules.old.exists, "rebalancing"),
            (instance.max_parallel > 1, "parallel stations"),
        ];
        if let Some((_, rule)) = unserved.iter().find(|(present, _)| *present) {
            return Err(Error::Unsupported(format!(
                "The method {} cannot serve {rule}. Use the method auto.",
                options.method
            )));
        }
        // Numbered stations count from the front, and a line's length is unknown until it is built.
        let ends: &[End] = match options.direction {
            _ if !instance.is_reversible() || instance.is_positional() => &[Front],
            Direction::Reverse => &[Back],
            Direction::Both if algorithm.both_ways => &ENDS,
            _ => &[Front],
        };
        let basis = ENDS.map(|end| {
            let used = instance.u_line || ends.contains(&end);
            if used { algorithm.priority.basis(instance, end, monitor) } else { Vec::new() }
        });
        Ok(Arc::new(Self { instance, options, algorithm, ends, basis, kappa: OnceLock::new() }))
    }

    /// A search that keeps to about `memory` bytes.
    pub fn start(self: &Arc<Self>, goal: Goal, memory: usize) -> Box<dyn Search + 'm> {
        let method = self.clone();
        with_open_station!(self.instance, S => Box::new(MultiColony::<S>::new(method, goal, memory)))
    }
}
