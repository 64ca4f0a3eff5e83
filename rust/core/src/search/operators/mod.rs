//! For unlike operators: a search that decides who does each task, the weightiest first, and lets
//! their order along the line follow. Filling stations in turn meets the hard tasks too late. See
//! Borba and Ritt, *A heuristic and a branch-and-bound algorithm for the assembly line worker
//! assignment and balancing problem*.

mod domains;
mod lagrangian;
mod neighbourhoods;
mod tree;

pub use neighbourhoods::OperatorRepair;

use super::context::{Finding, SearchContext, Worker};
use super::shares;
use crate::model::Instance;
use crate::run::{Budget, Rng};
use crate::station::{Operators, Stations};
use domains::Domains;
use tree::TaskTree;

/// The operators of an instance that these searches serve.
pub fn operators_of(instance: &Instance) -> Option<&Operators> {
    match &instance.stations {
        Stations::Operators(model) if model.time.len() <= 64 && instance.tasks() <= 500 => {
            Some(model)
        }
        _ => None,
    }
}

/// Finds a line that beats the best, or proves that there is none. The tree knows nothing of
/// capacities or station numbers; its lines are checked for those.
pub struct OperatorProof<'m> {
    tree: TaskTree<'m>,
    /// Whether a line was refused that another order of its operators might have saved.
    is_in_doubt: bool,
}

impl<'m> OperatorProof<'m> {
    pub fn new(instance: &'m Instance, operators: &'m Operators, rng: Rng) -> Self {
        Self { tree: TaskTree::new(instance, operators, rng), is_in_doubt: false }
    }
}

impl<'m> Worker<'m> for OperatorProof<'m> {
    fn share(&self, context: &SearchContext<'m>) -> f64 {
        let rests = self.is_in_doubt && self.tree.rules.most_at_work == context.tight.target;
        if rests { 0.0 } else { shares::operator_proof(context) }
    }

    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>> {
        let (instance, goal, target) =
            (context.auto.instance, context.incumbent.goal, context.tight.target);
        if self.tree.rules.most_at_work != target {
            let rooms = vec![goal.cycle; self.tree.rules.operators.time.len()];
            self.tree.start(Domains::new(&self.tree.rules, rooms), target);
            self.is_in_doubt = false;
        }
        while budget.remains() && !self.is_in_doubt {
            if self.tree.is_exhausted() {
                return vec![Finding::Bound(target + 1)];
            }
            match self.tree.step(budget) {
                Some(line) if line.keeps(instance, goal.cycle, goal.caps) => {
                    return vec![Finding::Line(line)];
                }
                Some(_) => self.is_in_doubt = instance.is_positional(),
                None => {}
            }
        }
        Vec::new()
    }
}
