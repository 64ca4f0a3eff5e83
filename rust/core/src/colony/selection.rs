//! Fills one station, a task at a time.

use rand::Rng as _;

use super::{Appeal, Hand, Pace};
use crate::fill::{Filler, Mark};
use crate::model::{Task, Time};
use crate::run::Rng;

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
    /// With probability `greedy` the task of the most appeal, with probability `uniform` any, and
    /// otherwise one by roulette.
    Drawn { greedy: f64, uniform: f64, saturation: Saturation },
}

impl Selection {
    /// Chooses from a hand that is not empty.
    #[inline]
    pub fn choose(self, hand: &Hand, rng: &mut Rng) -> Task {
        let Self::Drawn { greedy, uniform, saturation } = self else { return hand.any(0.0) };
        let random = rng.next_u64();
        let [kind, point] = [random >> 32, random].map(|bits| f64::from(bits as u32) / UNIT);
        if kind < greedy {
            hand.best(saturation != Saturation::Never)
        } else if kind < greedy + uniform {
            hand.any(point)
        } else {
            hand.spin(point, saturation == Saturation::Always)
        }
    }
}

const UNIT: f64 = (1u64 << 32) as f64;

/// Applies a selection rule.
pub struct Picker {
    selection: Selection,
    pub rng: Rng,
    /// The empty station's candidates, which all of its fillings share, and two hands for the rest.
    hands: [Hand; 3],
    /// The picks so far, and by task the one that last freed it: a repeated arc must not count twice.
    freed: (u64, Vec<u64>),
}

impl Picker {
    pub fn new(selection: Selection, tasks: usize, rng: Rng) -> Self {
        let hands = std::array::from_fn(|_| Hand::new(tasks));
        Self { selection, rng, hands, freed: (0, vec![0; tasks]) }
    }

    /// Looks at a station that has just been opened, and returns the work done.
    #[inline]
    pub fn survey<const RICH: bool>(&mut self, filler: &Filler<RICH>, appeal: &Appeal) -> usize {
        gather(&mut self.hands[0], filler, appeal, self.selection, &mut self.rng)
    }

    /// Fills the surveyed station until nothing fits, and appends its tasks to `tasks`. They stay
    /// placed, even if there is no mark because the station may not close or the run has stopped.
    #[inline]
    pub fn fill<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        appeal: &Appeal,
        tasks: &mut Vec<Task>,
        pace: &mut Pace,
    ) -> Option<Mark> {
        let (first, [opening, odd, even]) = (tasks.len(), &mut self.hands);
        let (mut last, mut next, mut hand) = (odd, even, &*opening);
        while !hand.is_empty() {
            let task = self.selection.choose(hand, &mut self.rng);
            filler.place(task);
            tasks.push(task);
            // On the plain line a candidate stays one, with its appeal, while its time fits.
            let work = if RICH || self.selection == Selection::InOrder {
                gather(next, filler, appeal, self.selection, &mut self.rng)
            } else {
                next.narrow(hand, task, filler.room());
                let (pick, at) = &mut self.freed;
                *pick += 1;
                let freed = filler.freed_by(task).filter(|&task| {
                    filler.fits(task) && std::mem::replace(&mut at[task as usize], *pick) != *pick
                });
                next.add(freed.map(|task| card(filler, appeal, task)));
                40 + 2 * hand.len()
            };
            if !pace.spend(work) {
                return None;
            }
            std::mem::swap(&mut last, &mut next);
            hand = last;
        }
        // A U-line's group that has not come together goes back, with all that followed it in.
        while RICH && tasks.len() > first && filler.close().is_none() {
            filler.unplace(tasks.pop()?);
        }
        filler.close().filter(|_| tasks.len() > first || filler.may_stay_empty())
    }
}

#[inline(always)]
fn card<const RICH: bool>(
    filler: &Filler<RICH>,
    appeal: &Appeal,
    task: Task,
) -> (Task, Time, f64, bool) {
    let time = filler.frame().model.time[task as usize];
    (task, time, appeal.of(filler, task), filler.is_saturated_by(task))
}

/// Takes the kernel's candidates in hand, and returns the work done. If the station cannot close
/// without some of them, it takes only those.
fn gather<const RICH: bool>(
    hand: &mut Hand,
    filler: &Filler<RICH>,
    appeal: &Appeal,
    selection: Selection,
    rng: &mut Rng,
) -> usize {
    let most = if selection == Selection::InOrder { 1 } else { usize::MAX };
    let card = |task| card(filler, appeal, task);
    hand.clear(rng.next_u64());
    if RICH && filler.close().is_none() {
        hand.add(filler.candidates().filter(|&task| filler.is_required(task)).take(most).map(card));
    }
    if hand.is_empty() {
        hand.add(filler.candidates().take(most).map(card));
    }
    let looked_at = if RICH { filler.available() as usize } else { 0 };
    40 + filler.placed().len() + 2 * looked_at + 4 * hand.len()
}
