//! Branch, bound and remember, in cyclic best-first order. See Sewell and Jacobson, *A branch,
//! bound, and remember algorithm for the simple assembly line balancing problem*.

use std::collections::{BTreeMap, BinaryHeap};

use super::branch::{Brancher, Ends};
use super::context::SearchContext;
use super::memory::Memory;
use super::node_lp::NodeLp;
use super::prices::{Penalties, PriceWeights};
use super::shares::PROVABLE;
use crate::fill::{Bookmark, Frontier, Listing, Load, Then};
use crate::model::{End, Front, Line, bits};
use crate::run::Budget;
use crate::station::Job;

/// The work on one node before the others get a turn.
const TURN: i64 = 40_000;
/// What a node loses, in stations, when its turn ends: its remaining children are its worse ones.
const SETBACK: f32 = 0.002;

/// A node that waits for its turn, by the prices of the tasks that it has placed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// The bits of a positive `f32`, which sort as it does.
    score: u32,
    node: u32,
}

pub enum Growth {
    Open,
    /// No line meets the target.
    Exhausted,
    /// None was found, but the station model could not decide some load.
    Undecided,
    Line(Line),
}

/// The search for one target.
pub struct Tree<'m> {
    brancher: Brancher<'m>,
    memory: Memory<'m>,
    prices: Vec<f32>,
    penalties: Penalties,
    /// By cost.
    queues: Vec<BinaryHeap<Waiting>>,
    waiting: usize,
    level: usize,
    bookmarks: BTreeMap<u32, Bookmark>,
    bookmark_bytes: usize,
    state: Vec<u64>,
    node_lp: Option<NodeLp<'m>>,
    knows_lp: bool,
    work: i64,
}

impl<'m> Tree<'m> {
    pub fn new(context: &SearchContext<'m>, ends: Ends) -> Self {
        let windows = context.tight.clone();
        let order = context.prices(
            &PriceWeights { weight: 0.02, urgency: 1.0, ..PriceWeights::default() },
            &windows,
            ends,
        );
        let worth =
            PriceWeights { duals: 0.5, square: 0.02, urgency: 0.1, ..PriceWeights::default() };
        let [prices, _] = context.prices(&worth, &windows, Ends::One(Front));
        Self {
            memory: Memory::new(&windows),
            state: vec![0; windows.instance.state_words()],
            brancher: Brancher::new(context, windows, ends, &order, Listing::All),
            prices,
            penalties: Penalties::new(context.auto.instance, 0.05),
            queues: vec![BinaryHeap::from([Waiting { score: 0, node: 0 }])],
            waiting: 1,
            level: 0,
            bookmarks: BTreeMap::new(),
            bookmark_bytes: 0,
            node_lp: None,
            knows_lp: context.packing.is_some(),
            work: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.memory.bytes() + self.bookmark_bytes
    }

    /// Takes in the LP once it is solved.
    pub fn catch_up(&mut self, context: &SearchContext<'m>) {
        let Some(packing) = context.packing.as_ref() else { return };
        if !self.knows_lp {
            self.knows_lp = true;
            self.brancher.unplaced.learn(&packing.best);
        }
        let instance = context.auto.instance;
        let pays = (context.is_sparse() || !instance.is_sum()) && instance.tasks() <= PROVABLE;
        if self.node_lp.is_none() && context.auto.uses("node_lp") && pays {
            self.node_lp = Some(NodeLp::new(packing.clone()));
        }
    }

    pub fn target(&self) -> u32 {
        self.brancher.windows.target
    }

    /// The depth up to which every node is done, and a part of the next.
    pub fn progress(&self) -> Option<f64> {
        let level = self.queues.iter().position(|queue| !queue.is_empty())?;
        Some(level as f64 + 1.0 / (1.0 + self.queues[level].len() as f64))
    }

    /// Gives the next node its turn.
    pub fn grow(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Growth {
        let Some(waiting) = self.pop() else {
            return if self.brancher.is_certain() { Growth::Exhausted } else { Growth::Undecided };
        };
        let before = budget.spent();
        let complete = self.expand(context, waiting, budget);
        self.work += budget.spent() - before;
        complete.map_or(Growth::Open, |node| {
            Growth::Line(self.memory.line(&self.brancher.windows, node))
        })
    }

    fn pop(&mut self) -> Option<Waiting> {
        self.waiting = self.waiting.checked_sub(1)?;
        loop {
            self.level = if self.level + 1 < self.queues.len() { self.level + 1 } else { 0 };
            if let Some(waiting) = self.queues[self.level].pop() {
                return Some(waiting);
            }
        }
    }

    /// The tests that are too dear for every child. The brancher is at the node.
    fn is_hopeless(&mut self, frontier: Frontier, end: End, budget: &mut Budget) -> bool {
        let windows = &self.brancher.windows;
        let left = windows.target - frontier.cost();
        if !self.brancher.unplaced.may_fit(&[], left) {
            return true;
        }
        budget.spend(2 * windows.instance.tasks());
        if !windows.may_complete(&self.state, frontier, end) {
            return true;
        }
        let refuted =
            self.node_lp.as_mut().and_then(|lp| lp.refute(&self.state, left, self.work, budget));
        refuted.inspect(|weighting| self.brancher.unplaced.learn(weighting)).is_some()
    }

    /// Gives a node its turn, and returns a complete child if it has one.
    fn expand(
        &mut self,
        context: &SearchContext<'m>,
        waiting: Waiting,
        budget: &mut Budget,
    ) -> Option<u32> {
        let (node, bookmark) =
            (self.memory.node(waiting.node), self.bookmarks.remove(&waiting.node));
        self.bookmark_bytes -= bookmark.as_ref().map_or(0, bytes_of);
        if node.superseded {
            return None;
        }
        self.state.copy_from_slice(self.memory.state(waiting.node));
        let end = self.brancher.end_for(&self.state);
        budget.spend(250 + self.brancher.seek(&self.state, end));
        if bookmark.is_none() && self.is_hopeless(node.frontier, end, budget) {
            return None;
        }
        let (may_complete, work) = self.brancher.enter(end, node.frontier);
        budget.spend(work);
        may_complete.then_some(())?;
        let (mut bookmark, instance) = (bookmark.unwrap_or_default(), context.auto.instance);
        let own: f32 = bits::ones(&self.state[..instance.words()])
            .map(|task| self.prices[task as usize])
            .sum();
        let (appraises, offset) =
            (instance.shortcuts().appraises, if instance.counters > 0 { 64.0 } else { 0.0 });
        let (mut allowance, mut complete) = (TURN * if appraises { 8 } else { 1 }, None);
        let turn = allowance;
        while bookmark.staffing < instance.stations.staffings() && complete.is_none() {
            let visit = |child: Load, is_complete: bool, allowance: &mut i64| {
                *allowance -= 60;
                let hash = node.hash ^ Job::key(child.jobs);
                let Some(stored) = self.memory.insert(child, hash, waiting.node) else {
                    return Then::GoOn;
                };
                *allowance -= 100;
                if is_complete {
                    complete = Some(stored);
                    return Then::Stop;
                }
                let gain: f32 = child.jobs.iter().map(|job| self.prices[job.task as usize]).sum();
                let worth =
                    if appraises { instance.tasks() as f32 + child.price } else { own + gain };
                let penalty = self.penalties.of(child.frontier, child.memory) as f32;
                let score = (worth + offset - penalty).max(0.0).to_bits();
                let level = child.frontier.cost() as usize;
                if self.queues.len() <= level {
                    self.queues.resize_with(level + 1, BinaryHeap::new);
                }
                self.queues[level].push(Waiting { score, node: stored });
                self.waiting += 1;
                Then::GoOn
            };
            if !self.brancher.children(
                (end, node.frontier),
                &mut bookmark,
                f32::MIN,
                &mut allowance,
                visit,
            ) {
                let score = (f32::from_bits(waiting.score) - SETBACK).max(0.0).to_bits();
                self.queues[node.frontier.cost() as usize].push(Waiting { score, ..waiting });
                self.waiting += 1;
                self.bookmark_bytes += bytes_of(&bookmark);
                self.bookmarks.insert(waiting.node, bookmark);
                break;
            }
            bookmark.staffing += 1;
        }
        budget.spend((turn - allowance) as usize);
        complete
    }
}

fn bytes_of(bookmark: &Bookmark) -> usize {
    96 + 4 * bookmark.path.capacity()
}
