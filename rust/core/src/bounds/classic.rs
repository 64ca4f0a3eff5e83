use super::dual_feasible::staircase;
use super::{dimensions, stations_for};
use crate::model::{Task, Time};
use crate::station::Relaxation;

/// The best of the three classic bounds over every capacity: total size, tasks over a half, and
/// tasks over a third. It is `u32::MAX` if a task or a group fits no station.
pub fn classic(relaxed: &Relaxation) -> u32 {
    let instance = relaxed.instance;
    if instance.rules.zoning.is_contradictory() {
        return u32::MAX;
    }
    let (machines, mut bound) = (&instance.rules.machines, 1);
    if !machines.is_empty() {
        let least = machines.least(instance, relaxed.cycle);
        if (0..).zip(&least).any(|(kind, &least)| machines.overuse(kind, least) > 0)
            || machines.per_station == 0
        {
            return u32::MAX;
        }
        bound = least.iter().sum::<u32>().div_ceil(machines.per_station);
    }
    bound = bound.max(instance.stations.least_stations(instance, relaxed.cycle));
    for dimension in dimensions(relaxed) {
        let (size, room) = (dimension.size, dimension.room);
        let most = if dimension.is_bin { room } else { room * Time::from(instance.max_parallel) };
        if (0..size.len() as Task).any(|task| instance.rules.zoning.carried(size, task) > most) {
            return u32::MAX;
        }
        if room > 0 {
            for steps in 0..if dimension.is_bin { 3 } else { 1 } {
                let total = size.iter().map(|&size| staircase(steps, size, room)).sum();
                bound = bound.max(stations_for(total, staircase(steps, room, room)));
            }
        }
    }
    bound
}
