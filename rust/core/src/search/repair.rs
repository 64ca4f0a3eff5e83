use super::context::{Finding, SearchContext, Worker};
use super::shares;
use crate::polish::Repair;
use crate::run::{self, Budget};

/// Squeezes a known line onto the stations that would beat the best, and anneals its overloads
/// away. Unlike a beam it sees the whole line at once, which suits pins and scarce machines.
pub struct RepairSearch<'m> {
    pub seed: u64,
    pub repair: Option<Repair<'m>>,
}

impl<'m> Worker<'m> for RepairSearch<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        shares::repair(context)
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let (instance, goal, target) =
            (context.auto.instance, context.incumbent.goal, context.modest_target());
        self.repair.take_if(|repair| repair.copies != target);
        let rng = || run::rng(self.seed, target.into());
        let repair = self
            .repair
            .get_or_insert_with(|| Repair::new(instance, (goal.cycle, target), goal.caps, rng()));
        let known = context.incumbent.line.as_ref().or(context.hint.as_ref());
        Vec::from_iter(repair.run(known, goal.caps.moves, budget).map(Finding::Line))
    }
}
