use std::collections::{BTreeMap, BTreeSet};

use albp_core::{Problem, Work};

use super::stations::{Way, kinds, may_stand, ways};

/// What the aims after the objective count, in their order: operators, moves and machines.
pub type Later = [u32; 3];

/// Every line of a small problem at one cycle time, by trying every subset at every station.
pub struct Oracle {
    /// The station copies and the later aims of each line.
    lines: BTreeSet<(u32, Later)>,
}

pub(super) fn members(set: usize) -> impl Iterator<Item = usize> + Clone {
    (0..16).filter(move |task| set >> task & 1 == 1)
}

/// The copies that a set of tasks needs as one station, if it can be one.
pub(super) fn copies(problem: &Problem, cycle: i64, load: usize) -> Option<u32> {
    permitted_ways(problem, cycle, load).first().map(|way| way.copies)
}

fn permitted_ways(problem: &Problem, cycle: i64, load: usize) -> Vec<Way> {
    let holds = |task: u32| load >> task & 1 == 1;
    let sum = |row: &[i64]| members(load).map(|task| row[task]).sum::<i64>();
    let fine = problem.together.iter().all(|&(a, b)| holds(a) == holds(b))
        && problem.apart.iter().all(|&(a, b)| !(holds(a) && holds(b)))
        && problem.sizes.iter().all(|(row, limit)| sum(row) <= *limit);
    let is_equipped =
        problem.machines.per_station.is_none_or(|most| kinds(problem, holds).count_ones() <= most);
    if fine && is_equipped { ways(problem, cycle, load) } else { Vec::new() }
}

/// Whether a set of tasks can be the next station after those that are done.
pub(super) fn follows(problem: &Problem) -> impl Fn(usize, usize) -> bool {
    let (mut before, mut after) = (vec![0; problem.tasks()], vec![0; problem.tasks()]);
    for &(a, b) in &problem.arcs {
        before[b as usize] |= 1 << a;
        after[a as usize] |= 1 << b;
    }
    move |mut done, load| loop {
        let ready =
            |&task: &usize| before[task] & !done == 0 || problem.u_line && after[task] & !done == 0;
        match members(load & !done).find(ready) {
            Some(task) => done |= 1 << task,
            None => return load & !done == 0,
        }
    }
}

pub(super) fn allows(problem: &Problem, task: usize, station: u32) -> bool {
    let mut ranges = problem.allowed.iter().filter(|range| range.0 as usize == task).peekable();
    ranges.peek().is_none() || ranges.any(|range| (range.1..=range.2).contains(&station))
}

impl Oracle {
    pub fn new(problem: &Problem, cycle: i64) -> Self {
        Self::after(problem, cycle, 0)
    }

    /// The lines for the tasks that are not in the set `placed`.
    pub fn after(problem: &Problem, cycle: i64, placed: usize) -> Self {
        let tasks = problem.tasks();
        let all = (1 << tasks) - 1;
        let (can_follow, allowed) =
            (follows(problem), |task, station| allows(problem, task, station));
        let ways: Vec<_> = (0..=all).map(|load| permitted_ways(problem, cycle, load)).collect();
        let pinned =
            if let Work::Operators { pinned, .. } = &problem.work { &pinned[..] } else { &[] };
        let named = problem
            .allowed
            .iter()
            .map(|range| range.1)
            .chain(problem.current.iter().flatten().copied())
            .chain(pinned.iter().map(|pin| pin.1))
            .max();

        let mut lines = BTreeSet::new();
        // By tasks done, copies, people at work, operators used and machines by kind: the fewest
        // moves.
        let mut reached = BTreeMap::from([((placed, 0, 0, 0_u32, [0_u32; 3]), 0)]);
        for station in 0..tasks as u32 + named.map_or(0, |last| last + 1) {
            let permitted = (0..tasks)
                .filter(|&task| allowed(task, station))
                .fold(0, |set, task| set | 1 << task);
            let moved = |&task: &usize| {
                problem.current.get(task).is_some_and(|old| old.is_some_and(|old| old != station))
            };
            let mut next = BTreeMap::new();
            for (&(done, cost, staff, used, machines), &moves) in &reached {
                let rest = all & !done & permitted;
                for load in
                    std::iter::successors(Some(rest), |&load| (load > 0).then(|| (load - 1) & rest))
                {
                    let moves = moves + members(load).filter(moved).count() as u32;
                    if ways[load].is_empty()
                        || load == 0 && named.is_none()
                        || problem.max_moves.is_some_and(|cap| moves > cap)
                        || !can_follow(done, load)
                    {
                        continue;
                    }
                    for way in &ways[load] {
                        let (own, mut machines) = (way.operator.map_or(0, |it| 1 << it), machines);
                        members(kinds(problem, |task| load >> task & 1 == 1))
                            .for_each(|kind| machines[kind] += way.copies);
                        if used & own != 0
                            || way.operator.is_some_and(|it| !may_stand(problem, it, station))
                            || problem
                                .machines
                                .stock
                                .iter()
                                .any(|it| machines[it.0 as usize] > it.1)
                        {
                            continue;
                        }
                        let (cost, staff) = (cost + way.copies, staff + way.staff);
                        if done | load == all {
                            let machines =
                                if problem.machines.fewest { machines.iter().sum() } else { 0 };
                            lines.insert((cost, [staff, moves, machines]));
                        } else {
                            let best = next
                                .entry((done | load, cost, staff, used | own, machines))
                                .or_insert(moves);
                            *best = moves.min(*best);
                        }
                    }
                }
            }
            reached = next;
        }
        Self { lines }
    }

    pub fn fewest_stations(&self) -> Option<u32> {
        self.lines.first().map(|line| line.0)
    }

    /// The stations and the later aims of the best line, where the operators come first.
    pub fn fewest_operators(&self) -> Option<(u32, Later)> {
        self.lines.iter().copied().min_by_key(|&(stations, later)| (later[0], stations, later))
    }

    /// `None` if no line has so few stations.
    pub fn best_within(&self, stations: u32) -> Option<Later> {
        self.lines.iter().filter(|line| line.0 <= stations).map(|line| line.1).min()
    }

    pub fn fewest_moves(&self, stations: u32) -> Option<u32> {
        self.best_within(stations).map(|later| later[1])
    }
}
