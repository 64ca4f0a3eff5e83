//! Level loads (Deng et al.): the least sum, over station copies, of (largest load - load)².
//!
//! The stations and their copies stay as they are, no station loses its last task, and the moves,
//! operators and machines do not rise where they are aims.

mod anneal;
mod beam;
mod descent;
mod measure;
mod recut;
mod stretches;

use beam::LevellingPass;
use descent::Descent;
use measure::{Measure, roughness};
use recut::Recut;

use crate::local::Assignment;
use crate::model::{ENDS, Front, Instance, Line, Time};
use crate::restrictions::{General, Plain, Variant};
use crate::run::{self, Budget, Monitor, Options, Smooth};

/// The work of `quick`: so much for each task, up to a ceiling.
const WORK_PER_TASK: i64 = 800;
const MOST_WORK: i64 = 10_000_000;
/// `quick` ends after so many rounds in a row that keep more than this share of the roughness.
const IDLE_ROUNDS: u32 = 2;
const IDLE_SHARE: f64 = 0.98;
/// The work of `full` for each of [`Options::iterations`].
const WORK_PER_ITERATION: u64 = 1_000_000;
/// On longer lines a beam that is wide enough to matter takes too long.
const BEAM_TASKS: usize = 400;

/// Levels a valid forward line as far as [`Options::smooth`] asks.
pub fn smooth(
    instance: &Instance,
    cycle: Time,
    line: Line,
    options: &Options,
    clock: &Monitor,
) -> Line {
    if options.smooth == Smooth::Off || line.count == 1 {
        line
    } else if !instance.is_plain() {
        level(
            Assignment::<General>::new(instance, cycle, line.counts(instance, cycle), &line),
            options,
            clock,
        )
    } else {
        level(
            Assignment::<Plain>::new(instance, cycle, line.counts(instance, cycle), &line),
            options,
            clock,
        )
    }
}

fn level<V: Variant>(mut assignment: Assignment<V>, options: &Options, monitor: &Monitor) -> Line {
    let measure = Measure::new(&assignment);
    if !assignment.instance.shortcuts().constant_work {
        // Only annealing can tell what a change does to the work, and nothing can prove it.
        let effort = if options.smooth == Smooth::Full { 100 } else { 4 };
        let work =
            effort * (WORK_PER_TASK * assignment.instance.tasks() as i64).min(MOST_WORK / 10);
        let mut budget =
            if effort > 4 { Budget::new(monitor, work) } else { Budget::regardless(work) };
        anneal::run(&mut assignment, &measure, work, &mut run::rng(options.seed, 0), &mut budget);
        return assignment.line();
    }
    quick(&mut assignment, &measure);
    if options.smooth == Smooth::Full {
        full(&mut assignment, &measure, options, monitor);
    }
    assignment.line()
}

/// Cutting anew carries idle time along the line, in whole tasks; the descent evens out the rest.
fn quick<V: Variant>(assignment: &mut Assignment<V>, measure: &Measure) {
    let mut rough = roughness(assignment);
    if measure.is_least(rough) {
        return;
    }
    let work = (WORK_PER_TASK * assignment.instance.tasks() as i64).min(MOST_WORK);
    let (budget, rng) = (&mut Budget::regardless(work), &mut run::rng(0, 0));
    let (mut recut, mut descent, mut idle) = (Recut::new(assignment), Descent::new(assignment), 0);
    while idle < IDLE_ROUNDS && budget.remains() && !measure.is_least(rough) {
        budget.spend(recut.run(assignment, measure, rng));
        descent.run(assignment, budget);
        let before = std::mem::replace(&mut rough, roughness(assignment));
        idle = if rough > IDLE_SHARE * before { idle + 1 } else { 0 };
    }
}

/// Annealing and beam passes in turn, each longer than the last, until one of them has a proof.
fn full<V: Variant>(
    assignment: &mut Assignment<V>,
    measure: &Measure,
    options: &Options,
    monitor: &Monitor,
) {
    let instance = assignment.instance;
    let work = options.iterations.map_or(u64::MAX, |n| n.saturating_mul(WORK_PER_ITERATION));
    let budget = &mut Budget::new(monitor, work.try_into().unwrap_or(i64::MAX));
    let rng = &mut run::rng(options.seed, u64::MAX);
    let ends = if instance.is_reversible() { &ENDS[..] } else { &[Front] };
    let widest = LevellingPass::widest(assignment, options.memory_limit);
    let (mut width, mut length) = (4, 2000 * instance.tasks() as i64);
    for &end in ends.iter().cycle() {
        if measure.is_least(roughness(assignment)) || !budget.remains() || monitor.stopped() {
            return;
        }
        anneal::run(assignment, measure, length, rng, budget);
        quick(assignment, measure);
        let before = budget.spent();
        if instance.tasks() <= BEAM_TASKS
            && !measure.is_least(roughness(assignment))
            && LevellingPass::run(assignment, measure, end, width.min(widest), budget)
        {
            return;
        }
        length = (length + length / 2).max((budget.spent() - before) / 2);
        width = width.saturating_mul(2);
    }
}
