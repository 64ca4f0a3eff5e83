//! Level loads (Deng et al.): the least sum, over station copies, of (largest load - load)².
//!
//! The stations and their copies stay as they are, no station loses its last task, and the moves
//! do not rise.

mod anneal;
mod beam;
mod descent;
mod layer;
mod measure;
mod recut;
mod stretches;

use beam::Pass;
use descent::Descent;
use measure::{Measure, roughness};
use recut::Recut;

use crate::fill::Board;
use crate::model::{Line, Model, Side, Time};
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
pub fn smooth(model: &Model, cycle: Time, line: Line, options: &Options, clock: &Monitor) -> Line {
    if options.smooth == Smooth::Off || line.count == 1 {
        line
    } else if model.is_rich() {
        level(Board::<true>::new(model, cycle, &line), options, clock)
    } else {
        level(Board::<false>::new(model, cycle, &line), options, clock)
    }
}

fn level<const RICH: bool>(mut board: Board<RICH>, options: &Options, monitor: &Monitor) -> Line {
    if board.model.rebalancing {
        board.max_moves = board.moves();
    }
    let measure = Measure::new(&board);
    quick(&mut board, &measure);
    if options.smooth == Smooth::Full {
        full(&mut board, &measure, options, monitor);
    }
    board.line()
}

/// Cutting anew carries idle time along the line, in whole tasks; the descent evens out the rest.
fn quick<const RICH: bool>(board: &mut Board<RICH>, measure: &Measure) {
    let mut rough = roughness(board);
    if measure.is_least(rough) {
        return;
    }
    let work = (WORK_PER_TASK * board.model.tasks() as i64).min(MOST_WORK);
    let (budget, rng) = (&mut Budget::regardless(work), &mut run::rng(0, 0));
    let (mut recut, mut descent, mut idle) = (Recut::new(board), Descent::new(board), 0);
    while idle < IDLE_ROUNDS && budget.remains() && !measure.is_least(rough) {
        budget.spend(recut.run(board, measure, rng));
        descent.run(board, budget);
        let before = std::mem::replace(&mut rough, roughness(board));
        idle = if rough > IDLE_SHARE * before { idle + 1 } else { 0 };
    }
}

/// Annealing and beam passes in turn, each longer than the last, until one of them has a proof.
fn full<const RICH: bool>(
    board: &mut Board<RICH>,
    measure: &Measure,
    options: &Options,
    monitor: &Monitor,
) {
    let model = board.model;
    let work = options.iterations.map_or(u64::MAX, |n| n.saturating_mul(WORK_PER_ITERATION));
    let budget = &mut Budget::new(monitor, work.try_into().unwrap_or(i64::MAX));
    let rng = &mut run::rng(options.seed, u64::MAX);
    let sides = if model.is_reversible() { &Side::BOTH[..] } else { &[Side::Front] };
    let widest = Pass::widest(board, options.memory_limit);
    let (mut width, mut length) = (4, 2000 * model.tasks() as i64);
    for &side in sides.iter().cycle() {
        if measure.is_least(roughness(board)) || !budget.remains() || monitor.stopped() {
            return;
        }
        anneal::run(board, measure, length, rng, budget);
        quick(board, measure);
        let before = budget.spent();
        if model.tasks() <= BEAM_TASKS
            && !measure.is_least(roughness(board))
            && Pass::run(board, measure, side, width.min(widest), budget)
        {
            return;
        }
        length = (length + length / 2).max((budget.spent() - before) / 2);
        width = width.saturating_mul(2);
    }
}
