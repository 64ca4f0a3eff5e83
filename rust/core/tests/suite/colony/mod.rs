//! The papers' methods. Expected figures are worked out in the comments.

mod beams;
mod choices;
mod lines;
mod priorities;
mod trails;

use std::sync::Arc;
use std::time::Duration;

use albp_core::colony::{Algorithm, algorithm};
use albp_core::fill::{Filler, Ranking, StationWindows};
use albp_core::model::{Front, Instance};
use albp_core::restrictions::General;
use albp_core::run::Monitor;
use albp_core::station::OpenSum;
use albp_core::{Options, Problem};

/// Task 0 comes before 1 and 2, which come before 3. Task 4 is free.
fn diamond() -> Problem {
    Problem::new(vec![4, 3, 5, 2, 6], vec![(0, 1), (0, 2), (1, 3), (2, 3)])
}

fn instance(problem: &Problem) -> Instance {
    Instance::new(problem).unwrap().0
}

/// An empty line at a cycle time of 10.
fn filler(instance: &Instance) -> Filler<'_, OpenSum<'_, General>> {
    let ranking = Ranking::new(instance, (0..instance.tasks() as u32).collect());
    Filler::new(
        Arc::new(StationWindows::loose(instance, 10, instance.caps())),
        Front,
        ranking,
        false,
    )
}

fn monitor() -> Monitor<'static> {
    Monitor::new(Duration::MAX, None)
}

fn options(method: &str, parameters: &[(&str, f64)]) -> Options {
    Options {
        method: method.into(),
        parameters: parameters.iter().map(|&(name, value)| (name.into(), value)).collect(),
        time_limit: Duration::from_secs(600),
        ..Options::default()
    }
}

fn method(name: &str, parameters: &[(&str, f64)]) -> Algorithm {
    algorithm(name, &options(name, parameters).parameters, 5).unwrap()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-6;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(near), "{found:?}");
}
