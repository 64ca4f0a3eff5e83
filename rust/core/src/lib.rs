//! Assembly line balancing: tasks with times and precedences are assigned to stations.
//!
//! ```
//! use albp_core::{Objective, Options, Problem, Status, solve};
//!
//! let problem = Problem::new(vec![4, 8, 5], vec![(0, 1)]);
//! let outcome = solve(&problem, Objective::Stations { cycle: 10 }, &Options::default(), None)?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.station, [0, 1, 0]);
//! # Ok::<(), albp_core::Error>(())
//! ```
//!
//! The crate is private to `albp-rs`. Its modules are public for its tests and benchmarks.

#![forbid(unsafe_code)]

pub mod beam;
pub mod bounds;
pub mod colony;
pub mod fill;
pub mod local;
pub mod model;
pub mod objective;
pub mod polish;
pub mod restrictions;
pub mod run;
pub mod search;
pub mod station;

pub use model::{Error, Machines, Problem, Work};
pub use objective::{Outcome, Status, solve};
pub use run::{Direction, Objective, Options, Progress, Smooth};
