//! Dual feasible functions: maps of sizes under which every feasible load stays feasible. See
//! Fekete and Schepers, *New classes of fast lower bounds for bin packing problems*.

use super::{Dimension, Weighting, Weights, dimensions, stations_for};
use crate::model::Time;
use crate::station::Relaxation;

const MOST_STEPS: Time = 12;
/// How many of the best functions of each capacity go on to bound partial lines.
const KEPT: usize = 4;

/// Their u^(k) for k = `steps`, multiplied by k to stay whole; the size itself for 0 steps.
#[inline]
pub(super) fn staircase(steps: Time, size: Time, room: Time) -> Time {
    let stretched = (steps + 1) * size;
    match steps {
        0 => size,
        _ if stretched % room == 0 => steps * size,
        _ => stretched / room * room,
    }
}

/// A staircase after their U^(ε): sizes below `small` count nothing, and those that leave room
/// for nothing else count a whole station.
fn weighting(dimension: &Dimension, steps: Time, small: Time) -> Weighting {
    let room = dimension.room;
    let clipped = |size| {
        if size > room - small {
            room
        } else if size < small {
            0
        } else {
            size
        }
    };
    let weight = dimension.size.iter().map(|&size| staircase(steps, clipped(size), room)).collect();
    Weighting { weight, room: staircase(steps, room, room) }
}

/// The `small` that makes a staircase's total largest, and that total as a number of stations.
fn best_threshold(sorted: &[Time], room: Time, steps: Time) -> (f64, Time) {
    let (value, full) = (|size| staircase(steps, size, room), staircase(steps, room, room));
    let mut total: Time = sorted.iter().map(|&size| value(size)).sum();
    let mut best = (total, 0);
    let (mut low, mut high) = (0, sorted.len());
    for &small in sorted.iter().take_while(|&&size| 2 * size <= room).chain(&[room / 2]) {
        while low < high && sorted[low] < small {
            total -= value(sorted[low]);
            low += 1;
        }
        while low < high && sorted[high - 1] > room - small {
            high -= 1;
            total += full - value(sorted[high]);
        }
        if total > best.0 {
            best = (total, small);
        }
    }
    (best.0 as f64 / full as f64, best.1)
}

/// Adds each capacity's total and its best functions to `weights`, and returns the best bound.
/// Every task must fit a station.
pub fn add_dual_feasible(relaxed: &Relaxation, weights: &mut Weights) -> u32 {
    let mut bound = 1;
    let mut add = |weighting: Weighting| {
        bound = bound.max(stations_for(weighting.weight.iter().sum(), weighting.room));
        weights.pin(&weighting);
    };
    let dimensions = || dimensions(relaxed).filter(|dimension| dimension.room > 0);
    dimensions().for_each(|dimension| add(weighting(&dimension, 0, 0)));
    for dimension in dimensions().filter(|dimension| dimension.is_bin) {
        let mut sorted = dimension.size.to_vec();
        sorted.sort_unstable();
        let mut best: Vec<_> = (0..=MOST_STEPS)
            .map(|steps| (best_threshold(&sorted, dimension.room, steps), steps))
            .collect();
        best.sort_by(|a, b| b.0.0.total_cmp(&a.0.0));
        let classic = [(1, 0), (2, 0)];
        let best = best
            .iter()
            .map(|&((_, small), steps)| (steps, small))
            .filter(|pair| *pair != (0, 0) && !classic.contains(pair));
        classic
            .into_iter()
            .chain(best.take(KEPT))
            .for_each(|(steps, small)| add(weighting(&dimension, steps, small)));
    }
    bound
}
