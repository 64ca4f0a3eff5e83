use std::ops::RangeInclusive;

use rand::{Rng as _, RngExt};

use super::branch::Ends;
use super::context::{Finding, SearchContext, Worker};
use super::first::any_line;
use super::prices::PriceWeights;
use super::shares;
use crate::local::{Assignment, Change, tolerance};
use crate::model::{Front, Instance, Line, Task};
use crate::restrictions::{General, Plain, Variant};
use crate::run::{self, Budget, Rng};

/// In squared stations.
const TEMPERATURE: f32 = 0.003;
/// Of 64 steps, so many try to exchange two whole stations. That costs nothing, and brings tasks
/// within reach of each other.
const EXCHANGES: u64 = 12;
const BATCH: usize = 256;
/// Each thread that shares in one line gets at least so many stations.
const STRETCH: u32 = 40;

/// A line being annealed to raise the sum of its stations' squared prices, which drains the light
/// stations until one is empty.
#[derive(Clone)]
struct AnnealingState<'m, V> {
    assignment: Assignment<'m, V>,
    /// By task and by station.
    price: Vec<f32>,
    worth: Vec<f32>,
    /// The stops that are being annealed, and their tasks.
    stops: RangeInclusive<u32>,
    tasks: Vec<Task>,
}

impl<'m, V: Variant> AnnealingState<'m, V> {
    fn new(context: &SearchContext<'m>, line: &Line) -> Self {
        let (instance, goal) = (context.auto.instance, context.incumbent.goal);
        let weights = PriceWeights { duals: 0.6, ..PriceWeights::default() };
        let [own, _] = context.prices(&weights, &context.tight, Ends::One(Front));
        let mut worth = vec![0.0; line.count as usize];
        line.station.iter().zip(&own).for_each(|(&at, price)| worth[at as usize] += price);
        let carried =
            |&task: &Task| instance.rules.zoning.with_group(task).map(|it| own[it as usize]).sum();
        let tasks: Vec<_> = (0..instance.tasks() as Task).collect();
        let assignment = Assignment::new(instance, goal.cycle, goal.caps, line);
        Self {
            stops: 0..=assignment.last_stop(),
            assignment,
            price: tasks.iter().map(carried).collect(),
            worth,
            tasks,
        }
    }

    /// Tries one change that loses at most `tolerance`, and returns the station if it empties one.
    #[inline]
    fn step(&mut self, random: u64, tolerance: f32) -> Option<u32> {
        let assignment = &mut self.assignment;
        let task = self.tasks[(((random >> 40) * self.tasks.len() as u64) >> 24) as usize];
        let [first, last] = assignment.range(task);
        let (first, last) = (first.max(*self.stops.start()), last.min(*self.stops.end()));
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

    /// Anneals while the budget lasts, or until a station is empty, which it returns.
    fn anneal(&mut self, temperature: f32, rng: &mut Rng, budget: &mut Budget) -> Option<u32> {
        let Assignment { instance, .. } = self.assignment;
        let own = if V::IS_PLAIN {
            22
        } else if instance.is_sum() {
            40
        } else {
            200
        };
        let work = own + 3 * instance.tasks() / self.assignment.count() as usize;
        while !self.tasks.is_empty() && budget.spend(BATCH * work) {
            for _ in 0..BATCH {
                let random = rng.next_u64();
                if let Some(empty) = self.step(random, temperature * tolerance(random as u16)) {
                    return Some(empty);
                }
            }
        }
        None
    }

    /// Cuts a plain line into stretches at random, and anneals each on a thread of its own. Tasks
    /// keep to their stretch, so the stretches fit together again.
    fn anneal_together(
        &self,
        threads: u32,
        temperature: f32,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Line {
        let (stations, count) = (self.assignment.stops(), self.assignment.count() as f32);
        let mut cut = |at: u32| match at {
            _ if at == 0 || at == threads => at * count as u32 / threads,
            _ => ((at as f32 + rng.random_range(-0.2..0.2)) * count / threads as f32) as u32,
        };
        let cuts: Vec<_> = (0..=threads).map(&mut cut).collect();
        let parts =
            cuts.windows(2).map(|cut| (cut[0]..=cut[1] - 1, rng.next_u64(), budget.clone()));
        let annealed = run::side_by_side(parts.collect(), |(stops, seed, mut budget)| {
            let mut part = Self { stops, ..self.clone() };
            part.tasks.retain(|&task| part.stops.contains(&stations[task as usize]));
            part.anneal(temperature, &mut run::rng(seed, 0), &mut budget);
            (part, budget.spent())
        });
        let (mut stations, before) = (stations.to_vec(), budget.spent());
        for (part, spent) in annealed {
            part.tasks
                .iter()
                .for_each(|&task| stations[task as usize] = part.assignment.station(task));
            budget.spend((spent - before) as usize);
        }
        Line::new(stations).compact(self.assignment.instance)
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
    threads: u32,
    has_duals: bool,
    has_no_start: bool,
}

impl<V> Annealer<'_, V> {
    fn new(mut rng: Rng) -> Self {
        let temperature = TEMPERATURE * rng.random_range(0.9..1.1);
        Self { rng, state: None, temperature, threads: 1, has_duals: false, has_no_start: false }
    }
}

pub fn annealer<'m>(instance: &Instance, rng: Rng) -> Box<dyn Worker<'m> + 'm> {
    match instance.is_plain() {
        true => Box::new(Annealer::<Plain>::new(rng)),
        false => Box::new(Annealer::<General>::new(rng)),
    }
}

/// How many threads anneal one line together. With 1, each thread anneals a line of its own.
pub fn annealing_threads(context: &SearchContext) -> usize {
    let most = if context.auto.instance.is_plain() { context.incumbent.lower / STRETCH } else { 1 };
    context.auto.options.threads.min(most as usize).max(1)
}

impl<'m, V: Variant> Worker<'m> for Annealer<'m, V> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        if self.has_no_start { 0.0 } else { shares::annealer(context) }
    }

    fn set_threads(&mut self, threads: usize) {
        self.threads = threads as u32;
    }

    fn most_threads(&self, context: &SearchContext<'m>) -> usize {
        annealing_threads(context)
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let (instance, incumbent) = (context.auto.instance, &context.incumbent);
        let start = match (&self.state, &incumbent.line) {
            (own, Some(best))
                if own.as_ref().is_none_or(|own| best.count < own.assignment.count()) =>
            {
                Some(best.clone())
            }
            (Some(own), _) => {
                (self.has_duals != context.duals.is_some()).then(|| own.assignment.line())
            }
            (None, _) => {
                let fresh = any_line(context, budget);
                context
                    .auto
                    .carried()
                    .near_miss(context.relaxed.cycle)
                    .into_iter()
                    .chain(fresh)
                    .min_by_key(|line| line.count)
            }
        };
        self.state = start.map(|line| AnnealingState::new(context, &line)).or(self.state.take());
        (self.has_no_start, self.has_duals) = (self.state.is_none(), context.duals.is_some());
        let threads = self.threads;
        // Duals spread the prices further apart than sizes do.
        let temperature = self.temperature * if context.duals.is_some() { 1.0 } else { 0.6 };
        let Some(own) = &mut self.state else { return Vec::new() };
        while budget.remains() && !incumbent.is_settled_by(own.assignment.count()) {
            let line = match threads {
                1 => own
                    .anneal(temperature, &mut self.rng, budget)
                    .and_then(|empty| own.without(empty)),
                _ => Some(own.anneal_together(threads, temperature, &mut self.rng, budget)),
            };
            if let Some(line) = line {
                budget.spend(50 * instance.tasks());
                *own = AnnealingState::new(context, &line);
            }
        }
        let line = own.assignment.line().compact(instance);
        match line.count < incumbent.upper {
            true if V::IS_PLAIN
                || line.keeps(instance, incumbent.goal.cycle, incumbent.goal.caps) =>
            {
                vec![Finding::Line(line)]
            }
            false if incumbent.line.is_none() => vec![Finding::NearMiss(line)],
            _ => Vec::new(),
        }
    }
}
