use albp_core::Problem;
use albp_core::colony::{Kappa, Priority, Scored, TieBreak};
use albp_core::model::{Back, ENDS, End, Front, Line, bits};
use rand::RngExt;

use super::{assert_near, diamond, instance, method, monitor};

/// At a cycle time of 10.
fn values(problem: &Problem, priority: Priority, end: End, kappa: Kappa) -> Vec<f64> {
    let (instance, mut into) = (instance(problem), [Vec::new()]);
    priority.write(&instance, 10, &[priority.basis(&instance, end, &monitor())], kappa, &mut into);
    into.concat()
}

fn of(name: &str, end: End) -> Vec<f64> {
    values(&diamond(), method(name, &[]).priority, end, Kappa::PLAIN)
}

const THIRD: f64 = 1.0 / 3.0;

#[test]
fn huo_eqs_6_and_7() {
    // Successors 3, 1, 1, 0, 0 give 1.4, 0.3 + 1/3, 0.5 + 1/3, 0.2, 0.6; the least becomes 1.
    assert_near(&of("aco-bs", Front), &[2.2, 1.1 + THIRD, 1.3 + THIRD, 1.0, 1.4]);
    // Reversed, 0, 1, 1, 3, 0 give 0.4, 0.3 + 1/3, 0.5 + 1/3, 1.2, 0.6.
    assert_near(&of("priority", Back), &[1.0, 0.9 + THIRD, 1.1 + THIRD, 1.8, 1.2]);
}

#[test]
fn blum_eqs_4_to_7_with_negative_weights() {
    let problem = Problem { sizes: vec![(vec![1, 2, 0, 4, 3], 4)], ..diamond() };
    // -t/10 + a/8 - 0.3 s/3 gives -0.575, -0.15, -0.6, 0.3, -0.225.
    let found = values(&problem, Priority::Mixed, Front, Kappa([-1.0, 0.5, -0.3]));
    assert_near(&found, &[1.025, 1.45, 1.0, 1.9, 1.375]);
    // Without spaces the times stand in for them: 1.5 t/10.
    let found = values(&diamond(), Priority::Mixed, Front, Kappa([1.0, 0.5, 0.0]));
    assert_near(&found, &[1.3, 1.15, 1.45, 1.0, 1.6]);
}

#[test]
fn deng_eq_7_is_squared() {
    let expected = [1.96, 361.0 / 900.0, 25.0 / 36.0, 0.04, 0.36];
    assert_near(&of("adaptive-aco", Front), &expected);
}

#[test]
fn sabuncuoglu_weighs_both_ends_and_in_eq_11_the_time() {
    // Positional weights 14, 5, 7, 2, 6 and 4, 7, 9, 14, 6, as shares of the total of 20.
    assert_near(&of("acs", Front), &[0.7, 0.25, 0.35, 0.1, 0.3]);
    assert_near(&of("acs", Back), &[0.2, 0.35, 0.45, 0.7, 0.3]);
    assert_near(&of("u-aco-1", Front), &[0.28, 0.075, 0.175, 0.02, 0.18]);
}

#[test]
fn positional_weights_match_the_closure_across_blocks() {
    let rng = &mut albp_core::run::rng(1, 1);
    let times: Vec<i64> = (0..1300).map(|_| rng.random_range(0..1000)).collect();
    let arcs = (0..2600).map(|_| rng.random_range(1..1300));
    let arcs: Vec<u32> = arcs.collect();
    let arcs = arcs.into_iter().map(|to| (rng.random_range(0..to), to)).collect();
    let instance = instance(&Problem::new(times, arcs));
    for end in ENDS {
        let weight = |task: u32| {
            let all = bits::ones(instance.closure().unwrap().after(end, task)).chain([task]);
            all.map(|task| instance.time[task as usize]).sum::<i64>() as f64 / instance.total as f64
        };
        let found = method("rpw", &[]).priority.basis(&instance, end, &monitor());
        assert_eq!(found, (0..1300).map(weight).collect::<Vec<_>>());
    }
}

#[test]
fn ties_go_to_more_room_in_the_last_station_as_the_product_meets_it() {
    let instance = instance(&Problem { sizes: vec![(vec![1, 2, 0, 4, 3], 4)], ..diamond() });
    let score = |line| Scored::new(&instance, 10, TieBreak::LastStation, line);
    // The last stations use 2/10 + 4/4, and 6/10 + 3/4.
    let mut best = score(Line::new(vec![0, 1, 1, 2, 0]));
    let reversed = score(Line { reversed: true, ..Line::new(vec![2, 2, 1, 1, 0]) });
    assert_near(&[best.second, reversed.second], &[1.2, 1.35]);
    assert!(!best.improve(&reversed) && reversed.clone().improve(&best));
    assert!(score(Line::new(vec![0, 1, 2, 2, 3])).improve(&reversed));
}

#[test]
fn deng_eq_3_never_outweighs_a_station() {
    let instance = instance(&diamond());
    let score = |stations| Scored::new(&instance, 10, TieBreak::Smoothness, Line::new(stations));
    // Loads 10, 8, 2 give the root of 68/3; loads 4, 5, 5, 6 that of 6/4.
    let (mut short, level) = (score(vec![0, 1, 1, 2, 0]), score(vec![0, 2, 1, 2, 3]));
    assert_near(&[short.second, level.second], &[4.760_952, 1.224_745]);
    assert!(!short.improve(&level));
}
