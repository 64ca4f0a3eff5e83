use std::cmp::Ordering;

use hashbrown::HashTable;

use super::{Node, Parent};
use crate::fill::Load;
use crate::station::Job;

/// Sums of the same terms in another order differ by less than this.
const NOISE: f64 = 1e-7;

/// A child that competes for a place in the beam.
#[derive(Debug, Clone, Copy)]
pub(super) struct Offer<T> {
    pub node: Node<T>,
    pub parent: Parent,
    /// Its last station's number, and its place in the layer's buffers.
    pub number: u32,
    jobs: (u32, u32),
    memory: u32,
}

fn best_first<T>(a: &Offer<T>, b: &Offer<T>) -> Ordering {
    b.node.score.total_cmp(&a.node.score).then(a.node.key.cmp(&b.node.key))
}

/// The best children of one length.
#[derive(Debug)]
pub struct Layer<T> {
    width: usize,
    keep: usize,
    offers: Vec<Offer<T>>,
    /// The current parent's best offers, best first; at most `keep`.
    family: Vec<Offer<T>>,
    jobs: Vec<Job>,
    memory: Vec<u64>,
    memory_words: usize,
    /// The best score offered for each key.
    seen: HashTable<(u64, f64)>,
    /// The score that `width` offers have reached.
    threshold: f64,
}

impl<T: Copy> Layer<T> {
    pub(super) fn new(width: usize, keep: usize) -> Self {
        let (offers, family, jobs, memory, memory_words, seen) = Default::default();
        let threshold = f64::NEG_INFINITY;
        Self { width, keep, offers, family, jobs, memory, memory_words, seen, threshold }
    }

    /// The current parent's children must score more than this.
    pub fn floor(&self) -> f64 {
        self.family.get(self.keep - 1).map_or(self.threshold, |worst| worst.node.score)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.offers.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.offers.len() >= self.width
    }

    /// Takes a child whose last station is `number`, unless it scores too little.
    #[inline]
    pub fn push(&mut self, node: Node<T>, parent: Parent, number: u32, load: Load) {
        let is_as_good = |seen: &(u64, f64)| seen.0 == node.key && seen.1 + NOISE >= node.score;
        if node.score <= self.floor() || self.seen.find(node.key, is_as_good).is_some() {
            return;
        }
        let jobs = (self.jobs.len() as u32, (self.jobs.len() + load.jobs.len()) as u32);
        let offer = Offer { node, parent, number, jobs, memory: self.memory.len() as u32 };
        self.jobs.extend_from_slice(load.jobs);
        self.memory.extend_from_slice(load.memory);
        self.memory_words = load.memory.len();
        self.family.truncate(self.keep - 1);
        self.family.insert(self.family.partition_point(|it| it.node.score >= node.score), offer);
    }

    /// Moves on to the next parent.
    pub fn end_family(&mut self) {
        for offer in self.family.drain(..) {
            let Node { key, score, .. } = offer.node;
            let entry = self.seen.entry(key, |seen| seen.0 == key, |seen| seen.0);
            let best = &mut entry.or_insert((key, f64::NEG_INFINITY)).into_mut().1;
            if score > *best + NOISE {
                *best = score;
                self.offers.push(offer);
            }
        }
        if self.offers.len() > self.width + self.width / 4 {
            self.offers.select_nth_unstable_by(self.width - 1, best_first);
            self.offers.truncate(self.width);
            self.threshold = self.offers[self.width - 1].node.score;
        }
    }

    /// The winners, best first, each with its last station's jobs and its memory.
    pub(super) fn winners(&mut self) -> impl Iterator<Item = (&Offer<T>, &[Job], &[u64])> {
        self.offers.sort_unstable_by(best_first);
        let is_best = |&&Offer { node, .. }: &&Offer<T>| {
            self.seen.find(node.key, |seen| *seen == (node.key, node.score)).is_some()
        };
        self.offers.iter().filter(is_best).take(self.width).map(|offer| {
            let memory = &self.memory[offer.memory as usize..][..self.memory_words];
            (offer, &self.jobs[offer.jobs.0 as usize..offer.jobs.1 as usize], memory)
        })
    }

    pub(super) fn clear(&mut self) {
        self.offers.clear();
        self.jobs.clear();
        self.memory.clear();
        self.seen.clear();
        self.threshold = f64::NEG_INFINITY;
    }
}
