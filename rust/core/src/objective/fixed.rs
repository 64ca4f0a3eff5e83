use super::{ObjectiveSearch, Session, Solution};
use crate::model::Time;
use crate::run::{Goal, Search};

/// The objectives at a given cycle time, which are a single goal.
pub(super) struct FixedCycle<'m> {
    search: Box<dyn Search + 'm>,
    best: Option<Solution>,
}

impl<'m> FixedCycle<'m> {
    /// Seeks the fewest stations, or any line on at most `stations`.
    pub fn new(session: &Session<'m>, cycle: Time, stations: Option<u32>) -> Self {
        let instance = session.instance;
        let most = stations.map_or(instance.horizon(), |stations| stations.min(instance.horizon()));
        let goal = Goal {
            enough: stations.map_or(0, |_| most),
            ..Goal::within(cycle, most, session.caps)
        };
        Self { search: session.start(goal, 1), best: None }
    }

    fn collect(&mut self) {
        let incumbent = self.search.incumbent();
        let value = incumbent.upper.into();
        if let Some(line) = &incumbent.line
            && self.best.as_ref().is_none_or(|best| best.line != *line)
        {
            self.best = Some(Solution { line: line.clone(), cycle: incumbent.goal.cycle, value });
        }
    }
}

impl<'m> ObjectiveSearch<'m> for FixedCycle<'m> {
    fn step(&mut self, session: &mut Session<'m>) {
        session.advance(&mut *self.search, u64::MAX);
        self.collect();
    }

    fn offer(&mut self, solution: Solution) {
        self.search.offer(solution.line);
        self.collect();
    }

    fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    fn bound(&self) -> i64 {
        let incumbent = self.search.incumbent();
        incumbent.lower.min(incumbent.upper).into()
    }

    fn is_proved(&self) -> bool {
        self.search.incumbent().is_settled()
    }

    fn is_spent(&self) -> bool {
        self.search.is_spent()
    }

    fn is_refining(&self) -> bool {
        self.search.is_refining()
    }
}
