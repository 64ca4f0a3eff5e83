use albp_core::{Outcome, Problem, Work};

use super::oracle::{Later, members};
use super::stations::{covers, kinds, may_do, may_stand, setups};

/// Asserts that an outcome's line keeps every rule, and returns its station copies and its moves.
pub fn check(problem: &Problem, outcome: &Outcome) -> (u32, u32) {
    let (copies, [_, moves, _]) = check_aims(problem, outcome);
    (copies, moves)
}

/// Asserts that a station's tasks, in their order, fit its model. Returns the people at work.
fn check_station(problem: &Problem, outcome: &Outcome, at: u32, tasks: &[usize]) -> u32 {
    let load = |row: &[i64]| tasks.iter().map(|&task| row[task]).sum::<i64>();
    let (cycle, time) = (outcome.cycle, &problem.times[0]);
    match &problem.work {
        Work::Sum => {
            let room = cycle * i64::from(outcome.copies[at as usize]);
            assert!(problem.times.iter().all(|row| load(row) <= room));
        }
        Work::Variable { variances, z } => assert!(covers(cycle - load(time), *z, load(variances))),
        Work::Setups { .. } => assert!(load(time) + setups(problem, tasks) <= cycle),
        Work::Operators { times, .. } if !tasks.is_empty() => {
            let operator = outcome.operator[at as usize].unwrap();
            assert!(may_stand(problem, operator, at));
            assert_eq!(outcome.operator.iter().filter(|&&it| it == Some(operator)).count(), 1);
            assert!(
                tasks.iter().map(|&it| times[operator as usize][it].unwrap()).sum::<i64>() <= cycle
            );
        }
        Work::Operators { .. } => {}
        Work::TwoSided { .. } | Work::Crews { .. } => {
            let (start, by) = (&outcome.start, &outcome.workplaces);
            for (turn, &task) in tasks.iter().enumerate() {
                assert!(
                    may_do(problem, task, by[task])
                        && start[task] >= 0
                        && start[task] + time[task] <= cycle
                );
                for &earlier in &tasks[..turn] {
                    let waits = by[earlier] & by[task] != 0
                        || problem.arcs.contains(&(earlier as u32, task as u32));
                    assert!(!waits || start[earlier] + time[earlier] <= start[task]);
                }
            }
            return tasks.iter().fold(0, |used, &task| used | by[task]).count_ones();
        }
    }
    0
}

/// As `check`, with all that the later aims count.
pub fn check_aims(problem: &Problem, outcome: &Outcome) -> (u32, Later) {
    let count = outcome.copies.len() as u32;
    let mirror = |station: u32| if outcome.reversed { count - 1 - station } else { station };
    let station = |task: u32| mirror(outcome.station[task as usize]);
    let stop = |task: u32| {
        if outcome.returning[task as usize] { 2 * count - 1 - station(task) } else { station(task) }
    };
    let tasks = 0..problem.tasks() as u32;

    let mut order = outcome.order.clone();
    if outcome.reversed {
        order.reverse();
    }
    let turn = |task: u32| {
        order.iter().position(|&other| other == task).expect("every task is in the order")
    };
    assert_eq!(order.len(), problem.tasks());
    assert!(order.is_sorted_by_key(|&task| stop(task)));
    assert!(problem.u_line || !outcome.returning.contains(&true));
    assert!(problem.arcs.iter().all(|&(a, b)| turn(a) < turn(b)));
    assert!(problem.together.iter().all(|&(a, b)| station(a) == station(b)));
    assert!(problem.apart.iter().all(|&(a, b)| station(a) != station(b)));
    for task in tasks.clone() {
        let mut ranges = problem.allowed.iter().filter(|range| range.0 == task).peekable();
        assert!(
            ranges.peek().is_none()
                || ranges.any(|range| (range.1..=range.2).contains(&station(task)))
        );
        assert!(station(task) < count);
    }
    let (mut staff, mut machines) = (0, [0; 3]);
    for at in 0..count {
        let copies = outcome.copies[mirror(at) as usize];
        let load = |row: &[i64]| {
            tasks
                .clone()
                .filter(|&task| station(task) == at)
                .map(|task| row[task as usize])
                .sum::<i64>()
        };
        assert!((1..=problem.max_parallel).contains(&copies));
        let own: Vec<_> =
            order.iter().filter(|&&it| station(it) == at).map(|&it| it as usize).collect();
        staff += check_station(problem, outcome, mirror(at), &own);
        let kinds = kinds(problem, |task| station(task) == at);
        assert!(problem.machines.per_station.is_none_or(|most| kinds.count_ones() <= most));
        members(kinds).for_each(|kind| machines[kind] += copies);
        assert!(problem.sizes.iter().all(|(row, limit)| load(row) <= *limit));
    }
    let moves = tasks
        .zip(&problem.current)
        .filter(|(task, old)| old.is_some_and(|old| old != station(*task)))
        .count() as u32;
    assert!(problem.max_moves.is_none_or(|cap| moves <= cap));
    assert!(problem.machines.stock.iter().all(|it| machines[it.0 as usize] <= it.1));
    let machines = if problem.machines.fewest { machines.iter().sum() } else { 0 };
    (outcome.copies.iter().sum(), [staff, moves, machines])
}
