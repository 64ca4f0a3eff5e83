//! The station models, by their definitions.

use albp_core::{Problem, Work};

use super::oracle::members;

/// One way to do a load at a station.
#[derive(Debug, Clone, Copy)]
pub(super) struct Way {
    pub copies: u32,
    pub operator: Option<u32>,
    /// The people at work, where they are counted.
    pub staff: u32,
}

/// The cheapest ways in which a set of tasks fits a station, as far as its model goes.
pub(super) fn ways(problem: &Problem, cycle: i64, load: usize) -> Vec<Way> {
    let sum = |row: &[i64]| members(load).map(|task| row[task]).sum::<i64>();
    let single = Way { copies: 1, operator: None, staff: 0 };
    let only_if = |fits: bool| Vec::from_iter(fits.then_some(single));
    match &problem.work {
        _ if load == 0 => vec![single],
        Work::Sum => {
            let fits = |copies: &u32| {
                problem.times.iter().all(|row| sum(row) <= cycle * i64::from(*copies))
            };
            Vec::from_iter(
                (1..=problem.max_parallel).find(fits).map(|copies| Way { copies, ..single }),
            )
        }
        Work::Variable { variances, z } => {
            only_if(covers(cycle - sum(&problem.times[0]), *z, sum(variances)))
        }
        Work::Operators { times, .. } => {
            let time =
                |own: &[Option<i64>]| members(load).map(|task| own[task]).sum::<Option<i64>>();
            let able =
                (0..).zip(times).filter(|(_, own)| time(own).is_some_and(|time| time <= cycle));
            able.map(|(operator, _)| Way { operator: Some(operator), ..single }).collect()
        }
        Work::Setups { .. } => {
            let room = cycle - sum(&problem.times[0]);
            only_if(room >= 0 && has_order(problem, room, load, &mut Vec::new()))
        }
        Work::TwoSided { .. } | Work::Crews { .. } => {
            let mut sets = match problem.work {
                Work::Crews { max_operators, .. } => {
                    (1..=max_operators).map(|it| (1 << it) - 1).collect()
                }
                _ => vec![1_u16, 2, 3],
            }
            .into_iter();
            let fits = |&manned: &u16| {
                has_schedule(problem, cycle, manned, load, [0; 4], &mut vec![0; problem.tasks()])
            };
            Vec::from_iter(
                sets.find(fits).map(|manned| Way { staff: manned.count_ones(), ..single }),
            )
        }
    }
}

pub(super) fn covers(margin: i64, z: (u32, u32), variance: i64) -> bool {
    let squared = |a: i64, b: u32| (i128::from(a) * i128::from(b)).pow(2);
    margin >= 0 && squared(margin, z.1) >= squared(1, z.0) * i128::from(variance)
}

pub(super) fn may_stand(problem: &Problem, operator: u32, station: u32) -> bool {
    let Work::Operators { pinned, .. } = &problem.work else { return true };
    pinned.iter().all(|pin| (pin.0 == operator) == (pin.1 == station))
}

/// The setups of a station that does these tasks in this order.
pub(super) fn setups(problem: &Problem, order: &[usize]) -> i64 {
    let Work::Setups { forward, backward, changeovers, walks } = &problem.work else { return 0 };
    let after = |(at, &from): (usize, &usize)| {
        let (to, pairs) = order.get(at + 1).map_or((order[0], backward), |&to| (to, forward));
        let given =
            pairs.iter().filter(|it| (it.0 as usize, it.1 as usize) == (from, to)).map(|it| it.2);
        let changes = changeovers.iter().filter(|it| it.0[from] != it.0[to]).map(|it| it.1);
        given.chain(changes).chain(walks.iter().map(|at| (at[from] - at[to]).abs())).sum::<i64>()
    };
    order.iter().enumerate().map(after).sum()
}

fn ready(problem: &Problem, rest: usize) -> impl Iterator<Item = usize> {
    let waits =
        move |task| problem.arcs.iter().any(|arc| arc.1 as usize == task && rest >> arc.0 & 1 == 1);
    members(rest).filter(move |&task| !waits(task))
}

fn has_order(problem: &Problem, room: i64, rest: usize, order: &mut Vec<usize>) -> bool {
    rest == 0 && setups(problem, order) <= room
        || ready(problem, rest).any(|task| {
            order.push(task);
            let fits = has_order(problem, room, rest & !(1 << task), order);
            order.pop();
            fits
        })
}

/// Whether these workplaces may do a task together.
pub(super) fn may_do(problem: &Problem, task: usize, by: u16) -> bool {
    match &problem.work {
        Work::TwoSided { sides } => by.count_ones() == 1 && by & u16::from(sides[task]) != 0,
        Work::Crews { crews, max_operators } => {
            by.count_ones() == crews[task] && by >> max_operators == 0
        }
        _ => false,
    }
}

fn has_schedule(
    problem: &Problem,
    cycle: i64,
    manned: u16,
    rest: usize,
    free: [i64; 4],
    ends: &mut Vec<i64>,
) -> bool {
    let choices = ready(problem, rest).flat_map(|task| (1..=manned).map(move |by| (task, by)));
    rest == 0
        || choices.filter(|&(task, by)| by & !manned == 0 && may_do(problem, task, by)).any(
            |(task, by)| {
                let before = problem.arcs.iter().filter(|arc| arc.1 as usize == task);
                let start = before
                    .map(|arc| ends[arc.0 as usize])
                    .chain(members(by.into()).map(|at| free[at]))
                    .max();
                let (end, mut free) = (start.unwrap() + problem.times[0][task], free);
                members(by.into()).for_each(|at| free[at] = end);
                ends[task] = end;
                end <= cycle
                    && has_schedule(problem, cycle, manned, rest & !(1 << task), free, ends)
            },
        )
}

/// The kinds of machine that a load needs, as bits.
pub(super) fn kinds(problem: &Problem, holds: impl Fn(u32) -> bool) -> usize {
    problem
        .machines
        .needs
        .iter()
        .filter(|need| holds(need.0))
        .fold(0, |set, need| set | 1 << need.1)
}
