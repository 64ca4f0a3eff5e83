//! Restrictions: whether a task may go to a station, whatever its time. Each has one file for its
//! data and arithmetic, which construction, local search and the bounds all call.

mod allowed;
mod capacities;
mod machines;
mod moves;
mod open;
mod zoning;

pub use allowed::AllowedStations;
pub use capacities::{Capacities, Capacity};
pub use machines::{MachineLimits, OpenMachines};
pub use moves::OldLine;
pub use open::OpenRestrictions;
pub use zoning::{Zoning, components};

use crate::model::{Instance, Line, Problem, Task, Time};

/// The most that a line may have of what the later aims count; `u32::MAX` for no cap.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Caps {
    pub moves: u32,
    /// As in [`StationModel::staff_cost`](crate::station::StationModel::staff_cost).
    pub staff: u32,
    pub machines: u32,
}

impl Caps {
    pub const NONE: Self = Self { moves: u32::MAX, staff: u32::MAX, machines: u32::MAX };
}

#[derive(Debug)]
pub struct Restrictions {
    pub capacities: Capacities,
    pub zoning: Zoning,
    pub allowed: AllowedStations,
    pub machines: MachineLimits,
    pub old: OldLine,
}

impl Restrictions {
    const NONE: &Self = &Self {
        capacities: Capacities::NONE,
        zoning: Zoning::NONE,
        allowed: AllowedStations::NONE,
        machines: MachineLimits::NONE,
        old: OldLine::NONE,
    };

    /// `merged` gives each of the problem's tasks its task here, which takes `time`.
    pub fn new(problem: &Problem, merged: &[Task], time: &[Time]) -> Self {
        Self {
            capacities: Capacities::new(problem, merged),
            zoning: Zoning::new(problem, merged),
            allowed: AllowedStations::new(problem, merged, time.len()),
            machines: MachineLimits::new(problem, merged),
            old: OldLine::new(problem, merged, time),
        }
    }

    /// Whether any station would take any task whose time fits, were it allowed there.
    pub fn leave_it_to_time(&self) -> bool {
        self.capacities.is_empty()
            && self.zoning.is_empty()
            && self.machines.is_empty()
            && !self.old.exists
    }

    /// Whether a task may stand at a station beside the tasks that are `there`, capacities apart.
    pub fn welcome(&self, task: Task, station: u32, there: impl Fn(Task) -> bool) -> bool {
        self.allowed.allows(task, station) && !self.zoning.enemies(task).iter().any(|&it| there(it))
    }

    /// Whether a task can be trusted to take the place of any other that is no smaller.
    pub fn leave_free(&self, task: Task) -> bool {
        !self.old.exists && !self.zoning.binds(task) && self.allowed.is_anywhere(task)
    }

    /// Whether a forward line with these copies of its stations keeps every restriction.
    pub fn hold(&self, line: &Line, cycle: Time, copies: &[u32]) -> bool {
        let keeps = |(task, &station): (Task, &u32)| {
            let there = |other: Task| line.station[other as usize] == station;
            self.welcome(task, station, there) && self.zoning.with_group(task).all(there)
        };
        let within = |capacity: &Capacity| {
            let mut loads = line.loads(&capacity.size).into_iter().zip(copies);
            loads.all(|(load, &copies)| load <= capacity.room(cycle, copies))
        };
        (0..).zip(&line.station).all(keeps)
            && self.machines.hold(line, copies)
            && self.capacities.iter().all(within)
            && self.old.moves(line) <= self.old.max_moves
    }
}

/// What the kernel is compiled to expect. For [`Plain`] every answer is a constant, so the compiler
/// drops the code of all that the textbook line lacks.
pub trait Variant: Clone + Send + Sync + 'static {
    const IS_PLAIN: bool;

    #[inline(always)]
    fn rules(instance: &Instance) -> &Restrictions {
        if Self::IS_PLAIN { Restrictions::NONE } else { &instance.rules }
    }

    #[inline(always)]
    fn is_u_line(instance: &Instance) -> bool {
        !Self::IS_PLAIN && instance.u_line
    }

    #[inline(always)]
    fn is_sum(instance: &Instance) -> bool {
        Self::IS_PLAIN || instance.is_sum()
    }
}

/// The straight line of single stations that sum their times, without restrictions: SALBP.
#[derive(Debug, Clone)]
pub struct Plain;

#[derive(Debug, Clone)]
pub struct General;

impl Variant for Plain {
    const IS_PLAIN: bool = true;
}

impl Variant for General {
    const IS_PLAIN: bool = false;
}
