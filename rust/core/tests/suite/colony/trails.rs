use albp_core::colony::{Pheromone, Scored, Trail, Update};
use albp_core::model::{Front, Line};

use super::{assert_near, diamond, instance, method};

/// A method's learner, and a line of the diamond with loads 10, 8 and 2.
pub fn pheromone(name: &str, parameters: &[(&str, f64)]) -> (Pheromone, Scored) {
    let pheromone = Pheromone::new(method(name, parameters).update, Front, 10, 1 << 20);
    (pheromone, scored(name, Line::new(vec![0, 1, 1, 2, 0])))
}

fn scored(name: &str, line: Line) -> Scored {
    Scored::new(&instance(&diamond()), 10, method(name, &[]).tie_break, line)
}

/// Task 0 at its station, which is full; task 1 at its own, which is not; and task 0 there.
fn probe(trail: &Trail) -> [f64; 3] {
    [trail.get(0, 0), trail.get(1, 1), trail.get(1, 0)]
}

#[test]
fn huo_evaporates_deposits_and_clamps() {
    let (mut pheromone, best) = pheromone("aco-bs", &[("reset_below", 0.0)]);
    pheromone.after_tour(&Scored::default(), &best);
    assert_near(&probe(&pheromone.trail), &[0.55, 0.55, 0.45]);
    assert_near(&[pheromone.trail.get(3, 0)], &[0.5]);

    // The tour's best teaches, if there is one. Turned round, it has task 1 at station 0.
    let tour = scored("aco-bs", Line { reversed: true, ..Line::new(vec![2, 2, 1, 1, 0]) });
    pheromone.after_tour(&tour, &best);
    assert_near(&probe(&pheromone.trail), &[0.595, 0.495, 0.405]);
    assert_near(&[pheromone.trail.get(0, 1)], &[0.505]);

    (0..60).for_each(|_| pheromone.after_tour(&best, &best));
    assert_near(&probe(&pheromone.trail), &[0.99, 0.99, 0.01]);
    assert_eq!(pheromone.trail.row(0).cells.len(), 2);
}

#[test]
fn convergence_falls_from_one_and_resets_the_trail() {
    // After k updates each value is 0.5 * 0.9^k - 0.01 from a limit. Eq. 10 divides that by 0.49,
    // which is under 0.05 from k = 26. Blum et al. see it one update later.
    for (name, reset_at) in [("aco-bs", 26), ("beam-aco", 27)] {
        let (mut pheromone, best) = pheromone(name, &[]);
        let Update::MaxMin(rule) = pheromone.update else { panic!("{name}") };
        for update in 0..reset_at {
            let expected = (0.5 * 0.9f64.powi(update) - 0.01) / 0.49;
            assert_near(&[rule.convergence(&pheromone.trail, &best)], &[expected]);
            pheromone.after_tour(&best, &best);
        }
        assert_near(&probe(&pheromone.trail), &[0.5; 3]);
    }
}

#[test]
fn deng_eqs_9_to_12() {
    let (mut pheromone, best) = pheromone("adaptive-aco", &[]);
    pheromone.after_tour(&best, &best);
    // 100 * 20/30 - sqrt(68/3), and at a rate of 1 nothing else stays.
    assert_near(&probe(&pheromone.trail), &[61.905_714, 61.905_714, 0.0]);
    assert!(pheromone.trail.get(1, 0) > 0.0);
    pheromone.after_ant(&best, &best);
    assert_near(&probe(&pheromone.trail), &[55.815_143, 55.815_143, 0.0]);
}

#[test]
fn dengs_deposit_stays_positive() {
    // 2 * 20/30 - 4.76 is negative.
    let (mut pheromone, best) = pheromone("adaptive-aco", &[("balance_weight", 2.0)]);
    pheromone.after_tour(&best, &best);
    assert_near(&probe(&pheromone.trail), &[1.0, 1.0, 0.0]);
}

#[test]
fn deng_eq_13_slows_evaporation_at_a_standstill() {
    let (mut pheromone, best) = pheromone("adaptive-aco", &[("patience", 2.0)]);
    let rate = |_| {
        pheromone.after_tour(&best, &best);
        let Update::System(system) = pheromone.update else { panic!() };
        system.rate
    };
    let rates: Vec<_> = (0..20).map(rate).collect();
    assert_near(&rates[..4], &[1.0, 1.0, 0.95, 0.9025]);
    assert_near(&rates[14..], &[0.513_342, 0.5, 0.5, 0.5, 0.5, 0.5]);
}

#[test]
fn sabuncuoglu_eqs_3_to_5() {
    let (mut pheromone, best) = pheromone("acs", &[]);
    pheromone.after_tour(&best, &best);
    // 0.6 * 0.0028 + 0.4 / 3, then 0.6 of that + 0.4 * 0.0028.
    assert_near(&probe(&pheromone.trail), &[0.135_013, 0.135_013, 0.001_68]);
    pheromone.after_ant(&best, &best);
    assert_near(&probe(&pheromone.trail), &[0.082_128, 0.082_128, 0.001_68]);
}

#[test]
fn sabuncuoglu_eqs_6_and_7_count_each_shortest_line_once_a_tour() {
    let (mut pheromone, best) = pheromone("acs", &[]);
    let other = scored("acs", Line::new(vec![0, 0, 1, 1, 2]));
    let longer = scored("acs", Line::new(vec![0, 1, 2, 2, 3]));
    pheromone.after_ant(&longer, &longer);
    for ant in [&best, &longer, &best, &other] {
        pheromone.after_ant(ant, &best);
    }
    assert_near(&probe(&pheromone.tally), &[0.0; 3]);
    pheromone.after_tour(&best, &best);
    assert_near(&probe(&pheromone.tally), &[2.0, 1.0, 0.0]);
    pheromone.after_ant(&best, &best);
    pheromone.after_tour(&best, &best);
    assert_near(&probe(&pheromone.tally), &[3.0, 2.0, 0.0]);
}

#[test]
fn sabuncuoglu_eqs_8_to_10_and_13_to_15() {
    // Version 1: 0.9 + 1, then a tenth of that + 1. Version 2: 0.99, then a hundredth + 1, and 100
    // more at the full station.
    let cases = [
        ("u-aco-1", [1.9, 1.9, 1.0], [1.19, 1.19, 0.1]),
        ("u-aco-2", [0.99, 0.99, 1.0], [101.0099, 1.0099, 0.01]),
    ];
    for (name, local, global) in cases {
        let (mut pheromone, best) = pheromone(name, &[]);
        pheromone.after_ant(&best, &best);
        assert_near(&probe(&pheromone.trail), &local);
        pheromone.after_tour(&best, &best);
        assert_near(&probe(&pheromone.trail), &global);
    }
}

#[test]
fn sabuncuoglu_eq_10_rewards_less_where_a_shorter_line_is_known() {
    let (mut pheromone, best) = pheromone("u-aco-1", &[("deposit", 6.0)]);
    pheromone.record = 2;
    pheromone.after_tour(&best, &best);
    assert_near(&probe(&pheromone.trail), &[4.1, 4.1, 0.1]);
}

#[test]
fn a_trail_that_outgrows_its_memory_starts_afresh() {
    let (_, best) = pheromone("aco", &[]);
    let mut pheromone = Pheromone::new(method("aco", &[]).update, Front, 10, 100);
    pheromone.after_tour(&best, &best);
    assert_eq!((pheromone.trail.bytes(), probe(&pheromone.trail)), (0, [0.5; 3]));
}
