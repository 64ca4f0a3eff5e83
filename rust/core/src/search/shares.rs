//! Who gets the time. Figures are relative, and follow from the line's numbers alone.

use super::context::SearchContext;
use super::operators::operators_of;
use crate::restrictions::Caps;

/// Above this many tasks a line of few tasks a station is beyond exact search.
pub const PROVABLE: usize = 400;
/// The exact search that has come furthest gets this many times its share.
pub const LEAD: f64 = 3.0;

/// Longer lines gain more from keeping what is good in them.
fn length(context: &SearchContext) -> f64 {
    (context.auto.instance.tasks() as f64 / 100.0).clamp(1.0, 10.0)
}

/// Local search waits until the beams and trees have had the easy lines.
fn is_early(context: &SearchContext) -> bool {
    context.spent < 2000 * context.auto.instance.tasks() as i64
}

fn has_start(context: &SearchContext) -> bool {
    context.incumbent.line.is_some() || context.hint.is_some()
}

/// Under a cap the search over operators would stumble on lines that break it.
fn has_operator_search(context: &SearchContext) -> bool {
    operators_of(context.auto.instance).is_some() && context.incumbent.goal.caps == Caps::NONE
}

pub fn beam_search(context: &SearchContext) -> f64 {
    let (instance, rules) = (context.auto.instance, &context.auto.instance.rules);
    // Elsewhere slack says little about how hard a better line is.
    let time_decides = instance.is_sum() && rules.allowed.is_empty() && rules.capacities.is_empty();
    match context.has_slack() && time_decides {
        _ if has_operator_search(context) => 3.0,
        true => 1.0,
        false => 6.0,
    }
}

pub fn annealer(context: &SearchContext) -> f64 {
    // It can change no station's staffing.
    let is_served = context.auto.instance.stations.staffings() == 1;
    match (context.has_slack(), context.is_sparse()) {
        _ if is_early(context) || !is_served => 0.0,
        (false, _) => 0.05,
        (true, true) => length(context),
        (true, false) => 2.0,
    }
}

pub fn exact(context: &SearchContext) -> f64 {
    let instance = context.auto.instance;
    if instance.rules.old.exists && instance.has_provable_moves() {
        5.0
    } else if has_operator_search(context) && !instance.is_positional() {
        0.1
    } else if instance.shortcuts().is_ordered && context.tasks_per_station() > 14.0
        || context.is_sparse() && instance.tasks() > PROVABLE
    {
        0.05
    } else {
        1.0
    }
}

/// The LP waits for the cheaper means. With many tasks a station, loads fit so well that it seldom
/// says more than the total time does, unless that is only a relaxation.
pub fn root_lp(context: &SearchContext) -> f64 {
    let instance = context.auto.instance;
    let is_only_bound = context.is_sparse() && instance.tasks() > PROVABLE;
    match context.is_sparse() {
        _ if is_only_bound && context.incumbent.goal.seeks_bound => 100.0,
        _ if context.spent as usize <= 30 * instance.tasks().pow(2) => 0.0,
        _ if !instance.is_sum() => 20.0,
        true => 4.0_f64.max(1.5 * length(context)),
        false => 0.2,
    }
}

pub fn pairing(context: &SearchContext) -> f64 {
    let is_due = context.spent as usize > 3 * context.auto.instance.tasks().pow(2);
    if is_due && context.is_sparse() { length(context) } else { 0.0 }
}

pub fn price_colony(context: &SearchContext) -> f64 {
    if context.has_slack() && context.is_sparse() { 3.0 * length(context) } else { 0.0 }
}

/// Rebalancing has a repair of its own, and mending overloads cannot lower the staff.
pub fn repair(context: &SearchContext) -> f64 {
    let (instance, caps) = (context.auto.instance, context.incumbent.goal.caps);
    let is_repaired = instance.rules.old.exists && (has_start(context) || caps.moves < u32::MAX);
    if is_early(context) || caps.staff < u32::MAX || is_repaired {
        0.0
    } else if !instance.rules.machines.is_empty() {
        3.0
    } else if instance.is_positional() {
        0.5
    } else if !instance.rules.capacities.is_empty() {
        4.0
    } else if instance.stations.staffings() > 1
        && !instance.is_sum()
        && !has_operator_search(context)
    {
        0.3
    } else {
        0.0
    }
}

pub fn operator_proof(context: &SearchContext) -> f64 {
    if has_operator_search(context) { 20.0 } else { 0.0 }
}

pub fn operator_repair(context: &SearchContext) -> f64 {
    if has_start(context) && has_operator_search(context) { 8.0 } else { 0.0 }
}
