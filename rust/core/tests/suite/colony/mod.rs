//! The papers' methods. Expected figures are worked out in the comments.

mod beams;
mod choices;
mod lines;
mod priorities;
mod trails;

use std::time::Duration;

use albp_core::colony::{Recipe, recipe};
use albp_core::model::Model;
use albp_core::run::Monitor;
use albp_core::{Options, Problem};

/// Task 0 comes before 1 and 2, which come before 3. Task 4 is free.
fn diamond() -> Problem {
    Problem::new(vec![4, 3, 5, 2, 6], vec![(0, 1), (0, 2), (1, 3), (2, 3)])
}

fn model(problem: &Problem) -> Model {
    Model::new(problem).unwrap().0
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

fn method(name: &str, parameters: &[(&str, f64)]) -> Recipe {
    recipe(name, &options(name, parameters).parameters, 5).unwrap()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-6;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(near), "{found:?}");
}
