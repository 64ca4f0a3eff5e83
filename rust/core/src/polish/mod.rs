//! The secondary objectives. They improve a line that is settled, and never at its expense.

mod moves;
mod sequence;
mod smooth;
mod split;

pub use moves::Repair;
pub use sequence::Sequence;
pub use smooth::smooth;
pub use split::split;
