//! `auto` against exhaustive search.

use std::time::Duration;

use albp_core::{Direction, Objective, Options, Outcome, Problem, Status, Work, solve};

use crate::support::{
    HEURISTICS, Kind, Later, Oracle, Rule, check_aims, for_kind, for_rule_pairs, parts_off,
    random_problem,
};

/// Half of the seeds leave out the heuristics. The exact search must then find the best line
/// itself, so a bound or dominance rule that cuts too much shows as a wrong optimum.
fn options(seed: u64) -> Options {
    Options {
        parameters: parts_off(if seed.is_multiple_of(2) { &HEURISTICS } else { &[] }),
        direction: [Direction::Both, Direction::Forward, Direction::Reverse][seed as usize % 3],
        time_limit: Duration::from_secs(600),
        seed,
        ..Options::default()
    }
}

/// Solves to a proof, and returns the checked line with its copies and later aims.
fn proved(problem: &Problem, objective: Objective, seed: u64) -> Option<(Outcome, u32, Later)> {
    let outcome = solve(problem, objective, &options(seed), None).unwrap();
    if outcome.status == Status::Infeasible {
        return None;
    }
    assert_eq!(outcome.status, Status::Optimal, "{objective:?} {problem:?}");
    let (copies, later) = check_aims(problem, &outcome);
    Some((outcome, copies, later))
}

fn fewest_stations(problem: &Problem, cycle: i64, seed: u64) {
    let oracle = Oracle::new(problem, cycle);
    let fewest = |best| (best, oracle.best_within(best).unwrap(), i64::from(best));
    let expected = match problem.work {
        Work::Crews { .. } => {
            oracle.fewest_operators().map(|(best, later)| (best, later, later[0].into()))
        }
        _ => oracle.fewest_stations().map(fewest),
    };
    let found = proved(problem, Objective::Stations { cycle }, seed);
    assert_eq!(
        found.map(|(outcome, copies, later)| (copies, later, outcome.lower_bound)),
        expected,
        "{seed} {cycle} {problem:?}"
    );

    let stations = (oracle.fewest_stations().unwrap_or(3) + seed as u32 % 3).max(2) - 1;
    let found = proved(problem, Objective::Feasibility { cycle, stations }, seed);
    assert!(found.as_ref().is_none_or(|line| line.1 <= stations));
    assert_eq!(
        found.map(|line| line.2),
        oracle.best_within(stations),
        "{seed} {cycle} {stations} {problem:?}"
    );
}

fn best_within(problem: &Problem, cycle: i64, stations: u32) -> Option<Later> {
    (cycle > 0).then(|| Oracle::new(problem, cycle).best_within(stations)).flatten()
}

const ENDLESS: i64 = 1 << 40;

fn shortest_cycle(problem: &Problem, seed: u64) {
    let stations = 1 + seed as u32 % 5;
    let context = format!("{seed} {stations} {problem:?}");
    match proved(problem, Objective::CycleTime { stations }, seed) {
        None => assert_eq!(best_within(problem, ENDLESS, stations), None, "{context}"),
        Some((outcome, copies, later)) => {
            assert!(copies <= stations && outcome.lower_bound == outcome.cycle, "{context}");
            assert_eq!(best_within(problem, outcome.cycle, stations), Some(later), "{context}");
            assert_eq!(best_within(problem, outcome.cycle - 1, stations), None, "{context}");
        }
    }
}

fn best_efficiency(problem: &Problem, seed: u64) {
    let (fewest, most) = (1 + seed as u32 % 4, 4 + seed as u32 % 3);
    let context = format!("{seed} {fewest}..{most} {problem:?}");
    let Some((outcome, copies, later)) =
        proved(problem, Objective::Efficiency { fewest, most }, seed)
    else {
        return assert_eq!(best_within(problem, ENDLESS, most), None, "{context}");
    };
    let capacity = outcome.cycle * i64::from(copies);
    assert!((fewest..=most).contains(&copies) && outcome.lower_bound == capacity, "{context}");
    for stations in fewest..=most {
        assert_eq!(
            best_within(problem, (capacity - 1) / i64::from(stations), stations),
            None,
            "{context}"
        );
        assert!(
            best_within(problem, capacity / i64::from(stations), stations)
                .is_none_or(|least| later <= least),
            "{context}"
        );
    }
}

#[test]
fn plain_lines_have_the_fewest_stations() {
    for seed in 0..6000 {
        let (problem, cycle) = random_problem(seed, 11, seed % 5 < 2, &[]);
        fewest_stations(&problem, cycle, seed);
    }
}

#[test]
fn plain_lines_have_the_shortest_cycle_and_best_efficiency() {
    for seed in 0..1500 {
        let (problem, _) = random_problem(seed, 9, seed % 7 < 3, &[]);
        shortest_cycle(&problem, seed);
        best_efficiency(&problem, seed);
    }
}

#[test]
fn lines_with_rules_have_the_fewest_stations_then_moves() {
    for_rule_pairs(100, fewest_stations);
}

#[test]
fn lines_with_rules_have_the_shortest_cycle_then_fewest_moves() {
    for_rule_pairs(40, |problem, _, seed| shortest_cycle(problem, seed));
}

#[test]
fn lines_with_rules_have_the_best_efficiency() {
    for_rule_pairs(16, |problem, _, seed| best_efficiency(problem, seed));
}

#[test]
fn many_rules_at_once_agree() {
    for seed in 0..3000 {
        let picks = albp_core::model::bits::key(seed);
        let rules: Vec<_> =
            Rule::ALL.into_iter().filter(|&rule| picks >> rule as u32 & 1 == 1).collect();
        let (problem, cycle) = random_problem(seed, 7, picks >> 12 & 1 == 1, &rules);
        fewest_stations(&problem, cycle, seed);
    }
}

fn every_objective(kind: Kind, seeds: u64) {
    for_kind(kind, seeds, fewest_stations);
    for_kind(kind, seeds / 3, |problem, _, seed| shortest_cycle(problem, seed));
    for_kind(kind, seeds / 8, |problem, _, seed| best_efficiency(problem, seed));
}

#[test]
fn variable_times_agree() {
    every_objective(Kind::Variable, 3000);
}

#[test]
fn unlike_operators_agree() {
    every_objective(Kind::Operators, 2400);
}

#[test]
fn setups_agree() {
    every_objective(Kind::Setups, 2400);
}

#[test]
fn two_sides_agree() {
    every_objective(Kind::TwoSided, 2400);
}

#[test]
fn crews_agree() {
    every_objective(Kind::Crews, 2400);
}
