use rand::{Rng as _, RngExt};

use super::branch::Ends;
use super::brief::{Brief, Finding, Worker};
use super::first::any_line;
use super::prices::Recipe;
use super::shares;
use crate::fill::Board;
use crate::model::{Line, Side, Task};
use crate::run::{Budget, Rng};

/// In squared stations.
const TEMPERATURE: f32 = 0.0018;
/// Of 256 steps, so many try to exchange two whole stations. That costs nothing, and brings tasks
/// within reach of each other.
const EXCHANGES: u64 = 50;
const BATCH: usize = 256;

/// A line being annealed to raise the sum of its stations' squared prices, which drains the light
/// stations until one is empty.
struct Melt<'m, const RICH: bool> {
    board: Board<'m, RICH>,
    /// By task and by station.
    price: Vec<f32>,
    worth: Vec<f32>,
    has_duals: bool,
}

impl<'m, const RICH: bool> Melt<'m, RICH> {
    fn new(brief: &Brief<'m>, line: &Line) -> Self {
        let model = brief.auto.model;
        let recipe = Recipe { duals: 0.4, ..Recipe::default() };
        let [own, _] = brief.prices(&recipe, &brief.tight, Ends::One(Side::Front));
        let mut worth = vec![0.0; line.count as usize];
        line.station
            .iter()
            .zip(&own)
            .for_each(|(&station, price)| worth[station as usize] += price);
        let carried = |task: Task| {
            model.group(task).map_or(own[task as usize], |group| {
                model.groups.of(group).iter().map(|&task| own[task as usize]).sum()
            })
        };
        let price = (0..model.tasks() as Task).map(carried).collect();
        Self {
            board: Board::new(model, brief.standing.goal.cycle, line),
            price,
            worth,
            has_duals: brief.duals.is_some(),
        }
    }

    /// Tries one change that loses at most `tolerance`, and returns the station if it empties one.
    #[inline]
    fn step(&mut self, random: u64, tolerance: f32) -> Option<u32> {
        let board = &mut self.board;
        let task = (((random >> 40) * self.price.len() as u64) >> 24) as Task;
        let [first, last] = board.range(task);
        let stop =
            first + (((random >> 16 & 0xFF_FFFF) * u64::from(last - first + 1)) >> 24) as u32;
        let (from, to) = (board.station(task), board.station_at(stop));
        if from == to {
            return None;
        }
        if random & 0xFF < EXCHANGES {
            if board.try_exchange(from, to) {
                self.worth.swap(from as usize, to as usize);
            }
            return None;
        }
        let lead = self.worth[to as usize] - self.worth[from as usize];
        let is_welcome = |flow: f32| 2.0 * flow * (lead + flow) > -tolerance;
        let mut flow = self.price[task as usize];
        if board.shift_fits(task, to) && is_welcome(flow) && board.may_shift(task, stop) {
            board.shift(task, stop);
        } else {
            let swappable = |&other: &Task| {
                let fits =
                    board.swap_fits(task, other) && is_welcome(flow - self.price[other as usize]);
                Some((other, fits.then(|| board.may_swap(task, other))??))
            };
            let (other, stops) = board.members(to).iter().find_map(swappable)?;
            board.swap(task, other, stops);
            flow -= self.price[other as usize];
        }
        self.worth[from as usize] -= flow;
        self.worth[to as usize] += flow;
        board.members(from).is_empty().then_some(from)
    }

    /// The line without an empty station, if the later stations may move up.
    fn without(&self, empty: u32) -> Option<Line> {
        let Board { model, cycle, max_moves, .. } = self.board;
        let mut stations = self.board.line().station;
        stations.iter_mut().for_each(|station| *station -= u32::from(*station > empty));
        let is_valid = |line: &Line| line.is_valid(model, cycle) && line.moves(model) <= max_moves;
        Some(Line::new(stations)).filter(|line| !RICH || is_valid(line))
    }
}

/// Local improvement of the best line, or of a longer one while there is none.
pub struct Annealer<'m, const RICH: bool> {
    rng: Rng,
    melt: Option<Melt<'m, RICH>>,
    /// Quantiles of the loss that the temperature tolerates.
    tolerances: [f32; 256],
    has_no_start: bool,
}

impl<const RICH: bool> Annealer<'_, RICH> {
    pub fn new(mut rng: Rng) -> Self {
        let temperature = TEMPERATURE * rng.random_range(0.9..1.1);
        let tolerances = std::array::from_fn(|at| -temperature * ((at as f32 + 0.5) / 256.0).ln());
        Self { rng, melt: None, tolerances, has_no_start: false }
    }
}

impl<'m, const RICH: bool> Worker<'m> for Annealer<'m, RICH> {
    fn share(&self, brief: &Brief<'m>) -> f64 {
        let rests = self.has_no_start || brief.auto.model.max_parallel > 1;
        if rests { 0.0 } else { shares::annealer(brief) }
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        let model = brief.auto.model;
        let melt = |line: &Line| {
            let mut melt = Melt::new(brief, line);
            melt.board.max_moves = brief.standing.goal.max_moves;
            melt
        };
        match (&self.melt, &brief.standing.line) {
            (own, Some(best)) if own.as_ref().is_none_or(|own| best.count < own.board.count()) => {
                self.melt = Some(melt(best))
            }
            (Some(own), _) if own.has_duals != brief.duals.is_some() => {
                self.melt = Some(melt(&own.board.line()))
            }
            (None, _) => self.melt = any_line::<RICH>(brief, budget).map(|line| melt(&line)),
            _ => {}
        }
        self.has_no_start = self.melt.is_none();
        let own = self.melt.as_mut()?;
        let (mut shorter, step_work) =
            (None, if RICH { 40 } else { 22 } + 3 * brief.crowding() as usize);
        while budget.spend(BATCH * step_work) {
            for _ in 0..BATCH {
                let random = self.rng.next_u64();
                if let Some(empty) =
                    own.step(random, self.tolerances[(random >> 8 & 0xFF) as usize])
                {
                    budget.spend(50 * model.tasks());
                    if let Some(line) = own.without(empty) {
                        *own = melt(&line);
                        shorter = Some(line).filter(|line| line.count < brief.standing.upper);
                    }
                }
            }
            if shorter.as_ref().is_some_and(|line| brief.standing.is_settled_by(line.count)) {
                break;
            }
        }
        shorter.map(Finding::Line)
    }
}
