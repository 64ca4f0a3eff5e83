//! The loads of a partial line's next station, for searches that do not know the station model.

use std::sync::Arc;

use super::loads::LoadLister;
use super::sampler::LoadSampler;
use super::{Dominance, Filler, Frontier, Ranking, StationWindows};
use crate::model::{End, Time};
use crate::restrictions::Variant;
use crate::station::{Job, with_open_station};

/// Which loads to list.
#[derive(Debug, Clone, Copy)]
pub struct LoadFilter<'d> {
    pub max_idle: Time,
    /// Only loads whose prices in the ranking add up to more than this.
    pub floor: f32,
    /// Only loads to which no task can be added. Valid when minimising stations or moves, but not
    /// when levelling.
    pub maximal: bool,
    /// The empty load too, even where no rule calls for it.
    pub empty: bool,
    /// Only loads that Jackson's rule spares. It is valid where `maximal` is.
    pub dominance: Option<&'d Dominance>,
    /// Every such load is needed, in any order. Otherwise the best-ranked tasks come first, and
    /// among hundreds of available tasks some may be passed over.
    pub all: bool,
}

/// Where the listing of a partial line's loads goes on.
#[derive(Debug, Clone, Default)]
pub struct Bookmark {
    pub staffing: u32,
    pub path: Vec<u32>,
}

/// A station's load, and the partial line that it makes.
#[derive(Clone, Copy)]
pub struct Load<'a> {
    pub jobs: &'a [Job],
    pub placed: &'a [u64],
    pub memory: &'a [u64],
    pub frontier: Frontier,
    /// The sum of its tasks' prices, and of what the station model adds to them.
    pub price: f32,
}

/// What to do after a load.
pub enum Then {
    GoOn,
    /// Go on, but only with loads whose prices add up to more than this.
    Above(f32),
    /// Go on, but only with loads that leave at most this much idle time.
    Within(Time),
    Stop,
}

/// Which loads a search is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    All,
    /// The best-ranked tasks first. Some loads may be passed over.
    Best,
    /// Drawn at random from this seed, on any but a plain line.
    Sampled(u64),
}

/// The part of a [`Filler`] that does not depend on the station model.
pub trait PartialLine {
    /// Changes to the partial line in this state, and returns the work done.
    fn go_to(&mut self, state: &[u64]) -> usize;

    /// The number of tasks that the next station may begin with, whether they fit or not.
    fn available(&self) -> u32;

    /// Whether the station model's own bounds let it be completed, and the work of telling.
    fn enter(&mut self, frontier: Frontier) -> (bool, usize);

    /// Whether no load has been passed over because it was too dear to decide.
    fn is_certain(&self) -> bool;
}

pub trait LoadSource: Send {
    fn filler(&mut self) -> &mut dyn PartialLine;

    /// Shows `visit` the loads of a station with the bookmark's staffing, from the bookmark on. If
    /// `allowance` runs out first, it moves the bookmark and returns false.
    fn list(
        &mut self,
        frontier: Frontier,
        filter: &LoadFilter,
        from: &mut Bookmark,
        allowance: &mut i64,
        visit: &mut dyn FnMut(Load, &mut i64) -> Then,
    ) -> bool;
}

/// Tasks are tried in the order of `ranking`.
pub fn load_source<'m>(
    windows: Arc<StationWindows<'m>>,
    end: End,
    ranking: Ranking,
    listing: Listing,
) -> Box<dyn LoadSource + 'm> {
    with_open_station!(windows.instance, S => {
        let filler = Filler::<S>::new(windows, end, ranking, listing == Listing::All);
        match listing {
            Listing::Sampled(seed) if !<S as OpenStation>::Variant::IS_PLAIN => Box::new(LoadSampler::new(filler, seed)),
            _ => Box::new(LoadLister::new(filler)),
        }
    })
}
