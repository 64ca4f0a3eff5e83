use super::{Pursuit, Session, Solution};
use crate::model::Time;
use crate::run::{Goal, Search};

/// The objectives at a given cycle time, which are a single goal.
pub(super) struct Fixed<'m> {
    search: Box<dyn Search + 'm>,
    best: Option<Solution>,
}

impl<'m> Fixed<'m> {
    /// Seeks the fewest stations, or any line on at most `stations`.
    pub fn new(session: &Session<'m>, cycle: Time, stations: Option<u32>) -> Self {
        let model = session.model;
        let most = stations.map_or(model.horizon(), |stations| stations.min(model.horizon()));
        let goal =
            Goal { cycle, most, enough: stations.map_or(0, |_| most), max_moves: model.max_moves };
        Self { search: session.start(goal, 1), best: None }
    }

    fn collect(&mut self) {
        let standing = self.search.standing();
        let value = standing.upper.into();
        if let Some(line) = &standing.line
            && self.best.as_ref().is_none_or(|best| best.line != *line)
        {
            self.best = Some(Solution { line: line.clone(), cycle: standing.goal.cycle, value });
        }
    }
}

impl<'m> Pursuit<'m> for Fixed<'m> {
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
        let standing = self.search.standing();
        standing.lower.min(standing.upper).into()
    }

    fn is_proved(&self) -> bool {
        self.search.standing().is_settled()
    }

    fn is_spent(&self) -> bool {
        self.search.is_spent()
    }

    fn is_refining(&self) -> bool {
        self.search.is_refining()
    }
}
