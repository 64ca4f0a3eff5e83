//! Plain lines, from the user's numbers to a checked line, with no Python in between.
//!
//! A plain line has precedences and a sum of times, and is straight or a U. Whatever is out of the
//! ordinary, such as bad input or a number that needs rounding, is deferred: Python takes that line
//! the general way, which solves it or says what is wrong.

pub mod arrays;
pub mod group;

use std::panic::{AssertUnwindSafe, catch_unwind};

use albp_check::{Figures, Line, Rules};
use albp_core::model::MAX_TOTAL;
use albp_core::run::Poll;
use albp_core::{Options, Outcome, Problem, Progress, Status};
use pyo3::prelude::*;

use crate::input::{Objective, pairs};

/// The `PlainLine` of `solving/core_input.py`.
#[derive(FromPyObject)]
pub struct PlainLine {
    times: Vec<i64>,
    #[pyo3(from_py_with = pairs)]
    arcs: Vec<(u32, u32)>,
    #[pyo3(from_py_with = pairs)]
    reverse_arcs: Vec<(u32, u32)>,
    u_line: bool,
    cycle_time: Option<i64>,
    stations: Option<u32>,
}

/// What is known of a plain line, in the unit of its times.
struct Answer {
    status: Status,
    lower_bound: i64,
    line: Option<(Line, Figures)>,
    iterations: u64,
    history: Vec<Progress>,
}

impl PlainLine {
    fn rules(&self) -> Rules<'_> {
        let Self { times, arcs, u_line, cycle_time, stations, .. } = self;
        Rules { times, arcs, u_line: *u_line, cycle_time: *cycle_time, most_stations: *stations }
    }

    /// `None` defers the line.
    fn solve(&self, options: &Options, poll: Poll) -> Option<Answer> {
        if !self.times.iter().all(|time| (0..=MAX_TOTAL).contains(time)) {
            return None;
        }
        let total = self.times.iter().try_fold(0i64, |sum, &time| sum.checked_add(time))?;
        let unit = self.times.iter().fold(0, |unit, &time| gcd(time, unit)).max(1);
        let problem = Problem {
            times: vec![self.times.iter().map(|time| time / unit).collect()],
            arcs: self.arcs.clone(),
            reverse_arcs: self.reverse_arcs.clone(),
            u_line: self.u_line,
            max_parallel: 1,
            ..Problem::default()
        };
        let objective = Objective {
            // Capacity beyond the total time changes nothing.
            cycle_time: self.cycle_time.map(|cycle| cycle.min(total.max(1)) / unit),
            stations: self.stations.map(|stations| (stations, stations)),
            efficiency: false,
        };
        let objective = objective.into_core()?;
        let search = || albp_core::solve(&problem, objective, options, Some(poll));
        self.judge(catch_unwind(AssertUnwindSafe(search)).ok()?.ok()?, unit)
    }

    /// Believes only a line that passes the checker, and calls it optimal only at its bound.
    fn judge(&self, mut outcome: Outcome, unit: i64) -> Option<Answer> {
        let unit = if self.cycle_time.is_some() { 1 } else { unit };
        let mut answer = Answer {
            status: Status::Unknown,
            lower_bound: outcome.lower_bound * unit,
            line: None,
            iterations: outcome.iterations,
            history: std::mem::take(&mut outcome.history),
        };
        for step in &mut answer.history {
            (step.best, step.bound) = (step.best.map(|best| best * unit), step.bound * unit);
        }
        if outcome.status == Status::Infeasible {
            return Some(Answer { status: Status::Infeasible, lower_bound: 0, ..answer });
        }
        if outcome.copies.is_empty() {
            return Some(answer);
        }
        let line = forward(outcome, self.u_line);
        let figures = albp_check::check(&self.rules(), &line).ok()?;
        let value = self.cycle_time.map_or(figures.cycle_time, |_| line.stations.into());
        if value == 0 {
            // The core's cycle times start at 1, even if no task takes any time.
            answer.lower_bound = 0;
        }
        let any_will_do = self.cycle_time.is_some() && self.stations.is_some();
        let proved = value == answer.lower_bound || any_will_do;
        answer.status = if proved { Status::Optimal } else { Status::Feasible };
        answer.line = Some((line, figures));
        (answer.lower_bound <= value).then_some(answer)
    }
}

fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b > 1 {
        (a, b) = (b, a % b);
    }
    if b == 1 { 1 } else { a }
}

/// The outcome's line, turned round if it is one of the reverse instance.
fn forward(outcome: Outcome, u_line: bool) -> Line {
    let Outcome { mut order, mut station, mut returning, copies, reversed, .. } = outcome;
    let stations = copies.len() as u32;
    if reversed {
        order.reverse();
        if u_line {
            // Walked backwards, a U meets the same stations, on the other leg.
            returning.iter_mut().for_each(|leg| *leg = !*leg);
        } else {
            station.iter_mut().for_each(|at| *at = (stations - 1).wrapping_sub(*at));
        }
    }
    Line { stations, order, station, returning }
}

/// The loads of a valid line, or `None`. The tests compare this with the Python checker.
#[pyfunction]
pub fn check_plain(
    problem: PlainLine,
    stations: u32,
    order: Vec<u32>,
    station: Vec<u32>,
    returning: Vec<bool>,
) -> Option<Vec<i64>> {
    let line = Line { stations, order, station, returning };
    albp_check::check(&problem.rules(), &line).ok().map(|figures| figures.loads)
}
