//! Lower bounds on station copies. All of them rest on integer arithmetic.

mod classic;
mod dual_feasible;
mod packing;
mod pricing;
mod simplex;
mod spans;
mod weights;

pub use classic::classic;
pub use dual_feasible::add_dual_feasible;
pub use packing::Packing;
pub use spans::spans;
pub use weights::{Tally, Weighting, Weights};

use crate::model::{Model, Time};

/// One additive capacity of a station copy.
struct Dimension<'m> {
    size: &'m [Time],
    room: Time,
    /// Whether `room` limits every station. Copies pool their time, so with parallel stations only
    /// the total says anything about it.
    is_bin: bool,
}

fn dimensions(model: &Model, cycle: Time) -> impl Iterator<Item = Dimension<'_>> {
    let single = model.max_parallel == 1;
    let extra = model.extra.iter().map(move |extra| Dimension {
        size: &extra.size,
        room: extra.room(cycle, 1),
        is_bin: single || extra.limit.is_some(),
    });
    std::iter::once(Dimension { size: &model.time, room: cycle, is_bin: single }).chain(extra)
}

/// The stations that the fullest capacity needs, unrounded: a guide for heuristics, not a proof.
pub fn fullest(model: &Model, cycle: Time) -> f64 {
    let need = |it: Dimension| it.size.iter().sum::<Time>() as f64 / it.room.max(1) as f64;
    dimensions(model, cycle).map(need).fold(0.0, f64::max)
}

/// The ceiling of `total / room`, for a `total` that is not negative.
#[inline]
pub fn stations_for(total: Time, room: Time) -> u32 {
    ((total + room - 1) / room).min(u32::MAX.into()) as u32
}
