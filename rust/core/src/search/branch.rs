use std::sync::Arc;

use super::context::SearchContext;
use crate::bounds::Unplaced;
use crate::fill::{
    Bookmark, Dominance, Frontier, Listing, Load, LoadFilter, LoadSource, Ranking, StationWindows,
    Then, load_source,
};
use crate::model::{Back, ENDS, End, Front, Time};

/// The ends from which a search fills stations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    One(End),
    /// Whichever has fewer tasks to choose from, so that the line closes in its loosest part.
    Narrower,
}

impl Ends {
    pub fn uses(self, end: End) -> bool {
        self == Self::Narrower || self == Self::One(end)
    }
}

/// Lists the children of partial lines that the bounds and the dominance rules leave. The beam and
/// the exact search differ only in which of them they keep.
pub struct Brancher<'m> {
    pub windows: Arc<StationWindows<'m>>,
    pub unplaced: Unplaced,
    ends: Ends,
    sources: [Option<Box<dyn LoadSource + 'm>>; 2],
    dominance: Option<Arc<Dominance>>,
    maximal: bool,
    all: bool,
}

impl<'m> Brancher<'m> {
    /// Each end tries tasks by its own `prices`, highest first.
    pub fn new(
        context: &SearchContext<'m>,
        windows: Arc<StationWindows<'m>>,
        ends: Ends,
        prices: &[Vec<f32>; 2],
        listing: Listing,
    ) -> Self {
        let ranking = |end: End| Ranking::by_price(windows.instance, &prices[end as usize]);
        let source = |end: End| load_source(windows.clone(), end, ranking(end), listing);
        Self {
            sources: ENDS.map(|end| ends.uses(end).then(|| source(end))),
            unplaced: Unplaced::new(&windows.relaxed, context.weights.clone()),
            maximal: windows.instance.shortcuts().maximal_loads,
            windows,
            ends,
            dominance: context.dominance.clone(),
            all: listing == Listing::All,
        }
    }

    /// The end from which to extend a partial line.
    pub fn end_for(&mut self, state: &[u64]) -> End {
        if let Ends::One(end) = self.ends {
            return end;
        }
        let available = |source: &mut Box<dyn LoadSource>| {
            let filler = source.filler();
            filler.go_to(state);
            filler.available()
        };
        let [front, back] = self.sources.each_mut().map(|source| source.as_mut().map(available));
        if front <= back { Front } else { Back }
    }

    /// Changes to a partial line, and returns the work done.
    pub fn seek(&mut self, state: &[u64], end: End) -> usize {
        self.unplaced.seek(&self.windows.relaxed.time, &state[..self.windows.instance.words()]);
        4 * state.len() + self.source(end).filler().go_to(state)
    }

    /// After `seek`: whether the station model lets the partial line be completed, and the work
    /// done.
    pub fn enter(&mut self, end: End, frontier: Frontier) -> (bool, usize) {
        self.source(end).filler().enter(frontier)
    }

    fn source(&mut self, end: End) -> &mut dyn LoadSource {
        self.sources[end as usize].as_deref_mut().expect("an end that `end_for` chose")
    }

    /// Whether every child has been shown that was asked for.
    pub fn is_certain(&mut self) -> bool {
        self.sources.iter_mut().flatten().all(|source| source.filler().is_certain())
    }

    /// After `enter`: as [`LoadSource::list`], for loads whose prices exceed `floor`. `visit` is
    /// also told whether the load completes the line.
    pub fn children(
        &mut self,
        (end, frontier): (End, Frontier),
        from: &mut Bookmark,
        floor: f32,
        allowance: &mut i64,
        mut visit: impl FnMut(Load, bool, &mut i64) -> Then,
    ) -> bool {
        let source = self.sources[end as usize].as_mut().expect("an end that `side_for` chose");
        let (unplaced, target) = (&self.unplaced, self.windows.target);
        let left = target - frontier.cost();
        let max_idle = Time::from(left) * self.windows.relaxed.room - unplaced.time;
        let (maximal, dominance) = (self.maximal, self.dominance.as_deref());
        let wanted =
            LoadFilter { max_idle, floor, maximal, empty: false, dominance, all: self.all };
        let bounded = &mut |load: Load, allowance: &mut i64| {
            *allowance -= 30;
            if !unplaced.may_fit(load.jobs, target - load.frontier.cost()) {
                return Then::GoOn;
            }
            visit(load, load.jobs.len() == unplaced.tasks, allowance)
        };
        max_idle < 0 || source.list(frontier, &wanted, from, allowance, bounded)
    }
}
