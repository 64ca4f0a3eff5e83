use albp_core::{Outcome, Problem, Work};

/// Asserts that an outcome's line keeps every rule, and returns its station copies and its moves.
pub fn check(problem: &Problem, outcome: &Outcome) -> (u32, u32) {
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
        let room = outcome.cycle * i64::from(copies);
        assert!(problem.times.iter().all(|row| load(row) <= room));
        if let Work::Variable { variances, z } = &problem.work {
            let margin = i128::from(room - load(&problem.times[0])) * i128::from(z.1);
            assert!(margin.pow(2) >= i128::from(z.0).pow(2) * i128::from(load(variances)));
        }
        assert!(problem.sizes.iter().all(|(row, limit)| load(row) <= *limit));
    }
    let moves = tasks
        .zip(&problem.current)
        .filter(|(task, old)| old.is_some_and(|old| old != station(*task)))
        .count() as u32;
    assert!(problem.max_moves.is_none_or(|cap| moves <= cap));
    (outcome.copies.iter().sum(), moves)
}
