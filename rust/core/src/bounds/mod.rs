//! Lower bounds on station copies. All of them rest on integer arithmetic.

mod classic;
mod dual_feasible;
mod heads_tails;
mod packing;
mod pairing;
mod pricing;
mod simplex;
mod weights;

pub use classic::classic;
pub use dual_feasible::add_dual_feasible;
pub use heads_tails::heads_tails;
pub use packing::Packing;
pub use pairing::{pairing, pairing_bytes};
pub use weights::{Unplaced, Weighting, Weights};

use crate::model::Time;
use crate::station::Relaxation;

/// One additive capacity of a station copy.
struct Dimension<'m> {
    size: &'m [Time],
    room: Time,
    /// Whether `room` limits every station. Copies pool their time, so with parallel stations only
    /// the total says anything about it.
    is_bin: bool,
}

fn dimensions<'a>(relaxed: &'a Relaxation) -> impl Iterator<Item = Dimension<'a>> {
    let single = relaxed.instance.max_parallel == 1;
    let further = relaxed.instance.rules.capacities.iter().map(move |capacity| Dimension {
        size: &capacity.size,
        room: capacity.room(relaxed.cycle, 1),
        is_bin: single || capacity.limit.is_some(),
    });
    let time = Dimension { size: &relaxed.time, room: relaxed.room, is_bin: single };
    std::iter::once(time).chain(further)
}

/// The stations that the fullest capacity needs, unrounded: a guide for heuristics, not a proof.
pub fn fullest(relaxed: &Relaxation) -> f64 {
    let need = |it: Dimension| it.size.iter().sum::<Time>() as f64 / it.room.max(1) as f64;
    dimensions(relaxed).map(need).fold(0.0, f64::max)
}

/// The ceiling of `total / room`, for a `total` that is not negative.
pub fn ceil_div(total: Time, room: Time) -> Time {
    (total + room - 1) / room
}

pub fn stations_for(total: Time, room: Time) -> u32 {
    ceil_div(total, room).min(u32::MAX.into()) as u32
}
