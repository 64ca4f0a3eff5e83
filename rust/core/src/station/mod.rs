//! Station models: whether some tasks fit one station, and how long they take there.
//!
//! A model is one file. It implements [`StationModel`], which answers for whole stations, and
//! [`OpenStation`], which follows one station task by task and is compiled into the kernel.

mod sum;
mod variable;

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub use sum::{OpenSum, Sum};
pub use variable::{OpenVariable, Variable};

use crate::model::{End, Instance, Line, Problem, Task, Time, Work, bits, summed};
use crate::restrictions::Variant;

/// A task at its station, and who does it there: an operator, or a set of workplaces as bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Job {
    pub task: Task,
    pub by: u16,
}

impl Job {
    /// A hash of some jobs' tasks. That of a union of sets is the XOR of theirs.
    pub fn key(jobs: &[Self]) -> u64 {
        jobs.iter().fold(0, |key, job| key ^ bits::key(job.task.into()))
    }
}

impl From<Task> for Job {
    fn from(task: Task) -> Self {
        Self { task, by: 0 }
    }
}

/// Times that add up to at most `room` a copy in every station that fits `cycle`. The bounds see
/// only these, and so hold for every model. No time is below the task's in [`Instance::time`].
#[derive(Debug, Clone)]
pub struct Relaxation<'m> {
    pub instance: &'m Instance,
    pub cycle: Time,
    pub time: Arc<[Time]>,
    pub total: Time,
    pub room: Time,
}

/// What a search may take for granted. `docs/search.md` gives the reasons.
#[derive(Debug, Clone, Copy)]
pub struct Shortcuts {
    /// A station never takes longer for losing a task, so only maximal loads need be tried.
    pub maximal_loads: bool,
    /// Jackson's rule holds between tasks that [`StationModel::dominates`] accepts.
    pub dominance: bool,
    /// A station's load is the sum of [`Instance::time`], whoever does the tasks and in any order.
    pub constant_work: bool,
}

/// A station can be staffed in several ways, numbered from 0: with so many copies, say, or with
/// this or that operator. The defaults are those of a model that has one way.
pub trait StationModel: Debug + Send + Sync {
    fn shortcuts(&self) -> Shortcuts;

    /// The shortest cycle time at which one copy of a station can do these jobs in this order.
    fn duration(&self, instance: &Instance, jobs: &[Job]) -> Time;

    /// For local search: fits the jobs from `kept` on in among the earlier ones, which are in
    /// working order, and says who does each. Returns the duration, which need not be the least.
    fn plan(&self, instance: &Instance, _staffing: u32, jobs: &mut Vec<Job>, _kept: usize) -> Time {
        self.duration(instance, jobs)
    }

    fn relax<'m>(&self, instance: &'m Instance, cycle: Time) -> Relaxation<'m> {
        let room = cycle * self.workplaces();
        Relaxation { instance, cycle, time: instance.time.clone(), total: instance.total, room }
    }

    /// For the LP: tighter relaxations, of which every station keeps at least one.
    fn relax_by_cases<'m>(&self, whole: &Relaxation<'m>) -> Vec<Relaxation<'m>> {
        vec![whole.clone()]
    }

    /// For the LP: false only if no station holds all of these tasks, with or without others.
    fn may_share(&self, _relaxed: &Relaxation, _tasks: &[Task]) -> bool {
        true
    }

    /// No line of so many copies has a cycle time below this range, and above it nothing changes.
    fn cycle_times(&self, instance: &Instance, copies: u32) -> RangeInclusive<Time>;

    /// How many work at once in one copy of a station.
    fn workplaces(&self) -> Time {
        1
    }

    fn staffings(&self) -> u32 {
        1
    }

    /// What a station so staffed counts for in the objective.
    fn copies(&self, _staffing: u32) -> u32 {
        1
    }

    /// By station: how a line is staffed or, if it has no jobs yet, how it best could be.
    fn staff(&self, _model: &Instance, _cycle: Time, line: &Line) -> Vec<u32> {
        vec![0; line.count as usize]
    }

    /// The words that a partial line must remember beyond its tasks, such as the operators used.
    fn memory_words(&self) -> usize {
        0
    }

    /// Whether `task` fits wherever `rival` does, given that it is no longer.
    fn dominates(&self, _rival: Task, _task: Task) -> bool {
        true
    }
}

/// The station being filled. Tasks come in an order that keeps the precedences from the end being
/// filled, and leave last in, first out. The kernel itself sees that their times fit the room.
pub trait OpenStation<'m>: Clone + Send + 'm {
    type Variant: Variant;
    /// Whether that is the whole test.
    const IS_ADDITIVE: bool;

    /// Unless `exact`, it may refuse loads that are dear to decide.
    fn new(relaxed: &Relaxation<'m>, end: End, exact: bool) -> Self;

    /// Empties and staffs station `number`, and notes that in the partial line's `memory`. Tells
    /// whether it may be so staffed.
    fn open(&mut self, _number: u32, _staffing: u32, _memory: &mut [u64]) -> bool {
        true
    }

    /// The least that a task takes here: no less than in the relaxation, and in its units.
    fn time(&self, task: Task) -> Time;

    /// A quick test. False only if no load holds the task beside those present.
    fn admits(&self, _task: Task) -> bool {
        true
    }

    /// Takes an admitted task, or refuses it on a closer look.
    fn add(&mut self, _task: Task) -> bool {
        true
    }

    fn remove(&mut self, _task: Task) {}

    /// Whether the tasks present fit the cycle as they are.
    fn fits(&mut self) -> bool {
        true
    }

    /// Whether they would fit with `rival` in place of `task`.
    fn swap_fits(&self, _task: Task, _rival: Task) -> bool {
        true
    }

    /// Once they fit: the tasks, given as they came, in working order and with who does each.
    fn jobs<'a>(&'a mut self, load: &'a [Job]) -> &'a [Job] {
        load
    }

    /// The work done since the last call.
    fn take_work(&mut self) -> i64 {
        0
    }

    /// Whether every refusal so far was proved.
    fn is_certain(&self) -> bool {
        true
    }
}

/// The station model of a problem.
#[derive(Debug)]
pub enum Stations {
    Sum(Sum),
    Variable(Variable),
}

impl Stations {
    /// `merged` gives each of the problem's tasks its task in the instance.
    pub fn new(problem: &Problem, merged: &[Task]) -> Self {
        match problem.work {
            Work::Variable { ref variances, z } => {
                Self::Variable(Variable { variance: summed(variances, merged), z })
            }
            _ => Self::Sum(Sum { most_copies: problem.max_parallel }),
        }
    }
}

impl std::ops::Deref for Stations {
    type Target = dyn StationModel;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Sum(model) => model,
            Self::Variable(model) => model,
        }
    }
}

/// Evaluates `$body` with `$S` as the problem's [`OpenStation`].
macro_rules! with_open_station {
    ($instance:expr, $S:ident => $body:expr) => {{
        use $crate::restrictions::{General, Plain};
        use $crate::station::*;
        macro_rules! case {
            ($open:ty) => {{
                type $S<'m> = $open;
                $body
            }};
        }
        match $instance.stations {
            Stations::Sum(_) if $instance.is_plain() => case!(OpenSum<'m, Plain>),
            Stations::Sum(_) => case!(OpenSum<'m, General>),
            Stations::Variable(_) => case!(OpenVariable<'m>),
        }
    }};
}
pub(crate) use with_open_station;
