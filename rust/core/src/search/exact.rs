use super::branch::Ends;
use super::brief::{Brief, Finding, Worker};
use super::shares;
use super::tree::{Growth, Tree};
use crate::run::Budget;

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
        let rests = self.lost == Some(brief.tight.target) || !brief.ends().contains(&self.ends);
        if rests { 0.0 } else { shares::exact(brief) }
    }

    fn progress(&self) -> Option<f64> {
        self.tree.as_ref()?.progress()
    }

    fn run(&mut self, brief: &Brief<'m>, budget: &mut Budget) -> Option<Finding<'m>> {
        let target = brief.tight.target;
        self.tree.take_if(|tree| tree.target() != target);
        let tree = self.tree.get_or_insert_with(|| {
            budget.spend(1000 + 200 * brief.auto.model.tasks());
            Tree::new(brief, self.ends)
        });
        tree.catch_up(brief);
        while budget.remains() {
            match tree.grow(brief, budget) {
                Growth::Exhausted => return Some(Finding::Bound(target + 1)),
                Growth::Line(line) => {
                    self.tree = None;
                    return Some(Finding::Line(line));
                }
                Growth::Open if tree.bytes() > self.memory => {
                    (self.tree, self.lost) = (None, Some(target));
                    break;
                }
                Growth::Open => {}
            }
        }
        None
    }
}
