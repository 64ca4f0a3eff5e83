use rand::{Rng as _, RngExt};

use super::branch::Ends;
use super::context::{Finding, SearchContext, Worker};
use super::first::any_line;
use super::prices::PriceWeights;
use super::shares;
use crate::local::{Assignment, Change, tolerance};
use crate::model::{Front, Instance, Line, Task};
use crate::restrictions::{General, Plain, Variant};
use crate::run::{Budget, Rng};

/// In squared stations.
const TEMPERATURE: f32 = 0.0018;
/// Of 64 steps, so many try to exchange two whole stations. That costs nothing, and brings tasks
/// within reach of each other.
const EXCHANGES: u64 = 12;
const BATCH: usize = 256;

/// A line being annealed to raise the sum of its stations' squared prices, which drains the light
/// stations until one is empty.
struct AnnealingState<'m, V> {
    assignment: Assignment<'m, V>,
    /// By task and by station.
    price: Vec<f32>,
    worth: Vec<f32>,
    has_duals: bool,
}

impl<'m, V: Variant> AnnealingState<'m, V> {
    fn new(context: &SearchContext<'m>, line: &Line) -> Self {
        let instance = context.auto.instance;
        let weights = PriceWeights { duals: 0.4, ..PriceWeights::default() };
        let [own, _] = context.prices(&weights, &context.tight, Ends::One(Front));
        let mut worth = vec![0.0; line.count as usize];
        line.station
            .iter()
            .zip(&own)
            .for_each(|(&station, price)| worth[station as usize] += price);
        let carried =
            |task| instance.rules.zoning.with_group(task).map(|it| own[it as usize]).sum();
        let price = (0..instance.tasks() as Task).map(carried).collect();
        let goal = context.incumbent.goal;
        let assignment = Assignment::new(instance, goal.cycle, goal.caps, line);
        Self { assignment, price, worth, has_duals: context.duals.is_some() }
    }

    /// Tries one change that loses at most `tolerance`, and returns the station if it empties one.
    fn step(&mut self, random: u64, tolerance: f32) -> Option<u32> {
        let assignment = &mut self.assignment;
        let task = (((random >> 40) * self.price.len() as u64) >> 24) as Task;
        let [first, last] = assignment.range(task);
        let stop = first + (((random >> 22 & 0x3_FFFF) * u64::from(last - first + 1)) >> 18) as u32;
        let (from, to) = (assignment.station(task), assignment.station_at(stop));
        if from == to {
            return None;
        }
        if random >> 16 & 0x3F < EXCHANGES {
            if assignment.try_exchange(from, to) {
                self.worth.swap(from as usize, to as usize);
            }
            return None;
        }
        let lead = self.worth[to as usize] - self.worth[from as usize];
        let attempt = |other: Option<Task>| {
            let change = Change { other, ..Change::shift(task, stop) };
            let flow = self.price[task as usize] - other.map_or(0.0, |it| self.price[it as usize]);
            let is_welcome = assignment.has_room(change) && 2.0 * flow * (lead + flow) > -tolerance;
            let change = is_welcome.then(|| assignment.permit(change))??;
            (V::is_sum(assignment.instance) || assignment.fits(change)).then_some((change, flow))
        };
        let swap = || assignment.members(to).iter().find_map(|&other| attempt(Some(other)));
        let (change, flow) = attempt(None).or_else(swap)?;
        assignment.apply(change);
        self.worth[from as usize] -= flow;
        self.worth[to as usize] += flow;
        assignment.members(from).is_empty().then_some(from)
    }

    /// The line without an empty station, if the later stations may move up.
    fn without(&self, empty: u32) -> Option<Line> {
        let Assignment { instance, cycle, caps, .. } = self.assignment;
        let Line { mut station, jobs, .. } = self.assignment.line();
        station.iter_mut().for_each(|station| *station -= u32::from(*station > empty));
        Some(Line { jobs, ..Line::new(station) })
            .filter(|line| V::IS_PLAIN || line.keeps(instance, cycle, caps))
    }
}

/// Local improvement of the best line, or of a longer one while there is none.
struct Annealer<'m, V> {
    rng: Rng,
    state: Option<AnnealingState<'m, V>>,
    temperature: f32,
    has_no_start: bool,
}

pub fn annealer<'m>(instance: &Instance, mut rng: Rng) -> Box<dyn Worker<'m> + 'm> {
    let temperature = TEMPERATURE * rng.random_range(0.9..1.1);
    if instance.is_plain() {
        Box::new(Annealer::<Plain> { rng, state: None, temperature, has_no_start: false })
    } else {
        Box::new(Annealer::<General> { rng, state: None, temperature, has_no_start: false })
    }
}

impl<'m, V: Variant> Worker<'m> for Annealer<'m, V> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        let rests = self.has_no_start || context.auto.instance.max_parallel > 1;
        if rests { 0.0 } else { shares::annealer(context) }
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let instance = context.auto.instance;
        let state = |line: &Line| AnnealingState::new(context, line);
        match (&self.state, &context.incumbent.line) {
            (own, Some(best))
                if own.as_ref().is_none_or(|own| best.count < own.assignment.count()) =>
            {
                self.state = Some(state(best))
            }
            (Some(own), _) if own.has_duals != context.duals.is_some() => {
                self.state = Some(state(&own.assignment.line()))
            }
            (None, _) => self.state = any_line(context, budget).map(|line| state(&line)),
            _ => {}
        }
        self.has_no_start = self.state.is_none();
        let Some(own) = &mut self.state else { return Vec::new() };
        let (mut shorter, step_work) = (
            None,
            if V::IS_PLAIN {
                22
            } else if instance.is_sum() {
                40
            } else {
                200
            } + 3 * context.tasks_per_station() as usize,
        );
        while budget.spend(BATCH * step_work) {
            for _ in 0..BATCH {
                let random = self.rng.next_u64();
                if let Some(empty) = own.step(random, self.temperature * tolerance(random as u16)) {
                    budget.spend(50 * instance.tasks());
                    if let Some(line) = own.without(empty) {
                        *own = state(&line);
                        shorter = Some(line).filter(|line| line.count < context.incumbent.upper);
                    }
                }
            }
            if shorter.as_ref().is_some_and(|line| context.incumbent.is_settled_by(line.count)) {
                break;
            }
        }
        Vec::from_iter(shorter.map(Finding::Line))
    }
}
