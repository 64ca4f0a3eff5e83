use super::followers;
use crate::model::{End, Instance, Time};
use crate::run::Monitor;

/// The weights of time, space and successors in eq. 4 of Blum et al.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Kappa(pub [f64; 3]);

impl Kappa {
    /// Eq. 6 of Huo et al., and eq. 7 of Deng et al.
    pub const PLAIN: Self = Self([1.0, 0.0, 1.0]);
}

/// How much a task is wanted before anything is learned: the papers' η. It is never negative.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Priority {
    /// Time, space and successors under a [`Kappa`], shifted so that the least is 1. That is eq. 7
    /// of Huo et al. and of Blum et al. without its divisor, which cancels in eq. 8.
    Mixed,
    /// Time and successors, to a power.
    Visibility {
        beta: f64,
    },
    /// The time of the task and of all that follow it, to a power; if `timed`, multiplied by the
    /// task's own time first (Sabuncuoglu et al., eq. 11).
    PositionalWeight {
        beta: f64,
        timed: bool,
    },
    Time,
    /// The earliest column of the precedence diagram, and within it the longest time.
    Column,
}

impl Priority {
    /// By task: the part that depends on the graph alone.
    pub fn basis(self, instance: &Instance, end: End, monitor: &Monitor) -> Vec<f64> {
        let shares = |values: Vec<Time>, whole: Time| {
            values.iter().map(|&value| value as f64 / whole.max(1) as f64).collect()
        };
        match self {
            Self::Mixed | Self::Visibility { .. } => {
                let mut counts =
                    followers::sums(instance, end, &vec![1; instance.tasks()], monitor);
                counts.iter_mut().for_each(|count| *count = (*count - 1).max(0));
                let most = counts.iter().copied().max().unwrap_or(0);
                shares(counts, most)
            }
            Self::PositionalWeight { .. } => {
                shares(followers::sums(instance, end, &instance.time, monitor), instance.total)
            }
            Self::Time => Vec::new(),
            Self::Column => {
                let mut basis = vec![instance.tasks() as f64; instance.tasks()];
                for task in instance.graph.order(end) {
                    for &next in instance.graph.next(end, task) {
                        basis[next as usize] = basis[next as usize].min(basis[task as usize] - 1.0);
                    }
                }
                basis
            }
        }
    }

    /// Writes each task's priority, for each end of the graph that has a `basis` here: one on a
    /// straight line, two on a U-line.
    pub fn write(
        self,
        instance: &Instance,
        cycle: Time,
        basis: &[Vec<f64>],
        Kappa(kappa): Kappa,
        into: &mut [Vec<f64>],
    ) {
        let value = |task: usize, basis: &[f64]| {
            let time = instance.time[task] as f64 / cycle as f64;
            match self {
                Self::Mixed => {
                    let space = space(instance, cycle, task).unwrap_or(time);
                    kappa[0] * time + kappa[1] * space + kappa[2] * basis[task]
                }
                Self::Visibility { beta } => (time + basis[task]).powf(beta),
                Self::PositionalWeight { beta, timed } => {
                    (basis[task] * if timed { time } else { 1.0 }).powf(beta)
                }
                Self::Time => time,
                Self::Column => basis[task] + time / 2.0,
            }
        };
        for (into, basis) in into.iter_mut().zip(basis) {
            into.clear();
            into.extend((0..instance.tasks()).map(|task| value(task, basis)));
        }
        if self == Self::Mixed {
            let least = into.iter().flatten().copied().fold(f64::INFINITY, f64::min);
            into.iter_mut().flatten().for_each(|value| *value += 1.0 - least);
        }
    }
}

/// The task's mean share of the further capacities. Without any, Blum et al. take time for space.
fn space(instance: &Instance, cycle: Time, task: usize) -> Option<f64> {
    let capacities = &instance.rules.capacities;
    let shares = capacities.iter().map(|it| it.size[task] as f64 / it.room(cycle, 1).max(1) as f64);
    (!capacities.is_empty()).then(|| shares.sum::<f64>() / capacities.len() as f64)
}
