use std::sync::Arc;
use std::time::Duration;

use super::Auto;
use super::annealer::Annealer;
use super::branch::Ends;
use super::brief::{Brief, Finding, Worker};
use super::exact::Exact;
use super::finder::Finder;
use super::first::{first_line, greedy};
use super::learner::Learner;
use super::relaxation::Relaxation;
use super::shares;
use super::sweeper::Sweeper;
use crate::bounds::{self, Packing, Weights};
use crate::fill::{Dominance, Frame};
use crate::model::{Line, Side};
use crate::run::{self, Budget, Goal, Monitor, Search, Standing};

/// A slice is this fraction of the work so far, within the limits below.
const SLICES: i64 = 6;
const SHORTEST_SLICE: i64 = 20_000;
const LONGEST_SLICE: i64 = 8_000_000;
/// Shorter slices do not repay starting a thread.
const SHARED_SLICE: i64 = 300_000;

struct Seat<'m> {
    worker: Box<dyn Worker<'m> + 'm>,
    /// Its part of its kind's share.
    weight: f64,
    /// Its work divided by its share. The lowest go next.
    clock: f64,
}

/// `auto` at work on one goal: cheap things first, then rounds in which each thread gives one
/// worker a slice. Findings are shared between rounds.
pub struct Schedule<'m, const RICH: bool> {
    brief: Brief<'m>,
    memory: usize,
    rounds: u64,
    seats: Vec<Seat<'m>>,
}

impl<'m, const RICH: bool> Schedule<'m, RICH> {
    pub fn new(auto: Auto<'m>, goal: Goal, memory: usize) -> Self {
        let model = auto.model;
        let brief = Brief {
            auto,
            standing: Standing::new(goal, bounds::classic(model, goal.cycle)),
            tight: Arc::new(Frame::new(model, goal.cycle, goal.most, goal.max_moves, None)),
            weights: Weights::new(model),
            spans: None,
            dominance: None,
            packing: None,
            duals: None,
            least: bounds::fullest(model, goal.cycle),
            spent: 0,
        };
        let mut schedule = Self { brief, memory, rounds: 0, seats: Vec::new() };
        schedule.bound_by_frame();
        schedule
    }

    fn bound_by_frame(&mut self) {
        let frame = &self.brief.tight;
        let least = if frame.origin().moves > frame.max_moves {
            frame.target + 1
        } else {
            frame.least.min(frame.target + 1)
        };
        self.accept(Finding::Bound(least));
    }

    fn reframe(&mut self) {
        if !self.brief.standing.is_settled() {
            self.brief.tight = self.brief.frame(self.brief.standing.upper - 1);
            self.bound_by_frame();
        }
    }

    fn accept(&mut self, finding: Finding<'m>) {
        let brief = &mut self.brief;
        match finding {
            Finding::Line(line) => {
                if brief.standing.offer(brief.auto.model, line) {
                    self.reframe();
                }
            }
            Finding::Bound(bound) => brief.standing.lower = brief.standing.lower.max(bound),
            Finding::Prices(prices) => brief.duals = Some(prices),
            Finding::Packing(packing) => {
                let (best, bound) = (&packing.best, packing.bound());
                brief.weights.pin(best);
                brief.duals = Some(
                    best.weight.iter().map(|&weight| weight as f32 / best.room as f32).collect(),
                );
                brief.packing = Some(*packing);
                self.accept(Finding::Bound(bound));
            }
        }
    }

    /// A greedy line from each end.
    fn begin(&mut self, monitor: &Monitor) {
        let mut budget = Budget::new(monitor, i64::MAX);
        for (turn, &ends) in self.brief.ends().iter().enumerate() {
            let (Ends::One(side), brief) = (ends, &self.brief) else { break };
            let line = if turn == 0 {
                first_line::<RICH>(brief, side, &mut budget)
            } else if brief.standing.is_settled() || !budget.remains() {
                break;
            } else {
                greedy::<RICH>(brief, brief.tight.clone(), side).run(&mut budget).flatten()
            };
            line.into_iter().for_each(|line| self.accept(Finding::Line(line)));
        }
        self.brief.spent += budget.spent();
    }

    /// The bounds and tables that the workers use, and the workers.
    fn prepare(&mut self) {
        let (auto, cycle) = (self.brief.auto.clone(), self.brief.standing.goal.cycle);
        let (model, parts) = (auto.model, auto.parts);
        if parts.dual_feasible {
            let bound = bounds::add_dual_feasible(model, cycle, &mut self.brief.weights);
            self.accept(Finding::Bound(bound));
        }
        if !self.brief.standing.is_settled()
            && parts.spans
            && let Some((spans, bound)) = bounds::spans(model, cycle, &self.brief.weights)
        {
            self.brief.spans = Some(spans);
            self.accept(Finding::Bound(bound));
            self.reframe();
        }
        if self.brief.standing.is_settled() {
            return;
        }
        if parts.dominance {
            self.brief.dominance =
                Some(auto.dominance.get_or_init(|| Arc::new(Dominance::new(model))).clone());
        }
        self.seat_workers();
    }

    /// The heuristics get a worker for each thread, and split their share among them.
    fn seat_workers(&mut self) {
        let Auto { model, options, parts, .. } = self.brief.auto;
        let (threads, seed) =
            (options.threads, options.seed ^ self.brief.standing.goal.cycle as u64);
        let has_lp = parts.lp && Packing::bytes(model) <= self.memory / 2;
        let memory = self.memory - if has_lp { Packing::bytes(model) } else { 0 };
        let mut seat = |wanted: bool, among: usize, worker: Box<dyn Worker<'m> + 'm>| {
            if wanted {
                self.seats.push(Seat { worker, weight: 1.0 / among as f64, clock: 0.0 });
            }
        };
        for thread in 0..threads as u64 {
            let rng = |kind| run::rng(seed, 3 * thread + kind);
            seat(parts.beam, threads, Box::new(Finder::<RICH>::new(rng(0), memory / 5 / threads)));
            seat(parts.sweeping, threads, Box::new(Sweeper::<RICH>::new(rng(1))));
            seat(parts.annealing, threads, Box::new(Annealer::<RICH>::new(rng(2))));
        }
        let all = [Ends::One(Side::Front), Ends::One(Side::Back), Ends::Narrower];
        let trees = if model.is_reversible() { all.len() } else { 1 };
        for &ends in &all[..trees] {
            seat(parts.exact, 1, Box::new(Exact::<RICH>::new(ends, memory / 10 * 7 / trees)));
        }
        seat(parts.colony, 1, Box::new(Learner::<RICH>::new(run::rng(seed, u64::MAX))));
        seat(has_lp, 1, Box::<Relaxation>::default());
    }

    fn round(&mut self, monitor: &Monitor) {
        let (brief, options) = (&self.brief, self.brief.auto.options);
        let slice = (brief.spent / SLICES).clamp(SHORTEST_SLICE, LONGEST_SLICE);
        let threads = if slice < SHARED_SLICE { 1 } else { options.threads };
        let mut seats: Vec<_> = self
            .seats
            .iter_mut()
            .map(|seat| (seat.worker.share(brief) * seat.weight, seat))
            .collect();
        let provers =
            seats.iter_mut().filter_map(|(share, seat)| Some((seat.worker.progress()?, share)));
        if let Some((_, share)) = provers.max_by(|a, b| a.0.total_cmp(&b.0)) {
            *share *= shares::LEAD;
        }
        // A worker that has rested does not get the lost time back.
        let now = seats
            .iter()
            .filter(|(share, _)| *share > 0.0)
            .map(|(_, seat)| seat.clock)
            .fold(f64::INFINITY, f64::min);
        seats.retain_mut(|(share, seat)| {
            seat.clock = seat.clock.max(now.min(f64::MAX));
            *share > 0.0
        });
        seats.sort_by(|a, b| a.1.clock.total_cmp(&b.1.clock));
        seats.truncate(threads);
        // Slices that end by the clock leave no thread waiting, but only work is repeatable.
        let until = (seats.len() > 1 && options.iterations.is_none())
            .then(|| monitor.elapsed() + Duration::from_nanos(slice as u64));
        let results = run::side_by_side(seats, |(share, seat)| {
            let mut budget =
                until.map_or(Budget::new(monitor, slice), |until| Budget::timed(monitor, until));
            let finding = seat.worker.run(brief, &mut budget);
            seat.clock += budget.spent() as f64 / share;
            (budget.spent(), finding)
        });
        if results.is_empty() {
            // With parts switched off, those that wait for others would wait for ever.
            self.brief.spent += slice;
        }
        for (spent, finding) in results {
            self.brief.spent += spent;
            finding.into_iter().for_each(|finding| self.accept(finding));
        }
    }
}

impl<const RICH: bool> Search for Schedule<'_, RICH> {
    fn advance(&mut self, monitor: &Monitor, _: u64) -> u64 {
        if self.brief.standing.is_settled() {
            return 1;
        }
        self.rounds += 1;
        match self.rounds {
            1 if !self.brief.auto.parts.beam => {}
            1 => self.begin(monitor),
            2 => self.prepare(),
            _ => self.round(monitor),
        }
        1
    }

    fn standing(&self) -> &Standing {
        &self.brief.standing
    }

    fn offer(&mut self, line: Line) {
        self.accept(Finding::Line(line));
    }
}
