//! Task prices: what placing a task is worth to a partial line, in stations.

use rand::RngExt;

use super::context::SearchContext;
use crate::fill::{Frontier, StationWindows};
use crate::model::{ENDS, End, Instance, Task, Time, bits};
use crate::restrictions::Capacity;
use crate::run::Rng;

/// What prices are made of, at any cycle time.
#[derive(Debug)]
pub struct Features {
    /// By end and task, from 0 to 1: how much work waits for the task.
    weight: [Vec<f32>; 2],
}

impl Features {
    pub fn new(instance: &Instance) -> Self {
        let (closure, time) =
            ((instance.tasks() <= 400).then(|| instance.closure()).flatten(), &instance.time);
        let weight = ENDS.map(|end| {
            let mut weight: Vec<Time> = vec![0; instance.tasks()];
            for task in instance.graph.order(end.opposite()) {
                let chain = |&next: &Task| weight[next as usize] + time[next as usize];
                weight[task as usize] = match closure {
                    Some(all) => bits::ones(all.after(end, task)).map(|it| time[it as usize]).sum(),
                    None => instance.graph.next(end, task).iter().map(chain).max().unwrap_or(0),
                };
            }
            let most = weight.iter().fold(1, |most, &weight| weight.max(most)) as f32;
            weight.iter().map(|&weight| weight as f32 / most).collect()
        });
        Self { weight }
    }
}

/// The mixture that makes one set of prices.
#[derive(Debug, Clone, Copy, Default)]
pub struct PriceWeights {
    /// The share of the LP's duals, against that of the task's size.
    pub duals: f32,
    /// For the size squared: long tasks first, while short ones are left to go with them.
    pub square: f32,
    /// For the work that waits for the task.
    pub weight: f32,
    /// For the tasks that directly wait for it.
    pub fan: f32,
    /// Off every task: short ones are kept back, to fill the gaps at the end.
    pub thrift: f32,
    /// For an early last station.
    pub urgency: f32,
    /// From -1 to 1: how much more the further capacities count than time.
    pub tilt: f32,
}

/// What a partial line is charged, in stations, for using up what later stations may need.
#[derive(Debug, Clone)]
pub struct Penalties {
    per_move: f64,
    /// For each of [`Instance::counters`].
    per_count: Vec<f64>,
}

impl Penalties {
    /// A person at a station of several costs their share of it. All else costs `price`.
    pub fn new(instance: &Instance, price: f64) -> Self {
        let mut per_count = vec![price; instance.counters];
        if instance.stations.workplaces() > 1 {
            per_count[0] = 1.0 / instance.stations.workplaces() as f64 - price / 10.0;
        }
        Self { per_move: price, per_count }
    }

    pub fn of(&self, frontier: Frontier, memory: &[u64]) -> f64 {
        let counts = self.per_count.iter().rev().zip(memory.iter().rev());
        counts.fold(self.per_move * f64::from(frontier.moves), |sum, (price, &count)| {
            sum + price * count as f64
        })
    }
}

/// A random number whose logarithm is uniform.
pub fn between(rng: &mut Rng, low: f64, high: f64) -> f32 {
    (low * (high / low).powf(rng.random())) as f32
}

impl PriceWeights {
    /// A random mixture. The less room a better line has to spare, the more its idle time counts.
    pub fn draw(context: &SearchContext, rng: &mut Rng) -> Self {
        // Where stations wait or set up, idle time says less about what lies ahead.
        let is_ordered = context.auto.instance.shortcuts().is_ordered;
        let scale = (if is_ordered { between(rng, 1.0, 8.0) } else { 1.0 })
            * between(rng, 0.3, 3.0)
            * (context.slack().clamp(0.0, 0.03) + 0.002) as f32;
        Self {
            duals: between(rng, 0.2, 0.9),
            square: scale * 4.0 * between(rng, 0.1, 1.0),
            weight: scale * 3.0 * between(rng, 0.1, 1.0),
            fan: scale * 0.1 * between(rng, 0.1, 1.0),
            thrift: (if is_ordered { 0.0014 } else { 0.007 }) * between(rng, 0.1, 1.0),
            urgency: between(rng, 0.01, 1.0),
            tilt: between(rng, 0.7, 1.4) - 1.0,
        }
    }

    pub fn prices(
        &self,
        context: &SearchContext,
        windows: &StationWindows,
        duals: Option<&[f32]>,
        end: End,
    ) -> Vec<f32> {
        let (features, relaxed) = (context.auto.features(), &context.relaxed);
        let (instance, cycle) = (relaxed.instance, relaxed.cycle);
        // Tighter capacities count for more.
        let room = |it: &Capacity| it.room(cycle, 1).max(1) as f32;
        let further = instance.rules.capacities.iter();
        let mut rows: Vec<_> =
            further.map(|it| (&it.size[..], room(it), 1.0 + self.tilt)).collect();
        rows.push((&relaxed.time, relaxed.room as f32, 1.0 - self.tilt));
        if rows.len() > 1 {
            let stations = |size: &[Time], room: f32| size.iter().sum::<Time>() as f32 / room;
            let most = rows.iter().map(|row| stations(row.0, row.1)).fold(1e-9, f32::max);
            rows.iter_mut().for_each(|row| row.2 *= (stations(row.0, row.1) / most).powi(8));
        }
        let shares: f32 = rows.iter().map(|row| row.2).sum::<f32>().max(1e-9);
        let price = |task: usize| {
            let parts =
                rows.iter().map(|(size, room, share)| (size[task] as f32 / room, share / shares));
            let (size, square) = parts.fold((0.0, 0.0), |sums, (size, share)| {
                (sums.0 + share * size, sums.1 + share * size * size)
            });
            let ends = if instance.u_line { &ENDS[..] } else { std::slice::from_ref(&end) };
            let weight =
                ends.iter().map(|&end| features.weight[end as usize][task]).fold(0.0, f32::max);
            let fan: usize =
                ends.iter().map(|&end| instance.graph.next(end, task as Task).len()).sum();
            let latest =
                windows.latest[end as usize].get(task).filter(|_| instance.is_positional());
            let urgency = latest.map_or(0.0, |&latest| 1.0 - latest as f32 / windows.target as f32);
            let group = instance.rules.zoning.group(task as Task).map_or(0.0, |_| self.square);
            duals.map_or(size, |duals| size + self.duals * (duals[task] - size))
                + self.square * square
                + self.weight * weight
                + self.fan * fan.min(8) as f32
                + self.urgency * urgency
                + group
                - self.thrift
        };
        (0..instance.tasks()).map(price).collect()
    }
}
