use std::sync::Arc;

use super::{Filler, Ranking, StationWindows};
use crate::model::{Front, Line};
use crate::station::{OpenStation, with_open_station};

/// A station closes when none of so many available tasks fits.
const LOOK_AHEAD: usize = 96;

/// A line for when the time is up: each station takes whatever comes first in the ranking.
pub fn first_fit(windows: &Arc<StationWindows>, ranking: Ranking) -> Option<Line> {
    with_open_station!(windows.instance, S => {
        fill(Filler::<S>::new(windows.clone(), Front, ranking, false))
    })
}

fn fill<'m, S: OpenStation<'m>>(mut filler: Filler<'m, S>) -> Option<Line> {
    let (instance, mut frontier) = (filler.instance, filler.windows.origin());
    let next = |from: &Filler<'m, S>| from.offered().take(LOOK_AHEAD).find(|&it| from.fits(it));
    let (mut line, mut left) = (Line::default(), instance.tasks());
    while left > 0 {
        let takes_a_task = |staffing| filler.open(frontier, staffing) && next(&filler).is_some();
        let staffings = 0..instance.stations.staffings();
        let is_staffed = staffings.clone().any(takes_a_task);
        let mut stays_empty = |staffing| {
            filler.open(frontier, staffing) && filler.may_stay_empty() && filler.close().is_some()
        };
        (is_staffed || staffings.into_iter().any(&mut stays_empty)).then_some(())?;
        let mut tasks = Vec::new();
        while let Some(task) = next(&filler).filter(|&task| filler.place(task)) {
            tasks.push(task.into());
        }
        let closed = filler.close()?;
        line.assign(instance, frontier.position, filler.load(&tasks, closed, 0.0).jobs);
        filler.memory.swap(0, 1);
        (frontier, left) = (closed, left - tasks.len());
    }
    Some(line.compact(instance))
}
