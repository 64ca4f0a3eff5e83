use super::branch::Ends;
use super::context::{Finding, SearchContext, Worker};
use super::shares;
use super::tree::{Growth, Tree};
use crate::run::Budget;

/// Finds a line that beats the best, or proves that there is none.
pub struct Exact<'m> {
    ends: Ends,
    memory: usize,
    tree: Option<Tree<'m>>,
    /// The target whose search ran out of memory, or left a load undecided. It proves nothing.
    lost: Option<u32>,
}

impl Exact<'_> {
    pub fn new(ends: Ends, memory: usize) -> Self {
        Self { ends, memory, tree: None, lost: None }
    }
}

impl<'m> Worker<'m> for Exact<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        let rests = self.lost == Some(context.tight.target) || !context.ends().contains(&self.ends);
        if rests { 0.0 } else { shares::exact(context) }
    }

    fn progress(&self) -> Option<f64> {
        self.tree.as_ref()?.progress()
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let target = context.tight.target;
        self.tree.take_if(|tree| tree.target() != target);
        let tree = self.tree.get_or_insert_with(|| {
            budget.spend(1000 + 200 * context.auto.instance.tasks());
            Tree::new(context, self.ends)
        });
        tree.catch_up(context);
        while budget.remains() {
            match tree.grow(context, budget) {
                Growth::Exhausted => return vec![Finding::Bound(target + 1)],
                Growth::Line(line) => {
                    self.tree = None;
                    return vec![Finding::Line(line)];
                }
                Growth::Open if tree.bytes() <= self.memory => {}
                Growth::Open | Growth::Undecided => {
                    (self.tree, self.lost) = (None, Some(target));
                    break;
                }
            }
        }
        Vec::new()
    }
}
