use albp_core::colony::{Attractiveness, Pheromone, RouletteWheel};
use albp_core::run::rng;
use albp_core::{Direction, Objective, Options, Problem, solve};
use rand::Rng;

use super::trails::pheromone;
use super::{assert_near, diamond, filler, instance, method, options};

/// The appeal of tasks 0 and 1, at priorities 2 and 1, at each of three stations in turn.
fn appeals(pheromone: &Pheromone, mirror: Option<u32>) -> Vec<f64> {
    let instance = instance(&diamond());
    let filler = filler(&instance);
    let mut attraction = Attractiveness::new(&instance);
    attraction.priority[0] = vec![2.0, 1.0, 1.0, 1.0, 1.0];
    attraction.begin(pheromone, mirror);
    let at = |depth| {
        attraction.enter(pheromone, depth);
        [0, 1].map(|task| attraction.of(&filler, task))
    };
    (0..3).flat_map(at).collect()
}

#[test]
fn eq_8_sums_the_trail_from_the_end_that_is_being_filled() {
    // Task 0 has 0.55, 0.45, 0.45, and task 1 has 0.45, 0.55, 0.45.
    let (mut pheromone, best) = pheromone("aco-bs", &[]);
    pheromone.after_tour(&best, &best);
    assert_near(&appeals(&pheromone, None), &[1.1, 0.45, 2.0, 1.0, 2.9, 1.45]);
    assert_near(&appeals(&pheromone, Some(3)), &[0.9, 0.45, 1.8, 1.0, 2.9, 1.45]);
}

#[test]
fn a_colony_system_reads_one_station_of_both_trails_to_the_power_alpha() {
    // The line's cells hold 0.5 * 1 + 0.5 * 3/3 and a count of 1; the others hold 0.5.
    let given = [("alpha", 2.0), ("initial_trail", 1.0), ("evaporation", 0.5), ("deposit", 3.0)];
    let (mut pheromone, best) = pheromone("acs", &given);
    pheromone.after_ant(&best, &best);
    pheromone.after_tour(&best, &best);
    assert_near(&appeals(&pheromone, None), &[8.0, 0.25, 0.5, 4.0, 0.5, 0.25]);
}

#[test]
fn a_u_lines_task_has_the_priority_of_the_end_that_offers_it() {
    let instance = instance(&Problem { u_line: true, ..diamond() });
    let filler = filler(&instance);
    let mut attraction = Attractiveness::new(&instance);
    attraction.priority = vec![vec![1.0, 0.0, 0.0, 9.0, 3.0], vec![9.0, 0.0, 0.0, 2.0, 4.0]];
    assert_near(&[0, 3, 4].map(|task| attraction.of(&filler, task)), &[1.0, 2.0, 4.0]);
}

/// How often a method picks each of four tasks, of which those of time 5 saturate the station.
#[track_caller]
fn assert_shares(name: &str, appeals: [f64; 4], times: [i64; 4], expected: [f64; 4]) {
    let (selection, rng) = (method(name, &[]).selection, &mut rng(0, 0));
    let (mut earlier, mut wheel, mut shares) =
        (RouletteWheel::new(6), RouletteWheel::new(6), [0.0; 4]);
    for _ in 0..100_000 {
        // Two more candidates drop out: task 4 is taken, and task 5 no longer fits.
        let sectors = (0..4).map(|at| (at as u32, times[at], appeals[at], false));
        earlier.clear(rng.next_u64());
        earlier.add([(4, 1, 9.0, false), (5, 6, 9.0, true)].into_iter().chain(sectors));
        wheel.narrow(&earlier, 4, 5);
        shares[selection.choose(&wheel, rng) as usize] += 1e-5;
    }
    let near = |(share, expected): (&f64, f64)| (share - expected).abs() < 0.006;
    assert!(shares.iter().zip(expected).all(near), "{name} {shares:?}");
}

#[test]
fn choices_follow_the_papers_probabilities() {
    let (rising, loose, tight) = ([1.0, 2.0, 3.0, 4.0], [1, 1, 1, 1], [5, 1, 5, 1]);
    // Half by roulette, half the best.
    assert_shares("aco-bs", rising, loose, [0.05, 0.1, 0.15, 0.7]);
    // Huo et al. keep to the saturating tasks; Blum et al. do so only when taking the best.
    assert_shares("aco-bs", rising, tight, [0.125, 0.0, 0.875, 0.0]);
    assert_shares("beam-aco", rising, tight, [0.05, 0.1, 0.65, 0.2]);
    // 0.6 the best, 0.3 by roulette, 0.1 any.
    assert_shares("adaptive-aco", rising, tight, [0.055, 0.085, 0.115, 0.745]);
    assert_shares("acs", rising, tight, [0.08, 0.16, 0.24, 0.52]);
    assert_shares("u-aco-2", rising, tight, [0.02, 0.04, 0.06, 0.88]);
    assert_shares("comsoal", rising, tight, [0.25; 4]);
    assert_shares("priority", [1.0, 3.0, 3.0, 2.0], loose, [0.0, 0.5, 0.5, 0.0]);
}

fn stations(problem: &Problem, name: &str) -> Vec<u32> {
    let options = Options { direction: Direction::Forward, ..options(name, &[]) };
    solve(problem, Objective::Stations { cycle: 10 }, &options, None).unwrap().station
}

#[test]
fn the_rules_build_the_lines_worked_out_by_hand() {
    // After task 0, task 4 saturates the station, although task 2 has the higher priority.
    assert_eq!(stations(&diamond(), "priority"), [0, 1, 1, 1, 0]);
    // Weights 14, 5, 7, 2, 6: tasks 0 and 2; 4 and 1; 3.
    assert_eq!(stations(&diamond(), "rpw"), [0, 1, 0, 2, 1]);
    // Tasks 0 and 3 stand in the first column, so 3 goes ahead of the longer task 1.
    let problem = Problem::new(vec![4, 6, 5, 3], vec![(0, 1), (1, 2)]);
    assert_eq!(stations(&problem, "kilbridge-wester"), [0, 1, 2, 0]);
    assert_eq!(stations(&problem, "largest-candidate"), [0, 0, 1, 1]);
}

#[test]
fn space_saturates_a_station_too() {
    // Task 0 leaves 2 of the space. Task 2 takes just that; task 1 has the higher priority.
    let problem =
        Problem { sizes: vec![(vec![3, 1, 2], 5)], ..Problem::new(vec![6, 3, 2], Vec::new()) };
    assert_eq!(stations(&problem, "priority"), [0, 1, 0]);
}
