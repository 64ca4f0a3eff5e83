use std::cmp::Ordering;

use hashbrown::HashTable;

use crate::fill::Mark;
use crate::model::{Side, Task};

/// Sums of the same prices in another order differ by less than this.
const NOISE: f64 = 1e-7;

/// A partial line that competes for a place in the beam.
#[derive(Debug, Clone, Copy)]
pub struct Offer {
    pub score: f64,
    pub hash: u64,
    pub mark: Mark,
    /// Its parent's index in the beam at `parent_cost`.
    pub parent: u32,
    pub parent_cost: u32,
    pub side: Side,
    pub is_complete: bool,
    /// Its last station's tasks, within the layer's buffer.
    pub load: (u32, u32),
}

fn best_first(a: &Offer, b: &Offer) -> Ordering {
    b.score.total_cmp(&a.score).then(a.hash.cmp(&b.hash))
}

/// The best offers with one number of station copies. Offers of the same tasks are merged by hash
/// alone: the beam proves nothing, so a collision can only cost it a line.
#[derive(Debug)]
pub struct Layer {
    width: usize,
    keep: usize,
    offers: Vec<Offer>,
    /// The current parent's best offers, best first; at most `keep`.
    family: Vec<Offer>,
    loads: Vec<Task>,
    /// The best score offered for each hash.
    seen: HashTable<(u64, f64)>,
    /// The score that `width` offers have reached.
    threshold: f64,
}

impl Layer {
    /// Holds `width` offers, and `keep` of any one parent.
    pub fn new(width: usize, keep: usize) -> Self {
        Self {
            width,
            keep,
            offers: Vec::new(),
            family: Vec::new(),
            loads: Vec::new(),
            seen: HashTable::new(),
            threshold: f64::NEG_INFINITY,
        }
    }

    /// The current parent's offers must score more than this.
    #[inline]
    pub fn floor(&self) -> f64 {
        self.family.get(self.keep - 1).map_or(self.threshold, |worst| worst.score)
    }

    pub fn is_empty(&self) -> bool {
        self.offers.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.offers.len() >= self.width
    }

    /// Takes an offer above the floor, unless its tasks are known with as good a score.
    #[inline]
    pub fn push(&mut self, mut offer: Offer, load: &[Task]) {
        if self
            .seen
            .find(offer.hash, |seen| seen.0 == offer.hash && seen.1 + NOISE >= offer.score)
            .is_some()
        {
            return;
        }
        offer.load = (self.loads.len() as u32, (self.loads.len() + load.len()) as u32);
        self.loads.extend_from_slice(load);
        self.family.truncate(self.keep - 1);
        self.family.insert(self.family.partition_point(|other| other.score >= offer.score), offer);
    }

    /// Moves on to the next parent.
    pub fn end_family(&mut self) {
        for offer in self.family.drain(..) {
            let entry = self.seen.entry(offer.hash, |seen| seen.0 == offer.hash, |seen| seen.0);
            let best = &mut entry.or_insert((offer.hash, f64::NEG_INFINITY)).into_mut().1;
            if offer.score > *best + NOISE {
                *best = offer.score;
                self.offers.push(offer);
            }
        }
        if self.offers.len() > self.width + self.width / 4 {
            self.offers.select_nth_unstable_by(self.width - 1, best_first);
            self.offers.truncate(self.width);
            self.threshold = self.offers[self.width - 1].score;
        }
    }

    /// The winners, best first, each with its last station's tasks.
    pub fn winners(&mut self) -> impl Iterator<Item = (&Offer, &[Task])> {
        self.offers.sort_unstable_by(best_first);
        let is_best = |offer: &&Offer| {
            self.seen.find(offer.hash, |seen| *seen == (offer.hash, offer.score)).is_some()
        };
        let winners = self.offers.iter().filter(is_best).take(self.width);
        winners.map(|offer| (offer, &self.loads[offer.load.0 as usize..offer.load.1 as usize]))
    }

    pub fn clear(&mut self) {
        self.offers.clear();
        self.loads.clear();
        self.seen.clear();
        self.threshold = f64::NEG_INFINITY;
    }
}
