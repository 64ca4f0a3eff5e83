//! Branch, bound and remember, in cyclic best-first order. See Sewell and Jacobson, *A branch,
//! bound, and remember algorithm for the simple assembly line balancing problem*.

use std::collections::{BTreeMap, BinaryHeap};

use super::branch::{Bookmark, Brancher, Child, Ends, Then};
use super::brief::{Brief, Finding, Worker};
use super::memory::Memory;
use super::prices::Recipe;
use crate::bounds::Packing;
use crate::model::{Side, bits};
use crate::run::Budget;
use crate::tune;

/// The work on one node before the others get a turn.
const TURN: i64 = 40_000;

/// A node that waits for its turn, by the prices of the tasks that it has placed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// The bits of a positive `f32`, which sort as it does.
    score: u32,
    node: u32,
}

/// The search for one target.
struct Tree<'m, const RICH: bool> {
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
    packing: Option<Packing<'m>>,
    has_duals: bool,
    lp: (i64, u64, u64),
    work: i64,
}

impl<'m, const RICH: bool> Tree<'m, RICH> {
    fn new(brief: &Brief<'m>, ends: Ends) -> Self {
        let frame = brief.tight.clone();
        let order = brief.prices(
            &Recipe { weight: tune("xw", 0.02) as f32, urgency: 1.0, ..Recipe::default() },
            &frame,
            ends,
        );
        let prices = Self::prices(brief);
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
            packing: None,
            has_duals: brief.duals.is_some(),
            lp: (0, 0, 0),
            work: 0,
        }
    }

    fn prices(brief: &Brief<'m>) -> Vec<f32> {
        let recipe = Recipe {
            duals: tune("xd", 0.5) as f32,
            square: tune("xsq", 0.02) as f32,
            urgency: 0.1,
            ..Recipe::default()
        };
        recipe.prices(&brief.auto.features, &brief.tight, brief.duals.as_deref(), Side::Front)
    }

    fn bytes(&self) -> usize {
        self.memory.len() * self.memory.bytes_per_node() + self.bookmark_bytes
    }

    /// Takes in the LP once it is solved.
    fn catch_up(&mut self, brief: &Brief<'m>) {
        let Some(packing) = brief.packing.as_ref() else { return };
        if !self.has_duals {
            self.has_duals = true;
            self.brancher.tally.learn(&packing.best);
        }
        if self.packing.is_none()
            && brief.auto.parts.node_lp
            && brief.is_sparse()
            && brief.auto.model.tasks() <= 400
        {
            self.packing = Some(packing.clone());
        }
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
        if tune("sched", 1.0) > 0.0 && !frame.is_on_schedule(&self.placed, mark, side)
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
        if let Some(packing) = &mut self.packing
            && (self.lp.0 as f64)
                < self.work as f64
                    * tune("lpf", 0.9)
                    * (tune("lpk", 20.0) * (self.lp.2 + 1) as f64 / (self.lp.1 + 20) as f64)
                        .min(1.0)
        {
            let before = budget.spent();
            let refuted = packing.refute(&self.placed, left, budget);
            self.lp = (
                self.lp.0 + budget.spent() - before,
                self.lp.1 + 1,
                self.lp.2 + u64::from(refuted.is_some()),
            );
            if let Some(weighting) = refuted {
                self.brancher.tally.learn(&weighting);
                return true;
            }
        }
        false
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
                // Its remaining children are its worse ones, so it steps back a little.
                let score =
                    (f32::from_bits(waiting.score) - tune("back", 0.002) as f32).max(0.0).to_bits();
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

/// Finds a line that beats the best, or proves that there is none.
pub struct Exact<'m, const RICH: bool> {
    ends: Ends,
    memory: usize,
    tree: Option<Tree<'m, RICH>>,
    /// The target whose search ran out of memory. Nothing is concluded from that search.
    lost: Option<u32>,
}

impl<const RICH: bool> Exact<'_, RICH> {
    pub fn new(ends: Ends, memory: usize) -> Self {
        Self { ends, memory, tree: None, lost: None }
    }
}

impl<'m, const RICH: bool> Worker<'m> for Exact<'m, RICH> {
    fn share(&self, brief: &Brief<'m>) -> f64 {
        if self.lost == Some(brief.tight.target) || !brief.ends().contains(&self.ends) {
            return 0.0;
        }
        (match self.ends {
            Ends::One(Side::Front) => tune("xf", 1.0),
            Ends::One(Side::Back) => tune("xb", 1.0),
            _ => tune("xn", 1.0),
        }) * if brief.auto.model.tasks() <= 400 {
            1.0
        } else if brief.is_sparse() {
            0.05
        } else {
            tune("xbig", 0.3)
        }
    }

    /// The depth up to which every node is done, and a part of the next.
    fn progress(&self) -> Option<f64> {
        let tree = self.tree.as_ref()?;
        let level = tree.queues.iter().position(|queue| !queue.is_empty())?;
        Some(level as f64 + 1.0 / (1.0 + tree.queues[level].len() as f64))
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        let target = brief.tight.target;
        self.tree.take_if(|tree| tree.brancher.frame.target != target);
        let tree = self.tree.get_or_insert_with(|| {
            budget.spend(1000 + 200 * brief.auto.model.tasks());
            Tree::new(brief, self.ends)
        });
        tree.catch_up(brief);
        while budget.remains() {
            let Some(waiting) = tree.pop() else {
                if tune("trace", 0.0) > 0.0 {
                    eprintln!(
                        "exact {:?} refutes {target}: nodes {} work {} lp {:?}",
                        self.ends,
                        tree.memory.len(),
                        tree.work,
                        tree.lp
                    );
                }
                return Some(Finding::Bound(target + 1));
            };
            let before = budget.spent();
            let complete = tree.expand(brief, waiting, budget);
            tree.work += budget.spent() - before;
            if let Some(node) = complete {
                if tune("trace", 0.0) > 0.0 {
                    eprintln!(
                        "exact {:?} finds {target}: nodes {} work {} lp {:?}",
                        self.ends,
                        tree.memory.len(),
                        tree.work,
                        tree.lp
                    );
                }
                let line = tree.memory.line(&tree.brancher.frame, node);
                self.tree = None;
                return Some(Finding::Line(line));
            }
            if tree.bytes() > self.memory {
                (self.tree, self.lost) = (None, Some(target));
                break;
            }
        }
        None
    }
}

impl<const RICH: bool> Drop for Exact<'_, RICH> {
    fn drop(&mut self) {
        if let Some(tree) = &self.tree
            && tune("trace", 0.0) > 0.0
        {
            eprintln!(
                "exact {:?} at end: nodes {} waiting {} work {} lp {:?}",
                self.ends,
                tree.memory.len(),
                tree.waiting,
                tree.work,
                tree.lp
            );
        }
    }
}
