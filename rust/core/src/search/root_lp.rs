use super::context::{Finding, SearchContext, Worker};
use super::shares;
use crate::bounds::Packing;
use crate::model::Lists;
use crate::run::Budget;

/// Solves the bin-packing LP, once the cheaper means have had their turn.
#[derive(Default)]
pub struct RootLp<'m> {
    packing: Option<Packing<'m>>,
}

impl<'m> Worker<'m> for RootLp<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        let rests = context.packing.is_some() || !Packing::suits(context.auto.instance);
        if rests { 0.0 } else { shares::relaxation(context) }
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let packing = self.packing.get_or_insert_with(|| {
            let instance = context.auto.instance;
            budget.spend(5 * instance.tasks().pow(2));
            let stations = context.incumbent.line.iter().flat_map(|line| &line.station);
            let loads = Lists::new(stations.copied().zip(0..));
            Packing::new(&context.relaxed, (0..loads.keys()).map(|station| loads.of(station)))
        });
        if packing.improve(budget) {
            Vec::from_iter(self.packing.take().map(Box::new).map(Finding::Packing))
        } else {
            vec![Finding::Bound(packing.bound())]
        }
    }
}
