//! Every method from end to end, against exhaustive search.

use std::time::Duration;

use albp_core::colony::METHODS;
use albp_core::{Direction, Error, Objective, Options, Outcome, Problem, Status, solve};
use rand::RngExt;

use super::{diamond, options};
use crate::support::{Oracle, Rule, check, random_problem};

const SERVED: [Rule; 5] =
    [Rule::Together, Rule::Apart, Rule::Allowed, Rule::Capacity, Rule::Models];
const ONE_SHOT: [&str; 4] = ["priority", "rpw", "largest-candidate", "kilbridge-wester"];

fn names() -> impl Iterator<Item = &'static str> {
    METHODS.iter().map(|method| method.0)
}

fn short(name: &str, iterations: u64, seed: u64) -> Options {
    let parameters: &[_] =
        if name == "beam-aco" { &[("warm_up", 1e-4), ("ants", 1.0)] } else { &[] };
    Options { iterations: Some(iterations), seed, ..options(name, parameters) }
}

/// Each set of the rules in turn, on both layouts, with each method and direction.
fn for_cases(seeds: u64, test: impl Fn(&Problem, i64, &Options)) {
    for seed in 0..seeds {
        let rules: Vec<_> =
            (0..5).filter(|bit| seed >> bit & 1 == 1).map(|bit| SERVED[bit]).collect();
        let (mut problem, cycle) = random_problem(seed, 7, seed >> 5 & 1 == 1, &rules);
        if seed % 7 == 0 {
            problem.arcs.extend_from_within(..);
            problem.reverse_arcs.extend_from_within(..);
        }
        let direction =
            [Direction::Both, Direction::Forward, Direction::Reverse][seed as usize % 3];
        for name in names() {
            test(&problem, cycle, &Options { direction, ..short(name, 12, seed) });
        }
    }
}

/// Holds an outcome and the value of its line against the optimum, if there is one.
fn judge(problem: &Problem, outcome: &Outcome, value: impl Fn(u32) -> i64, best: Option<i64>) {
    let found = (!outcome.station.is_empty()).then(|| value(check(problem, outcome).0));
    let holds = match outcome.status {
        Status::Optimal => found.is_some() && found == best,
        Status::Feasible => best.is_some() && found >= best,
        Status::Infeasible => found.is_none() && best.is_none(),
        // Only rules that a greedy filling can run into may leave a method without a line.
        Status::Unknown => {
            let traps =
                !problem.allowed.is_empty() || problem.u_line && !problem.together.is_empty();
            found.is_none() && (best.is_none() || traps)
        }
    };
    assert!(
        holds && best.is_none_or(|best| outcome.lower_bound <= best),
        "{problem:?} {outcome:?}"
    );
}

#[test]
fn lines_are_valid_and_bounds_true_for_the_fewest_stations() {
    for_cases(1280, |problem, cycle, options| {
        let best = Oracle::new(problem, cycle).fewest_stations().map(i64::from);
        let outcome = solve(problem, Objective::Stations { cycle }, options, None).unwrap();
        judge(problem, &outcome, i64::from, best);
    });
}

#[test]
fn lines_are_valid_and_bounds_true_for_the_other_objectives() {
    for_cases(256, |problem, cycle, options| {
        let stations = 2 + options.seed as u32 % 3;
        let exists =
            |cycle| cycle > 0 && Oracle::new(problem, cycle).fewest_moves(stations).is_some();
        let objectives = [
            Objective::Feasibility { cycle, stations },
            Objective::CycleTime { stations },
            Objective::Efficiency { fewest: stations, most: stations },
        ];
        for (objective, weight) in objectives.into_iter().zip([0, 1, i64::from(stations)]) {
            let outcome = solve(problem, objective, options, None).unwrap();
            match outcome.status {
                Status::Infeasible => assert!(!exists(if weight == 0 { cycle } else { 1 << 40 })),
                Status::Unknown => {}
                _ => assert!(check(problem, &outcome).0 <= stations),
            }
            if weight > 0 {
                assert!(!exists((outcome.lower_bound - 1) / weight), "{problem:?} {outcome:?}");
                let met = outcome.lower_bound == outcome.cycle * weight;
                assert!(met || outcome.status != Status::Optimal);
            }
        }
    });
}

#[test]
fn the_random_methods_find_small_optima() {
    for name in names().filter(|name| !ONE_SHOT.contains(name)) {
        let optimal = |&seed: &u64| {
            let (problem, cycle) = random_problem(seed, 9, seed % 2 == 0, &[]);
            let outcome = solve(&problem, Objective::Stations { cycle }, &short(name, 40, 0), None);
            Some(outcome.unwrap().copies.len() as u32)
                == Oracle::new(&problem, cycle).fewest_stations()
        };
        assert!((0..200).filter(optimal).count() >= 196, "{name}");
    }
}

/// Times around half of a cycle of 1000, where no classic bound is met.
fn hard(tasks: u32) -> Problem {
    let rng = &mut albp_core::run::rng(5, 5);
    let times = (0..tasks).map(|_| rng.random_range(250..750)).collect();
    let arcs = (1..tasks).map(|to| (rng.random_range(to.saturating_sub(9)..to), to)).collect();
    Problem::new(times, arcs)
}

const HARD: Objective = Objective::Stations { cycle: 1000 };

#[test]
fn the_same_seed_iterations_and_threads_give_the_same_line() {
    let problem = hard(80);
    for (name, threads) in names().flat_map(|name| [(name, 1), (name, 3)]) {
        for objective in [HARD, Objective::CycleTime { stations: 30 }] {
            let run = || {
                let options = Options { threads, ..short(name, 14, 3) };
                let outcome = solve(&problem, objective, &options, None).unwrap();
                (outcome.station, outcome.reversed, outcome.iterations)
            };
            let first = run();
            assert_eq!(first, run(), "{name} {threads}");
            let iterations = if ONE_SHOT.contains(&name) { 1 } else { 14 };
            assert!(objective != HARD || first.2 == iterations, "{name} {threads} {}", first.2);
        }
    }
}

#[test]
fn there_is_a_line_even_without_time_or_memory() {
    let problem = hard(2000);
    for name in names() {
        let options = Options {
            time_limit: Duration::ZERO,
            memory_limit: 0,
            threads: 4,
            ..options(name, &[])
        };
        check(&problem, &solve(&problem, HARD, &options, None).unwrap());
    }
}

#[test]
fn a_line_that_meets_the_bound_ends_the_run() {
    for name in names().filter(|name| !ONE_SHOT.contains(name) && *name != "adaptive-aco") {
        let outcome =
            solve(&diamond(), Objective::Stations { cycle: 10 }, &options(name, &[]), None);
        assert_eq!(outcome.unwrap().status, Status::Optimal, "{name}");
    }
}

#[test]
fn dengs_colony_goes_on_to_level_the_loads() {
    // Any line has 2 stations. The greedy 9 + 8 leaves 7 + 6; 9 + 6 and 8 + 7 are level.
    let problem = Problem::new(vec![9, 8, 7, 6], Vec::new());
    for seed in 0..20 {
        let options = Options { seed, ..options("adaptive-aco", &[("random_share", 0.4)]) };
        let outcome = solve(&problem, Objective::Stations { cycle: 17 }, &options, None).unwrap();
        assert_eq!((outcome.status, outcome.station[0]), (Status::Optimal, outcome.station[3]));
    }
}

#[test]
fn what_a_method_cannot_serve_is_refused_by_name() {
    let refusal = |problem: &Problem, options: &Options| match solve(problem, HARD, options, None) {
        Err(Error::Unsupported(message)) => message,
        other => panic!("{other:?}"),
    };
    for name in names() {
        let parallel = Problem { max_parallel: 2, ..diamond() };
        let old_line = Problem { current: vec![Some(0); 5], ..diamond() };
        for (problem, rule) in [(parallel, "parallel stations"), (old_line, "rebalancing")] {
            let message = refusal(&problem, &options(name, &[]));
            assert!([name, rule, "auto"].iter().all(|word| message.contains(word)), "{message}");
        }
        assert!(refusal(&diamond(), &options(name, &[("gamma", 1.0)])).contains("gamma"));
    }
    for given in [("beam_width", 0.0), ("evaporation", f64::NAN), ("min_trail", 0.995)] {
        assert!(refusal(&diamond(), &options("aco-bs", &[given])).contains(given.0));
    }
}
