use hashbrown::HashTable;

use crate::fill::{Frame, Mark};
use crate::model::{Line, Model, Side, bits};

/// The index is split, so that no single rehash overruns the time limit.
const SHARDS: usize = 32;

#[derive(Debug, Clone, Copy)]
pub struct Node {
    /// Of the placed tasks.
    pub hash: u64,
    pub mark: Mark,
    pub parent: u32,
    /// The same tasks have since been reached more cheaply.
    pub superseded: bool,
}

/// Every partial line that the exact search has met. The hash only finds candidates: two partial
/// lines are the same when their task sets are.
pub struct Memory<'m> {
    model: &'m Model,
    nodes: Vec<Node>,
    placed: Vec<u64>,
    /// A node and the high half of its hash.
    index: [HashTable<(u32, u32)>; SHARDS],
}

fn spread(tag: u32) -> u64 {
    u64::from(tag) << 32 | u64::from(tag)
}

impl<'m> Memory<'m> {
    /// Starts with the empty line as node 0.
    pub fn new(frame: &Frame<'m>) -> Self {
        let mut memory = Self {
            model: frame.model,
            nodes: Vec::new(),
            placed: Vec::new(),
            index: Default::default(),
        };
        memory.insert(&vec![0; frame.model.words()], 0, frame.origin(), 0);
        memory
    }

    #[inline]
    pub fn node(&self, node: u32) -> Node {
        self.nodes[node as usize]
    }

    #[inline]
    pub fn placed(&self, node: u32) -> &[u64] {
        &self.placed[node as usize * self.model.words()..][..self.model.words()]
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The most bytes that a node costs, with its slots in the index and a queue half empty.
    pub fn bytes_per_node(&self) -> usize {
        size_of::<Node>() + 8 * self.model.words() + 21 + 16
    }

    /// Whether the same tasks at `a` can be completed whenever they can at `b`. With numbered
    /// stations that needs the same stations to be open.
    #[inline]
    fn covers(&self, a: Mark, b: Mark) -> bool {
        let open = |mark: Mark| (mark.position.min(self.model.interchangeable_from), mark.depth[1]);
        a.cost() <= b.cost()
            && a.moves <= b.moves
            && (!self.model.is_positional() || open(a) == open(b))
    }

    #[inline]
    fn find(&self, placed: &[u64], hash: u64, test: impl Fn(&Node) -> bool) -> Option<u32> {
        let tag = (hash >> 32) as u32;
        let matches = |&(node, other): &(u32, u32)| {
            other == tag && test(&self.nodes[node as usize]) && self.placed(node) == placed
        };
        self.index[hash as usize % SHARDS].find(spread(tag), matches).map(|entry| entry.0)
    }

    /// Whether these tasks have been reached at least as cheaply.
    #[inline]
    pub fn knows(&self, placed: &[u64], hash: u64, mark: Mark) -> bool {
        self.find(placed, hash, |node| self.covers(node.mark, mark)).is_some()
    }

    /// Stores a partial line that the memory does not know.
    #[inline]
    pub fn insert(&mut self, placed: &[u64], hash: u64, mark: Mark, parent: u32) -> u32 {
        if let Some(old) =
            self.find(placed, hash, |node| !node.superseded && self.covers(mark, node.mark))
        {
            self.nodes[old as usize].superseded = true;
        }
        let (node, tag) = (self.nodes.len() as u32, (hash >> 32) as u32);
        self.nodes.push(Node { hash, mark, parent, superseded: false });
        self.placed.extend_from_slice(placed);
        self.index[hash as usize % SHARDS]
            .insert_unique(spread(tag), (node, tag), |entry| spread(entry.1));
        node
    }

    /// The line of a node that has placed every task.
    pub fn line(&self, frame: &Frame, mut node: u32) -> Line {
        let mut station = vec![0; self.model.tasks()];
        while node != 0 {
            let Node { mark, parent, .. } = self.node(node);
            let before = self.node(parent).mark;
            let side = if mark.depth[0] > before.depth[0] { Side::Front } else { Side::Back };
            bits::difference(self.placed(node), self.placed(parent))
                .for_each(|task| station[task as usize] = frame.next_station(before, side));
            node = parent;
        }
        Line::new(station).compact(self.model)
    }
}
