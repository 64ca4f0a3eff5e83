//! Lines to start from.

use super::branch::Ends;
use super::context::SearchContext;
use super::pass::{PassSettings, PricedPass};
use super::prices::{Penalties, PriceWeights};
use crate::fill::{Ranking, first_fit};
use crate::model::{End, Front, Line};
use crate::run::Budget;

/// The work of a greedy line that is done even if the time is up.
const GRACE: i64 = 8_000_000;

fn weights() -> PriceWeights {
    PriceWeights { square: 0.05, weight: 0.02, urgency: 1.0, ..PriceWeights::default() }
}

/// A beam of one partial line, with little effort on each station.
pub fn greedy<'m>(context: &SearchContext<'m>, target: u32, end: End) -> PricedPass<'m> {
    let windows = context.windows(target);
    let prices = context.prices(&weights(), &windows, Ends::One(end));
    let (penalties, listing) = (Penalties::new(context.auto.instance, 0.01), context.listing(0));
    let effort = 800 + (120.0 * context.tasks_per_station()) as i64;
    let pass = PassSettings { width: 1, effort, keep: 1, prices, penalties, listing, frugal: true };
    PricedPass::new(context, windows, Ends::One(end), pass)
}

/// A greedy line or, if the run stops before that is done, a first-fit one.
pub fn first_line(context: &SearchContext, end: End, budget: &mut Budget) -> Option<Line> {
    let (mut pass, mut grace) =
        (greedy(context, context.tight.target, end), Budget::regardless(GRACE));
    let ended = pass.run(&mut grace);
    budget.spend(grace.spent() as usize);
    let last_resort = || {
        let prices = weights().prices(context, &context.tight, None, Front);
        first_fit(&context.tight, Ranking::by_price(context.auto.instance, &prices))
    };
    ended.or_else(|| pass.run(budget)).unwrap_or_else(last_resort)
}

/// A greedy line of any length, for local search while no line meets the goal. It may outlast the
/// budget, but not the run.
pub fn any_line(context: &SearchContext, budget: &mut Budget) -> Option<Line> {
    let mut whole = budget.unlimited();
    let line = greedy(context, context.auto.instance.horizon(), Front).run(&mut whole);
    budget.spend(whole.spent() as usize);
    line.flatten()
}
