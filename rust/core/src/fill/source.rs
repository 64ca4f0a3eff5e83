//! The loads of a partial line's next station, for searches that do not know the station model.

use std::sync::Arc;

use super::loads::LoadLister;
use super::{Dominance, Filler, Frontier, Ranking, StationWindows};
use crate::model::{End, Time};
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

pub trait LoadSource: Send {
    /// Changes to another partial line, and returns the work done.
    fn seek(&mut self, state: &[u64]) -> usize;

    /// The number of tasks that the next station may begin with, whether they fit or not.
    fn available(&self) -> u32;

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

    /// Whether no load has been passed over because it was too dear to decide.
    fn is_certain(&self) -> bool;
}

/// Tasks are tried in the order of `ranking`. Unless `exact`, some loads may be passed over.
pub fn load_source<'m>(
    windows: Arc<StationWindows<'m>>,
    end: End,
    ranking: Ranking,
    exact: bool,
) -> Box<dyn LoadSource + 'm> {
    with_open_station!(windows.instance, S => {
        Box::new(LoadLister::new(Filler::<S>::new(windows, end, ranking, exact)))
    })
}
