//! The station models' own searches and heuristics, each alone. In `solve` the exact search over
//! stations would cover for them.

use std::time::Duration;

use albp_core::{Objective, Options, Smooth, Status, Work, solve};

use crate::support::{Kind, Oracle, Rule, check, check_aims, parts_off};

const KINDS: [Kind; 5] =
    [Kind::Variable, Kind::Operators, Kind::Setups, Kind::TwoSided, Kind::Crews];
const RULES: [Rule; 6] =
    [Rule::Together, Rule::Apart, Rule::Capacity, Rule::Machines, Rule::Allowed, Rule::Rebalance];

fn options(seed: u64, iterations: u64, without: &[&str]) -> Options {
    let (iterations, parameters) = (Some(iterations), parts_off(without));
    Options { seed, iterations, parameters, time_limit: Duration::MAX, ..Options::default() }
}

#[test]
fn the_tree_over_operators_alone_finds_the_fewest() {
    let mut lines = 0;
    for seed in 0..4000 {
        let rules: Vec<_> = RULES[..4]
            .iter()
            .copied()
            .filter(|&it| seed >> it as u64 & 1 == 1 && seed % 3 == 0)
            .collect();
        let (mut problem, cycle) = Kind::Operators.problem(seed, 8, &rules);
        problem.machines.fewest = false;
        if let Work::Operators { pinned, .. } = &mut problem.work {
            pinned.clear();
        }
        let options = options(
            seed,
            1000,
            &["beam", "annealing", "exact", "operator_repair", "dual_feasible", "spans"],
        );
        let cycle = cycle * (2 + seed as i64 % 3) / 2;
        let outcome = solve(&problem, Objective::Stations { cycle }, &options, None).unwrap();
        let found = (outcome.status != Status::Infeasible)
            .then(|| (outcome.status, check(&problem, &outcome).0));
        let expected = Oracle::new(&problem, cycle).fewest_stations();
        assert_eq!(found, expected.map(|it| (Status::Optimal, it)), "{seed} {cycle} {problem:?}");
        lines += u32::from(found.is_some());
    }
    assert!(lines > 1500, "{lines}");
}

/// Returns how many of some lines of up to 30 tasks were found. Each keeps every rule.
fn lines_found(kind: Kind, options: impl Fn(u64) -> Options, rules: &[Rule]) -> usize {
    let has_line = |&seed: &u64| {
        let rules = Vec::from_iter(rules.get(seed as usize / 2 % 8).copied());
        let (problem, cycle) =
            kind.problem(seed, if kind == Kind::Operators { 12 } else { 30 }, &rules);
        let objective = match seed % 2 {
            0 => Objective::Stations { cycle: 2 * cycle },
            _ => Objective::CycleTime { stations: 5 },
        };
        let outcome = solve(&problem, objective, &options(seed), None).unwrap();
        !outcome.station.is_empty() && check_aims(&problem, &outcome).0 > 0
    };
    (0..64).filter(has_line).count()
}

#[test]
fn heuristics_and_smoothing_keep_every_rule() {
    let options = |seed| Options {
        smooth: Smooth::Quick,
        ..options(seed, 30, &["exact", "operator_proof", "lp"])
    };
    for kind in KINDS {
        assert!(lines_found(kind, options, &RULES) > 24, "{kind:?}");
    }
}

#[test]
fn aco_bs_serves_every_model() {
    let options = |seed| Options {
        method: "aco-bs".into(),
        parameters: Default::default(),
        ..options(seed, 12, &[])
    };
    for kind in KINDS {
        assert!(lines_found(kind, options, &RULES[..5]) > 24, "{kind:?}");
    }
}
