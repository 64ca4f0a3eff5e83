//! Each bound on its own against exhaustive search.

use albp_core::Problem;
use albp_core::bounds::{self, Packing, Weights};
use albp_core::model::Instance;
use albp_core::run::Budget;

use crate::support::{Kind, Oracle, Rule, random_problem};

fn problems(count: u64) -> impl Iterator<Item = (Problem, i64, u32)> {
    let rules: [&[Rule]; 7] = [
        &[],
        &[],
        &[],
        &[Rule::Apart],
        &[Rule::Capacity],
        &[Rule::Models],
        &[Rule::Parallel, Rule::Capacity],
    ];
    (0..count).filter_map(move |seed| {
        let (problem, cycle) = match seed as usize % 7 {
            2 => Kind::Variable.problem(seed, 10, &[]),
            1 if seed % 2 == 0 => Kind::Setups.problem(seed, 6, &[]),
            1 => Kind::TwoSided.problem(seed, 6, &[]),
            at => random_problem(seed, 10, seed % 4 == 0, rules[at]),
        };
        let optimum = Oracle::new(&problem, cycle).fewest_stations()?;
        Some((problem, cycle, optimum))
    })
}

fn solved_lp(instance: &Instance, cycle: i64) -> Packing<'_> {
    let mut packing =
        Packing::new(&instance.stations.relax(instance, cycle), None, std::iter::empty());
    assert!(packing.improve(&mut Budget::regardless(i64::MAX)));
    packing
}

#[test]
fn no_bound_exceeds_the_optimum_and_each_adds_to_the_classic_ones() {
    let mut gains = [0; 4];
    for (problem, cycle, optimum) in problems(4000) {
        let instance = &Instance::new(&problem).unwrap().0;
        let mut weights = Weights::new(instance);
        let relaxed = &instance.stations.relax(instance, cycle);
        let classic = bounds::classic(relaxed);
        let further = [
            bounds::add_dual_feasible(relaxed, &mut weights),
            bounds::heads_tails(relaxed, &weights).map_or(0, |heads_tails| heads_tails.1),
            if Packing::suits(instance) { solved_lp(instance, cycle).bound() } else { 0 },
            if instance.max_parallel == 1 {
                bounds::pairing(relaxed, &mut Budget::regardless(i64::MAX)).unwrap()
            } else {
                0
            },
        ];
        assert!(
            classic <= optimum && further.iter().all(|&bound| bound <= optimum),
            "{further:?} {cycle} {problem:?}"
        );
        gains.iter_mut().zip(further).for_each(|(gain, bound)| *gain += u32::from(bound > classic));
    }
    assert!(gains.iter().all(|&gain| gain > 20), "{gains:?}");
}

#[test]
fn the_lp_refutes_only_partial_lines_that_cannot_be_completed() {
    let mut refuted = 0;
    for (problem, cycle, optimum) in problems(1500) {
        let instance = &Instance::new(&problem).unwrap().0;
        if !Packing::suits(instance) {
            continue;
        }
        let (mut packing, mut placed) = (solved_lp(instance, cycle), 0);
        for task in instance.graph.order(albp_core::model::Front).take(instance.tasks() - 1) {
            placed |= 1 << task;
            let needed = Oracle::after(&problem, cycle, placed).fewest_stations().unwrap();
            let mut refute = |stations| {
                packing.refute(&[placed as u64], stations, &mut Budget::regardless(i64::MAX))
            };
            assert!(refute(needed).is_none(), "{placed:b} {cycle} {problem:?}");
            if let Some(weighting) = refute(needed - 1) {
                assert!(
                    bounds::stations_for(weighting.weight.iter().sum(), weighting.room) <= optimum
                );
                refuted += 1;
            }
        }
    }
    assert!(refuted > 1000, "{refuted}");
}

#[test]
fn classic_bounds_on_cases_worked_by_hand() {
    let classic = |times: &[i64], cycle| {
        let (instance, _) = Instance::new(&Problem::new(times.to_vec(), vec![])).unwrap();
        bounds::classic(&instance.stations.relax(&instance, cycle))
    };
    assert_eq!(classic(&[3; 7], 10), 3, "21 of work");
    assert_eq!(classic(&[6, 6, 6, 5], 10), 4, "three over a half, and one half");
    assert_eq!(classic(&[34; 5], 100), 3, "five over a third");
    assert_eq!(classic(&[0, 0], 10), 1);
    assert_eq!(classic(&[11], 10), u32::MAX);
}
