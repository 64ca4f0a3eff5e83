//! The board's running sums and quick checks against a line that is judged from scratch.

use albp_core::fill::Board;
use albp_core::model::{Line, Model};
use albp_core::{Objective, Options, solve};
use rand::RngExt;

use crate::support::{Rule, random_problem};

/// Makes random shifts and swaps, and returns how many were allowed.
fn walk<const RICH: bool>(model: &Model, cycle: i64, line: &Line, seed: u64) -> u32 {
    let rng = &mut albp_core::run::rng(seed, 0);
    let mut board = Board::<RICH>::new(model, cycle, line);
    let (tasks, mut changes) = (0..model.tasks() as u32, 0);
    for _ in 0..60 {
        let [a, b] = [0; 2].map(|_| rng.random_range(tasks.clone()));
        let (from, stop) = (board.station(a), rng.random_range(0..=board.last_stop()));
        let mut next = board.clone();
        let (to, placeable, fits, excess) = if rng.random_bool(0.5) {
            let to = board.station_at(stop);
            next.shift(a, stop);
            assert_eq!(next.moves() as i32 - board.moves() as i32, board.shift_moves(a, to));
            (to, board.may_shift(a, stop), board.shift_fits(a, to), board.shift_excess(a, to))
        } else if let Some(stops) = board.may_swap(a, b).filter(|_| board.station(b) != from) {
            next.swap(a, b, stops);
            (board.station(b), true, board.swap_fits(a, b), board.swap_excess(a, b))
        } else {
            continue;
        };
        if to != from {
            assert_eq!(excess, [next.excess(from), next.excess(to)]);
            assert_eq!(fits, excess == [0, 0]);
        }
        let (allowed, line) = (placeable && (fits || to == from), next.line());
        // On a U-line other tasks may change legs, and with copies a station may grow.
        let exact = !model.u_line && model.max_parallel == 1;
        assert!(allowed == line.is_valid(model, cycle) || !allowed && !exact);
        assert_eq!((next.loads(), next.moves()), (&line.loads(&model.time)[..], line.moves(model)));
        let mut fresh = board.clone();
        fresh.restore(next.stops());
        for task in tasks.clone() {
            assert_eq!(next.range(task), fresh.range(task));
            assert_eq!(next.excess(next.station(task)), fresh.excess(next.station(task)));
            assert!(next.members(next.station(task)).contains(&task));
        }
        if allowed {
            (board, changes) = (next, changes + 1);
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
        let (found, (model, _)) = (found.unwrap(), Model::new(&problem).unwrap());
        if found.station.is_empty() {
            continue;
        }
        let mut station = vec![0; model.tasks()];
        model.merged.iter().zip(found.station).for_each(|(&task, at)| station[task as usize] = at);
        let count = found.copies.len() as u32;
        let line = Line { station, count, reversed: found.reversed }.forward();
        let walk = if model.is_rich() { walk::<true> } else { walk::<false> };
        changes += walk(&model, cycle, &line, seed);
    }
    assert!(changes > 10_000);
}
