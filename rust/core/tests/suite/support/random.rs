use albp_core::{Machines, Problem, Work};
use rand::RngExt;
use rand::seq::SliceRandom;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Together,
    Apart,
    Allowed,
    Capacity,
    Models,
    Parallel,
    Rebalance,
    MaxMoves,
    Machines,
}

impl Rule {
    pub const ALL: [Self; 9] = [
        Self::Together,
        Self::Apart,
        Self::Allowed,
        Self::Capacity,
        Self::Models,
        Self::Parallel,
        Self::Rebalance,
        Self::MaxMoves,
        Self::Machines,
    ];
}

/// A problem and a cycle time, with ties, zero times and tasks that fill a cycle among them.
pub fn random_problem(seed: u64, most_tasks: u32, u_line: bool, rules: &[Rule]) -> (Problem, i64) {
    let rng = &mut albp_core::run::rng(seed, 99);
    let tasks = rng.random_range(1..=most_tasks).max(rng.random_range(1..=most_tasks));
    let cycle = [4, 7, 12, 30, 100, 1_000_003][rng.random_range(0..6)];
    let copies = if rules.contains(&Rule::Parallel) { rng.random_range(2..=3) } else { 1 };
    let (low, high) =
        [(0, cycle), (0, cycle / 2), (cycle / 4, cycle * 3 / 4)][rng.random_range(0..3)];
    let mut row = || -> Vec<i64> {
        let mut size = || match rng.random_range(0..16) {
            0 => 0,
            1 => cycle,
            2 => cycle / 2,
            3 | 4 => rng.random_range(0..=cycle * copies),
            _ => rng.random_range(low..=high),
        };
        (0..tasks).map(|_| size()).collect()
    };
    let (times, instance, sizes) = (row(), row(), row());

    let mut order: Vec<u32> = (0..tasks).collect();
    order.shuffle(rng);
    let density = [0.0, 0.1, 0.25, 0.5][rng.random_range(0..4)];
    let pairs = (0..order.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let arcs =
        pairs.filter(|_| rng.random_bool(density)).map(|(a, b)| (order[a], order[b])).collect();
    let mut problem = Problem { u_line, max_parallel: copies as u32, ..Problem::new(times, arcs) };

    for &rule in rules {
        let count = rng.random_range(1..=3);
        let mut pairs = |count| -> Vec<_> {
            (0..count)
                .map(|_| (rng.random_range(0..tasks), rng.random_range(0..tasks)))
                .filter(|(a, b)| a != b)
                .collect()
        };
        match rule {
            Rule::Together => problem.together = pairs(count.min(2)),
            Rule::Apart => problem.apart = pairs(2 * count),
            Rule::Allowed => {
                for _ in 0..count {
                    let first = rng.random_range(0..5);
                    let last = [first, first + 1, first + 2, u32::MAX][rng.random_range(0..4)];
                    problem.allowed.push((rng.random_range(0..tasks), first, last));
                }
            }
            Rule::Capacity => {
                problem.sizes.push((sizes.iter().map(|size| size / copies).collect(), cycle))
            }
            Rule::Models => problem.times.push(instance.clone()),
            Rule::Parallel => {}
            Rule::Machines => {
                let needs = (0..tasks)
                    .map(|task| (task, rng.random_range(0..4)))
                    .filter(|it| it.1 < 3)
                    .collect();
                let stock = (0..3)
                    .map(|kind| (kind, rng.random_range(1..8)))
                    .filter(|it| it.1 < 4)
                    .collect();
                let per_station = [None, Some(1), Some(2)][count - 1];
                problem.machines =
                    Machines { needs, per_station, stock, fewest: rng.random_bool(0.5) };
            }
            Rule::Rebalance | Rule::MaxMoves => {
                let (stations, new_tasks) =
                    (rng.random_range(1..=5), [0.0, 0.2][rng.random_range(0..2)]);
                problem.current = vec![None; tasks as usize];
                for (at, &task) in (0..).zip(&order) {
                    let station = if rng.random_bool(0.8) {
                        at * stations / tasks
                    } else {
                        rng.random_range(0..stations)
                    };
                    problem.current[task as usize] =
                        (!rng.random_bool(new_tasks)).then_some(station);
                }
                if rule == Rule::MaxMoves {
                    problem.max_moves = Some(rng.random_range(0..5));
                }
            }
        }
    }
    (problem, cycle)
}

/// Each rule alone, and each pair, on both layouts.
pub fn for_rule_pairs(seeds: u64, test: impl Fn(&Problem, i64, u64)) {
    let pairs = Rule::ALL
        .iter()
        .enumerate()
        .flat_map(|(at, &a)| Rule::ALL[at..].iter().map(move |&b| (a, b)));
    for ((a, b), first) in pairs.zip((0..).step_by(seeds as usize)) {
        let rules = if a == b { vec![a] } else { vec![a, b] };
        for (seed, u_line) in (first..first + seeds).flat_map(|seed| [(seed, false), (seed, true)])
        {
            let (problem, cycle) = random_problem(seed, 7, u_line, &rules);
            test(&problem, cycle, seed);
        }
    }
}

/// A station model other than the sum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Operators,
    Setups,
    TwoSided,
    Crews,
}

impl Kind {
    /// A random problem of this kind, and a cycle time.
    pub fn problem(self, seed: u64, most_tasks: u32, rules: &[Rule]) -> (Problem, i64) {
        let u_line = self == Self::Variable && seed.is_multiple_of(3);
        let (mut problem, cycle) = random_problem(seed, most_tasks, u_line, rules);
        let rng = &mut albp_core::run::rng(seed, 98);
        let times = problem.times[0].clone();
        let tasks = times.len() as u32;
        problem.work = match self {
            Self::Variable => {
                let deviation = |&time: &i64| rng.random_range(0..=time / 3 + 1).pow(2);
                let z = [(0, 1), (1, 1), (1645, 1000), (2, 1)][seed as usize / 3 % 4];
                Work::Variable { variances: times.iter().map(deviation).collect(), z }
            }
            Self::Operators => {
                let mut rows: Vec<Vec<_>> = Vec::new();
                for _ in 0..rng.random_range(1..=5) {
                    let is_twin = rng.random_bool(0.2);
                    let own = |&time: &i64| {
                        Some(rng.random_range(time / 2..=2 * time)).filter(|_| rng.random_bool(0.8))
                    };
                    let own = times.iter().map(own).collect();
                    rows.push(rows.last().filter(|_| is_twin).cloned().unwrap_or(own));
                }
                let (count, shift) = (rows.len() as u32, rng.random_range(0..3));
                let pinned = Vec::from_iter(rng.random_bool(0.3).then_some((count - 1, shift)));
                let old = (0..count).filter(|_| !problem.current.is_empty());
                Work::Operators {
                    times: rows,
                    pinned,
                    current: old.map(|it| (it, (it + shift) % count)).collect(),
                }
            }
            Self::Setups => {
                // Long setups break the triangle inequality.
                let (longest, density) = (
                    [1, cycle / 8, cycle / 2, cycle][seed as usize / 2 % 4],
                    [0.0, 0.4, 1.0][seed as usize % 3],
                );
                let [forward, backward] = [(); 2].map(|()| {
                    let pairs = (0..tasks * tasks).map(|it| (it / tasks, it % tasks));
                    let draw = |(a, b)| {
                        Some((a, b, rng.random_range(longest / 3..=longest)))
                            .filter(|_| rng.random_bool(density))
                    };
                    pairs.filter_map(draw).collect()
                });
                let columns = usize::from(density < 0.5);
                let changeovers =
                    vec![
                        ((0..tasks).map(|_| rng.random_range(0..3)).collect(), cycle / 5);
                        columns
                    ];
                let walks =
                    vec![(0..tasks).map(|_| rng.random_range(0..=cycle / 4)).collect(); columns];
                Work::Setups { forward, backward, changeovers, walks }
            }
            Self::TwoSided => {
                Work::TwoSided { sides: (0..tasks).map(|_| rng.random_range(1..=3)).collect() }
            }
            Self::Crews => {
                let max_operators = rng.random_range(1..=3);
                let crew = |_| rng.random_range(1..=max_operators).min(rng.random_range(1..=3));
                Work::Crews { crews: (0..tasks).map(crew).collect(), max_operators }
            }
        };
        (problem, if matches!(self, Self::TwoSided | Self::Crews) { cycle } else { cycle * 7 / 4 })
    }
}

/// A kind of problem without rules, with each that it combines with, and with several.
pub fn for_kind(kind: Kind, seeds: u64, test: impl Fn(&Problem, i64, u64)) {
    let combines = |rule: &Rule| !matches!(rule, Rule::Models | Rule::Parallel);
    let rules: Vec<_> = Rule::ALL.into_iter().filter(combines).collect();
    for seed in 0..seeds {
        let (picks, turn) =
            (albp_core::model::bits::key(seed), seed as usize / 12 % (rules.len() + 4));
        let picked =
            |&(at, _): &(usize, Rule)| at == turn || turn > rules.len() + 1 && picks >> at & 1 == 1;
        let rules: Vec<_> =
            rules.iter().copied().enumerate().filter(picked).map(|it| it.1).collect();
        let (problem, cycle) =
            kind.problem(seed, if rules.is_empty() && kind != Kind::Crews { 8 } else { 6 }, &rules);
        test(&problem, cycle, seed);
    }
}
