//! Lines to start from.

use std::sync::Arc;

use super::beam::{Beam, Pass, Start};
use super::branch::Ends;
use super::brief::Brief;
use super::prices::Recipe;
use crate::fill::{Filler, Frame, Ranking};
use crate::model::{Line, Side};
use crate::run::Budget;

/// The work of a greedy line that is done even if the time is up.
const GRACE: i64 = 8_000_000;
/// A hasty line closes a station when none of so many available tasks fits.
const GLANCE: usize = 96;

fn recipe() -> Recipe {
    Recipe { square: 0.05, weight: 0.02, urgency: 1.0, ..Recipe::default() }
}

/// A beam of one partial line, with little effort on each station.
pub fn greedy<'m, const RICH: bool>(
    brief: &Brief<'m>,
    frame: Arc<Frame<'m>>,
    side: Side,
) -> Beam<'m, RICH> {
    let prices = brief.prices(&recipe(), &frame, Ends::One(side));
    let effort = 800 + (120.0 * brief.crowding()) as i64;
    let pass = Pass { width: 1, effort, keep: 1, prices, move_price: 0.01, frugal: true };
    let start = Start::empty(&frame);
    Beam::new(brief, frame, Ends::One(side), pass, start)
}

/// A greedy line or, if the run stops before that is done, a hasty one.
pub fn first_line<const RICH: bool>(
    brief: &Brief,
    side: Side,
    budget: &mut Budget,
) -> Option<Line> {
    let (mut beam, mut grace) =
        (greedy::<RICH>(brief, brief.tight.clone(), side), Budget::regardless(GRACE));
    let ended = beam.run(&mut grace);
    budget.spend(grace.spent() as usize);
    ended.or_else(|| beam.run(budget)).unwrap_or_else(|| hasty::<RICH>(brief))
}

/// A greedy line of any length, for local search while no line meets the goal. It may outlast the
/// budget, but not the run.
pub fn any_line<const RICH: bool>(brief: &Brief, budget: &mut Budget) -> Option<Line> {
    let mut whole = budget.unlimited();
    let line =
        greedy::<RICH>(brief, brief.frame(brief.auto.model.horizon()), Side::Front).run(&mut whole);
    budget.spend(whole.spent() as usize);
    line.flatten()
}

/// Fills each station with whatever comes first, in time that is linear in the tasks.
fn hasty<const RICH: bool>(brief: &Brief) -> Option<Line> {
    let (model, frame) = (brief.auto.model, &brief.tight);
    let prices = recipe().prices(&brief.auto.features, frame, None, Side::Front);
    let mut filler =
        Filler::<RICH>::new(frame.clone(), Side::Front, Ranking::by_price(model, &prices));
    let next =
        |filler: &Filler<RICH>| filler.offered().take(GLANCE).find(|&task| filler.fits(task));
    let (mut station, mut left, mut mark) = (vec![0; model.tasks()], model.tasks(), frame.origin());
    while left > 0 {
        let most = model.max_parallel.min(frame.target - mark.cost());
        let mut takes_a_task = |copies| {
            filler.open(mark, copies);
            next(&filler).is_some()
        };
        if !(1..=most).any(&mut takes_a_task) {
            (most > 0).then(|| filler.open(mark, 1))?;
        }
        while let Some(task) = next(&filler) {
            filler.place(task);
            (station[task as usize], left) = (mark.position, left - 1);
        }
        mark = filler.close()?;
    }
    Some(Line::new(station).compact(model))
}
