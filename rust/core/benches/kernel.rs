//! `cargo bench -p albp-core`: the inner loops, on a seeded line of 300 tasks.

use std::hint::black_box;
use std::sync::Arc;
use std::time::Duration;

use albp_core::colony::{Appeal, Colony, Kappa, Pace, Picker, recipe};
use albp_core::fill::{Filler, Frame, Loads, Mark, Ranking, Step, Wanted};
use albp_core::model::{Model, Side};
use albp_core::run::{self, Budget, Goal, Monitor};
use albp_core::{Options, Problem};
use criterion::{Criterion, criterion_group, criterion_main};
use rand::RngExt;

const TASKS: u32 = 300;
const CYCLE: i64 = 1000;

fn model(longest: i64) -> Model {
    let rng = &mut run::rng(0, 0);
    let times = (0..TASKS).map(|_| rng.random_range(50..longest)).collect();
    let arcs = (12..TASKS).map(|to| (rng.random_range(to - 12..to), to)).collect();
    Model::new(&Problem::new(times, arcs)).expect("a valid problem").0
}

fn first_station(model: &Model) -> Filler<'_, false> {
    let frame = Arc::new(Frame::loose(model, CYCLE, u32::MAX));
    let mut filler = Filler::new(frame, Side::Front, Ranking::by_number(model));
    filler.open(Mark::default(), 1);
    filler
}

fn sample_a_station(criterion: &mut Criterion) {
    let (model, monitor) = (model(400), Monitor::new(Duration::MAX, None));
    let method = recipe("aco-bs", &Options::default().parameters, model.tasks()).expect("a method");
    let (mut filler, mut appeal) = (first_station(&model), Appeal::new(&model));
    let basis = [method.priority.basis(&model, Side::Front, &monitor)];
    method.priority.write(&model, CYCLE, &basis, Kappa::PLAIN, &mut appeal.priority);
    let mut picker = Picker::new(method.selection, model.tasks(), run::rng(0, 1));
    picker.survey(&filler, &appeal);
    let [slice, run] = [(); 2].map(|()| Budget::regardless(i64::MAX));
    let (mut pace, mut tasks) = (Pace { slice, run }, Vec::new());
    criterion.bench_function("sample a station", |bencher| {
        bencher.iter(|| {
            black_box(picker.fill(&mut filler, &appeal, &mut tasks, &mut pace));
            tasks.drain(..).rev().for_each(|task| filler.unplace(task));
        });
    });
}

fn enumerate_loads(criterion: &mut Criterion) {
    let model = model(400);
    let (mut filler, mut loads) = (first_station(&model), Loads::default());
    let wanted = Wanted { max_idle: 10, maximal: true, dominance: None, all: true };
    criterion.bench_function("enumerate a station's loads", |bencher| {
        bencher.iter(|| {
            let (mut count, mut allowance) = (0, i64::MAX);
            loads.start(&filler, &wanted);
            while let Step::Load(_) = loads.next(&mut filler, &wanted, &mut allowance) {
                count += 1;
            }
            assert!(count > 0);
            count
        });
    });
}

fn iterate_aco_bs(criterion: &mut Criterion) {
    // With long tasks no line meets the bound, so the search never ends.
    let (model, monitor) = (model(900), Monitor::new(Duration::MAX, None));
    let options = Options { method: "aco-bs".into(), ..Options::default() };
    let goal = Goal { cycle: CYCLE, most: TASKS, enough: 0, max_moves: u32::MAX };
    let colony = Colony::new(&model, &options, &monitor).expect("a method");
    let mut search = colony.start(goal, options.memory_limit);
    criterion.bench_function("one iteration of aco-bs", |bencher| {
        bencher.iter(|| {
            while search.advance(&monitor, 1) == 0 {
                assert!(!search.standing().is_settled());
            }
        });
    });
}

criterion_group!(kernel, sample_a_station, enumerate_loads, iterate_aco_bs);
criterion_main!(kernel);
