use std::sync::Arc;

use super::brief::Brief;
use crate::bounds::Tally;
use crate::fill::{Dominance, Filler, Frame, Loads, Mark, Ranking, Step, Wanted};
use crate::model::{Side, Task, Time};

/// The ends from which a search fills stations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    One(Side),
    /// Whichever has fewer tasks to choose from, so that the line closes in its loosest part.
    Narrower,
}

impl Ends {
    pub fn uses(self, side: Side) -> bool {
        self == Self::Narrower || self == Self::One(side)
    }
}

/// Where the listing of a partial line's children goes on.
#[derive(Debug, Clone, Default)]
pub struct Bookmark {
    pub copies: u32,
    pub path: Vec<u32>,
}

/// A partial line with one more station.
pub struct Child<'a> {
    pub load: &'a [Task],
    pub placed: &'a [u64],
    pub mark: Mark,
    pub is_complete: bool,
}

/// What to do after a child.
pub enum Then {
    GoOn,
    /// Go on, but only with loads whose prices add up to more than this.
    Above(f32),
    Stop,
}

/// Lists the children of partial lines that the bounds and the dominance rules leave. The beam and
/// the exact search differ only in which of them they keep.
pub struct Brancher<'m, const RICH: bool> {
    pub frame: Arc<Frame<'m>>,
    pub tally: Tally,
    /// Time that the last station must have to spare.
    pub spare: Time,
    ends: Ends,
    fillers: [Option<Filler<'m, RICH>>; 2],
    loads: Loads,
    dominance: Option<Arc<Dominance>>,
    all: bool,
}

impl<'m, const RICH: bool> Brancher<'m, RICH> {
    /// Each side tries tasks by its own `prices`, highest first.
    pub fn new(
        brief: &Brief<'m>,
        frame: Arc<Frame<'m>>,
        ends: Ends,
        prices: [&[f32]; 2],
        all: bool,
    ) -> Self {
        let model = frame.model;
        let filler = |side: Side| {
            Filler::new(frame.clone(), side, Ranking::by_price(model, prices[side as usize]))
        };
        let fillers = Side::BOTH.map(|side| ends.uses(side).then(|| filler(side)));
        Self {
            tally: Tally::new(model, brief.weights.clone()),
            spare: 0,
            frame,
            ends,
            fillers,
            loads: Loads::default(),
            dominance: brief.dominance.clone(),
            all,
        }
    }

    pub fn filler(&mut self, side: Side) -> &mut Filler<'m, RICH> {
        self.fillers[side as usize].as_mut().expect("a side that `side_for` chose")
    }

    /// The side from which to extend a partial line.
    pub fn side_for(&mut self, placed: &[u64]) -> Side {
        if let Ends::One(side) = self.ends {
            return side;
        }
        let [front, back] = Side::BOTH.map(|side| {
            self.filler(side).seek(placed);
            self.filler(side).available()
        });
        if front <= back { Side::Front } else { Side::Back }
    }

    /// Changes to a partial line, and returns the work done.
    pub fn seek(&mut self, placed: &[u64], side: Side) -> usize {
        self.tally.seek(self.frame.model, placed);
        4 * placed.len() + 24 * self.filler(side).seek(placed)
    }

    /// After `seek`: shows `visit` the children whose new station has `from.copies` copies, from
    /// that bookmark on, and whose load's prices exceed `floor`. If `allowance` runs out first, it moves the bookmark and returns false.
    pub fn children(
        &mut self,
        side: Side,
        mark: Mark,
        from: &mut Bookmark,
        floor: f32,
        allowance: &mut i64,
        mut visit: impl FnMut(Child, &mut i64) -> Then,
    ) -> bool {
        let filler = self.fillers[side as usize].as_mut().expect("a side that `side_for` chose");
        let left = self.frame.target - mark.cost();
        let max_idle = Time::from(left) * self.frame.cycle
            - self.tally.time
            - if left > 1 { self.spare } else { 0 };
        if from.copies > left || max_idle < 0 {
            return true;
        }
        let wanted =
            Wanted { max_idle, maximal: true, dominance: self.dominance.as_deref(), all: self.all };
        filler.open(mark, from.copies);
        let work = self.loads.start(filler, &wanted);
        self.loads.set_floor(floor);
        if !from.path.is_empty() {
            self.loads.resume(filler, &wanted, &from.path);
            from.path.clear();
        }
        let finished = loop {
            match self.loads.next(filler, &wanted, allowance) {
                Step::Done => break true,
                Step::Paused => {
                    from.path.extend(self.loads.bookmark());
                    break false;
                }
                Step::Load(mark) => {
                    let load = self.loads.tasks();
                    *allowance -= 30;
                    if self.tally.may_fit(load, left - from.copies) {
                        let is_complete = load.len() == self.tally.tasks;
                        match visit(
                            Child { load, placed: filler.placed(), mark, is_complete },
                            allowance,
                        ) {
                            Then::GoOn => {}
                            Then::Above(price) => self.loads.set_floor(price),
                            Then::Stop => break true,
                        }
                    }
                }
            }
        };
        self.loads.abandon(filler);
        *allowance -= work as i64;
        finished
    }
}
