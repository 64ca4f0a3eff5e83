//! Who gets the time. Figures are relative, and follow from the line's numbers alone.

use super::brief::Brief;

/// Above this many tasks a line of few tasks a station is beyond exact search.
pub const PROVABLE: usize = 400;
/// The exact search that has come furthest gets this many times its share.
pub const LEAD: f64 = 3.0;

/// Longer lines gain more from keeping what is good in them.
fn length(brief: &Brief) -> f64 {
    (brief.auto.model.tasks() as f64 / 100.0).clamp(1.0, 10.0)
}

pub fn finder(brief: &Brief) -> f64 {
    if brief.is_roomy() { 1.0 } else { 6.0 }
}

pub fn sweeper(brief: &Brief) -> f64 {
    match (brief.is_roomy(), brief.is_sparse()) {
        (false, _) => 0.1,
        (true, true) => 0.5 * length(brief),
        (true, false) => 3.0 * length(brief),
    }
}

pub fn annealer(brief: &Brief) -> f64 {
    match (brief.is_roomy(), brief.is_sparse()) {
        _ if brief.spent < 2000 * brief.auto.model.tasks() as i64 => 0.0,
        (false, _) => 0.05,
        (true, true) => length(brief),
        (true, false) => 2.0,
    }
}

pub fn exact(brief: &Brief) -> f64 {
    if brief.is_sparse() && brief.auto.model.tasks() > PROVABLE { 0.05 } else { 1.0 }
}

/// The LP waits for the cheaper means. With many tasks a station, loads fit so well that it seldom
/// says more than the total time does.
pub fn relaxation(brief: &Brief) -> f64 {
    match brief.is_sparse() {
        _ if brief.spent as usize <= 30 * brief.auto.model.tasks().pow(2) => 0.0,
        true => 4.0,
        false => 0.2,
    }
}

pub fn learner(brief: &Brief) -> f64 {
    if brief.is_roomy() && brief.is_sparse() { 3.0 * length(brief) } else { 0.0 }
}
