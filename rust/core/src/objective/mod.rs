//! Turns each objective into goals for a method, and the answers into an outcome.

mod capped_repair;
mod cycle_time;
mod fewer;
mod fixed;
mod move_bounds;
mod moves;
mod outcome;
mod session;
mod spread;
mod stages;

pub use outcome::{Outcome, Status};

use cycle_time::CycleTimeSearch;
use fixed::FixedCycle;
use moves::Moves;
use session::Session;

use crate::local::Assignment;
use crate::model::{Error, Instance, Line, MAX_STATIONS, MAX_TOTAL, Problem, Time};
use crate::polish;
use crate::restrictions::{Caps, General};
use crate::run::{Monitor, Objective, Options, Poll, Smooth};

/// A line and its figures under the objective.
#[derive(Debug, Clone)]
struct Solution {
    line: Line,
    cycle: Time,
    value: i64,
}

impl Solution {
    /// Scores a line that keeps every rule at some cycle time. `copies` is how many station copies
    /// it may spread over where the objective leaves that open. `None` if it misses the objective's
    /// own limits.
    fn new(instance: &Instance, objective: Objective, line: Line, copies: u32) -> Option<Self> {
        let (cycle, most) = match objective {
            Objective::Stations { cycle } => (cycle, u32::MAX),
            Objective::Feasibility { cycle, stations } => (cycle, stations),
            Objective::CycleTime { stations } => {
                (line.shortest_cycle(instance, stations), stations)
            }
            Objective::Efficiency { fewest, most } => {
                (line.shortest_cycle(instance, copies.clamp(fewest, most)), most)
            }
        };
        let cost = line.cost(instance, cycle);
        let value = match objective {
            Objective::Stations { .. } | Objective::Feasibility { .. } => cost.into(),
            Objective::CycleTime { .. } => cycle,
            Objective::Efficiency { fewest, .. } => cycle * i64::from(cost.max(fewest)),
        };
        (cost <= most).then_some(Self { line, cycle, value })
    }

    /// The pairs of cycle time and station count that are as good as this solution.
    fn sizes(&self, instance: &Instance, objective: Objective) -> Vec<(Time, u32)> {
        let size = |cycle, stations: u32| (cycle, stations.min(instance.horizon()));
        match objective {
            Objective::Stations { cycle } => vec![size(cycle, self.value as u32)],
            Objective::Feasibility { stations, .. } | Objective::CycleTime { stations } => {
                vec![size(self.cycle, stations)]
            }
            Objective::Efficiency { fewest, most } => (fewest..=most)
                .filter(|&stations| self.value % i64::from(stations) == 0)
                .map(|stations| size(self.value / i64::from(stations), stations))
                .collect(),
        }
    }

    /// The same figures for a line that was made from this one and is no worse.
    fn with_line(self, instance: &Instance, objective: Objective, line: Line) -> Self {
        let copies = line.cost(instance, self.cycle);
        Self::new(instance, objective, line, copies).unwrap_or(self)
    }
}

/// The search for the first objective.
trait ObjectiveSearch<'m> {
    fn step(&mut self, session: &mut Session<'m>);
    fn offer(&mut self, solution: Solution);
    fn best(&self) -> Option<&Solution>;
    /// A lower bound on the objective's value.
    fn bound(&self) -> i64;
    /// Whether the best line is proved optimal or, without one, that none exists.
    fn is_proved(&self) -> bool;
    /// Whether the method has nothing more to try.
    fn is_spent(&self) -> bool;
    /// Whether the method goes on after a proof, for a criterion of its own.
    fn is_refining(&self) -> bool {
        false
    }
}

/// Balances a line.
pub fn solve(
    problem: &Problem,
    objective: Objective,
    options: &Options,
    poll: Option<Poll>,
) -> Result<Outcome, Error> {
    let monitor = Monitor::new(options.time_limit, poll);
    objective.validate()?;
    let (instance, unmerged) = Instance::new(problem)?;
    let (memory_limit, threads) = options.within_memory(instance.tasks())?;
    let options = &Options { memory_limit, threads, ..options.clone() };
    let mut session = Session::new(&instance, options, &monitor)?;
    let old_line = problem.current.iter().copied().collect::<Option<Vec<u32>>>();
    let starts = old_line.iter().chain(&options.start);
    let starts = starts.filter_map(|start| warm_start(&instance, objective, start)).collect();
    let (best, mut outcome) = stages::run(&mut session, objective, starts);

    monitor.set_limit(options.time_limit);
    let best = best.map(|best| finish(&session, objective, best));
    if let Some(best) = best {
        if !stages::puts_staff_first(&instance, objective) {
            monitor.record(Some(best.value), outcome.lower_bound);
            // Smoothing may have shortened the cycle to its bound.
            let is_alone = instance.counters == 0 && !instance.rules.old.exists;
            if is_alone && best.value <= outcome.lower_bound {
                outcome.status = Status::Optimal;
            }
        }
        outcome.set_line(&instance, unmerged.as_ref().unwrap_or(&instance.graph), best);
    }
    Ok(Outcome { iterations: session.iterations, history: monitor.history().clone(), ..outcome })
}

/// The given stations of the problem's tasks as a solution, if they form a valid line.
fn warm_start(instance: &Instance, objective: Objective, start: &[u32]) -> Option<Solution> {
    if start.len() != instance.merged.len()
        || start.iter().any(|&station| station > instance.horizon() + MAX_STATIONS)
    {
        return None;
    }
    let mut station = vec![0; instance.tasks()];
    instance.merged.iter().zip(start).for_each(|(&task, &at)| station[task as usize] = at);
    let unsplit =
        instance.merged.iter().zip(start).all(|(&task, &at)| station[task as usize] == at);
    let mut line = Line::new(station).compact(instance);
    if !instance.is_sum() {
        line =
            Assignment::<General>::new(instance, objective.cycle().unwrap_or(1), Caps::NONE, &line)
                .line();
        line = tidy(instance, line);
    }
    let solution = Solution::new(instance, objective, line, u32::MAX)?;
    (unsplit && solution.cycle <= MAX_TOTAL && solution.line.is_valid(instance, solution.cycle))
        .then_some(solution)
}

/// Uses the stations that the caller has asked for, parallels few of them, and levels their loads.
fn finish(session: &Session, objective: Objective, mut best: Solution) -> Solution {
    let Session { instance, options, monitor, .. } = *session;
    if instance.shortcuts().is_ordered {
        best = best.clone().with_line(instance, objective, tidy(instance, best.line));
    }
    let stations = match objective {
        Objective::CycleTime { stations } | Objective::Efficiency { fewest: stations, .. } => {
            stations
        }
        _ if options.smooth == Smooth::Off && instance.max_parallel == 1 => return best,
        _ => 0,
    };
    let mut line = best.line.clone().forward();
    if instance.pooled_copies() > 1 {
        line = polish::split(instance, best.cycle, line);
    }
    let spread = spread::spread(instance, line.clone(), best.cycle, stations);
    if instance.rules.machines.is_empty() || spread.keeps(instance, best.cycle, session.caps) {
        line = spread;
    }
    if matches!(objective, Objective::Efficiency { .. }) {
        line.count += stations.saturating_sub(line.cost(instance, best.cycle));
    }
    best = best.with_line(instance, objective, line);
    let line = polish::smooth(instance, best.cycle, best.line.clone().forward(), options, monitor);
    let line = if instance.shortcuts().is_ordered && options.smooth != Smooth::Off {
        tidy(instance, line)
    } else {
        line
    };
    best.with_line(instance, objective, line)
}

/// The line with each station's jobs in as good an order as its model readily finds.
fn tidy(instance: &Instance, line: Line) -> Line {
    let mut stations = line.jobs_by_station(instance);
    stations.iter_mut().for_each(|jobs| instance.stations.tidy(instance, jobs));
    Line { jobs: stations.concat(), ..line }
}
