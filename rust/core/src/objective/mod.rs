//! Turns each objective into goals for a method, and the answers into an outcome.

mod capped_repair;
mod cycle_time;
mod fixed;
mod move_bounds;
mod moves;
mod outcome;
mod session;
mod spread;

pub use outcome::{Outcome, Status};

use cycle_time::CycleTimeSearch;
use fixed::FixedCycle;
use moves::Moves;
use session::Session;

use crate::local::Assignment;
use crate::model::{Error, Instance, Line, MAX_STATIONS, MAX_TOTAL, Problem, Time};
use crate::polish;
use crate::restrictions::General;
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
    let mut session = Session::new(&instance, options, &monitor)?;
    let mut primary: Box<dyn ObjectiveSearch> = match objective {
        Objective::Stations { cycle } => Box::new(FixedCycle::new(&session, cycle, None)),
        Objective::Feasibility { cycle, stations } => {
            Box::new(FixedCycle::new(&session, cycle, Some(stations)))
        }
        Objective::CycleTime { stations } => {
            Box::new(CycleTimeSearch::new(&instance, objective, stations..=stations))
        }
        Objective::Efficiency { fewest, most } => {
            Box::new(CycleTimeSearch::new(&instance, objective, fewest..=most))
        }
    };
    let old_line = problem.current.iter().copied().collect::<Option<Vec<u32>>>();
    for start in [old_line.as_ref(), options.start.as_ref()].into_iter().flatten() {
        if let Some(solution) = warm_start(&instance, objective, start) {
            primary.offer(solution);
        }
    }

    if options.smooth == Smooth::Full {
        // Smoothing gets the last fifth of the time, if the search has not ended by then.
        monitor.set_limit(options.time_limit / 5 * 4);
    }
    let mut moves = Moves::new(objective);
    loop {
        let searching = (!primary.is_proved() || primary.is_refining()) && !primary.is_spent();
        if searching {
            let started = session.started.get();
            primary.step(&mut session);
            if session.started.get() > started {
                moves.shorten_slices();
            }
        }
        monitor.record(primary.best().map(|best| best.value), primary.bound());
        let moving = instance.rules.old.exists && moves.step(&mut session, &mut *primary);
        if !(searching || moving) || session.is_over() {
            break;
        }
    }

    monitor.set_limit(options.time_limit);
    let best = moves.best().or(primary.best()).cloned();
    let best = best.map(|best| finish(&session, objective, best));
    let (bound, proved) = (primary.bound(), primary.is_proved());
    monitor.record(best.as_ref().map(|best| best.value), bound);
    let [moved, least_moves] = match &best {
        Some(best) if instance.rules.old.exists => [best.line.moves(&instance), moves.bound(best)],
        _ => [0, 0],
    };
    let status = match &best {
        Some(best) if (proved || best.value <= bound) && moved <= least_moves => Status::Optimal,
        Some(_) => Status::Feasible,
        None if proved => Status::Infeasible,
        None => Status::Unknown,
    };
    let (iterations, history) = (session.iterations, monitor.history().clone());
    let mut outcome = Outcome { status, iterations, history, ..Outcome::default() };
    (outcome.lower_bound, outcome.moves_lower_bound) = (bound, least_moves);
    if let Some(best) = best {
        outcome.set_line(&instance, unmerged.as_ref().unwrap_or(&instance.graph), best);
    }
    Ok(outcome)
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
        line = Assignment::<General>::new(instance, objective.cycle().unwrap_or(MAX_TOTAL), &line)
            .line();
    }
    let solution = Solution::new(instance, objective, line, u32::MAX)?;
    (unsplit && solution.line.is_valid(instance, solution.cycle)).then_some(solution)
}

/// Uses the stations that the caller has asked for, parallels few of them, and levels their loads.
fn finish(session: &Session, objective: Objective, mut best: Solution) -> Solution {
    let Session { instance, options, monitor, .. } = *session;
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
    line = spread::spread(instance, line, best.cycle, stations);
    if matches!(objective, Objective::Efficiency { .. }) {
        line.count += stations.saturating_sub(line.cost(instance, best.cycle));
    }
    best = best.with_line(instance, objective, line);
    let line = polish::smooth(instance, best.cycle, best.line.clone().forward(), options, monitor);
    best.with_line(instance, objective, line)
}
