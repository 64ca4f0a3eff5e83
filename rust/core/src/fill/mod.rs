//! The station-filling kernel. A line's rules live here and nowhere else in the search: which
//! tasks are available, which fit, and what placing one changes.
//!
//! Types with a `RICH` parameter are compiled twice. The plain straight line (`false`) pays for
//! none of the further rules.

mod board;
mod dominance;
mod filler;
mod frame;
mod gains;
mod loads;
mod menu;
mod ranking;
mod rules;
mod sums;

pub use board::Board;
pub use dominance::Dominance;
pub use filler::Filler;
pub use frame::{Frame, Mark, Spans};
pub use loads::{Loads, Step, Wanted};
pub use ranking::Ranking;
