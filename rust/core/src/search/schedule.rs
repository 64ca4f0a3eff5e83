use std::sync::Arc;
use std::time::Duration;

use rand::Rng as _;

use super::Auto;
use super::annealer::{annealer, annealing_threads};
use super::beam_search::BeamSearch;
use super::branch::Ends;
use super::context::{Finding, SearchContext, Worker};
use super::exact::Exact;
use super::first::{first_line, greedy};
use super::operators::{OperatorProof, OperatorRepair, operators_of};
use super::price_colony::PriceColony;
use super::repair::RepairSearch;
use super::root_lp::{Pairing, RootLp};
use super::shares;
use crate::bounds::{self, Packing};
use crate::fill::Dominance;
use crate::model::{Back, Front, Line};
use crate::run::{self, Budget, Goal, Incumbent, Monitor, Search};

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
            Finding::NearMiss(line) => {
                context.auto.carried().keep_near_miss(context.relaxed.cycle, line)
            }
            Finding::Prices(prices) => context.duals = Some(prices),
            Finding::Packing(packing) => {
                let (best, bound) = (&packing.best, packing.bound());
                context.weights.pin(best);
                context.duals = Some(
                    best.weight.iter().map(|&weight| weight as f32 / best.room as f32).collect(),
                );
                context.auto.carried().duals.clone_from(&context.duals);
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
        self.context.duals = auto.carried().duals.clone();
        self.add_workers();
    }

    /// The heuristics get a worker for each thread, and split their share among them.
    fn add_workers(&mut self) {
        let auto @ &Auto { instance, options, .. } = &self.context.auto;
        let (threads, seed) =
            (options.threads, options.seed ^ self.context.incumbent.goal.cycle as u64);
        let annealers = threads / annealing_threads(&self.context);
        // The LP sees no operators, and no workplace within a station.
        let is_packing = instance.stations.staffings() == 1;
        let has_lp = auto.uses("lp")
            && is_packing
            && Packing::suits(instance)
            && Packing::bytes(instance) <= self.memory / 3;
        let has_pairing = !Packing::suits(instance)
            && bounds::pairing_bytes(instance).is_some_and(|bytes| bytes <= self.memory / 3);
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
            entry(
                auto.uses("annealing") && thread < annealers as u64,
                annealers,
                annealer(instance, rng(2)),
            );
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
        entry(auto.uses("pairing") && is_packing && has_pairing, 1, Box::<Pairing>::default());
        entry(has_lp, 1, Box::<RootLp>::default());
    }

    fn round(&mut self, monitor: &Monitor) {
        let (context, options) = (&self.context, self.context.auto.options);
        let (slice, threads) =
            (context.slice(), if context.shares_slices() { options.threads } else { 1 });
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
        // Each thread goes to the worker that is furthest behind, among those that can use it.
        let mut granted = vec![0; workers.len()];
        for _ in 0..threads {
            let able = (0..workers.len())
                .filter(|&at| granted[at] < workers[at].1.worker.most_threads(context));
            let clock = |at: usize| {
                workers[at].1.clock + (granted[at] as i64 * slice) as f64 / workers[at].0
            };
            if let Some(at) = able.min_by(|&a, &b| clock(a).total_cmp(&clock(b))) {
                granted[at] += 1;
                workers[at].1.worker.set_threads(granted[at]);
            }
        }
        let workers: Vec<_> =
            workers.into_iter().zip(granted).filter(|it| it.1 > 0).map(|it| it.0).collect();
        // Slices that end by the clock leave no thread waiting, but only work is repeatable.
        let until = (threads > 1 && options.iterations.is_none())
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

    fn work(&self) -> i64 {
        self.context.spent
    }

    fn hint(&mut self, line: &Line) {
        self.context.hint = Some(line.clone().forward());
    }

    fn offer(&mut self, line: Line) {
        self.accept(Finding::Line(line));
    }
}
