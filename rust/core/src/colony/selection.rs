//! Fills one station, a task at a time.

use rand::Rng as _;

use super::{Attractiveness, Budgets, RouletteWheel};
use crate::fill::{Filler, Frontier, PartialLine};
use crate::model::{Task, Time};
use crate::restrictions::Variant;
use crate::run::Rng;
use crate::station::{Job, OpenStation};

/// When the choice is limited to tasks that use up the station's time or space, if there are any.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Saturation {
    Never,
    WhenGreedy,
    Always,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Selection {
    /// The first task in the filler's ranking.
    InOrder,
    /// With probability `greedy` the most attractive task, with probability `uniform` any, and
    /// otherwise one by roulette.
    Drawn { greedy: f64, uniform: f64, saturation: Saturation },
}

impl Selection {
    /// Chooses from a wheel that is not empty.
    pub fn choose(self, wheel: &RouletteWheel, rng: &mut Rng) -> Task {
        let Self::Drawn { greedy, uniform, saturation } = self else { return wheel.any(0.0) };
        let random = rng.next_u64();
        let [kind, point] = [random >> 32, random].map(|bits| f64::from(bits as u32) / UNIT);
        if kind < greedy {
            wheel.best(saturation != Saturation::Never)
        } else if kind < greedy + uniform {
            wheel.any(point)
        } else {
            wheel.spin(point, saturation == Saturation::Always)
        }
    }
}

const UNIT: f64 = (1u64 << 32) as f64;

/// Applies a selection rule.
pub struct Selector {
    selection: Selection,
    pub rng: Rng,
    /// The empty station's candidates, which all of its fillings share, and two wheels for the
    /// rest.
    wheels: [RouletteWheel; 3],
    /// The picks so far, and by task the one that last freed it: a repeated arc must not count
    /// twice.
    freed: (u64, Vec<u64>),
    /// The tasks that the station model has refused in this filling.
    refused: Vec<Task>,
}

impl Selector {
    pub fn new(selection: Selection, tasks: usize, rng: Rng) -> Self {
        let wheels = std::array::from_fn(|_| RouletteWheel::new(tasks));
        Self { selection, rng, wheels, freed: (0, vec![0; tasks]), refused: Vec::new() }
    }

    /// Looks at a station that has just been opened, and returns the work done.
    pub fn survey<'m, S: OpenStation<'m>>(
        &mut self,
        filler: &mut Filler<'m, S>,
        attraction: &Attractiveness,
    ) -> usize {
        gather(&mut self.wheels[0], filler, (attraction, &[]), self.selection, &mut self.rng)
    }

    /// Fills the surveyed station until nothing fits, and appends its tasks to `tasks`. They stay
    /// placed, even if the station may not close or the run has stopped.
    pub fn fill<'m, S: OpenStation<'m>>(
        &mut self,
        filler: &mut Filler<'m, S>,
        attraction: &Attractiveness,
        tasks: &mut Vec<Job>,
        budgets: &mut Budgets,
    ) -> Option<Frontier> {
        let (first, [opening, odd, even]) = (tasks.len(), &mut self.wheels);
        let (mut last, mut next, mut wheel) = (odd, even, &*opening);
        self.refused.clear();
        while !wheel.is_empty() {
            let task = self.selection.choose(wheel, &mut self.rng);
            if filler.place(task) {
                tasks.push(task.into());
            } else {
                self.refused.push(task);
            }
            // On the plain line a candidate stays one, as attractive, while its time fits.
            let work = if !S::Variant::IS_PLAIN || self.selection == Selection::InOrder {
                gather(next, filler, (attraction, &self.refused), self.selection, &mut self.rng)
            } else {
                next.narrow(wheel, task, filler.room());
                let (pick, at) = &mut self.freed;
                *pick += 1;
                let freed = filler.freed_by(task).filter(|&task| {
                    filler.fits(task) && std::mem::replace(&mut at[task as usize], *pick) != *pick
                });
                next.add(freed.map(|task| sector(filler, attraction, task)));
                40 + 2 * wheel.len()
            };
            if !budgets.spend(work + filler.take_work() as usize) {
                return None;
            }
            std::mem::swap(&mut last, &mut next);
            wheel = last;
        }
        // A group that has not come together goes back, with all that followed it in.
        while !S::Variant::IS_PLAIN && tasks.len() > first && filler.close().is_none() {
            filler.unplace(tasks.pop()?.task);
        }
        filler.close().filter(|_| tasks.len() > first || filler.may_stay_empty())
    }
}

#[inline(always)]
fn sector<'m, S: OpenStation<'m>>(
    filler: &Filler<'m, S>,
    attraction: &Attractiveness,
    task: Task,
) -> (Task, Time, f64, bool) {
    // A setup or a wait of a hundredth of the station makes a task four times less attractive.
    let waste = 100.0 * filler.waste(task) as f64 / filler.windows().relaxed.room as f64;
    let deterrent = if S::IS_ORDERED { (1.0 + waste).powi(2) } else { 1.0 };
    (task, filler.time(task), attraction.of(filler, task) / deterrent, filler.is_saturated_by(task))
}

/// Puts the kernel's candidates on a wheel, and returns the work done. If the station cannot close
/// without some of them, it takes only those.
fn gather<'m, S: OpenStation<'m>>(
    wheel: &mut RouletteWheel,
    filler: &mut Filler<'m, S>,
    (attraction, refused): (&Attractiveness, &[Task]),
    selection: Selection,
    rng: &mut Rng,
) -> usize {
    let most = if selection == Selection::InOrder { 1 } else { usize::MAX };
    let is_stuck = !S::Variant::IS_PLAIN && filler.close().is_none();
    let candidates = || filler.candidates().filter(|task| !refused.contains(task));
    let sector = |task| sector(filler, attraction, task);
    wheel.clear(rng.next_u64());
    if is_stuck {
        wheel.add(candidates().filter(|&task| filler.is_required(task)).take(most).map(sector));
    }
    if wheel.is_empty() {
        wheel.add(candidates().take(most).map(sector));
    }
    let looked_at = if S::Variant::IS_PLAIN { 0 } else { filler.available() as usize };
    40 + filler.placed().len() + 2 * looked_at + 4 * wheel.len()
}
