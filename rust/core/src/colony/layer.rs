//! The partial lines of a beam, in flat buffers that each pass reuses.

use std::ops::Range;

use crate::fill::Mark;
use crate::model::{Model, Task, Time, bits};

/// One station of a partial line.
#[derive(Debug, Clone)]
struct Step {
    before: Option<u32>,
    tasks: Range<usize>,
}

/// The stations of every partial line that a pass has kept, as a tree.
#[derive(Debug, Default)]
pub struct Tree {
    steps: Vec<Step>,
    tasks: Vec<Task>,
}

impl Tree {
    pub fn clear(&mut self) {
        self.steps.clear();
        self.tasks.clear();
    }

    /// The stations of a partial line, last first.
    pub fn stations(&self, last: Option<u32>) -> impl Iterator<Item = &[Task]> {
        let step = |at: Option<u32>| at.map(|at| &self.steps[at as usize]);
        std::iter::successors(step(last), move |last| step(last.before))
            .map(|step| &self.tasks[step.tasks.clone()])
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub mark: Mark,
    pub unplaced: usize,
    /// Its last station in the tree.
    pub last: Option<u32>,
}

/// Partial lines with the same number of stations.
#[derive(Debug, Default)]
pub struct Layer {
    pub nodes: Vec<Node>,
    placed: Vec<u64>,
    left: Vec<Time>,
}

/// The time, then each further capacity.
fn sizes(model: &Model) -> impl Iterator<Item = &[Time]> {
    std::iter::once(&model.time[..]).chain(model.extra.iter().map(|extra| &extra.size[..]))
}

impl Layer {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.placed.clear();
        self.left.clear();
    }

    /// Holds the empty line alone.
    pub fn begin(&mut self, model: &Model) {
        self.clear();
        self.nodes.push(Node { mark: Mark::default(), unplaced: model.tasks(), last: None });
        self.placed.resize(model.words(), 0);
        self.left.extend(sizes(model).map(|sizes| sizes.iter().sum::<Time>()));
    }

    #[inline]
    pub fn placed(&self, model: &Model, node: usize) -> &[u64] {
        &self.placed[node * model.words()..][..model.words()]
    }

    /// The unplaced time, then the unplaced size under each further capacity.
    #[inline]
    pub fn left(&self, model: &Model, node: usize) -> &[Time] {
        &self.left[node * (1 + model.extra.len())..][..1 + model.extra.len()]
    }

    /// Adds a node of another layer, extended by a station.
    pub fn extend(
        &mut self,
        model: &Model,
        (layer, parent): (&Self, usize),
        (tasks, mark): (&[Task], Mark),
        tree: &mut Tree,
    ) {
        let Node { unplaced, last: before, .. } = layer.nodes[parent];
        let last = Some(tree.steps.len() as u32);
        self.nodes.push(Node { mark, unplaced: unplaced - tasks.len(), last });
        tree.steps.push(Step { before, tasks: tree.tasks.len()..tree.tasks.len() + tasks.len() });
        tree.tasks.extend_from_slice(tasks);

        let from = self.placed.len();
        self.placed.extend_from_slice(layer.placed(model, parent));
        tasks.iter().for_each(|&task| bits::insert(&mut self.placed[from..], task));
        let less = |(left, sizes): (&Time, &[Time])| {
            left - tasks.iter().map(|&task| sizes[task as usize]).sum::<Time>()
        };
        self.left.extend(layer.left(model, parent).iter().zip(sizes(model)).map(less));
    }
}
