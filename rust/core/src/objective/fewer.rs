//! The aims that count operators or machines, among the lines that are as good as the best.

use super::{Session, Solution};
use crate::model::{Instance, Time};
use crate::restrictions::Caps;
use crate::run::{Goal, Objective};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    Staff,
    Machines,
}

impl Count {
    pub fn of(self, caps: &mut Caps) -> &mut u32 {
        if self == Self::Staff { &mut caps.staff } else { &mut caps.machines }
    }

    fn least(self, instance: &Instance, cycle: Time) -> u32 {
        match self {
            Self::Staff => instance.stations.least_staff(instance, cycle),
            Self::Machines => instance.rules.machines.least(instance, cycle).iter().sum(),
        }
    }
}

/// Asks the method again and again for a line with one fewer, until there is none or the session
/// is over. The count is capped from then on. Returns a lower bound on it.
pub(super) fn lower(
    session: &mut Session,
    objective: Objective,
    best: &mut Solution,
    count: Count,
    record: impl Fn(u32, u32),
) -> u32 {
    let instance = session.instance;
    let value = |best: &Solution| *count.of(&mut best.line.counts(instance, best.cycle));
    let sizes = best.sizes(instance, objective).into_iter();
    let mut sizes: Vec<_> =
        sizes.map(|(cycle, stations)| (count.least(instance, cycle), cycle, stations)).collect();
    let (mut bound, first_value) = (0, best.value);
    while let Some((least, cycle, stations)) = sizes.iter_mut().min() {
        let cap = value(best);
        bound = cap.min(*least);
        record(cap, bound);
        if bound == cap || session.is_over() {
            break;
        }
        let mut caps = session.caps;
        *count.of(&mut caps) = cap - 1;
        let mut search = session
            .start(Goal::within(*cycle, (*stations).min(instance.most_stations(caps)), caps), 1);
        search.hint(&best.line);
        while !(search.incumbent().is_settled() || search.is_spent() || session.is_over()) {
            session.advance(&mut *search, u64::MAX);
        }
        let line = search.incumbent().line.clone();
        match line.and_then(|line| Solution::new(instance, objective, line.forward(), *stations)) {
            Some(found) => *best = found,
            None if search.incumbent().is_settled() => *least = cap,
            None => break,
        }
    }
    *count.of(&mut session.caps) = value(best);
    // A better efficiency may come with station counts that have not been looked at.
    if best.value < first_value && matches!(objective, Objective::Efficiency { .. }) {
        0
    } else {
        bound
    }
}
