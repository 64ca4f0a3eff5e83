//! The published methods and the textbook rules.
//!
//! All of them run one loop. A [`Nest`] sends passes of a [`Beam`] along the line; an ant is a beam
//! of width 1. A method is a [`Recipe`] for that loop: a [`Priority`], a [`Selection`] rule, the
//! beam's [`Shape`], a [`TieBreak`] between lines of one length, and an [`Update`] of the [`Trail`].

mod appeal;
mod beam;
mod followers;
mod hand;
mod layer;
mod learning;
mod methods;
mod nest;
mod pace;
mod parameters;
mod priority;
mod recipe;
mod score;
mod selection;
mod swarm;
mod trail;

use std::sync::{Arc, OnceLock};

pub use appeal::Appeal;
pub use beam::{Beam, Pass, Pruning, Shape};
pub use hand::Hand;
pub use learning::{Deposit, Learner, MaxMin, System, Update};
pub use methods::{METHODS, recipe};
pub use nest::Nest;
pub use pace::Pace;
pub use priority::{Kappa, Priority};
pub use recipe::Recipe;
pub use score::{Scored, TieBreak};
pub use selection::{Picker, Saturation, Selection};
pub use trail::Trail;

use crate::model::{Error, Model, Side};
use crate::run::{Direction, Goal, Monitor, Options, Search};
use swarm::Swarm;

/// A method's settings, and what it knows of a model at any cycle time.
pub struct Colony<'m> {
    model: &'m Model,
    options: &'m Options,
    recipe: Recipe,
    /// The ends from which stations are filled. The trail numbers stations from the first.
    sides: &'static [Side],
    /// By side: the part of the priorities that the graph decides.
    basis: [Vec<f64>; 2],
    /// The weights that the first finished opening found. Later cycle times reuse them.
    kappa: OnceLock<Kappa>,
}

impl<'m> Colony<'m> {
    pub fn new(
        model: &'m Model,
        options: &'m Options,
        monitor: &Monitor,
    ) -> Result<Arc<Self>, Error> {
        let recipe = recipe(&options.method, &options.parameters, model.tasks())?;
        let unserved =
            [(model.rebalancing, "rebalancing"), (model.max_parallel > 1, "parallel stations")];
        if let Some((_, rule)) = unserved.iter().find(|(present, _)| *present) {
            return Err(Error::Unsupported(format!(
                "The method {} cannot serve {rule}. Use the method auto.",
                options.method
            )));
        }
        // Numbered stations count from the front, and a line's length is unknown until it is built.
        let sides: &[Side] = match options.direction {
            _ if !model.is_reversible() || model.is_positional() => &[Side::Front],
            Direction::Reverse => &[Side::Back],
            Direction::Both if recipe.both_ways => &Side::BOTH,
            _ => &[Side::Front],
        };
        let basis = Side::BOTH.map(|side| {
            let used = model.u_line || sides.contains(&side);
            if used { recipe.priority.basis(model, side, monitor) } else { Vec::new() }
        });
        Ok(Arc::new(Self { model, options, recipe, sides, basis, kappa: OnceLock::new() }))
    }

    /// A search that keeps to about `memory` bytes.
    pub fn start(self: &Arc<Self>, goal: Goal, memory: usize) -> Box<dyn Search + 'm> {
        if self.model.is_rich() {
            Box::new(Swarm::<true>::new(self.clone(), goal, memory))
        } else {
            Box::new(Swarm::<false>::new(self.clone(), goal, memory))
        }
    }
}
