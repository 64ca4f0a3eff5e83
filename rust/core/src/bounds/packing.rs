//! The bin-packing LP of Gilmore and Gomory, by column generation, with the task pairs that cannot
//! share a station kept apart.

use super::pricing::{Pricing, TABLE};
use super::simplex::{Simplex, jitter};
use super::{Weighting, stations_for};
use crate::model::{Instance, Task, Time, bits};
use crate::run::Budget;
use crate::station::Relaxation;

/// The simplex keeps a square matrix of this size.
const MOST_TASKS: usize = 1500;
/// The weight of a full station.
const UNIT: i32 = 1 << 20;
/// Loads up to this weight are not worth adding; it is what rounding may cost a bound.
const FLOOR: i32 = UNIT + 8;

#[derive(Debug, Clone)]
pub struct Packing<'m> {
    simplex: Simplex,
    /// One for each case of the station model's relaxation.
    pricing: Vec<Pricing<'m>>,
    demands: Vec<f64>,
    /// The weighting that gives the best bound so far.
    pub best: Weighting,
    /// That bound, unrounded.
    strength: f64,
}

impl<'m> Packing<'m> {
    /// Parallel stations are no bins.
    pub fn suits(instance: &Instance) -> bool {
        instance.tasks() <= MOST_TASKS && instance.max_parallel == 1
    }

    /// About the most memory that the LP holds.
    pub fn bytes(instance: &Instance) -> usize {
        if Self::suits(instance) { 8 * instance.tasks().pow(2) + 4 * TABLE } else { 0 }
    }

    /// Every task must fit a station. `loads` are any feasible loads to start with, and `earlier`
    /// the LP at a cycle time that is no longer.
    pub fn new<'a>(
        relaxed: &Relaxation<'m>,
        earlier: Option<&Self>,
        loads: impl Iterator<Item = &'a [Task]>,
    ) -> Self {
        let instance = relaxed.instance;
        let mut packing = Self {
            simplex: earlier
                .map_or_else(|| Simplex::new(instance.tasks()), |lp| lp.simplex.clone()),
            pricing: Pricing::by_cases(relaxed),
            demands: vec![0.0; instance.tasks()],
            best: Weighting { weight: relaxed.time.to_vec(), room: relaxed.room },
            strength: relaxed.total as f64 / relaxed.room as f64,
        };
        loads.filter(|load| load.len() > 1).for_each(|load| packing.simplex.add_load(load));
        packing.demand(&vec![0; instance.words()]);
        packing
    }

    pub fn bound(&self) -> u32 {
        stations_for(self.best.weight.iter().sum(), self.best.room)
    }

    /// Asks for the tasks not yet placed. The others keep a tiny demand, so that they keep as much
    /// weight as they can and the weighting also serves other partial lines.
    fn demand(&mut self, placed: &[u64]) -> usize {
        for (task, demand) in self.demands.iter_mut().enumerate() {
            *demand = f64::from(!bits::has(placed, task as Task)) + 1e-4 * (1.0 + jitter(!task));
        }
        self.simplex.set_demands(&self.demands)
    }

    /// The LP's value for the demanded tasks over the loads known so far: an estimate from above.
    pub fn estimate(&self) -> f64 {
        self.simplex
            .duals
            .iter()
            .zip(&self.demands)
            .filter(|(_, demand)| **demand > 0.5)
            .map(|(dual, _)| dual)
            .sum()
    }

    /// Makes a valid weighting of the given duals, and adds the loads that they underrate.
    fn price(
        &mut self,
        duals: impl Iterator<Item = f64>,
        budget: &mut Budget,
    ) -> (Weighting, bool) {
        let weight: Vec<_> =
            duals.map(|dual| (dual.clamp(0.0, 1.0) * f64::from(UNIT)) as Time).collect();
        let (known, simplex) = (self.simplex.loads(), &mut self.simplex);
        let mut found = |load: &[Task]| {
            if load.iter().map(|&task| simplex.duals[task as usize]).sum::<f64>() > 1.0 + 1e-6 {
                simplex.add_load(load);
            }
        };
        let cases = self.pricing.iter_mut();
        let room =
            cases.map(|case| case.search(&weight, FLOOR, budget, &mut found)).fold(1, Time::max);
        (Weighting { weight, room }, self.simplex.loads() > known)
    }

    /// Works on the whole problem while the budget lasts, and tells whether the LP is solved.
    pub fn improve(&mut self, budget: &mut Budget) -> bool {
        while budget.remains() {
            if let Some(work) = self.simplex.primal_step() {
                budget.spend(work);
                continue;
            }
            // Pricing between the duals and the best weighting damps their swings (Wentges).
            let mut added = false;
            for pull in [0.8, 0.4, 0.0] {
                let (centre, duals) = (self.best.clone(), self.simplex.duals.clone());
                let between = duals.iter().zip(&centre.weight).map(|(dual, &weight)| {
                    dual + pull * (weight as f64 / centre.room as f64 - dual)
                });
                let weighting;
                (weighting, added) = self.price(between, budget);
                let strength = weighting.weight.iter().sum::<Time>() as f64 / weighting.room as f64;
                if strength > self.strength {
                    (self.best, self.strength) = (weighting, strength);
                }
                if added {
                    break;
                }
            }
            if !added
                || self.estimate() < self.strength + 0.02
                    && self.estimate() - 1e-4 < self.bound().into()
            {
                while let Some(work) = self.simplex.primal_step()
                    && budget.spend(work)
                {}
                return true;
            }
        }
        false
    }

    /// After `improve`: a weighting which shows that the tasks not `placed` need more than
    /// `stations`, if the LP finds one.
    pub fn refute(
        &mut self,
        placed: &[u64],
        stations: u32,
        budget: &mut Budget,
    ) -> Option<Weighting> {
        budget.spend(self.demand(placed));
        let mut pivots = 0..10 * self.demands.len();
        while let Some(work) = self.simplex.dual_step() {
            budget.spend(work);
            pivots.next()?;
        }
        while self.estimate() > f64::from(stations) + 1e-3 {
            let (weighting, added) = self.price(self.simplex.duals.clone().into_iter(), budget);
            while let Some(work) = self.simplex.primal_step() {
                budget.spend(work);
                pivots.next()?;
            }
            let unplaced =
                weighting.weight.iter().zip(0..).filter(|&(_, task)| !bits::has(placed, task));
            if stations_for(unplaced.map(|(weight, _)| weight).sum(), weighting.room) > stations {
                return Some(weighting);
            }
            (added && budget.remains()).then(|| pivots.next())??;
        }
        None
    }
}
