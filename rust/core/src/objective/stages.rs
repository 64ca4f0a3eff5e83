//! The aims in their order: the objective, the operators, the moves, the machines, and last the
//! operators who keep their stations. Each is sought among the lines that are as good in those
//! before.

use super::fewer::{Count, lower};
use super::{
    CycleTimeSearch, FixedCycle, Moves, ObjectiveSearch, Outcome, Session, Solution, Status,
};
use crate::model::Instance;
use crate::run::Objective;
use crate::station::StaffAim;

/// The share of a run that is kept back for each later aim.
const KEPT_BACK: f64 = 0.15;

/// An objective that is no longer searched.
struct Settled(Solution);

impl<'m> ObjectiveSearch<'m> for Settled {
    fn step(&mut self, _: &mut Session<'m>) {}

    fn offer(&mut self, _: Solution) {}

    fn best(&self) -> Option<&Solution> {
        Some(&self.0)
    }

    fn bound(&self) -> i64 {
        self.0.value
    }

    fn is_proved(&self) -> bool {
        true
    }

    fn is_spent(&self) -> bool {
        true
    }
}

fn search_for<'m>(
    session: &Session<'m>,
    objective: Objective,
) -> Box<dyn ObjectiveSearch<'m> + 'm> {
    let cycle_times = |counts| Box::new(CycleTimeSearch::new(session.instance, objective, counts));
    match objective {
        Objective::Stations { cycle } => Box::new(FixedCycle::new(session, cycle, None)),
        Objective::Feasibility { cycle, stations } => {
            Box::new(FixedCycle::new(session, cycle, Some(stations)))
        }
        Objective::CycleTime { stations } => cycle_times(stations..=stations),
        Objective::Efficiency { fewest, most } => cycle_times(fewest..=most),
    }
}

/// Searches for an objective, with the moves beside it, until its part of the run is over. Returns
/// the best line and a bound on its moves. Unless `for_moves`, it ends with the objective's proof.
fn pursue<'m>(
    session: &mut Session<'m>,
    objective: Objective,
    primary: &mut dyn ObjectiveSearch<'m>,
    [for_moves, records]: [bool; 2],
) -> Option<(Solution, u32)> {
    let mut moves = Moves::new(objective);
    loop {
        let searching = (!primary.is_proved() || primary.is_refining()) && !primary.is_spent();
        if searching {
            let started = session.started.get();
            primary.step(session);
            if session.started.get() > started {
                moves.shorten_slices();
            }
        }
        if records {
            session.monitor.record(primary.best().map(|best| best.value), primary.bound());
        }
        let moving = session.instance.rules.old.exists && moves.step(session, primary);
        if primary.best().is_none() && session.is_over() {
            // Later aims need a line.
            session.keep_back(0.0);
        }
        if !(searching || moving && for_moves) || session.is_over() {
            let best = moves.best().or(primary.best())?;
            return Some((best.clone(), moves.bound(best)));
        }
    }
}

/// Whether the operators are the objective, and the stations the second aim.
pub(super) fn puts_staff_first(instance: &Instance, objective: Objective) -> bool {
    instance.stations.staff_aim() == Some(StaffAim::OperatorsFirst)
        && matches!(objective, Objective::Stations { .. })
}

/// Returns the best line, and an outcome that holds the status and the bounds.
pub(super) fn run(
    session: &mut Session,
    objective: Objective,
    mut starts: Vec<Solution>,
) -> (Option<Solution>, Outcome) {
    let (instance, monitor) = (session.instance, session.monitor);
    let (aim, rules) = (instance.stations.staff_aim(), &instance.rules);
    let staff_first = puts_staff_first(instance, objective);
    let staff_second = !staff_first && aim.is_some_and(|aim| aim != StaffAim::FewestChanges);
    let later = [staff_second, staff_second && rules.old.exists, rules.machines.fewest];
    let kept_back = |from: usize| KEPT_BACK * later[from..].iter().filter(|&&it| it).count() as f64;
    let mut outcome = Outcome::default();
    let ended = |proved| if proved { Status::Infeasible } else { Status::Unknown };

    if let Some(cycle) = objective.cycle().filter(|_| staff_first) {
        let any = Objective::Feasibility { cycle, stations: instance.horizon() };
        let mut search = search_for(session, any);
        starts.drain(..).for_each(|start| search.offer(start));
        session.keep_back(KEPT_BACK + kept_back(0));
        let Some((mut best, _)) = pursue(session, any, &mut *search, [false; 2]) else {
            return (None, Outcome { status: ended(search.is_proved()), ..outcome });
        };
        let record = |best: u32, bound: u32| monitor.record(Some(best.into()), bound.into());
        outcome.lower_bound = lower(session, any, &mut best, Count::Staff, record).into();
        starts.push(best);
    }

    let mut primary = search_for(session, objective);
    starts.into_iter().for_each(|start| primary.offer(start));
    session.keep_back(kept_back(0));
    let found = pursue(session, objective, &mut *primary, [!staff_second, !staff_first]);
    let (bound, proved) = (primary.bound(), primary.is_proved());
    drop(primary);
    if staff_first {
        outcome.second_bound = bound as u32;
    } else {
        outcome.lower_bound = bound;
    }
    let Some((mut best, mut least_moves)) = found else {
        return (None, Outcome { status: ended(proved), ..outcome });
    };
    let mut all_proved = !staff_first || i64::from(session.caps.staff) <= outcome.lower_bound;

    if staff_second {
        session.keep_back(kept_back(1));
        outcome.second_bound = lower(session, objective, &mut best, Count::Staff, |_, _| ());
        all_proved &= session.caps.staff <= outcome.second_bound;
        if rules.old.exists {
            session.keep_back(kept_back(2));
            let settled = &mut Settled(best.clone());
            (best, least_moves) =
                pursue(session, objective, settled, [true, false]).unwrap_or((best, 0));
        }
    }
    if rules.old.exists {
        session.caps.moves = best.line.clone().forward().moves(instance);
        all_proved &= session.caps.moves <= least_moves;
        outcome.moves_lower_bound = least_moves;
    }
    if rules.machines.fewest {
        session.keep_back(0.0);
        outcome.machines_lower_bound =
            lower(session, objective, &mut best, Count::Machines, |_, _| ());
        all_proved &= session.caps.machines <= outcome.machines_lower_bound;
    }
    if aim == Some(StaffAim::FewestChanges) {
        session.allow_briefly();
        lower(session, objective, &mut best, Count::Staff, |_, _| ());
    }
    let is_optimal = all_proved && (proved || best.value <= bound);
    (
        Some(best),
        Outcome { status: if is_optimal { Status::Optimal } else { Status::Feasible }, ..outcome },
    )
}
