use std::collections::BTreeMap;

use albp_core::Problem;

use super::stations::fits;

/// Every line of a small problem at one cycle time, by trying every subset at every station.
pub struct Oracle {
    /// By station copies: the fewest moves of any line with exactly that many.
    fewest_moves: BTreeMap<u32, u32>,
}

pub(super) fn members(set: usize) -> impl Iterator<Item = usize> + Clone {
    (0..16).filter(move |task| set >> task & 1 == 1)
}

/// The copies that a set of tasks needs as one station, if it can be one.
pub(super) fn copies(problem: &Problem, cycle: i64, load: usize) -> Option<u32> {
    let holds = |task: u32| load >> task & 1 == 1;
    let sum = |row: &[i64]| members(load).map(|task| row[task]).sum::<i64>();
    let fine = problem.together.iter().all(|&(a, b)| holds(a) == holds(b))
        && problem.apart.iter().all(|&(a, b)| !(holds(a) && holds(b)))
        && problem.sizes.iter().all(|(row, limit)| sum(row) <= *limit);
    (1..=problem.max_parallel)
        .find(|&copies| fine && fits(problem, cycle * i64::from(copies), load))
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
        let copies: Vec<_> = (0..=all).map(|load| copies(problem, cycle, load)).collect();
        let named = problem
            .allowed
            .iter()
            .map(|range| range.1)
            .chain(problem.current.iter().flatten().copied())
            .max();

        let mut fewest_moves = BTreeMap::new();
        let mut reached = BTreeMap::from([((placed, 0), 0)]);
        for station in 0..tasks as u32 + named.map_or(0, |last| last + 1) {
            let permitted = (0..tasks)
                .filter(|&task| allowed(task, station))
                .fold(0, |set, task| set | 1 << task);
            let moved = |&task: &usize| {
                problem.current.get(task).is_some_and(|old| old.is_some_and(|old| old != station))
            };
            let mut next = BTreeMap::new();
            for (&(done, cost), &moves) in &reached {
                let rest = all & !done & permitted;
                for load in
                    std::iter::successors(Some(rest), |&load| (load > 0).then(|| (load - 1) & rest))
                {
                    let Some(copies) = copies[load]
                        .filter(|_| (load > 0 || named.is_some()) && can_follow(done, load))
                    else {
                        continue;
                    };
                    let moves = moves + members(load).filter(moved).count() as u32;
                    if problem.max_moves.is_none_or(|cap| moves <= cap) {
                        let best = if done | load == all {
                            fewest_moves.entry(cost + copies).or_insert(moves)
                        } else {
                            next.entry((done | load, cost + copies)).or_insert(moves)
                        };
                        *best = moves.min(*best);
                    }
                }
            }
            reached = next;
        }
        Self { fewest_moves }
    }

    pub fn fewest_stations(&self) -> Option<u32> {
        self.fewest_moves.keys().next().copied()
    }

    /// `None` if no line has so few stations.
    pub fn fewest_moves(&self, stations: u32) -> Option<u32> {
        self.fewest_moves.range(..=stations).map(|(_, &moves)| moves).min()
    }
}
