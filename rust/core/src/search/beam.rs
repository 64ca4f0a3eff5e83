use std::ops::RangeInclusive;
use std::sync::Arc;

use super::branch::{Bookmark, Brancher, Child, Ends, Then};
use super::brief::Brief;
use super::layer::{Layer, Offer};
use crate::fill::{Frame, Mark};
use crate::model::{Line, Side, Task, Time, bits};
use crate::run::Budget;

/// A parent that has no child yet gets this many times the usual effort.
const PERSISTENCE: i64 = 8;

/// The settings of one pass.
#[derive(Debug, Clone)]
pub struct Pass {
    pub width: usize,
    /// The work spent on listing one parent's loads.
    pub effort: i64,
    /// The most children of one parent.
    pub keep: usize,
    /// By side and task: what placing it is worth, in stations.
    pub prices: [Vec<f32>; 2],
    /// What a moved task costs, in stations.
    pub move_price: f64,
    /// Give a station copies only for a task that needs them.
    pub frugal: bool,
}

/// The partial line from which a pass sets out.
#[derive(Debug)]
pub struct Start {
    /// By task; it matters for the placed ones only.
    station: Vec<u32>,
    placed: Vec<u64>,
    mark: Mark,
    /// Time that the station filled last must have to spare.
    pub spare: Time,
}

impl Start {
    pub fn empty(frame: &Frame) -> Self {
        let (station, placed) = (vec![0; frame.model.tasks()], vec![0; frame.model.words()]);
        Self { station, placed, mark: frame.origin(), spare: 0 }
    }

    /// A straight line of single stations, as long as the frame, without those of `window`.
    pub fn around(frame: &Frame, line: &Line, window: &RangeInclusive<u32>) -> Self {
        let mut placed = vec![0; frame.model.words()];
        let outside = (0..).zip(&line.station).filter(|(_, station)| !window.contains(station));
        outside.for_each(|(task, _)| bits::insert(&mut placed, task));
        let depth = [*window.start(), line.count - 1 - window.end()];
        let mark = Mark { depth, position: depth[0], moves: 0 };
        Self { station: line.station.clone(), placed, mark, spare: 0 }
    }
}

#[derive(Debug, Clone, Copy)]
struct State {
    score: f64,
    hash: u64,
    mark: Mark,
    /// Its last station, in `Beam::stations`.
    last: u32,
}

#[derive(Debug, Default)]
struct Generation {
    states: Vec<State>,
    placed: Vec<u64>,
}

/// A closed station: its number, the station closed before it, and the end of its tasks.
#[derive(Debug, Clone, Copy)]
struct Closed {
    number: u32,
    previous: u32,
    end: u32,
}

/// One pass of beam search over enumerated loads, ranked by the prices of the tasks placed.
pub struct Beam<'m, const RICH: bool> {
    brancher: Brancher<'m, RICH>,
    pass: Pass,
    /// Rings by cost: a parallel station reaches several layers ahead.
    layers: Vec<Layer>,
    generations: Vec<Generation>,
    stations: Vec<Closed>,
    tasks: Vec<Task>,
    bookmark: Bookmark,
    /// By task: the stations of the start.
    given: Vec<u32>,
    cost: u32,
    side: Side,
    next_parent: usize,
}

impl<'m, const RICH: bool> Beam<'m, RICH> {
    pub fn new(
        brief: &Brief<'m>,
        frame: Arc<Frame<'m>>,
        ends: Ends,
        pass: Pass,
        start: Start,
    ) -> Self {
        let (model, prices) = (frame.model, [&pass.prices[0][..], &pass.prices[1][..]]);
        let mut brancher = Brancher::new(brief, frame, ends, prices, false);
        brancher.spare = start.spare;
        let ring = model.max_parallel as usize + 1;
        let mut generations: Vec<Generation> = (0..ring).map(|_| Generation::default()).collect();
        let first = &mut generations[start.mark.cost() as usize % ring];
        let side = brancher.side_for(&start.placed);
        first.placed = start.placed;
        if brancher.frame.is_possible() {
            first.states.push(State { score: 0.0, hash: 0, mark: start.mark, last: 0 });
        }
        Self {
            side,
            brancher,
            layers: (0..ring).map(|_| Layer::new(pass.width, pass.keep)).collect(),
            pass,
            generations,
            stations: vec![Closed { number: 0, previous: 0, end: 0 }],
            tasks: Vec::with_capacity(model.tasks()),
            bookmark: Bookmark::default(),
            given: start.station,
            cost: start.mark.cost(),
            next_parent: 0,
        }
    }

    pub fn target(&self) -> u32 {
        self.brancher.frame.target
    }

    /// Goes on while the budget lasts. Once the pass has ended, returns its line, if it has one.
    pub fn run(&mut self, budget: &mut Budget) -> Option<Option<Line>> {
        while budget.remains() {
            if self.next_parent < self.generations[self.slot(self.cost)].states.len() {
                budget.spend(self.extend(self.next_parent));
                self.next_parent += 1;
            } else if self.layers.iter().all(Layer::is_empty) {
                return Some(None);
            } else if let Some(line) = self.select() {
                return Some(Some(line));
            }
        }
        None
    }

    #[inline]
    fn slot(&self, cost: u32) -> usize {
        if RICH { cost as usize % self.layers.len() } else { cost as usize % 2 }
    }

    /// Offers one parent's children, and returns the work done.
    fn extend(&mut self, parent: usize) -> usize {
        let (model, side, pass) = (self.brancher.frame.model, self.side, &self.pass);
        let (generation, words) = (&self.generations[self.slot(self.cost)], model.words());
        let (state, placed) =
            (generation.states[parent], &generation.placed[parent * words..][..words]);
        let mut work = 150 + self.brancher.seek(placed, side);
        if RICH && model.is_positional() {
            work += 4 * model.tasks();
            let frame = &self.brancher.frame;
            if !frame.is_on_schedule(placed, state.mark, side)
                || state.mark.moves + frame.evictions(placed, state.mark) > frame.max_moves
            {
                return work;
            }
        }
        let (cycle, prices) = (self.brancher.frame.cycle, &pass.prices[side as usize]);
        for copies in 1..=if RICH { model.max_parallel } else { 1 } {
            let slot = self.slot(self.cost + copies);
            let layer = &mut self.layers[slot];
            let overlong = |&task: &Task| {
                model.time_rows().any(|row| row[task as usize] > cycle * Time::from(copies - 1))
            };
            let mut children = 0;
            let floor = |layer: &Layer| ((layer.floor() - state.score) as f32).max(f32::MIN);
            let first_floor = floor(layer);
            let granted = if layer.is_full() { pass.effort } else { pass.effort * PERSISTENCE };
            let mut allowance = granted;
            let mut refund = 0;
            let visit = |child: Child, allowance: &mut i64| {
                if RICH && copies > 1 && pass.frugal && !child.load.iter().any(overlong) {
                    return Then::GoOn;
                }
                if children == 0 {
                    refund = (*allowance - pass.effort).max(0);
                    *allowance -= refund;
                }
                children += 1;
                let mut score = state.score
                    + child.load.iter().map(|&task| f64::from(prices[task as usize])).sum::<f64>();
                if RICH {
                    score -= pass.move_price * f64::from(child.mark.moves - state.mark.moves)
                        + 1e-4 * f64::from(copies - 1);
                }
                if child.is_complete {
                    score = 1e9 - f64::from(child.mark.moves);
                }
                if score > layer.floor() {
                    let mut hash = child
                        .load
                        .iter()
                        .fold(state.hash, |hash, &task| hash ^ bits::key(task.into()));
                    if RICH && model.is_positional() {
                        hash ^= bits::key(!u64::from(state.mark.position))
                            ^ bits::key(!u64::from(child.mark.position));
                    }
                    let (parent, parent_cost, is_complete) =
                        (parent as u32, state.mark.cost(), child.is_complete);
                    layer.push(
                        Offer {
                            score,
                            hash,
                            mark: child.mark,
                            parent,
                            parent_cost,
                            side,
                            is_complete,
                            load: (0, 0),
                        },
                        child.load,
                    );
                    *allowance -= 30;
                }
                if child.is_complete { Then::Stop } else { Then::Above(floor(layer)) }
            };
            self.bookmark.copies = copies;
            self.bookmark.path.clear();
            self.brancher.children(
                side,
                state.mark,
                &mut self.bookmark,
                first_floor,
                &mut allowance,
                visit,
            );
            layer.end_family();
            work += (granted - refund - allowance) as usize;
        }
        work
    }

    /// Makes the next layer's winners the parents, and returns the best of them if it is complete.
    fn select(&mut self) -> Option<Line> {
        (self.cost, self.next_parent) = (self.cost + 1, 0);
        let (slot, ring, frame) = (self.slot(self.cost), self.layers.len(), &self.brancher.frame);
        let words = frame.model.words();
        let mut born = std::mem::take(&mut self.generations[slot]);
        born.states.clear();
        born.placed.clear();
        let mut complete = false;
        for (offer, load) in self.layers[slot].winners() {
            let parents = &self.generations[offer.parent_cost as usize % ring];
            let parent = parents.states[offer.parent as usize];
            let from = born.placed.len();
            born.placed
                .extend_from_slice(&parents.placed[offer.parent as usize * words..][..words]);
            load.iter().for_each(|&task| bits::insert(&mut born.placed[from..], task));
            born.states.push(State {
                score: offer.score,
                hash: offer.hash,
                mark: offer.mark,
                last: self.stations.len() as u32,
            });
            self.tasks.extend_from_slice(load);
            let number = frame.next_station(parent.mark, offer.side);
            self.stations.push(Closed {
                number,
                previous: parent.last,
                end: self.tasks.len() as u32,
            });
            if offer.is_complete {
                complete = true;
                break;
            }
        }
        self.layers[slot].clear();
        if !born.states.is_empty() {
            self.side = self.brancher.side_for(&born.placed[..words]);
        }
        self.generations[slot] = born;
        complete.then(|| self.line())
    }

    /// The line that ends with the station closed last.
    fn line(&self) -> Line {
        let model = self.brancher.frame.model;
        let mut station = self.given.clone();
        let mut at = self.stations.len() - 1;
        while at > 0 {
            let closed = self.stations[at];
            let tasks = &self.tasks[self.stations[at - 1].end as usize..closed.end as usize];
            tasks.iter().for_each(|&task| station[task as usize] = closed.number);
            at = closed.previous as usize;
        }
        Line::new(station).compact(model)
    }
}
