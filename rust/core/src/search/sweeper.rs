use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use rand::RngExt;

use super::beam::{Beam, Pass, Start};
use super::branch::Ends;
use super::brief::{Brief, Finding, Worker};
use super::first::any_line;
use super::prices::{Recipe, between};
use super::shares;
use crate::fill::Frame;
use crate::model::{Line, Side, Time};
use crate::run::{Budget, Rng};

/// After so many failed windows the rest stays where it is, and the lightest of the next `REACH`
/// stations takes over. The ends of a line often cannot be filled better.
const PATIENCE: u32 = 6;
const REACH: u32 = 6;
/// A window holds from one to four times this many tasks.
const WINDOW_TASKS: f64 = 20.0;

/// A line whose spare room is being swept together.
struct Floor<'m> {
    frame: Arc<Frame<'m>>,
    line: Line,
    /// By task: its share of a station.
    size: Vec<f32>,
    /// The station that holds what the others could not.
    rest: u32,
    /// The side from which windows are filled; the rest travels away from it.
    side: Side,
}

impl<'m> Floor<'m> {
    fn new(brief: &Brief<'m>, line: Line) -> Self {
        let frame = brief.frame(line.count);
        let size = Recipe::default().prices(&brief.auto.features, &frame, None, Side::Front);
        let mut floor = Self { frame, line, size, rest: 0, side: Side::Front };
        floor.rest = floor.lightest(0..floor.line.count);
        floor
    }

    fn lightest(&self, stations: Range<u32>) -> u32 {
        let mut loads = vec![0.0_f32; self.line.count as usize];
        self.line.station.iter().zip(&self.size).for_each(|(&at, size)| loads[at as usize] += size);
        stations
            .min_by(|&a, &b| loads[a as usize].total_cmp(&loads[b as usize]))
            .unwrap_or(self.rest)
    }

    /// Leaves spare room that will not move where it is, and goes on with what lies ahead.
    fn skip(&mut self) {
        self.rest = self.lightest(match self.side {
            Side::Front => self.rest + 1..self.line.count.min(self.rest + 1 + REACH),
            Side::Back => self.rest.saturating_sub(REACH)..self.rest,
        });
    }

    /// What a station of a line holds, as a share of a station and as time.
    fn load(&self, line: &Line, station: u32) -> (f32, Time) {
        let tasks = (0..self.size.len()).filter(|&task| line.station[task] == station);
        tasks.fold((0.0, 0), |sum, task| {
            (sum.0 + self.size[task], sum.1 + self.frame.model.time[task])
        })
    }

    fn draw_window(&mut self, crowding: f64, rng: &mut Rng) -> RangeInclusive<u32> {
        let last = self.line.count - 1;
        let end = if self.side == Side::Front { last } else { 0 };
        if self.rest == end {
            self.side = self.side.opposite();
        }
        let shortest = (WINDOW_TASKS / crowding).clamp(3.0, 10.0);
        let length = between(rng, shortest, 4.0 * shortest) as u32;
        let ahead = rng.random_range((2 * length / 5).max(1)..=length);
        let [before, after] = if self.side == Side::Front {
            [length - ahead, ahead]
        } else {
            [ahead, length - ahead]
        };
        self.rest.saturating_sub(before)..=last.min(self.rest + after)
    }
}

/// A window being filled anew.
struct Refill<'m, const RICH: bool> {
    beam: Beam<'m, RICH>,
    /// The window's last station, and the most that it may hold.
    rest: u32,
    most: f32,
}

impl<'m, const RICH: bool> Refill<'m, RICH> {
    fn draw(brief: &Brief<'m>, floor: &mut Floor<'m>, failures: u32, rng: &mut Rng) -> Self {
        let (window, frame) = (floor.draw_window(brief.crowding(), rng), floor.frame.clone());
        let (load, time) = floor.load(&floor.line, floor.rest);
        // As in annealing the rest may grow a little, the more so where tasks are coarse.
        let heat = 1.2 * brief.slack().clamp(0.0, 0.04) / brief.crowding().max(2.0).powi(2);
        let tolerance = -rng.random::<f32>().max(1e-9).ln() * heat as f32 * (3 + failures) as f32;
        // With further capacities, a rest as light as the old one may take more time.
        let leeway = tolerance + if frame.model.extra.is_empty() { 0.0 } else { 0.15 };
        let mut start = Start::around(&frame, &floor.line, &window);
        start.spare = (frame.cycle - time - (leeway * frame.cycle as f32) as Time).max(0);

        let (ends, width) = (Ends::One(floor.side), between(rng, 2.0, 10.0) as usize);
        let mut prices = brief.prices(&Recipe::draw(brief, rng), &frame, ends);
        prices.iter_mut().flatten().for_each(|price| *price *= 1.0 + 0.01 * rng.random::<f32>());
        let effort = brief.effort(rng) as i64;
        let pass = Pass { width, effort, keep: width, prices, move_price: 0.0, frugal: false };
        Self {
            beam: Beam::new(brief, frame, ends, pass, start),
            rest: if floor.side == Side::Front { *window.end() } else { *window.start() },
            most: load + tolerance + 1e-6,
        }
    }
}

/// Sweeps the best line's spare room together. It refills a window of stations tightly from one
/// side, so that the last of them holds only a rest, and moves the window on until that rest is
/// gone. Unlike a fresh pass, this keeps what went well elsewhere on the line.
pub struct Sweeper<'m, const RICH: bool> {
    rng: Rng,
    floor: Option<Floor<'m>>,
    refill: Option<Refill<'m, RICH>>,
    failures: u32,
    has_no_start: bool,
}

impl<'m, const RICH: bool> Sweeper<'m, RICH> {
    pub fn new(rng: Rng) -> Self {
        Self { rng, floor: None, refill: None, failures: 0, has_no_start: false }
    }
}

impl<'m, const RICH: bool> Worker<'m> for Sweeper<'m, RICH> {
    fn share(&self, brief: &Brief<'m>) -> f64 {
        let model = brief.auto.model;
        let suits = brief.ends().len() > 1 && model.max_parallel == 1 && !model.rebalancing;
        if suits && !self.has_no_start { shares::sweeper(brief) } else { 0.0 }
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        let best = brief.standing.line.as_ref();
        let is_behind = |own: &Floor| best.is_some_and(|best| best.count < own.line.count);
        if self.floor.as_ref().is_none_or(is_behind) {
            let line = best.cloned().or_else(|| any_line::<RICH>(brief, budget));
            (self.floor, self.refill) = (line.map(|line| Floor::new(brief, line)), None);
            self.has_no_start = self.floor.is_none();
        }
        let floor = self.floor.as_mut()?;
        while budget.remains() && !brief.standing.is_settled_by(floor.line.count) {
            let refill = self.refill.get_or_insert_with(|| {
                budget.spend(1000 + 60 * brief.auto.model.tasks());
                Refill::draw(brief, floor, self.failures, &mut self.rng)
            });
            let Some(ended) = refill.beam.run(budget) else { break };
            match ended {
                Some(line) if line.count < floor.line.count => {
                    budget.spend(100 * line.station.len());
                    *floor = Floor::new(brief, line);
                }
                Some(line) if floor.load(&line, refill.rest).0 <= refill.most => {
                    self.failures = 0;
                    (floor.line, floor.rest) = (line, refill.rest);
                }
                _ if self.failures < PATIENCE => self.failures += 1,
                _ => {
                    self.failures = 0;
                    floor.skip();
                }
            }
            self.refill = None;
        }
        (floor.line.count < brief.standing.upper).then(|| Finding::Line(floor.line.clone()))
    }
}
