use std::cell::Cell;
use std::sync::Arc;

use crate::colony::Method;
use crate::model::{Error, Instance};
use crate::run::{Goal, Monitor, Options, Search};
use crate::search::Auto;

/// One call of `solve`: its method, and the iterations used so far.
pub(super) struct Session<'m> {
    pub instance: &'m Instance,
    pub options: &'m Options,
    pub monitor: &'m Monitor<'m>,
    pub iterations: u64,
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
        Ok(Self { instance, options, monitor, iterations: 0, started: Cell::new(0), solver })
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
        let left =
            self.options.iterations.map_or(u64::MAX, |limit| limit.saturating_sub(self.iterations));
        let done = search.advance(self.monitor, most.min(left).max(1));
        self.iterations += done;
        done
    }

    pub fn is_over(&self) -> bool {
        self.options.iterations.is_some_and(|limit| self.iterations >= limit)
            || self.monitor.stopped()
    }
}
