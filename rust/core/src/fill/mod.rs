//! The station-filling kernel: which tasks are available, which fit, and what placing one changes.
//! It asks the station model and the restrictions, and is compiled once for each model.

mod candidates;
mod dominance;
mod filler;
mod first_fit;
mod knapsack;
mod loads;
mod propagation;
mod ranking;
mod sampler;
mod source;
mod subset_sums;
mod windows;

pub use dominance::Dominance;
pub use filler::Filler;
pub use first_fit::first_fit;
pub use ranking::Ranking;
pub use source::{Bookmark, Listing, Load, LoadFilter, LoadSource, PartialLine, Then, load_source};
pub use windows::{Frontier, HeadsTails, StationWindows};
