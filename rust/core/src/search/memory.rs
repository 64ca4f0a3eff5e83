use hashbrown::HashTable;

use crate::fill::{Frontier, Load, StationWindows};
use crate::model::{Back, Front, Instance, Line, bits};
use crate::station::Job;

/// The index is split, so that no single rehash overruns the time limit.
const SHARDS: usize = 32;

#[derive(Debug, Clone, Copy)]
pub struct Node {
    /// Of the placed tasks.
    pub hash: u64,
    pub frontier: Frontier,
    pub parent: u32,
    /// The same tasks have since been reached more cheaply.
    pub superseded: bool,
}

/// Every partial line that the exact search has met. The hash only finds candidates: two partial
/// lines are the same when their states are.
pub struct Memory<'m> {
    instance: &'m Instance,
    nodes: Vec<Node>,
    words: usize,
    states: Vec<u64>,
    /// Unless stations are sums: each node's last station, and by node where that ends.
    jobs: (Vec<Job>, Vec<u32>),
    /// A node and the high half of its hash.
    index: [HashTable<(u32, u32)>; SHARDS],
}

fn spread(tag: u32) -> u64 {
    u64::from(tag) << 32 | u64::from(tag)
}

impl<'m> Memory<'m> {
    /// Starts with the empty line as node 0.
    pub fn new(windows: &StationWindows<'m>) -> Self {
        let (instance, words) = (windows.instance, windows.instance.state_words());
        let root = Node { hash: 0, frontier: windows.origin(), parent: 0, superseded: false };
        let (states, jobs) = (vec![0; words], (Vec::new(), vec![0]));
        Self { instance, nodes: vec![root], words, states, jobs, index: Default::default() }
    }

    pub fn node(&self, node: u32) -> Node {
        self.nodes[node as usize]
    }

    pub fn state(&self, node: u32) -> &[u64] {
        &self.states[node as usize * self.words..][..self.words]
    }

    /// At most, with each node's slots in an index and a queue that are half empty.
    pub fn bytes(&self) -> usize {
        self.nodes.len() * (size_of::<Node>() + 8 * self.words + 21 + 16) + 12 * self.jobs.0.len()
    }

    /// Whether the same tasks at `a` can be completed whenever they can at `b`. With numbered
    /// stations that needs the same stations to be open.
    fn covers(&self, a: Frontier, b: Frontier) -> bool {
        let open = |frontier: Frontier| {
            (frontier.position.min(self.instance.interchangeable_from), frontier.depth[1])
        };
        a.cost() <= b.cost()
            && a.moves <= b.moves
            && (!self.instance.is_positional() || open(a) == open(b))
    }

    /// Stores a partial line whose tasks have this hash, unless it has been reached as cheaply.
    pub fn insert(&mut self, load: Load, hash: u64, parent: u32) -> Option<u32> {
        let (identity, counters) = load.memory.split_at(load.memory.len() - self.instance.counters);
        let key = identity.iter().fold(hash, |key, &word| bits::key(key ^ word));
        let (shard, tag, mut worse) = (key as usize % SHARDS, (key >> 32) as u32, None);
        for &(node, _) in self.index[shard].iter_hash(spread(tag)).filter(|entry| entry.1 == tag) {
            let Node { frontier, superseded, .. } = self.node(node);
            let (placed, memory) = self.state(node).split_at(load.placed.len());
            let (own, counts) = memory.split_at(identity.len());
            let counts = || counts.iter().zip(counters);
            if placed != load.placed || !own.iter().eq(identity) {
                continue;
            } else if self.covers(frontier, load.frontier) && counts().all(|(old, new)| old <= new)
            {
                return None;
            } else if !superseded
                && self.covers(load.frontier, frontier)
                && counts().all(|(old, new)| new <= old)
            {
                worse = Some(node);
            }
        }
        worse.into_iter().for_each(|node| self.nodes[node as usize].superseded = true);
        let node = self.nodes.len() as u32;
        self.nodes.push(Node { hash, frontier: load.frontier, parent, superseded: false });
        self.states.extend_from_slice(load.placed);
        self.states.extend_from_slice(load.memory);
        if !self.instance.is_sum() {
            self.jobs.0.extend_from_slice(load.jobs);
            self.jobs.1.push(self.jobs.0.len() as u32);
        }
        self.index[shard].insert_unique(spread(tag), (node, tag), |entry| spread(entry.1));
        Some(node)
    }

    /// The line of a node that has placed every task.
    pub fn line(&self, windows: &StationWindows, mut node: u32) -> Line {
        let (mut line, words) = (Line::default(), self.instance.words());
        while node != 0 {
            let Node { frontier, parent, .. } = self.node(node);
            let before = self.node(parent).frontier;
            let end = if frontier.depth[0] > before.depth[0] { Front } else { Back };
            let jobs: Vec<_> = match self.jobs.1.get(node as usize - 1..=node as usize) {
                Some(span) => self.jobs.0[span[0] as usize..span[1] as usize].to_vec(),
                None => bits::difference(&self.state(node)[..words], self.state(parent))
                    .map(Job::from)
                    .collect(),
            };
            line.assign(self.instance, windows.next_station(before, end), &jobs);
            node = parent;
        }
        line.compact(self.instance)
    }
}
