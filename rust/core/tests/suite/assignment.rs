//! The board's running sums and quick checks against a line that is judged from scratch.

use albp_core::local::{Assignment, Change};
use albp_core::model::{Instance, Line};
use albp_core::restrictions::{General, Plain, Variant};
use albp_core::{Objective, Options, solve};
use rand::RngExt;

use crate::support::{Rule, random_problem};

/// Makes random shifts and swaps, and returns how many were allowed.
fn walk<V: Variant>(instance: &Instance, cycle: i64, line: &Line, seed: u64) -> u32 {
    let rng = &mut albp_core::run::rng(seed, 0);
    let mut assignment = Assignment::<V>::new(instance, cycle, instance.caps(), line);
    let (tasks, mut changes) = (0..instance.tasks() as u32, 0);
    for _ in 0..60 {
        let [a, b] = [0; 2].map(|_| rng.random_range(tasks.clone()));
        let (from, stop) = (assignment.station(a), rng.random_range(0..=assignment.last_stop()));
        let mut next = assignment.clone();
        let shift = Change::shift(a, stop);
        let swap = Change { other: Some(b), ..Change::shift(a, assignment.stops()[b as usize]) };
        let change = if rng.random_bool(0.5) {
            shift
        } else if let Some(swap) = assignment.permit(swap).filter(|_| assignment.station(b) != from)
        {
            swap
        } else {
            continue;
        };
        next.apply(change);
        assert_eq!(next.moves() as i32 - assignment.moves() as i32, assignment.added_moves(change));
        let (to, placeable) = (assignment.stations(change)[1], assignment.permit(change).is_some());
        assert_eq!(next.overuse(), assignment.overuse_after(change));
        let (fits, excess) = (assignment.fits(change), assignment.excess_after(change));
        if to != from {
            assert_eq!(excess, [next.excess(from), next.excess(to)]);
            assert_eq!(fits, excess == [0, 0]);
        }
        let (allowed, line) = (placeable && (fits || to == from), next.line());
        // On a U-line other tasks may change legs, and with copies a station may grow.
        let exact = !instance.u_line && instance.max_parallel == 1;
        assert!(allowed == line.is_valid(instance, cycle) || !allowed && !exact);
        assert_eq!(
            (next.loads(), next.moves()),
            (&line.loads(&instance.time)[..], line.moves(instance))
        );
        let mut fresh = assignment.clone();
        fresh.restore(next.stops());
        assert_eq!(next.overuse(), fresh.overuse());
        for task in tasks.clone() {
            assert_eq!(next.range(task), fresh.range(task));
            assert_eq!(next.excess(next.station(task)), fresh.excess(next.station(task)));
            assert!(next.members(next.station(task)).contains(&task));
        }
        if allowed {
            (assignment, changes) = (next, changes + 1);
        }
    }
    changes
}

#[test]
fn shifts_and_swaps_agree_with_the_checked_line() {
    let mut changes = 0;
    for seed in 0..3000 {
        let picks = albp_core::model::bits::key(seed);
        let picked = |&rule: &Rule| picks >> (2 * rule as u32) & 3 == 0;
        let rules: Vec<_> = Rule::ALL.into_iter().filter(picked).collect();
        let (problem, cycle) = random_problem(seed, 9, picks >> 20 & 1 == 1, &rules);
        let found = solve(&problem, Objective::Stations { cycle }, &Options::default(), None);
        let (found, (instance, _)) = (found.unwrap(), Instance::new(&problem).unwrap());
        if found.station.is_empty() {
            continue;
        }
        let mut station = vec![0; instance.tasks()];
        instance
            .merged
            .iter()
            .zip(found.station)
            .for_each(|(&task, at)| station[task as usize] = at);
        let count = found.copies.len() as u32;
        let line = Line { station, count, reversed: found.reversed, jobs: Vec::new() }.forward();
        let walk = if instance.is_plain() { walk::<Plain> } else { walk::<General> };
        changes += walk(&instance, cycle, &line, seed);
    }
    assert!(changes > 10_000);
}
