use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use crate::colony::Method;
use crate::model::{Error, Instance};
use crate::restrictions::Caps;
use crate::run::{Goal, Monitor, Options, Search, Smooth};
use crate::search::Auto;

/// The iterations for an aim that no result reports a proof of.
const BRIEFLY: u64 = 80;

/// One call of `solve`: its method, and the iterations used so far.
pub(super) struct Session<'m> {
    pub instance: &'m Instance,
    pub options: &'m Options,
    pub monitor: &'m Monitor<'m>,
    pub iterations: u64,
    /// What the problem allows, and what the aims settled so far.
    pub caps: Caps,
    /// The iterations at which the present aim's part of the run ends.
    most_iterations: u64,
    /// How many searches have been started.
    pub started: Cell<u64>,
    solver: Solver<'m>,
}

enum Solver<'m> {
    Auto(Auto<'m>),
    Method(Arc<Method<'m>>),
}

impl<'m> Session<'m> {
    pub fn new(
        instance: &'m Instance,
        options: &'m Options,
        monitor: &'m Monitor<'m>,
    ) -> Result<Self, Error> {
        let solver = match options.method.as_str() {
            "auto" => Solver::Auto(Auto::new(instance, options)?),
            _ => Solver::Method(Method::new(instance, options, monitor)?),
        };
        Ok(Self {
            instance,
            options,
            monitor,
            iterations: 0,
            caps: instance.caps(),
            most_iterations: u64::MAX,
            started: Cell::new(0),
            solver,
        })
    }

    /// Starts the method on a goal. It is one of `searches` that share the memory limit.
    pub fn start(&self, goal: Goal, searches: usize) -> Box<dyn Search + 'm> {
        // The search for fewer moves runs beside the others.
        let memory =
            self.options.memory_limit / (searches + usize::from(self.instance.rules.old.exists));
        self.started.set(self.started.get() + 1);
        match &self.solver {
            Solver::Auto(auto) => auto.start(goal, memory),
            Solver::Method(colony) => colony.start(goal, memory),
        }
    }

    /// Advances a search by at most `most` iterations, and returns how many it did.
    pub fn advance(&mut self, search: &mut dyn Search, most: u64) -> u64 {
        let left = self.most_iterations.saturating_sub(self.iterations);
        let done = search.advance(self.monitor, most.min(left).max(1));
        self.iterations += done;
        done
    }

    /// Lets the present aim have all of the run but this share. Full smoothing gets the last fifth
    /// of the time besides, if the aims have not been settled by then.
    pub fn keep_back(&mut self, share: f64) {
        let Options { time_limit, iterations, smooth, .. } = *self.options;
        let seconds = time_limit.as_secs_f64()
            * (1.0 - share)
            * if smooth == Smooth::Full { 0.8 } else { 1.0 };
        self.monitor.set_limit(Duration::try_from_secs_f64(seconds).unwrap_or(time_limit));
        self.most_iterations = iterations.map_or(u64::MAX, |all| all - (all as f64 * share) as u64);
    }

    /// Gives the present aim a few iterations of what is left.
    pub fn allow_briefly(&mut self) {
        self.keep_back(0.0);
        self.most_iterations = self.most_iterations.min(self.iterations + BRIEFLY);
    }

    pub fn is_over(&self) -> bool {
        self.iterations >= self.most_iterations || self.monitor.stopped()
    }
}
