//! Random problems and an oracle that shares no code with the solver.

mod check;
mod level;
mod oracle;
mod random;

pub use check::check;
pub use level::{roughness, smoothest};
pub use oracle::Oracle;
pub use random::{Rule, for_rule_pairs, random_problem};
