use rand::RngExt;
use rand::seq::IndexedRandom;

use super::domains::{Domains, Set};
use super::tree::TaskTree;
use crate::model::{Instance, Line, Time};
use crate::run::{self, Budget, Goal, Rng};
use crate::search::beam_search::BeamSearch;
use crate::search::context::{Finding, SearchContext, Worker};
use crate::search::shares;
use crate::station::Operators;

/// The nodes that one neighbourhood gets.
const NODES: u64 = 300;
/// The share of neighbourhoods that only stir the line, by taking a task from its operator.
const STIRRING: f64 = 0.5;
/// How often an overload may move to another operator, and how often stirring may cause one.
const PASSED_ON: f64 = 0.8;
const CAUSED: f64 = 0.02;
/// The work for each task after which a line that has not improved is given up.
const PATIENCE: i64 = 300_000;

/// Large neighbourhood search. From a line that is a little too slow or too long, it shares out the
/// tasks of a few operators anew, until none is overloaded and none is too many. That seldom
/// changes the order of the operators much, so after a while it starts again from a new line.
pub struct OperatorRepair<'m> {
    tree: TaskTree<'m>,
    rng: Rng,
    line: Line,
    /// The time of the line's slowest station or the cycle, and the work since that last fell.
    slowest: Time,
    idle: i64,
    /// The slowest station and the length of the last line that was handed over.
    known: (Time, u32),
    /// How many operators a neighbourhood frees. It grows while neighbourhoods are settled in time.
    size: f64,
}

impl<'m> OperatorRepair<'m> {
    pub fn new(instance: &'m Instance, operators: &'m Operators, mut rng: Rng) -> Self {
        let mut tree = TaskTree::new(instance, operators, run::rng(rng.random(), 0));
        tree.noise = 0.3;
        Self {
            tree,
            rng,
            line: Line::default(),
            slowest: 0,
            idle: 0,
            known: (Time::MAX, 0),
            size: 4.0,
        }
    }

    fn start_neighbourhood(&mut self, context: &SearchContext<'m>) {
        let (instance, goal, count) =
            (context.auto.instance, context.relaxed.cycle, self.line.count);
        let (stations, rng) = (self.line.jobs_by_station(instance), &mut self.rng);
        let cycle = goal.max(self.slowest - 1 - (self.slowest - goal) / 4);
        let durations = self.line.durations(instance);
        let overloaded: Vec<_> = (0..count).filter(|&at| durations[at as usize] > cycle).collect();
        let is_stirring = rng.random_bool(STIRRING);
        let mended = overloaded.choose(rng).copied().filter(|_| !is_stirring);
        let centre = mended.unwrap_or_else(|| rng.random_range(0..count));

        let spread = rng.random_range(1.0..4.0) * self.size;
        let mut distance = |at: u32| f64::from(at.abs_diff(centre)) + spread * rng.random::<f64>();
        let mut near: Vec<_> =
            (0..count).map(|at| (if at == centre { 0.0 } else { distance(at) }, at)).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let freed = near.len().min(self.size.ceil() as usize);
        let relieved = rng
            .random_bool(if is_stirring { CAUSED } else { PASSED_ON })
            .then(|| near[rng.random_range(0..freed)].1);
        let (mut fixed, mut rooms): (Set, _) =
            (0, vec![cycle; self.tree.rules.operators.time.len()]);
        for (turn, &(_, at)) in near.iter().enumerate() {
            let Some(job) = stations[at as usize].first() else { continue };
            fixed |= Set::from(turn >= freed) << job.by;
            rooms[usize::from(job.by)] = match Some(at) {
                own if own == mended => cycle,
                own if own == relieved => self.slowest,
                _ => cycle.max(durations[at as usize]),
            };
        }
        let mut domains = Domains::new(&self.tree.rules, rooms);
        for job in &self.line.jobs {
            domains.able[job.task as usize] &=
                if fixed >> job.by & 1 == 1 { 1 << job.by } else { !fixed };
        }
        if let Some(job) = stations[centre as usize].choose(rng).filter(|_| is_stirring) {
            domains.able[job.task as usize] &= !(1 << job.by);
        }
        let is_shedding = overloaded.is_empty() && !is_stirring;
        self.tree.start(domains, context.tight.target.max(count - u32::from(is_shedding)));
    }

    /// A line from one narrow beam, at a cycle time or a length a little above the known line's.
    fn fresh_line(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Option<Line> {
        let (slowest, count) = self.known;
        let stretch =
            if count > context.tight.target { 0.0 } else { self.rng.random_range(0.0..0.08) };
        let cycle = slowest + (slowest as f64 * stretch).ceil() as Time;
        let goal =
            Goal::within(cycle, count.max(context.tight.target), context.incumbent.goal.caps);
        let (looser, mut whole) =
            (SearchContext::new(context.auto.clone(), goal), budget.unlimited());
        let width = self.rng.random_range(4.0..150.0);
        let line = BeamSearch::pass(&looser, self.rng.random_range(100..112), width, &mut self.rng)
            .run(&mut whole);
        budget.spend(whole.spent() as usize);
        line.flatten()
    }

    fn take(&mut self, context: &SearchContext<'m>, line: Line) {
        let slowest = slowest(context, &line);
        if (slowest, line.count) != (self.slowest, self.line.count) {
            self.idle = 0;
        }
        (self.line, self.slowest) = (line, slowest);
        self.tree.abandon();
    }
}

fn slowest(context: &SearchContext, line: &Line) -> Time {
    line.durations(context.auto.instance).into_iter().fold(context.relaxed.cycle, Time::max)
}

impl<'m> Worker<'m> for OperatorRepair<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        shares::operator_repair(context)
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let (instance, goal) = (context.auto.instance, context.incumbent.goal);
        let Some(known) = context.incumbent.line.as_ref().or(context.hint.as_ref()) else {
            return Vec::new();
        };
        if (slowest(context, known), known.count) < self.known {
            self.take(context, known.clone());
            self.known = (self.slowest, known.count);
        }
        while budget.remains() {
            // Lines as good as the known one deserve more patience.
            let patience = PATIENCE * if self.slowest > self.known.0 { 1 } else { 3 };
            if self.idle > patience * instance.tasks() as i64 {
                if let Some(line) = self.fresh_line(context, budget) {
                    self.take(context, line);
                    self.idle = 0;
                }
                self.idle -= self.idle / 20;
            }
            let before = budget.spent();
            if self.tree.is_exhausted() {
                self.start_neighbourhood(context);
                budget.spend(200 * instance.tasks());
            }
            let line = self.tree.step(budget);
            self.idle += budget.spent() - before;
            if self.tree.nodes >= NODES {
                self.size = (0.95 * self.size).max(2.0);
                self.tree.abandon();
            } else if self.tree.is_exhausted() {
                self.size = (1.06 * self.size).min(self.line.count.into());
            }
            if let Some(line) = line.filter(|line| line.keeps(instance, self.slowest, goal.caps)) {
                self.take(context, line);
            }
            if self.slowest == goal.cycle && self.line.count <= context.tight.target {
                return vec![Finding::Line(self.line.clone())];
            }
        }
        Vec::new()
    }
}
