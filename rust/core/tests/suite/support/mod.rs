//! Random problems and an oracle that shares no code with the solver.

mod check;
mod oracle;
mod random;

pub use check::check;
pub use oracle::Oracle;
pub use random::{Rule, random_problem};
