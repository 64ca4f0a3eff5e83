//! The station models, by their definitions.

use albp_core::{Problem, Work};

use super::oracle::members;

/// Whether a set of tasks fits a station with so much time, as far as its model goes.
pub(super) fn fits(problem: &Problem, room: i64, load: usize) -> bool {
    let sum = |row: &[i64]| members(load).map(|task| i128::from(row[task])).sum::<i128>();
    let margin = i128::from(room) - sum(&problem.times[0]);
    match &problem.work {
        Work::Variable { variances, z } => {
            margin >= 0
                && (margin * i128::from(z.1)).pow(2) >= i128::from(z.0).pow(2) * sum(variances)
        }
        _ => problem.times.iter().all(|row| sum(row) <= room.into()),
    }
}
