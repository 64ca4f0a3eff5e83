use super::brief::{Brief, Finding, Worker};
use super::shares;
use crate::bounds::Packing;
use crate::model::Lists;
use crate::run::Budget;

/// Solves the bin-packing LP, once the cheaper means have had their turn.
#[derive(Default)]
pub struct Relaxation<'m> {
    packing: Option<Packing<'m>>,
}

impl<'m> Worker<'m> for Relaxation<'m> {
    fn share(&self, brief: &Brief<'m>) -> f64 {
        let rests = brief.packing.is_some() || !Packing::suits(brief.auto.model);
        if rests { 0.0 } else { shares::relaxation(brief) }
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        let packing = self.packing.get_or_insert_with(|| {
            let model = brief.auto.model;
            budget.spend(5 * model.tasks().pow(2));
            let stations = brief.standing.line.as_ref().map_or(&[][..], |line| &line.station);
            let loads = Lists::new(stations.iter().copied().zip(0..));
            Packing::new(
                model,
                brief.standing.goal.cycle,
                (0..loads.keys()).map(|station| loads.of(station)),
            )
        });
        if packing.improve(budget) {
            self.packing.take().map(|packing| Finding::Packing(Box::new(packing)))
        } else {
            Some(Finding::Bound(packing.bound()))
        }
    }
}
