//! One test binary, so that the crate is linked once.

mod assignment;
mod auto;
mod bounds;
mod colony;
mod exhaustive;
mod moves;
mod small;
mod smoothing;
mod stations;
mod support;
