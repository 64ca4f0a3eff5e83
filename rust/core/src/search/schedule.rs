use std::sync::Arc;
use std::time::Duration;

use rand::Rng as _;

use super::Auto;
use super::annealer::annealer;
use super::beam_search::BeamSearch;
use super::branch::Ends;
use super::context::{Finding, SearchContext, Worker};
use super::exact::Exact;
use super::first::{first_line, greedy};
use super::operators::{OperatorProof, OperatorRepair, operators_of};
use super::price_colony::PriceColony;
use super::repair::RepairSearch;
use super::root_lp::RootLp;
use super::shares;
use crate::bounds::{self, Packing};
use crate::fill::Dominance;
use crate::model::{Back, Front, Line};
use crate::run::{self, Budget, Goal, Incumbent, Monitor, Search};

/// A slice is this fraction of the work so far, within the limits below.
const SLICES: i64 = 6;
const SHORTEST_SLICE: i64 = 20_000;
const LONGEST_SLICE: i64 = 8_000_000;
/// Shorter slices do not repay starting a thread.
const SHARED_SLICE: i64 = 300_000;

struct Scheduled<'m> {
    worker: Box<dyn Worker<'m> + 'm>,
    /// Its part of its kind's share.
    weight: f64,
    /// Its work divided by its share. The lowest go next.
    clock: f64,
}

/// `auto` at work on one goal: cheap things first, then rounds in which each thread gives one
/// worker a slice. Findings are shared between rounds.
pub struct Schedule<'m> {
    context: SearchContext<'m>,
    memory: usize,
    rounds: u64,
    workers: Vec<Scheduled<'m>>,
}

impl<'m> Schedule<'m> {
    pub fn new(auto: Auto<'m>, goal: Goal, memory: usize) -> Self {
        let context = SearchContext::new(auto, goal);
        let mut schedule = Self { context, memory, rounds: 0, workers: Vec::new() };
        schedule.bound_by_windows();
        schedule
    }

    fn bound_by_windows(&mut self) {
        let windows = &self.context.tight;
        let least = if windows.origin().moves > windows.caps.moves {
            windows.target + 1
        } else {
            windows.least.min(windows.target + 1)
        };
        self.accept(Finding::Bound(least));
    }

    fn narrow_windows(&mut self) {
        if !self.context.incumbent.is_settled() {
            self.context.tight = self.context.new_windows(self.context.incumbent.upper - 1);
            self.bound_by_windows();
        }
    }

    fn accept(&mut self, finding: Finding<'m>) {
        let context = &mut self.context;
        match finding {
            Finding::Line(line) => {
                if context.incumbent.offer(context.auto.instance, line) {
                    self.narrow_windows();
                }
            }
            Finding::Bound(bound) => context.incumbent.lower = context.incumbent.lower.max(bound),
            Finding::Prices(prices) => context.duals = Some(prices),
            Finding::Packing(packing) => {
                let (best, bound) = (&packing.best, packing.bound());
                context.weights.pin(best);
                context.duals = Some(
                    best.weight.iter().map(|&weight| weight as f32 / best.room as f32).collect(),
                );
                context.packing = Some(*packing);
                self.accept(Finding::Bound(bound));
            }
        }
    }

    /// A greedy line from each end.
    fn begin(&mut self, monitor: &Monitor) {
        let mut budget = Budget::new(monitor, i64::MAX);
        for (turn, &ends) in self.context.ends().iter().enumerate() {
            let (Ends::One(end), context) = (ends, &self.context) else { break };
            let line = if turn == 0 {
                first_line(context, end, &mut budget)
            } else if context.incumbent.is_settled() || !budget.remains() {
                break;
            } else {
                greedy(context, context.tight.target, end).run(&mut budget).flatten()
            };
            line.into_iter().for_each(|line| self.accept(Finding::Line(line)));
        }
        self.context.spent += budget.spent();
    }

    /// The bounds and tables that the workers use, and the workers.
    fn prepare(&mut self) {
        let auto = self.context.auto.clone();
        if auto.uses("dual_feasible") {
            let bound = bounds::add_dual_feasible(&self.context.relaxed, &mut self.context.weights);
            self.accept(Finding::Bound(bound));
        }
        if !self.context.incumbent.is_settled()
            && auto.uses("spans")
            && let Some((heads_tails, bound)) =
                bounds::heads_tails(&self.context.relaxed, &self.context.weights)
        {
            self.context.heads_tails = Some(heads_tails);
            self.accept(Finding::Bound(bound));
            self.narrow_windows();
        }
        if self.context.incumbent.is_settled() {
            return;
        }
        if auto.uses("dominance") {
            self.context.dominance = Some(
                auto.dominance.get_or_init(|| Arc::new(Dominance::new(auto.instance))).clone(),
            );
        }
        self.add_workers();
    }

    /// The heuristics get a worker for each thread, and split their share among them.
    fn add_workers(&mut self) {
        let auto @ &Auto { instance, options, .. } = &self.context.auto;
        let (threads, seed) =
            (options.threads, options.seed ^ self.context.incumbent.goal.cycle as u64);
        let has_lp = auto.uses("lp")
            && !instance.shortcuts().appraises
            && Packing::bytes(instance) <= self.memory / 2;
        let memory = self.memory - if has_lp { Packing::bytes(instance) } else { 0 };
        let mut entry = |wanted: bool, among: usize, worker: Box<dyn Worker<'m> + 'm>| {
            if wanted {
                self.workers.push(Scheduled { worker, weight: 1.0 / among as f64, clock: 0.0 });
            }
        };
        for thread in 0..threads as u64 {
            let rng = |kind| run::rng(seed, 3 * thread + kind);
            entry(
                auto.uses("beam"),
                threads,
                Box::new(BeamSearch::new(rng(0), memory / 5 / threads)),
            );
            entry(auto.uses("annealing"), threads, annealer(instance, rng(2)));
            let repair = RepairSearch { seed: rng(1).next_u64(), repair: None };
            entry(auto.uses("annealing") && auto.uses("repair"), threads, Box::new(repair));
        }
        if let Some(operators) = operators_of(instance) {
            let rng = |stream: usize| run::rng(!seed, stream as u64);
            entry(
                auto.uses("operator_proof"),
                1,
                Box::new(OperatorProof::new(instance, operators, rng(0))),
            );
            for thread in 1..=threads {
                entry(
                    auto.uses("operator_repair"),
                    threads,
                    Box::new(OperatorRepair::new(instance, operators, rng(thread))),
                );
            }
        }
        let all = [Ends::One(Front), Ends::One(Back), Ends::Narrower];
        let trees = if instance.is_reversible() { all.len() } else { 1 };
        for &ends in &all[..trees] {
            entry(auto.uses("exact"), 1, Box::new(Exact::new(ends, memory / 10 * 7 / trees)));
        }
        entry(auto.uses("colony"), 1, Box::new(PriceColony::new(run::rng(seed, u64::MAX))));
        entry(has_lp, 1, Box::<RootLp>::default());
    }

    fn round(&mut self, monitor: &Monitor) {
        let (context, options) = (&self.context, self.context.auto.options);
        let slice = (context.spent / SLICES).clamp(SHORTEST_SLICE, LONGEST_SLICE);
        let threads = if slice < SHARED_SLICE { 1 } else { options.threads };
        let mut workers: Vec<_> = self
            .workers
            .iter_mut()
            .map(|entry| (entry.worker.share(context) * entry.weight, entry))
            .collect();
        let provers =
            workers.iter_mut().filter_map(|(share, entry)| Some((entry.worker.progress()?, share)));
        if let Some((_, share)) = provers.max_by(|a, b| a.0.total_cmp(&b.0)) {
            *share *= shares::LEAD;
        }
        // A worker that has rested does not get the lost time back.
        let now = workers
            .iter()
            .filter(|(share, _)| *share > 0.0)
            .map(|(_, entry)| entry.clock)
            .fold(f64::INFINITY, f64::min);
        workers.retain_mut(|(share, entry)| {
            entry.clock = entry.clock.max(now.min(f64::MAX));
            *share > 0.0
        });
        workers.sort_by(|a, b| a.1.clock.total_cmp(&b.1.clock));
        workers.truncate(threads);
        // Slices that end by the clock leave no thread waiting, but only work is repeatable.
        let until = (workers.len() > 1 && options.iterations.is_none())
            .then(|| monitor.elapsed() + Duration::from_nanos(slice as u64));
        let results = run::side_by_side(workers, |(share, entry)| {
            let mut budget =
                until.map_or(Budget::new(monitor, slice), |until| Budget::timed(monitor, until));
            let findings = entry.worker.run(context, &mut budget);
            entry.clock += budget.spent() as f64 / share;
            (budget.spent(), findings)
        });
        if results.is_empty() {
            // With parts switched off, those that wait for others would wait for ever.
            self.context.spent += slice;
        }
        for (spent, findings) in results {
            self.context.spent += spent;
            findings.into_iter().for_each(|finding| self.accept(finding));
        }
    }
}

impl Search for Schedule<'_> {
    fn advance(&mut self, monitor: &Monitor, _: u64) -> u64 {
        if self.context.incumbent.is_settled() {
            return 1;
        }
        self.rounds += 1;
        match self.rounds {
            1 if !self.context.auto.uses("beam") => {}
            1 => self.begin(monitor),
            2 => self.prepare(),
            _ => self.round(monitor),
        }
        1
    }

    fn incumbent(&self) -> &Incumbent {
        &self.context.incumbent
    }

    fn hint(&mut self, line: &Line) {
        self.context.hint = Some(line.clone().forward());
    }

    fn offer(&mut self, line: Line) {
        self.accept(Finding::Line(line));
    }
}
