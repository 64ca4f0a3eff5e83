//! Roughness in whole numbers, and its least value by trying every subset at every station.

use std::collections::BTreeMap;

use albp_core::{Outcome, Problem};

use super::check_aims;
use super::oracle::{allows, copies, follows, members};
use super::stations::kinds;

/// Every number of copies in the random problems divides this.
const SCALE: i128 = 6;

/// Each station's load, copies and number of tasks, in the product's order.
fn stations(problem: &Problem, outcome: &Outcome) -> Vec<(i128, i128, usize)> {
    let mut stations: Vec<_> = outcome.copies.iter().map(|&copies| (0, copies.into(), 0)).collect();
    for (&station, &time) in outcome.station.iter().zip(&problem.times[0]) {
        stations[station as usize].0 += i128::from(time);
        stations[station as usize].2 += 1;
    }
    if outcome.reversed {
        stations.reverse();
    }
    stations
}

/// The sum of (largest load - load)² over the copies, times 36.
pub fn roughness(problem: &Problem, outcome: &Outcome) -> i128 {
    let stations = stations(problem, outcome).into_iter();
    let levels = stations.map(|(load, copies, _)| (SCALE * load / copies, copies));
    let peak = levels.clone().map(|(level, _)| level).max().unwrap();
    levels.map(|(level, copies)| copies * (peak - level).pow(2)).sum()
}

/// The least roughness with the outcome's stations and copies, no more empty stations, and at most
/// so many moves.
pub fn smoothest(problem: &Problem, outcome: &Outcome, most_moves: u32) -> i128 {
    let (all, can_follow) = ((1 << problem.tasks()) - 1, follows(problem));
    let needed: Vec<_> = (0..=all).map(|load| copies(problem, outcome.cycle, load)).collect();
    let time = |set| members(set).map(|task| i128::from(problem.times[0][task])).sum::<i128>();
    let most_machines = check_aims(problem, outcome).1[2];
    // By placed tasks, moves, peak and machines: the least sum of squared loads.
    let mut reached = BTreeMap::from([((0, 0, 0, [0; 3]), 0)]);
    for (station, (_, copies, tasks)) in (0..).zip(stations(problem, outcome)) {
        let is_moved = |&task: &usize| {
            problem.current.get(task).is_some_and(|old| old.is_some_and(|old| old != station))
        };
        let mut next = BTreeMap::new();
        for (&(done, moves, peak, machines), &squares) in &reached {
            let rest: usize = all & !done;
            for load in std::iter::successors(Some(rest), |&s| (s > 0).then(|| (s - 1) & rest)) {
                let moves = moves + members(load).filter(is_moved).count() as u32;
                let mut machines = machines;
                members(kinds(problem, |task| load >> task & 1 == 1))
                    .for_each(|kind| machines[kind] += copies as u32);
                if problem.machines.stock.iter().all(|it| machines[it.0 as usize] <= it.1)
                    && (!problem.machines.fewest || machines.iter().sum::<u32>() <= most_machines)
                    && needed[load] == Some(copies as u32)
                    && (load > 0 || tasks == 0)
                    && moves <= most_moves
                    && can_follow(done, load)
                    && members(load).all(|task| allows(problem, task, station))
                {
                    let level = SCALE * time(load) / copies;
                    let best = next
                        .entry((done | load, moves, level.max(peak), machines))
                        .or_insert(i128::MAX);
                    *best = (squares + copies * level * level).min(*best);
                }
            }
        }
        reached = next;
    }
    let copies = i128::from(outcome.copies.iter().sum::<u32>());
    let complete = reached.into_iter().filter(|((done, ..), _)| *done == all);
    let rough =
        |((_, _, peak, _), squares)| (copies * peak - 2 * SCALE * time(all)) * peak + squares;
    complete.map(rough).min().unwrap()
}
