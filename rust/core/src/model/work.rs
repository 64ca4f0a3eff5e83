use super::{Error, MAX_STATIONS, MAX_TOTAL, Problem, Task, Time};
use crate::station::MAX_WORKPLACES;

const MAX_VARIANCE: Time = 1_000_000_000_000_000_000;
const MAX_OPERATORS: i64 = 1000;

/// How a station's time follows from its tasks: the data of each station model.
#[derive(Debug, Clone, Default)]
pub enum Work {
    #[default]
    Sum,
    /// Independent normal times: the mean plus z standard deviations must fit the cycle.
    Variable {
        /// By task, in squared units of time.
        variances: Vec<Time>,
        /// A numerator and a denominator.
        z: (u32, u32),
    },
    /// One operator a station, each with times of their own. `Problem::times` is not used.
    Operators {
        /// By operator and task; `None` where they cannot do it.
        times: Vec<Vec<Option<Time>>>,
        /// An operator who works at this station or nowhere, and leaves it to nobody else.
        pinned: Vec<(u32, u32)>,
        /// An operator and their station on the old line.
        current: Vec<(u32, u32)>,
    },
    /// A time between neighbours, and from the last task back to the first. All parts add up.
    Setups {
        forward: Vec<(Task, Task, Time)>,
        /// From a station's last task to its first.
        backward: Vec<(Task, Task, Time)>,
        /// Each task's class, and the time that any change of class takes.
        changeovers: Vec<(Vec<u32>, Time)>,
        /// Each task's position, as the time to walk there from 0.
        walks: Vec<Vec<Time>>,
    },
    /// By task: the workplaces that may do it, 1 for the left, 2 for the right and 3 for either.
    TwoSided { sides: Vec<u8> },
    /// Up to `max_operators` share a station. By task: how many it needs at once.
    Crews { crews: Vec<u32>, max_operators: u32 },
}

impl Problem {
    pub(super) fn validate_work(&self) -> Result<(), Error> {
        let (tasks, within) = (self.tasks(), Error::unless_within);
        // A value for each task, all within a range, and their sum within a limit.
        let row = |what,
                   values: &mut dyn ExactSizeIterator<Item = i64>,
                   least,
                   most,
                   most_in_all| {
            let found = values.len();
            (found == tasks).then_some(()).ok_or(Error::Length { what, found, tasks })?;
            let mut sum: i64 = 0;
            for value in values {
                within(what, value, least, most)?;
                sum = sum.saturating_add(value);
            }
            if sum > most_in_all { within("the sum of a row", sum, 0, most_in_all) } else { Ok(()) }
        };
        let is_simple = self.times.len() == 1 && self.max_parallel == 1;
        match &self.work {
            Work::Sum => return Ok(()),
            Work::Variable { variances, z } => {
                row(
                    "the variances",
                    &mut variances.iter().copied(),
                    0,
                    MAX_VARIANCE,
                    MAX_VARIANCE,
                )?;
                within("the denominator of z", z.1.into(), 1, 1_000_000)?;
                within("the numerator of z", z.0.into(), 0, (100 * i64::from(z.1)).min(1_000_000))?;
            }
            Work::Operators { times, pinned, current } => {
                within("the number of operators", times.len() as i64, 1, MAX_OPERATORS)?;
                for own in times {
                    row(
                        "an operator's times",
                        &mut own.iter().map(|it| it.unwrap_or(0)),
                        0,
                        MAX_TOTAL,
                        MAX_TOTAL,
                    )?;
                }
                for &(operator, station) in pinned.iter().chain(current) {
                    within("an operator's position", operator.into(), 0, times.len() as i64 - 1)?;
                    within("a station's position", station.into(), 0, i64::from(MAX_STATIONS) - 1)?;
                }
            }
            Work::Setups { forward, backward, changeovers, walks } => {
                for &(from, to, time) in forward.iter().chain(backward) {
                    within("a task's position", from.max(to).into(), 0, tasks as i64 - 1)?;
                    within("a setup time", time, 0, MAX_TOTAL)?;
                }
                within("the columns of setups", (changeovers.len() + walks.len()) as i64, 0, 16)?;
                for (class, time) in changeovers {
                    row("the classes", &mut class.iter().map(|_| 0), 0, 0, 0)?;
                    within("a changeover time", *time, 0, MAX_TOTAL)?;
                }
                for position in walks {
                    row(
                        "the positions",
                        &mut position.iter().copied(),
                        -MAX_TOTAL,
                        MAX_TOTAL,
                        i64::MAX,
                    )?;
                }
            }
            Work::TwoSided { sides } => {
                row("the sides", &mut sides.iter().map(|&it| it.into()), 1, 3, i64::MAX)?
            }
            Work::Crews { crews, max_operators } => {
                within(
                    "the operators of a station",
                    (*max_operators).into(),
                    1,
                    MAX_WORKPLACES as i64,
                )?;
                row(
                    "the crews",
                    &mut crews.iter().map(|&it| it.into()),
                    1,
                    (*max_operators).into(),
                    i64::MAX,
                )?;
            }
        }
        if is_simple && (!self.u_line || matches!(self.work, Work::Variable { .. })) {
            return Ok(());
        }
        Err(Error::Unsupported(
            "this station model does not serve that layout, mix or parallel stations".into(),
        ))
    }
}
