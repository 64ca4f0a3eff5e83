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

pub fn beam_search(context: &SearchContext) -> f64 {
    if has_operator_search(context) {
        return 3.0;
    }
    crate::tune("BS", if context.has_slack() && context.auto.instance.is_sum() && context.auto.instance.rules.allowed.is_empty() { 1.0 } else { 6.0 })
}

pub fn annealer(context: &SearchContext) -> f64 {
    match (context.has_slack(), context.is_sparse()) {
        _ if context.spent < 2000 * context.auto.instance.tasks() as i64 => 0.0,
_ if context.auto.instance.shortcuts().appraises || context.auto.instance.stations.workplaces() > 1 => 0.0,
        (false, _) => 0.05,
        (true, true) => length(context),
        (true, false) => 2.0,
    }
    .min(crate::tune("AS", 100.0))
}

pub fn exact(context: &SearchContext) -> f64 {
 if context.auto.instance.shortcuts().is_ordered && context.tasks_per_station() > 14.0 { return 0.05; }
    if has_operator_search(context) && !context.auto.instance.is_positional() {
        return 0.1;
    }
    if context.is_sparse() && context.auto.instance.tasks() > PROVABLE {
        0.05
    } else {
        crate::tune("XS", 1.0)
    }
}

/// The LP waits for the cheaper means. With many tasks a station, loads fit so well that it seldom
/// says more than the total time does, unless that is only a relaxation.
pub fn relaxation(context: &SearchContext) -> f64 {
    match context.is_sparse() || !context.auto.instance.is_sum() {
        _ if context.spent as usize <= 30 * context.auto.instance.tasks().pow(2) => 0.0,
_ if context.auto.instance.stations.workplaces() > 1 => 0.0,
 true => crate::tune("LS", if context.auto.instance.is_sum() { 4.0 } else { 20.0 }),
        false => 0.2,
    }
}

pub fn price_colony(context: &SearchContext) -> f64 {
    if context.has_slack() && context.is_sparse() { 3.0 * length(context) } else { 0.0 }
}

/// Rebalancing has a repair of its own, and one that only overloads cannot lower the staff.
pub fn repair(context: &SearchContext) -> f64 {
    let (instance, incumbent) = (context.auto.instance, &context.incumbent);
    let has_start = incumbent.line.is_some() || context.hint.is_some();
    match () {
        _ if context.spent < 2000 * instance.tasks() as i64
            || incumbent.goal.caps.staff < u32::MAX =>
        {
            0.0
        }
        _ if instance.rules.old.exists && (has_start || incumbent.goal.caps.moves < u32::MAX) => {
            0.0
        }
_ if !instance.rules.machines.is_empty() => 3.0,
 _ if instance.is_positional() => 0.5,
        _ if has_operator_search(context) => 0.0,
        _ if instance.is_plain() => crate::tune("RQ", 0.0),
        _ => crate::tune("RS", if instance.stations.workplaces() > 1 { 1.0 } else { 0.0 }),
    }
}

/// Under a cap the tree over tasks would stumble on lines that break it.
fn has_operator_search(context: &SearchContext) -> bool {
    operators_of(context.auto.instance).is_some() && context.incumbent.goal.caps == Caps::NONE
}

pub fn operator_proof(context: &SearchContext) -> f64 {
    if has_operator_search(context) { crate::tune("OP", 20.0) } else { 0.0 }
}

pub fn operator_repair(context: &SearchContext) -> f64 {
    let has_start = context.incumbent.line.is_some() || context.hint.is_some();
    if has_start && has_operator_search(context) { crate::tune("OR", 8.0) } else { 0.0 }
}
