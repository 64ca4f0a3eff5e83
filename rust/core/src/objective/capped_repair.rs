use super::{ObjectiveSearch, Session, Solution};
use crate::bounds;
use crate::model::Time;
use crate::polish::Repair;
use crate::run::{self, Budget, Objective};

/// The slices that the first aim gets. Each aim that is given up lengthens the next by half.
const FIRST_PATIENCE: u32 = 4;

/// Helps the first objective under a cap on moves. Filling stations one by one meets the cap only
/// at the end of the line, whereas repairing the old line starts within it.
#[derive(Default)]
pub(super) struct CappedRepair<'m> {
    repair: Option<Repair<'m>>,
    /// The best value when `repair` began.
    against: Option<i64>,
    slices_left: u32,
    failures: u32,
    /// Whether the last aim was reached, so that the next is bolder.
    is_bold: bool,
}

impl<'m> CappedRepair<'m> {
    pub fn step(
        &mut self,
        session: &Session<'m>,
        objective: Objective,
        primary: &mut dyn ObjectiveSearch<'m>,
        budget: &mut Budget,
    ) {
        let (instance, best) = (session.instance, primary.best());
        if instance.rules.old.max_moves == u32::MAX {
            return;
        }
        let value = best.map(|best| best.value);
        if self.slices_left == 0 || self.against != value {
            let (cycle, copies) = self.aim(session, objective, value, primary.bound());
            if self.repair.as_ref().is_none_or(|old| (old.cycle, old.copies) != (cycle, copies)) {
                let rng = run::rng(session.options.seed, self.failures.into());
                self.repair =
                    Some(Repair::new(instance, (cycle.max(1), copies.max(1)), session.caps, rng));
            }
            let patience = f64::from(FIRST_PATIENCE) * 1.5_f64.powi(self.failures.min(12) as i32);
            (self.against, self.slices_left) = (value, patience as u32);
        }
        let Some(repair) = &mut self.repair else { return };
        let known = best.map(|best| best.line.clone().forward());
        let line = repair.run(known.as_ref(), instance.rules.old.max_moves, budget);
        self.slices_left -= 1;
        if let Some(found) = line.and_then(|l| Solution::new(instance, objective, l, repair.copies))
        {
            primary.offer(found);
            self.is_bold = true;
        } else if self.slices_left == 0 {
            (self.failures, self.is_bold) = (self.failures + 1, false);
        }
    }

    /// A cycle time and a station count that would beat `best`.
    fn aim(
        &self,
        session: &Session,
        objective: Objective,
        best: Option<i64>,
        bound: i64,
    ) -> (Time, u32) {
        let instance = session.instance;
        let below = best.map(|best| best - 1 - if self.is_bold { (best - bound) / 3 } else { 0 });
        let longest_cycle = *instance.stations.cycle_times(instance, 1).end();
        match objective {
            Objective::Stations { cycle } => {
                let least = bounds::classic(&instance.stations.relax(instance, cycle));
                let least = least.max(instance.interchangeable_from);
                let generous = (least.min(instance.horizon()) + 1) * (5 + self.failures.min(8)) / 4;
                (cycle, below.map_or(generous.min(instance.horizon()), |below| below as u32))
            }
            Objective::Feasibility { cycle, stations } => (cycle, stations),
            Objective::CycleTime { stations } => (below.unwrap_or(longest_cycle), stations),
            Objective::Efficiency { fewest, most } => {
                // Few moves mean about as many stations as before: 0, -1, +1, -2 and so on.
                let turn = i64::from(self.failures % 7);
                let offset = if turn % 2 == 0 { turn / 2 } else { -1 - turn / 2 };
                let near = i64::from(instance.rules.old.residents.keys()) + offset;
                let stations = near.clamp(fewest.into(), most.into());
                below.map_or((longest_cycle, most), |below| (below / stations, stations as u32))
            }
        }
    }
}
