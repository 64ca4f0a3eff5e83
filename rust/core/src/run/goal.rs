use super::Monitor;
use crate::model::{Instance, Line, Time};
use crate::restrictions::Caps;

/// The question that every method answers: few stations at one cycle time. The other objectives
/// are series of such questions. Counts are of station copies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Goal {
    pub cycle: Time,
    /// Longer lines are of no use.
    pub most: u32,
    /// A line this short ends the search.
    pub enough: u32,
    pub caps: Caps,
    /// Whether a proof that there is no line is hoped for, more than a line.
    pub seeks_bound: bool,
}

impl Goal {
    /// Any line within these figures.
    pub fn within(cycle: Time, stations: u32, caps: Caps) -> Self {
        Self { cycle, most: stations, enough: stations, caps, seeks_bound: false }
    }
}

/// What is known about a goal.
#[derive(Debug, Clone)]
pub struct Incumbent {
    pub goal: Goal,
    /// The best line; it has at most `goal.most` copies.
    pub line: Option<Line>,
    /// The copies of `line`, or `goal.most + 1`.
    pub upper: u32,
    /// Proved: no line has fewer copies.
    pub lower: u32,
}

impl Incumbent {
    pub fn new(goal: Goal, lower: u32) -> Self {
        Self { goal, line: None, upper: goal.most + 1, lower }
    }

    /// Keeps a valid line if it is shorter than the best, and tells whether it was.
    pub fn offer(&mut self, instance: &Instance, line: Line) -> bool {
        debug_assert!(line.clone().forward().keeps(instance, self.goal.cycle, self.goal.caps));
        let cost = line.cost(instance, self.goal.cycle);
        let better = cost < self.upper;
        if better {
            (self.line, self.upper) = (Some(line), cost);
        }
        better
    }

    /// Whether the question is answered, by a line or by a proof that there is none.
    pub fn is_settled(&self) -> bool {
        self.is_settled_by(self.upper)
    }

    /// Whether a line of so many copies would answer the question.
    pub fn is_settled_by(&self, copies: u32) -> bool {
        copies <= self.lower.max(self.goal.enough)
    }
}

/// A method at work on one goal, a step at a time.
pub trait Search {
    /// Works on up to `most` iterations, and returns how many it has ended. It comes back within
    /// some tens of milliseconds where it can, and at once when the monitor stops. The first call
    /// builds a first line even if the time is up, where that is quick.
    fn advance(&mut self, monitor: &Monitor, most: u64) -> u64;

    fn incumbent(&self) -> &Incumbent;

    /// The work done so far, where the method counts it.
    fn work(&self) -> i64 {
        i64::MAX
    }

    /// Hands over a valid forward line from elsewhere.
    fn offer(&mut self, line: Line);

    /// Shows a line that narrowly misses the goal, as a place to start from.
    fn hint(&mut self, _line: &Line) {}

    /// Whether more iterations would change nothing, as with a priority rule.
    fn is_spent(&self) -> bool {
        false
    }

    /// Whether it seeks a better line of the same length even once the goal is settled.
    fn is_refining(&self) -> bool {
        false
    }
}
