use albp_core::Problem;
use albp_core::colony::{
    Attractiveness, BeamShape, Budgets, Pass, Pheromone, Pruning, SampledPass, Selector, TieBreak,
    Update,
};
use albp_core::model::Front;
use albp_core::run::{Budget, rng};

use super::{filler, instance, method};

/// The stations found by a pass of random fillings at a cycle time of 10, in slices of this work.
fn pass(problem: &Problem, shape: BeamShape, best: u32, slice: i64) -> Option<Vec<u32>> {
    let instance = instance(problem);
    let mut attraction = Attractiveness::new(&instance);
    attraction.priority[0] = vec![1.0; instance.tasks()];
    let mut pass = Pass {
        end: Front,
        filler: &mut filler(&instance),
        attraction: &mut attraction,
        selector: &mut Selector::new(method("comsoal", &[]).selection, instance.tasks(), rng(0, 0)),
        pheromone: &Pheromone::new(Update::None, Front, 10, 0),
        tie_break: TieBreak::LastStation,
        best,
    };
    let mut beam = SampledPass::new(&instance, shape);
    let budgets =
        || Budgets { slice: Budget::regardless(slice), run: Budget::regardless(i64::MAX) };
    while !beam.run(&mut pass, &mut budgets()) {}
    beam.found.exists().then_some(beam.found.line.station)
}

const WHOLE: i64 = i64::MAX;

fn shape(width: usize, pruning: Pruning) -> BeamShape {
    BeamShape { width, extensions: 200, pruning }
}

#[test]
fn the_stations_used_plus_eq_9_prune_a_partial_line() {
    // One station leaves 12 of time, or of space: 1 + 2 stations.
    let by_time = Problem::new(vec![6, 6, 6], Vec::new());
    let by_space =
        Problem { sizes: vec![(vec![6, 6, 6], 10)], ..Problem::new(vec![1, 1, 1], Vec::new()) };
    for problem in [by_time, by_space] {
        let found = |pruning, best| pass(&problem, shape(1, pruning), best, WHOLE).is_some();
        assert!(found(Pruning::NotShorter, 4) && !found(Pruning::NotShorter, 3));
        assert!(found(Pruning::Longer, 3) && !found(Pruning::Longer, 2));
        assert!(found(Pruning::None, 1));
    }
}

#[test]
fn a_narrow_beam_keeps_the_fullest_station() {
    // Loads of 10 and 9 leave 16 and 17, and the same bound.
    let problem = Problem::new(vec![6, 4, 3, 7, 6], vec![(0, 1), (0, 2), (2, 3), (3, 4)]);
    assert_eq!(pass(&problem, shape(1, Pruning::None), 9, WHOLE).unwrap(), [0, 0, 1, 1, 2]);
}

#[test]
fn repeated_stations_do_not_crowd_a_beam() {
    // The full station {0, 1} leads to {2}, {3}, {4}. Only {0, 2} leads to {1, 3}, {4}.
    let problem = Problem::new(vec![5, 5, 4, 5, 7], vec![(0, 1), (0, 2), (2, 3), (3, 4)]);
    let problem = Problem { apart: vec![(2, 3)], ..problem };
    assert_eq!(pass(&problem, shape(1, Pruning::None), 9, WHOLE).unwrap(), [0, 0, 1, 2, 3]);
    assert_eq!(pass(&problem, shape(2, Pruning::None), 9, WHOLE).unwrap(), [0, 1, 0, 1, 2]);
}

#[test]
fn pauses_change_nothing() {
    let problem = Problem::new((0..40).map(|task| 1 + task * 7 % 9).collect(), Vec::new());
    let line =
        |slice| pass(&problem, BeamShape { extensions: 3, ..shape(4, Pruning::None) }, 99, slice);
    assert_eq!(line(1).unwrap(), line(WHOLE).unwrap());
}
