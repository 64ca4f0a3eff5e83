//! `cargo bench -p albp-core`: the inner loops, on a seeded line of 300 tasks.

use std::hint::black_box;
use std::sync::Arc;
use std::time::Duration;

use albp_core::colony::{Attractiveness, Budgets, Kappa, Method, Selector, algorithm};
use albp_core::fill::{
    Bookmark, Filler, Frontier, Listing, Load, LoadFilter, Ranking, StationWindows, Then,
    load_source,
};
use albp_core::model::{Front, Instance};
use albp_core::restrictions::Plain;
use albp_core::run::{self, Budget, Goal, Monitor};
use albp_core::station::OpenSum;
use albp_core::{Options, Problem};
use criterion::{Criterion, criterion_group, criterion_main};
use rand::RngExt;

const TASKS: u32 = 300;
const CYCLE: i64 = 1000;

fn instance(longest: i64) -> Instance {
    let rng = &mut run::rng(0, 0);
    let times = (0..TASKS).map(|_| rng.random_range(50..longest)).collect();
    let arcs = (12..TASKS).map(|to| (rng.random_range(to - 12..to), to)).collect();
    Instance::new(&Problem::new(times, arcs)).expect("a valid problem").0
}

fn empty_line(instance: &Instance) -> (Arc<StationWindows<'_>>, Ranking) {
    (
        Arc::new(StationWindows::loose(instance, CYCLE, instance.caps())),
        Ranking::new(instance, (0..TASKS).collect()),
    )
}

fn sample_a_station(criterion: &mut Criterion) {
    let (instance, monitor) = (instance(400), Monitor::new(Duration::MAX, None));
    let method =
        algorithm("aco-bs", &Options::default().parameters, instance.tasks()).expect("a method");
    let ((windows, ranking), mut attraction) =
        (empty_line(&instance), Attractiveness::new(&instance));
    let mut filler = Filler::<OpenSum<Plain>>::new(windows, Front, ranking, false);
    filler.open(Frontier::default(), 0);
    let basis = [method.priority.basis(&instance, Front, &monitor)];
    method.priority.write(&instance, CYCLE, &basis, Kappa::PLAIN, &mut attraction.priority);
    let mut selector = Selector::new(method.selection, instance.tasks(), run::rng(0, 1));
    selector.survey(&mut filler, &attraction);
    let [slice, run] = [(); 2].map(|()| Budget::regardless(i64::MAX));
    let (mut budgets, mut tasks) = (Budgets { slice, run }, Vec::new());
    criterion.bench_function("sample a station", |bencher| {
        bencher.iter(|| {
            black_box(selector.fill(&mut filler, &attraction, &mut tasks, &mut budgets));
            tasks.drain(..).rev().for_each(|job| filler.unplace(job.task));
        });
    });
}

fn enumerate_loads(criterion: &mut Criterion) {
    let instance = instance(400);
    let (windows, ranking) = empty_line(&instance);
    let mut source = load_source(windows, Front, ranking, Listing::All);
    let wanted = LoadFilter {
        max_idle: 10,
        floor: f32::MIN,
        maximal: true,
        empty: false,
        dominance: None,
        all: true,
    };
    criterion.bench_function("enumerate a station's loads", |bencher| {
        bencher.iter(|| {
            let (mut count, mut allowance) = (0, i64::MAX);
            let visit = &mut |_: Load, _: &mut i64| {
                count += 1;
                Then::GoOn
            };
            source.list(
                Frontier::default(),
                &wanted,
                &mut Bookmark::default(),
                &mut allowance,
                visit,
            );
            assert!(count > 0);
            count
        });
    });
}

fn iterate_aco_bs(criterion: &mut Criterion) {
    // With long tasks no line meets the bound, so the search never ends.
    let (instance, monitor) = (instance(900), Monitor::new(Duration::MAX, None));
    let options = Options { method: "aco-bs".into(), ..Options::default() };
    let goal = Goal { enough: 0, ..Goal::within(CYCLE, TASKS, instance.caps()) };
    let method = Method::new(&instance, &options, &monitor).expect("a method");
    let mut search = method.start(goal, options.memory_limit);
    criterion.bench_function("one iteration of aco-bs", |bencher| {
        bencher.iter(|| {
            while search.advance(&monitor, 1) == 0 {
                assert!(!search.incumbent().is_settled());
            }
        });
    });
}

criterion_group!(kernel, sample_a_station, enumerate_loads, iterate_aco_bs);
criterion_main!(kernel);
