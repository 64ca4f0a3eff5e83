//! Turns each objective into goals for a method, and the answers into an outcome.

mod fixed;
mod ladder;
mod moves;
mod outcome;
mod scout;
mod session;
mod shapes;
mod spread;

pub use outcome::{Outcome, Status};

use fixed::Fixed;
use ladder::Ladder;
use moves::Moves;
use session::Session;

use crate::model::{Error, Line, Model, Problem, Time};
use crate::polish;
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
    fn new(model: &Model, objective: Objective, line: Line, copies: u32) -> Option<Self> {
        let (cycle, most) = match objective {
            Objective::Stations { cycle } => (cycle, u32::MAX),
            Objective::Feasibility { cycle, stations } => (cycle, stations),
            Objective::CycleTime { stations } => (line.shortest_cycle(model, stations), stations),
            Objective::Efficiency { fewest, most } => {
                (line.shortest_cycle(model, copies.clamp(fewest, most)), most)
            }
        };
        let cost = line.cost(model, cycle);
        let value = match objective {
            Objective::Stations { .. } | Objective::Feasibility { .. } => cost.into(),
            Objective::CycleTime { .. } => cycle,
            Objective::Efficiency { fewest, .. } => cycle * i64::from(cost.max(fewest)),
        };
        (cost <= most).then_some(Self { line, cycle, value })
    }

    /// The same figures for a line that was made from this one and is no worse.
    fn with_line(self, model: &Model, objective: Objective, line: Line) -> Self {
        let copies = line.cost(model, self.cycle);
        Self::new(model, objective, line, copies).unwrap_or(self)
    }
}

/// The search for the first objective.
trait Pursuit<'m> {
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
    let (model, unmerged) = Model::new(problem)?;
    let mut session = Session::new(&model, options, &monitor)?;
    let mut pursuit: Box<dyn Pursuit> = match objective {
        Objective::Stations { cycle } => Box::new(Fixed::new(&session, cycle, None)),
        Objective::Feasibility { cycle, stations } => {
            Box::new(Fixed::new(&session, cycle, Some(stations)))
        }
        Objective::CycleTime { stations } => {
            Box::new(Ladder::new(&model, objective, stations..=stations))
        }
        Objective::Efficiency { fewest, most } => {
            Box::new(Ladder::new(&model, objective, fewest..=most))
        }
    };
    let old_line = problem.current.iter().copied().collect::<Option<Vec<u32>>>();
    for start in [old_line.as_ref(), options.start.as_ref()].into_iter().flatten() {
        if let Some(solution) = warm_start(&model, objective, start) {
            pursuit.offer(solution);
        }
    }

    if options.smooth == Smooth::Full {
        // Smoothing gets the last fifth of the time, if the search has not ended by then.
        monitor.set_limit(options.time_limit / 5 * 4);
    }
    let mut moves = Moves::new(objective);
    loop {
        let pursuing = (!pursuit.is_proved() || pursuit.is_refining()) && !pursuit.is_spent();
        if pursuing {
            let started = session.started.get();
            pursuit.step(&mut session);
            if session.started.get() > started {
                moves.shorten_slices();
            }
        }
        monitor.record(pursuit.best().map(|best| best.value), pursuit.bound());
        let moving = model.rebalancing && moves.step(&mut session, &mut *pursuit);
        if !(pursuing || moving) || session.is_over() {
            break;
        }
    }

    monitor.set_limit(options.time_limit);
    let best = moves.best().or(pursuit.best()).cloned();
    let best = best.map(|best| finish(&session, objective, best));
    let (bound, proved) = (pursuit.bound(), pursuit.is_proved());
    monitor.record(best.as_ref().map(|best| best.value), bound);
    let [moved, least_moves] = match &best {
        Some(best) if model.rebalancing => [best.line.moves(&model), moves.bound(best)],
        _ => [0, 0],
    };
    let status = match &best {
        Some(best) if (proved || best.value <= bound) && moved <= least_moves => Status::Optimal,
        Some(_) => Status::Feasible,
        None if proved => Status::Infeasible,
        None => Status::Unknown,
    };
    let mut outcome =
        Outcome::new(status, bound, least_moves, session.iterations, monitor.history().clone());
    if let Some(best) = best {
        outcome.set_line(&model, unmerged.as_ref().unwrap_or(&model.graph), best);
    }
    Ok(outcome)
}

/// The given stations of the problem's tasks as a solution, if they form a valid line.
fn warm_start(model: &Model, objective: Objective, start: &[u32]) -> Option<Solution> {
    if start.len() != model.merged.len()
        || start.iter().any(|&station| station > model.horizon() + crate::model::MAX_STATIONS)
    {
        return None;
    }
    let mut station = vec![0; model.tasks()];
    model.merged.iter().zip(start).for_each(|(&task, &at)| station[task as usize] = at);
    let unsplit = model.merged.iter().zip(start).all(|(&task, &at)| station[task as usize] == at);
    let solution = Solution::new(model, objective, Line::new(station).compact(model), u32::MAX)?;
    (unsplit && solution.line.is_valid(model, solution.cycle)).then_some(solution)
}

/// Uses the stations that the caller has asked for, parallels few of them, and levels their loads.
fn finish(session: &Session, objective: Objective, mut best: Solution) -> Solution {
    let Session { model, options, monitor, .. } = *session;
    let stations = match objective {
        Objective::CycleTime { stations } | Objective::Efficiency { fewest: stations, .. } => {
            stations
        }
        _ if options.smooth == Smooth::Off && model.max_parallel == 1 => return best,
        _ => 0,
    };
    let mut line = best.line.clone().forward();
    if model.max_parallel > 1 {
        line = polish::split(model, best.cycle, line);
    }
    line = spread::spread(model, line, best.cycle, stations);
    if matches!(objective, Objective::Efficiency { .. }) {
        line.count += stations.saturating_sub(line.cost(model, best.cycle));
    }
    best = best.with_line(model, objective, line);
    let line = polish::smooth(model, best.cycle, best.line.clone().forward(), options, monitor);
    best.with_line(model, objective, line)
}
