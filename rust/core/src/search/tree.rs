//! Branch, bound and remember, in cyclic best-first order. See Sewell and Jacobson, *A branch,
//! bound, and remember algorithm for the simple assembly line balancing problem*.

use std::collections::{BTreeMap, BinaryHeap};

use super::branch::{Bookmark, Brancher, Child, Ends, Then};
use super::brief::Brief;
use super::memory::Memory;
use super::prices::Recipe;
use super::refuter::Refuter;
use super::shares::PROVABLE;
use crate::model::{Line, Side, bits};
use crate::run::Budget;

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
    Line(Line),
}

/// The search for one target.
pub struct Tree<'m, const RICH: bool> {
    brancher: Brancher<'m, RICH>,
    memory: Memory<'m>,
    prices: Vec<f32>,
    /// By cost.
    queues: Vec<BinaryHeap<Waiting>>,
    waiting: usize,
    level: usize,
    bookmarks: BTreeMap<u32, Bookmark>,
    bookmark_bytes: usize,
    placed: Vec<u64>,
    refuter: Option<Refuter<'m>>,
    knows_lp: bool,
    work: i64,
}

impl<'m, const RICH: bool> Tree<'m, RICH> {
    pub fn new(brief: &Brief<'m>, ends: Ends) -> Self {
        let frame = brief.tight.clone();
        let order =
            brief.prices(&Recipe { weight: 0.02, urgency: 1.0, ..Recipe::default() }, &frame, ends);
        let worth = Recipe { duals: 0.5, square: 0.02, urgency: 0.1, ..Recipe::default() };
        let [prices, _] = brief.prices(&worth, &frame, Ends::One(Side::Front));
        Self {
            memory: Memory::new(&frame),
            placed: vec![0; frame.model.words()],
            brancher: Brancher::new(brief, frame, ends, [&order[0], &order[1]], true),
            prices,
            queues: vec![BinaryHeap::from([Waiting { score: 0, node: 0 }])],
            waiting: 1,
            level: 0,
            bookmarks: BTreeMap::new(),
            bookmark_bytes: 0,
            refuter: None,
            knows_lp: brief.packing.is_some(),
            work: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.memory.len() * self.memory.bytes_per_node() + self.bookmark_bytes
    }

    /// Takes in the LP once it is solved.
    pub fn catch_up(&mut self, brief: &Brief<'m>) {
        let Some(packing) = brief.packing.as_ref() else { return };
        if !self.knows_lp {
            self.knows_lp = true;
            self.brancher.tally.learn(&packing.best);
        }
        let pays = brief.is_sparse() && brief.auto.model.tasks() <= PROVABLE;
        if self.refuter.is_none() && brief.auto.parts.node_lp && pays {
            self.refuter = Some(Refuter::new(packing.clone()));
        }
    }

    pub fn target(&self) -> u32 {
        self.brancher.frame.target
    }

    /// The depth up to which every node is done, and a part of the next.
    pub fn progress(&self) -> Option<f64> {
        let level = self.queues.iter().position(|queue| !queue.is_empty())?;
        Some(level as f64 + 1.0 / (1.0 + self.queues[level].len() as f64))
    }

    /// Gives the next node its turn.
    pub fn grow(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Growth {
        let Some(waiting) = self.pop() else { return Growth::Exhausted };
        let before = budget.spent();
        let complete = self.expand(brief, waiting, budget);
        self.work += budget.spent() - before;
        complete
            .map_or(Growth::Open, |node| Growth::Line(self.memory.line(&self.brancher.frame, node)))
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
    fn is_hopeless(
        &mut self,
        brief: &Brief<'m>,
        node: u32,
        side: Side,
        budget: &mut Budget,
    ) -> bool {
        let (node, frame) = (self.memory.node(node), self.brancher.frame.clone());
        let (mark, left) = (node.mark, frame.target - node.mark.cost());
        if !self.brancher.tally.may_fit(&[], left) {
            return true;
        }
        budget.spend(2 * frame.model.tasks());
        if !frame.is_on_schedule(&self.placed, mark, side)
            || RICH && mark.moves + frame.evictions(&self.placed, mark) > frame.max_moves
        {
            return true;
        }
        // A known partial line that has placed one task more at no more cost is at least as good.
        if brief.auto.parts.supersets {
            let filler = self.brancher.filler(side);
            filler.open(mark, 1);
            let (memory, placed) = (&self.memory, &mut self.placed);
            let mut known = |task| {
                bits::insert(placed, task);
                let known = memory.knows(placed, node.hash ^ bits::key(task.into()), mark);
                bits::remove(placed, task);
                budget.spend(15);
                known
            };
            if filler.candidates().any(&mut known) {
                return true;
            }
        }
        let refuted =
            self.refuter.as_mut().and_then(|lp| lp.refute(&self.placed, left, self.work, budget));
        refuted.inspect(|weighting| self.brancher.tally.learn(weighting)).is_some()
    }

    /// Gives a node its turn, and returns a complete child if it has one.
    fn expand(&mut self, brief: &Brief<'m>, waiting: Waiting, budget: &mut Budget) -> Option<u32> {
        let (node, bookmark) =
            (self.memory.node(waiting.node), self.bookmarks.remove(&waiting.node));
        self.bookmark_bytes -= bookmark.as_ref().map_or(0, bytes_of);
        if node.superseded {
            return None;
        }
        self.placed.copy_from_slice(self.memory.placed(waiting.node));
        let side = self.brancher.side_for(&self.placed);
        budget.spend(250 + self.brancher.seek(&self.placed, side));
        if bookmark.is_none() && self.is_hopeless(brief, waiting.node, side, budget) {
            return None;
        }
        let mut bookmark = bookmark.unwrap_or(Bookmark { copies: 1, path: Vec::new() });
        let own: f32 = bits::ones(&self.placed).map(|task| self.prices[task as usize]).sum();
        let (mut allowance, mut complete) = (TURN, None);
        while bookmark.copies <= brief.auto.model.max_parallel && complete.is_none() {
            let visit = |child: Child, allowance: &mut i64| {
                let hash =
                    child.load.iter().fold(node.hash, |hash, &task| hash ^ bits::key(task.into()));
                *allowance -= 60;
                if self.memory.knows(child.placed, hash, child.mark) {
                    return Then::GoOn;
                }
                *allowance -= 100;
                let stored = self.memory.insert(child.placed, hash, child.mark, waiting.node);
                if child.is_complete {
                    complete = Some(stored);
                    return Then::Stop;
                }
                let gain: f32 = child.load.iter().map(|&task| self.prices[task as usize]).sum();
                let score = (own + gain - 0.05 * child.mark.moves as f32).max(0.0).to_bits();
                let level = child.mark.cost() as usize;
                if self.queues.len() <= level {
                    self.queues.resize_with(level + 1, BinaryHeap::new);
                }
                self.queues[level].push(Waiting { score, node: stored });
                self.waiting += 1;
                Then::GoOn
            };
            if !self.brancher.children(
                side,
                node.mark,
                &mut bookmark,
                f32::MIN,
                &mut allowance,
                visit,
            ) {
                let score = (f32::from_bits(waiting.score) - SETBACK).max(0.0).to_bits();
                self.queues[node.mark.cost() as usize].push(Waiting { score, ..waiting });
                self.waiting += 1;
                self.bookmark_bytes += bytes_of(&bookmark);
                self.bookmarks.insert(waiting.node, bookmark);
                break;
            }
            bookmark.copies += 1;
        }
        budget.spend((TURN - allowance) as usize);
        complete
    }
}

fn bytes_of(bookmark: &Bookmark) -> usize {
    96 + 4 * bookmark.path.capacity()
}
