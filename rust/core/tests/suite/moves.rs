//! The parts of the search for few moves, each alone. In `solve` the exact search would cover for
//! them.

use std::cell::Cell;
use std::time::Duration;

use albp_core::fill::StationWindows;
use albp_core::model::Instance;
use albp_core::polish::Repair;
use albp_core::run::{Budget, rng};
use albp_core::{Objective, Options, Problem, Status, solve};

use crate::support::{Oracle, Rule, check, random_problem};

fn least_moves(instance: &Instance, cycle: i64, stations: u32) -> u32 {
    StationWindows::new(&instance.stations.relax(instance, cycle), stations, instance.caps(), None)
        .least_moves()
}

/// Small rebalancing problems with one further rule, with a station count that has a line, and its
/// fewest moves.
fn for_problems(seeds: u64, test: impl Fn(&Instance, i64, u32, u32)) {
    for seed in 0..seeds {
        let rules = [Rule::ALL[seed as usize % 7], Rule::Rebalance];
        let (problem, cycle) = random_problem(seed, 7, seed % 2 == 1, &rules);
        let oracle = Oracle::new(&problem, cycle);
        if let Some(stations) = oracle.fewest_stations().map(|least| least + seed as u32 % 3) {
            let (instance, _) = Instance::new(&problem).unwrap();
            test(&instance, cycle, stations, oracle.fewest_moves(stations).unwrap());
        }
    }
}

#[test]
fn the_bound_never_exceeds_the_fewest_moves() {
    for_problems(4000, |instance, cycle, stations, fewest| {
        assert!(
            least_moves(instance, cycle, stations) <= fewest,
            "{cycle} {stations} {instance:?}"
        );
    });
}

#[test]
fn the_bound_counts_what_each_station_must_lose() {
    // The first station sheds 5 for its time, the second two for its bins, and the last may close.
    let problem = Problem {
        current: [0, 0, 0, 1, 1, 1, 3].map(Some).to_vec(),
        sizes: vec![(vec![0, 0, 0, 3, 3, 3, 0], 5)],
        ..Problem::new(vec![5, 4, 4, 1, 1, 1, 1], vec![])
    };
    let (instance, _) = Instance::new(&problem).unwrap();
    assert_eq!(least_moves(&instance, 10, 4), 3);
    assert_eq!(least_moves(&instance, 10, 3), 4);
}

#[test]
fn repair_gives_valid_lines_and_nearly_always_the_fewest_moves() {
    let (cases, hits) = (Cell::new(0), Cell::new(0));
    for_problems(1000, |instance, cycle, stations, fewest| {
        let mut repair = Repair::new(instance, (cycle, stations), instance.caps(), rng(0, 0));
        cases.set(cases.get() + 1);
        if let Some(line) = repair.run(None, u32::MAX, &mut Budget::regardless(1_000_000)) {
            assert!(line.is_valid(instance, cycle), "{cycle} {line:?} {instance:?}");
            assert!(line.cost(instance, cycle) <= stations);
            hits.set(hits.get() + u32::from(line.moves(instance) == fewest));
        }
    });
    assert!(hits.get() >= cases.get() * 9 / 10, "{hits:?} of {cases:?}");
}

#[test]
fn new_tasks_join_a_long_line_without_a_move_even_when_the_time_is_up() {
    // Each of 100 stations holds 3 + 4, in a chain, and every tenth gains a task between the two.
    let mut times = [3, 4].repeat(100);
    let mut arcs: Vec<_> = (1..200).map(|task| (task - 1, task)).collect();
    let mut current: Vec<_> = (0..200).map(|task| Some(task / 2)).collect();
    for new in 0..10 {
        arcs.extend([(20 * new, 200 + new), (200 + new, 20 * new + 1)]);
        times.push(3);
        current.push(None);
    }
    let problem = Problem { current, max_moves: Some(0), ..Problem::new(times, arcs) };
    let options = Options { time_limit: Duration::ZERO, ..Options::default() };
    let outcome = solve(&problem, Objective::Stations { cycle: 10 }, &options, None).unwrap();
    assert_ne!(outcome.status, Status::Unknown);
    assert_eq!(check(&problem, &outcome), (100, 0));
}
