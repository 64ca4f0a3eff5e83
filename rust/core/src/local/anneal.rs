//! The random changes and the acceptance rule that every annealing shares.

use rand::Rng as _;

use super::{Assignment, Change};
use crate::model::Task;
use crate::restrictions::Variant;
use crate::run::Rng;

impl<V: Variant> Assignment<'_, V> {
    /// A random stop of a task's range other than its own. Half of them are near its own.
    pub fn random_stop(&self, task: Task, rng: &mut Rng) -> Option<u32> {
        const NEAR: u32 = 3;
        let (own, [mut first, mut last]) = (self.stop[task as usize], self.range(task));
        if last - first > 2 * NEAR && below(rng, 2) == 0 {
            (first, last) = (first.max(own.saturating_sub(NEAR)), last.min(own + NEAR));
        }
        (first < last).then(|| first + below(rng, last - first)).map(|at| at + u32::from(at >= own))
    }

    /// A permitted change that takes a task to a stop: alone, or for a random task there.
    pub fn random_change(&self, task: Task, stop: u32, rng: &mut Rng) -> Option<Change> {
        let (to, shift) = (self.station_at(stop), Change::shift(task, stop));
        let size = self.members(to).len() as u32;
        let other = self.members(to).get(below(rng, size + 1 + size / 4) as usize).copied();
        self.permit(Change { other: other.filter(|_| self.station(task) != to), ..shift })
    }
}

/// A random number below `end`, with a bias too slight to matter here.
pub fn below(rng: &mut Rng, end: u32) -> u32 {
    ((u64::from(rng.next_u32()) * u64::from(end)) >> 32) as u32
}

/// Metropolis's rule as a threshold: the rise in energy to accept at a temperature of 1, given 16
/// random bits. It is -ln u, with the logarithm read off the bits of a float.
pub fn tolerance(random: u16) -> f32 {
    let log = 65536_f32.to_bits() - (f32::from(random) + 0.5).to_bits();
    log as i32 as f32 * (std::f32::consts::LN_2 / (1 << 23) as f32)
}

pub fn accepts(rise: f64, temperature: f64, rng: &mut Rng) -> bool {
    rise <= 0.0 || rise < temperature * f64::from(tolerance(rng.next_u32() as u16))
}
