use super::{Pursuit, Session, Solution};
use crate::model::{Model, Time};
use crate::run::{Goal, Objective, Search};

/// The second objective when rebalancing: the fewest moves among lines as good as the best.
pub(super) struct Moves<'m> {
    objective: Objective,
    best: Option<Solution>,
    /// The first objective's value that `shapes` was made for.
    value: i64,
    /// The cycle times and station counts, all as good as `best`, that may allow fewer moves.
    shapes: Vec<(Time, u32)>,
    search: Option<Box<dyn Search + 'm>>,
    proved: u32,
}

impl<'m> Moves<'m> {
    pub fn new(objective: Objective) -> Self {
        Self { objective, best: None, value: 0, shapes: Vec::new(), search: None, proved: 0 }
    }

    /// Starts afresh if the first objective has a better line.
    pub fn follow(&mut self, pursuit: &dyn Pursuit<'m>) {
        let Some(first) = pursuit.best() else { return };
        let improved =
            first.value < self.value && !matches!(self.objective, Objective::Feasibility { .. });
        if self.best.is_none() || improved {
            (self.shapes, self.search, self.proved) = (shapes(self.objective, first), None, 0);
            (self.best, self.value) = (Some(first.clone()), first.value);
        }
    }

    /// Looks for fewer moves, and tells whether work remains.
    pub fn step(&mut self, session: &mut Session<'m>, pursuit: &mut dyn Pursuit<'m>) -> bool {
        let model = session.model;
        self.follow(pursuit);
        let Some(moves) = self.best.as_ref().map(|best| best.line.moves(model)) else {
            return false;
        };
        let Some(&(cycle, stations)) = self.shapes.last().filter(|_| moves > 0) else {
            self.proved = moves;
            return false;
        };
        if session.is_over() {
            return true;
        }
        let goal = Goal::within(cycle, stations.min(model.horizon()), moves - 1);
        let search = self.search.get_or_insert_with(|| session.start(goal, 1));
        session.advance(&mut **search, u64::MAX);
        if search.standing().is_settled() {
            match search
                .standing()
                .line
                .clone()
                .and_then(|line| Solution::new(model, self.objective, line, stations))
            {
                Some(solution) => {
                    self.best = Some(solution.clone());
                    pursuit.offer(solution);
                }
                None => drop(self.shapes.pop()),
            }
            self.search = None;
        }
        true
    }

    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    pub fn bound(&self) -> u32 {
        self.proved
    }

    pub fn is_proved(&self, model: &Model) -> bool {
        self.best.as_ref().is_some_and(|best| best.line.moves(model) <= self.proved)
    }
}

/// Every pair of cycle time and station count that is as good as a solution.
fn shapes(objective: Objective, solution: &Solution) -> Vec<(Time, u32)> {
    match objective {
        Objective::Stations { cycle } => vec![(cycle, solution.value as u32)],
        Objective::Feasibility { stations, .. } | Objective::CycleTime { stations } => {
            vec![(solution.cycle, stations)]
        }
        Objective::Efficiency { fewest, most } => {
            let divisors =
                (fewest..=most).filter(|&stations| solution.value % i64::from(stations) == 0);
            divisors.map(|stations| (solution.value / i64::from(stations), stations)).collect()
        }
    }
}
