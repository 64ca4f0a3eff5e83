use super::dual_feasible::staircase;
use super::{dimensions, stations_for};
use crate::model::{Model, Time};

/// The best of the three classic bounds over every capacity: total size, tasks over a half, and
/// tasks over a third. It is `u32::MAX` if a task or a group fits no station.
pub fn classic(model: &Model, cycle: Time) -> u32 {
    if model.contradictory {
        return u32::MAX;
    }
    let mut bound = 1;
    for dimension in dimensions(model, cycle) {
        let (size, room) = (dimension.size, dimension.room);
        let most = if dimension.is_bin { room } else { room * Time::from(model.max_parallel) };
        let groups = (0..model.groups.keys())
            .map(|group| model.groups.of(group).iter().map(|&task| size[task as usize]).sum());
        if size.iter().copied().chain(groups).any(|size| size > most) {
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
