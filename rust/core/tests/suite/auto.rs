//! `auto` on lines too large for exhaustive search: its limits, and its parts alone.

use std::time::Duration;

use albp_core::model::bits::key;
use albp_core::{Objective, Options, Outcome, Problem, Status, solve};

use crate::support::{HEURISTICS, Oracle, Rule, check, parts_off, random_problem};

const FEWEST: Objective = Objective::Stations { cycle: 1000 };

/// About two tasks a station at cycle time 1000, and an arc or two into each.
fn coarse(tasks: u32, seed: u64) -> Problem {
    let draw = |task: u32, kind: u64| key(key(seed + 1000 * kind) ^ u64::from(task));
    let time = |task| (150 + draw(task, 0) % 350 + draw(task, 1) % 350) as i64;
    let into = |task: u32| [2, 3].map(|kind| (task - 1 - (draw(task, kind) % 30) as u32, task));
    Problem::new((0..tasks).map(time).collect(), (30..tasks).flat_map(into).collect())
}

fn limited(iterations: u64, without: &[&str]) -> Options {
    Options {
        iterations: Some(iterations),
        time_limit: Duration::MAX,
        parameters: parts_off(without),
        ..Options::default()
    }
}

fn checked(problem: &Problem, objective: Objective, options: &Options) -> Outcome {
    let outcome = solve(problem, objective, options, None).unwrap();
    assert_ne!(outcome.status, Status::Unknown);
    check(problem, &outcome);
    outcome
}

#[test]
fn a_seed_and_a_thread_count_repeat_the_line() {
    let problem = coarse(300, 0);
    for threads in [1, 2, 5] {
        let run = |seed| checked(&problem, FEWEST, &Options { threads, seed, ..limited(35, &[]) });
        let first = run(0);
        assert_eq!((first.iterations, &first.station), (35, &run(0).station));
        assert_ne!(first.station, run(1).station);
    }
}

#[test]
fn threads_anneal_one_line_together() {
    let (problem, start) = (coarse(600, 3), Some((0..600).collect()));
    let options = Options { threads: 3, start, ..limited(40, &["beam", "exact", "lp"]) };
    let outcome = checked(&problem, FEWEST, &options);
    assert!(100 * outcome.copies.len() as i64 <= 108 * outcome.lower_bound);
}

#[test]
fn each_heuristic_alone_comes_near_the_bound() {
    let problem = coarse(300, 1);
    for own in HEURISTICS {
        let others = HEURISTICS.into_iter().filter(|&other| other != own);
        let without: Vec<_> = others.chain(["exact"]).collect();
        let options = Options { start: Some((0..300).collect()), ..limited(50, &without) };
        let outcome = checked(&problem, FEWEST, &options);
        let (stations, bound) = (outcome.copies.len() as i64, outcome.lower_bound);
        assert!(100 * stations <= 106 * bound, "{own}: {stations} against {bound}");
    }
}

#[test]
fn the_colony_alone_improves_a_greedy_line_too_large_for_the_lp() {
    let problem = coarse(2000, 1);
    let greedy = checked(&problem, FEWEST, &limited(1, &[]));
    let alone = limited(60, &[&HEURISTICS[..], &["exact"]].concat());
    let learned = checked(&problem, FEWEST, &Options { start: Some(greedy.station), ..alone });
    assert!(learned.copies.len() + 5 < greedy.copies.len());
}

#[test]
fn local_search_keeps_every_rule() {
    let mut lines = 0;
    for seed in 0..400 {
        let rules = [seed % 8, seed / 8 % 8].map(|at| Rule::ALL[at as usize]);
        let (problem, cycle) = random_problem(seed, 40, seed % 3 == 0, &rules);
        let options = Options { seed, ..limited(16, &["beam", "exact", "lp"]) };
        let outcome = solve(&problem, Objective::Stations { cycle }, &options, None).unwrap();
        if !outcome.station.is_empty() {
            assert!(outcome.lower_bound <= check(&problem, &outcome).0.into());
            lines += 1;
        }
    }
    assert!(lines > 50, "{lines}");
}

#[test]
fn a_search_that_runs_out_of_memory_claims_nothing() {
    let mut lost = 0;
    for seed in 0..20 {
        let problem = coarse(45, seed);
        let full = checked(&problem, FEWEST, &limited(u64::MAX, &[]));
        let options = Options { memory_limit: 1, ..limited(12, &["lp"]) };
        let starved = checked(&problem, FEWEST, &options);
        assert_eq!(full.status, Status::Optimal);
        assert!(starved.lower_bound <= full.lower_bound, "{seed}");
        lost += u32::from(starved.status == Status::Feasible);
    }
    assert!(lost > 0);
}

#[test]
fn the_largest_lines_are_built_even_when_the_time_is_up() {
    let options = Options { time_limit: Duration::ZERO, ..Options::default() };
    let plain = coarse(20_000, 2);
    let u_line = Problem { u_line: true, ..plain.clone() };
    let parallel = Problem { max_parallel: 2, ..plain.clone() };
    checked(&parallel, Objective::Stations { cycle: 500 }, &options);
    for problem in [plain, u_line] {
        checked(&problem, FEWEST, &options);
        checked(&problem, Objective::CycleTime { stations: 9000 }, &options);
    }
}

#[test]
fn heads_and_tails_hold_on_lines_too_large_for_the_closure() {
    for seed in 0..150 {
        let (mut problem, cycle) = random_problem(seed, 10, false, &[]);
        let fewest = Oracle::new(&problem, cycle).fewest_stations().unwrap();
        problem.times[0].resize(2100, 0);
        let outcome = solve(&problem, Objective::Stations { cycle }, &limited(2, &["beam"]), None);
        assert!(outcome.unwrap().lower_bound <= fewest.into(), "{seed}");
    }
}

#[test]
fn a_very_long_chain_is_proved_at_once() {
    // Any two neighbours overfill a station, though the total would fit 2250.
    let chain =
        Problem::new([900, 300, 800, 250].repeat(1000), (1..4000).map(|to| (to - 1, to)).collect());
    let outcome = checked(&chain, FEWEST, &limited(2, &[]));
    assert_eq!((outcome.status, outcome.copies.len()), (Status::Optimal, 4000));
}
