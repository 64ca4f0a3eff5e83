//! The search on single words, alone, against exhaustive search and against the general search.

use albp_core::{Objective, Options, Status, solve};

use crate::support::{Oracle, check, parts_off, random_problem};

/// The general search has no line after one iteration without its beam, so any answer is ours.
fn alone() -> Options {
    let mut parameters = parts_off(&["beam"]);
    parameters.remove("without_small");
    Options { parameters, iterations: Some(1), ..Options::default() }
}

#[test]
fn it_agrees_with_exhaustive_search() {
    for seed in 0..6000 {
        let (problem, cycle) = random_problem(seed, 11, false, &[]);
        let Some(fewest) = Oracle::new(&problem, cycle).fewest_stations() else { continue };
        let outcome = solve(&problem, Objective::Stations { cycle }, &alone(), None).unwrap();
        let found = (outcome.status, check(&problem, &outcome).0, outcome.lower_bound);
        assert_eq!(found, (Status::Optimal, fewest, fewest.into()), "{seed}");

        let stations = (fewest + seed as u32 % 3).max(2) - 1;
        let objective = Objective::Feasibility { cycle, stations };
        let outcome = solve(&problem, objective, &alone(), None).unwrap();
        if stations < fewest {
            assert_eq!(outcome.status, Status::Infeasible, "{seed}");
        } else {
            assert!(check(&problem, &outcome).0 <= stations, "{seed}");
        }
    }
}

#[test]
fn on_longer_lines_it_agrees_with_the_general_search_or_claims_nothing() {
    let mut settled = 0;
    for seed in 0..600 {
        let (problem, cycle) = random_problem(seed, 66, false, &[]);
        let general = Options { parameters: parts_off(&[]), iterations: Some(40), ..alone() };
        let [ours, theirs] = [alone(), general]
            .map(|options| solve(&problem, Objective::Stations { cycle }, &options, None).unwrap());
        if ours.status == Status::Optimal {
            let stations = check(&problem, &ours).0;
            assert!(theirs.lower_bound <= stations.into(), "{seed}");
            assert!(stations <= check(&problem, &theirs).0, "{seed}");
            settled += 1;
        } else {
            assert!(ours.lower_bound <= theirs.lower_bound, "{seed}");
        }
    }
    assert!(settled > 300, "{settled}");
}
