//! Level loads against exhaustive search, and the splitting of paralleled stations.

use std::time::Duration;

use albp_core::model::{Instance, Line};
use albp_core::run::Monitor;
use albp_core::{Objective, Options, Outcome, Problem, Smooth, Status, polish, solve};

use crate::support::{Kind, check, for_kind, for_rule_pairs, random_problem, roughness, smoothest};

fn solved(problem: &Problem, objective: Objective, smooth: Smooth, seed: u64) -> Outcome {
    let options =
        Options { smooth, seed, time_limit: Duration::from_secs(600), ..Options::default() };
    solve(problem, objective, &options, None).unwrap()
}

fn agrees_with_exhaustive_search(problem: &Problem, cycle: i64, seed: u64) {
    let stations = 2 + seed as u32 / 4 % 4;
    let objective = match seed % 4 {
        0 => Objective::CycleTime { stations },
        1 if seed % 8 == 1 => Objective::Efficiency { fewest: stations, most: stations + 1 },
        1 => Objective::Feasibility { cycle, stations: stations + 2 },
        _ => Objective::Stations { cycle },
    };
    let context = format!("{seed} {objective:?} {problem:?}");
    let [off, quick, full] =
        [Smooth::Off, Smooth::Quick, Smooth::Full].map(|how| solved(problem, objective, how, seed));
    if off.status == Status::Infeasible {
        return;
    }
    let figures = |outcome: &Outcome| (outcome.status, outcome.cycle, check(problem, outcome));
    let used = |outcome: &Outcome| {
        (0..outcome.copies.len() as u32).filter(|at| outcome.station.contains(at)).count()
    };
    for smoothed in [&quick, &full] {
        assert_eq!(figures(smoothed), figures(&off), "{context}");
        assert!(used(smoothed) >= used(&off), "{context}");
    }
    assert!(roughness(problem, &quick) <= roughness(problem, &off), "{context}");
    assert!(roughness(problem, &full) <= roughness(problem, &quick), "{context}");
    let least = smoothest(problem, &full, check(problem, &off).1);
    // The search compares in floating point, to twelve digits.
    assert!(roughness(problem, &full) - least <= least / 100_000_000_000, "{context}");
}

#[test]
fn full_is_smoothest_on_plain_lines() {
    for seed in 0..1500 {
        let (problem, cycle) = random_problem(seed, 9, seed % 5 < 2, &[]);
        agrees_with_exhaustive_search(&problem, cycle, seed);
    }
}

#[test]
fn full_is_smoothest_under_every_pair_of_rules() {
    for_rule_pairs(64, agrees_with_exhaustive_search);
}

#[test]
fn full_is_smoothest_with_variable_times() {
    for_kind(Kind::Variable, 600, agrees_with_exhaustive_search);
}

fn chain(times: Vec<i64>) -> Problem {
    let arcs = (1..times.len() as u32).map(|task| (task - 1, task)).collect();
    Problem::new(times, arcs)
}

#[test]
fn quick_carries_idle_time_along_a_chain_when_the_time_is_up() {
    // Nine full stations and one task: a single shift can help only at the very end.
    let (instance, _) = Instance::new(&chain(vec![3; 91])).unwrap();
    let line = Line::new((0..91).map(|task| task / 10).collect());
    let options = Options { smooth: Smooth::Quick, ..Options::default() };
    let line = polish::smooth(&instance, 30, line, &options, &Monitor::new(Duration::ZERO, None));
    let mut loads = line.loads(&instance.time);
    loads.sort_unstable();
    assert_eq!(loads, [27, 27, 27, 27, 27, 27, 27, 27, 27, 30]);
}

#[test]
fn full_is_repeatable_and_ends_under_a_limit_on_iterations() {
    let times = (0..150).map(|task| 1000 + (albp_core::model::bits::key(task) % 9000) as i64);
    let problem = Problem::new(times.collect(), (0..100).map(|task| (task, task + 50)).collect());
    let time_limit = Duration::MAX;
    let options =
        Options { smooth: Smooth::Full, iterations: Some(10), time_limit, ..Options::default() };
    let run = || solve(&problem, Objective::Stations { cycle: 20_000 }, &options, None).unwrap();
    let (first, second) = (run(), run());
    check(&problem, &first);
    assert_eq!(first.station, second.station);
}

#[test]
fn paralleled_stations_are_split_where_their_tasks_divide() {
    let copies = |problem: Problem, station: Vec<u32>| {
        let (instance, _) = Instance::new(&Problem { max_parallel: 4, ..problem }).unwrap();
        let line = polish::split(&instance, 10, Line::new(station));
        assert!(line.is_valid(&instance, 10));
        line.copies(&instance, 10)
    };
    assert_eq!(copies(Problem::new(vec![6, 6, 4, 4], vec![]), vec![0; 4]), [1, 1]);
    assert_eq!(copies(chain(vec![6, 6, 4, 4]), vec![0; 4]), [2]);
    assert_eq!(copies(Problem { u_line: true, ..chain(vec![6, 6, 4, 4]) }, vec![0; 4]), [1, 1]);
    assert_eq!(copies(chain(vec![9, 19, 10]), vec![0; 3]), [1, 2, 1]);
    // A further station would push the last task off the only one that it is allowed.
    let pinned = Problem { allowed: vec![(2, 1, 1)], ..chain(vec![9, 9, 9]) };
    assert_eq!(copies(pinned, vec![0, 0, 1]), [2, 1]);
}
