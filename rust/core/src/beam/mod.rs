//! The beam: the best partial lines of each length. `auto`, the colonies and smoothing each make
//! and score children in their own way, and all keep them here.

mod layer;

pub use layer::Layer;

use crate::fill::Frontier;
use crate::model::{Instance, Line, bits};
use crate::station::Job;

/// A partial line, with whatever its search wants to know of it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Node<T> {
    /// More is better.
    pub score: f64,
    /// Of nodes with one key, only the best is kept. A beam proves no bound, so a collision can
    /// only cost it a line.
    pub key: u64,
    pub frontier: Frontier,
    pub data: T,
}

/// A node by its length and its place among those of that length.
#[derive(Debug, Clone, Copy, Default)]
pub struct Parent {
    depth: u32,
    index: u32,
}

/// The nodes of one length, each with its last station and its state.
#[derive(Debug, Default)]
struct Generation<T> {
    nodes: Vec<(Node<T>, u32)>,
    states: Vec<u64>,
}

/// A station of some node: its number, the station closed before it, and the end of its jobs.
#[derive(Debug, Clone, Copy, Default)]
struct Closed {
    number: u32,
    previous: u32,
    end: u32,
}

pub struct Beam<'m, T> {
    instance: &'m Instance,
    state_words: usize,
    /// Rings by length: a parallel station reaches several layers ahead.
    layers: Vec<Layer<T>>,
    generations: Vec<Generation<T>>,
    depth: u32,
    slot: usize,
    stations: Vec<Closed>,
    jobs: Vec<Job>,
}

impl<'m, T: Copy + Default> Beam<'m, T> {
    /// Keeps `width` nodes of each length, and at most `keep` children of one parent.
    pub fn new(instance: &'m Instance, width: usize, keep: usize) -> Self {
        let ring = 0..=instance.max_parallel;
        Self {
            instance,
            state_words: instance.state_words(),
            layers: ring.clone().map(|_| Layer::new(width, keep)).collect(),
            generations: ring.map(|_| Generation::default()).collect(),
            depth: 0,
            slot: 0,
            stations: Vec::new(),
            jobs: Vec::with_capacity(instance.tasks()),
        }
    }

    /// Generously, the bytes that each unit of width takes on a line of so many stations.
    pub fn bytes_per_node(instance: &Instance, stations: u32) -> usize {
        let offers = 600 + 6 * size_of::<T>() + 100 * instance.tasks() / stations.max(1) as usize;
        (offers + 40 * instance.state_words()) * instance.max_parallel as usize
            + 16 * instance.tasks()
            + 24 * stations as usize
    }

    /// Begins a pass from the empty line.
    pub fn start(&mut self, root: Node<T>) {
        self.layers.iter_mut().for_each(Layer::clear);
        let first = &mut self.generations[0];
        first.nodes.splice(.., [(root, 0)]);
        first.states.clear();
        first.states.resize(self.state_words, 0);
        self.stations.splice(.., [Closed::default()]);
        self.jobs.clear();
        (self.depth, self.slot) = (0, 0);
    }

    /// One of the current nodes, which are in order of score, and its state.
    pub fn parent(&self, index: usize) -> Option<(Parent, Node<T>, &[u64])> {
        let generation = &self.generations[self.slot];
        let node = generation.nodes.get(index)?.0;
        let state = &generation.states[index * self.state_words..][..self.state_words];
        Some((Parent { depth: self.depth, index: index as u32 }, node, state))
    }

    /// Where the children go that are so much longer than the current nodes.
    pub fn layer(&mut self, longer: u32) -> &mut Layer<T> {
        let (slot, ring) = (self.slot + longer as usize, self.layers.len());
        &mut self.layers[if slot < ring { slot } else { slot - ring }]
    }

    /// Makes the next layer's winners the current nodes, and tells whether any node is left.
    pub fn advance(&mut self) -> bool {
        let (ring, words, any) = (self.layers.len(), self.state_words, !self.is_exhausted());
        self.depth += 1;
        self.slot = self.depth as usize % ring;
        let mut born = std::mem::take(&mut self.generations[self.slot]);
        born.nodes.clear();
        born.states.clear();
        for (offer, jobs, memory) in self.layers[self.slot].winners() {
            let parents = &self.generations[offer.parent.depth as usize % ring];
            let (index, from) = (offer.parent.index as usize, born.states.len());
            born.states.extend_from_slice(&parents.states[index * words..][..words - memory.len()]);
            born.states.extend_from_slice(memory);
            jobs.iter().for_each(|job| bits::insert(&mut born.states[from..], job.task));
            born.nodes.push((offer.node, self.stations.len() as u32));
            self.jobs.extend_from_slice(jobs);
            let (previous, end) = (parents.nodes[index].1, self.jobs.len() as u32);
            self.stations.push(Closed { number: offer.number, previous, end });
        }
        self.layers[self.slot].clear();
        self.generations[self.slot] = born;
        any
    }

    fn is_exhausted(&self) -> bool {
        self.layers.iter().all(Layer::is_empty)
    }

    /// Adds the stations of one of the current nodes to a line.
    pub fn write(&self, index: usize, line: &mut Line) {
        let mut at = self.generations[self.slot].nodes[index].1 as usize;
        while at > 0 {
            let (closed, from) = (self.stations[at], self.stations[at - 1].end);
            line.assign(
                self.instance,
                closed.number,
                &self.jobs[from as usize..closed.end as usize],
            );
            at = closed.previous as usize;
        }
    }
}
