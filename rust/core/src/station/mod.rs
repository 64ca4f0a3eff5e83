//! Station models: whether some tasks fit one station, and how long they take there.
//!
//! A model is one module. It implements [`StationModel`], which answers for whole stations, and
//! [`OpenStation`], which follows one station task by task and is compiled into the kernel.

mod operators;
mod ordering;
mod setups;
mod sum;
mod variable;
mod workplaces;

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub use operators::{OpenOperator, Operators};
use ordering::{Overruns, Verdict, neighbours, sort_topologically};
pub use setups::{OpenSetups, SetupTimes, Setups};
pub use sum::{OpenSum, Sum};
pub use variable::{OpenVariable, Variable};
pub use workplaces::{MAX_WORKPLACES, OpenWorkplaces, Workplaces};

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

impl Relaxation<'_> {
    /// For the time and each further capacity: the sizes, and the room of so many copies.
    pub fn rows(&self, copies: u32) -> impl Iterator<Item = (&[Time], Time)> + Clone {
        let further = self.instance.rules.capacities.iter();
        let further = further.map(move |it| (&it.size[..], it.room(self.cycle, copies)));
        std::iter::once((&self.time[..], self.room * Time::from(copies))).chain(further)
    }
}

/// What a model counts beside the stations, in [`StationModel::staff_cost`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StaffAim {
    /// The operators, right after the objective.
    FewestOperators,
    /// The same, but at a given cycle time they come before the stations.
    OperatorsFirst,
    /// The operators who leave their old station or take another's, after every other aim.
    FewestChanges,
}

/// A station that is being opened.
pub struct Site<'a> {
    pub number: u32,
    pub staffing: u32,
    /// What the cap on staff leaves for later stations; `u32::MAX` without a cap.
    pub staff_left: u32,
    /// The partial line's [`StationModel::memory_words`].
    pub memory: &'a mut [u64],
    /// The most and the least work that the station can be given. The model may narrow them.
    pub room: Time,
    pub least: Time,
}

/// What a search may take for granted. `docs/search.md` gives the reasons.
#[derive(Debug, Clone, Copy, Default)]
pub struct Shortcuts {
    /// A station never takes longer for losing a task, so only maximal loads need be tried.
    pub maximal_loads: bool,
    /// Jackson's rule holds between tasks that [`StationModel::dominates`] accepts.
    pub dominance: bool,
    /// A station's load is the sum of [`Instance::time`], whoever does the tasks and in any order.
    pub constant_work: bool,
    /// A station's time depends on the order of its tasks, which makes loads dear to list.
    pub is_ordered: bool,
    /// The model rates partial lines itself, by [`OpenStation::prices`].
    pub appraises: bool,
}

/// A station can be staffed in several ways, numbered from 0: with so many copies, say, or with
/// this or that operator. The defaults are those of a model that has one way.
pub trait StationModel: Debug + Send + Sync {
    fn shortcuts(&self, instance: &Instance) -> Shortcuts;

    /// The shortest cycle time at which one copy of a station can do these jobs in this order.
    fn duration(&self, instance: &Instance, jobs: &[Job]) -> Time;

    /// For local search: fits the jobs from `kept` on in among the earlier ones, which are in
    /// working order, and says who does each. Returns the duration, which need not be the least.
    fn plan(
        &self,
        instance: &Instance,
        _cycle_and_staffing: (Time, u32),
        jobs: &mut Vec<Job>,
        _kept: usize,
    ) -> Time {
        self.duration(instance, jobs)
    }

    /// For a finished line: takes more trouble over the order of a station's jobs.
    fn tidy(&self, _instance: &Instance, _jobs: &mut Vec<Job>) {}

    /// When each job starts, where a station is a schedule.
    fn starts(&self, _instance: &Instance, _jobs: &[Job]) -> Vec<Time> {
        Vec::new()
    }

    /// Who works at station `number`, where operators differ.
    fn operator(&self, _number: u32, _jobs: &[Job]) -> Option<u32> {
        None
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
    fn may_share(&self, _relaxed: &Relaxation, _tasks: &[Task], _work: &mut i64) -> bool {
        true
    }

    /// No line of so many copies has a cycle time below this range, and above it nothing changes.
    fn cycle_times(&self, instance: &Instance, copies: u32) -> RangeInclusive<Time>;

    /// The model's own lower bound on the stations; `u32::MAX` if no line exists.
    fn least_stations(&self, _instance: &Instance, _cycle: Time) -> u32 {
        1
    }

    /// The model's own heads or tails, and the bound that they give, as in `bounds::heads_tails`.
    fn heads_tails(
        &self,
        _instance: &Instance,
        _cycle: Time,
        _end: End,
    ) -> Option<(Vec<u32>, u32)> {
        None
    }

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

    /// The staffing that some jobs call for.
    fn staffing_of(&self, _jobs: &[Job]) -> u32 {
        0
    }

    fn may_staff(&self, _number: u32, _staffing: u32) -> bool {
        true
    }

    /// Whether the stations' jobs agree with each other on who works where.
    fn is_staffed_validly(&self, _stations: &[Vec<Job>]) -> bool {
        true
    }

    /// The stations that the model tells apart by their numbers.
    fn numbered_stations(&self) -> u32 {
        0
    }

    fn staff_aim(&self) -> Option<StaffAim> {
        None
    }

    fn staff_cost(&self, _number: u32, _staffing: u32) -> u32 {
        0
    }

    /// A lower bound on a whole line's staff cost.
    fn least_staff(&self, _instance: &Instance, _cycle: Time) -> u32 {
        0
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
    /// As in [`Shortcuts::is_ordered`].
    const IS_ORDERED: bool = false;

    /// Unless `exact`, it may refuse loads that are dear to decide.
    fn new(relaxed: &Relaxation<'m>, end: End, exact: bool) -> Self;

    /// Looks at a partial line's tasks and memory before its next station is opened. False if no
    /// line can come of it with so many more stations and staff. Not every search asks.
    fn enter(&mut self, _state: (&[u64], &[u64]), _stations: u32, _staff: u32) -> bool {
        true
    }

    /// Empties and staffs the station, and tells whether it may be so staffed.
    fn open(&mut self, _site: &mut Site) -> bool {
        true
    }

    /// After `enter` and `open`: the partial line's worth in stations, and what each task adds.
    fn prices(&self) -> Option<(f32, &[f32])> {
        None
    }

    /// The setup or the waiting that an admitted task would cause.
    fn waste(&self, _task: Task) -> Time {
        0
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
    Operators(Operators),
    Setups(Setups),
    Workplaces(Workplaces),
}

impl Stations {
    /// Also returns [`Instance::time`]. `merged` gives each of the problem's tasks its task there.
    pub fn new(problem: &Problem, merged: &[Task]) -> (Self, Vec<Time>) {
        let time = summed(&problem.times[0], merged);
        let stations = match &problem.work {
            Work::Sum => Self::Sum(Sum { most_copies: problem.max_parallel }),
            Work::Variable { variances, z } => {
                Self::Variable(Variable { variance: summed(variances, merged), z: *z })
            }
            Work::Operators { times, pinned, current } => {
                Self::Operators(Operators::new(times, [pinned, current], merged))
            }
            Work::Setups { forward, backward, changeovers, walks } => Self::Setups(Setups::new(
                SetupTimes::new(time.len(), [forward, backward], changeovers, walks),
            )),
            Work::TwoSided { sides } => {
                Self::Workplaces(Workplaces::two_sided(time.clone(), sides))
            }
            Work::Crews { crews, max_operators } => {
                Self::Workplaces(Workplaces::crews(time.clone(), crews, *max_operators))
            }
        };
        let time = match &stations {
            Self::Operators(model) => model.least_times(),
            Self::Workplaces(model) => model.work(),
            _ => time,
        };
        (stations, time)
    }
}

impl std::ops::Deref for Stations {
    type Target = dyn StationModel;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Sum(model) => model,
            Self::Variable(model) => model,
            Self::Operators(model) => model,
            Self::Setups(model) => model,
            Self::Workplaces(model) => model,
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
            Stations::Operators(_) => case!(OpenOperator<'m>),
            Stations::Setups(_) => case!(OpenSetups<'m>),
            Stations::Workplaces(_) => case!(OpenWorkplaces<'m>),
        }
    }};
}
pub(crate) use with_open_station;
