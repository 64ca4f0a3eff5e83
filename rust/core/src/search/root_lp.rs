use super::context::{Finding, SearchContext, Worker};
use super::shares;
use crate::bounds::{self, Packing};
use crate::model::Lists;
use crate::run::Budget;

/// Solves the bin-packing LP, once the cheaper means have had their turn.
#[derive(Default)]
pub struct RootLp<'m> {
    packing: Option<Packing<'m>>,
}

impl<'m> Worker<'m> for RootLp<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        if context.packing.is_some() { 0.0 } else { shares::root_lp(context) }
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let (relaxed, goal) = (&context.relaxed, context.incumbent.goal);
        let packing = self.packing.get_or_insert_with(|| {
            budget.spend(5 * context.auto.instance.tasks().pow(2));
            let carried = context.auto.carried();
            let known = context.incumbent.line.clone().or_else(|| carried.near_miss(goal.cycle));
            let loads = Lists::new(known.iter().flat_map(|line| &line.station).copied().zip(0..));
            let loads = (0..loads.keys()).map(|station| loads.of(station));
            Packing::new(relaxed, carried.lp(goal.cycle), loads)
        });
        let is_solved = packing.improve(budget);
        let has_refuted = packing.bound() > goal.most;
        if (is_solved || has_refuted) && goal.enough > 0 {
            context.auto.carried().keep_lp(goal.cycle, packing, has_refuted);
        }
        match self.packing.take_if(|_| is_solved || has_refuted) {
            Some(packing) => vec![Finding::Packing(Box::new(packing))],
            None => {
                Vec::from_iter(self.packing.as_ref().map(|packing| Finding::Bound(packing.bound())))
            }
        }
    }
}

/// Takes the LP's place on larger lines, once.
#[derive(Default)]
pub struct Pairing {
    is_done: bool,
}

impl<'m> Worker<'m> for Pairing {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        if self.is_done { 0.0 } else { shares::pairing(context) }
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let mut whole = budget.unlimited();
        let bound = bounds::pairing(&context.relaxed, &mut whole);
        budget.spend(whole.spent() as usize);
        self.is_done = true;
        Vec::from_iter(bound.map(Finding::Bound))
    }
}
