use std::cmp::Ordering;

use hashbrown::HashTable;

use crate::fill::Mark;
use crate::model::{Side, Task};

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
    offers: Vec<Offer>,
    loads: Vec<Task>,
    /// The best score offered for each hash.
    seen: HashTable<(u64, f64)>,
    /// Offers up to this score have no chance.
    threshold: f64,
    /// The offers from here on are the current parent's.
    family: usize,
}

impl Layer {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            offers: Vec::new(),
            loads: Vec::new(),
            seen: HashTable::new(),
            threshold: f64::NEG_INFINITY,
            family: 0,
        }
    }

    #[inline]
    pub fn wants(&self, score: f64) -> bool {
        score > self.threshold
    }

    pub fn is_empty(&self) -> bool {
        self.offers.is_empty()
    }

    #[inline]
    pub fn push(&mut self, mut offer: Offer, load: &[Task]) {
        offer.load = (self.loads.len() as u32, (self.loads.len() + load.len()) as u32);
        self.loads.extend_from_slice(load);
        self.offers.push(offer);
    }

    /// Keeps the best `keep` of the offers since the last call, unless they are already known.
    pub fn end_family(&mut self, keep: usize) {
        if self.offers.len() > self.family + keep {
            self.offers[self.family..].select_nth_unstable_by(keep, best_first);
            self.offers.truncate(self.family + keep);
        }
        let mut kept = self.family;
        for at in self.family..self.offers.len() {
            let offer = self.offers[at];
            let entry = self.seen.entry(offer.hash, |seen| seen.0 == offer.hash, |seen| seen.0);
            let best = &mut entry.or_insert((offer.hash, f64::NEG_INFINITY)).into_mut().1;
            // Sums of the same prices in another order differ in their last digits.
            if offer.score > *best + 1e-7 {
                *best = offer.score;
                self.offers[kept] = offer;
                kept += 1;
            }
        }
        self.offers.truncate(kept);
        if kept > 2 * self.width {
            self.offers.select_nth_unstable_by(self.width, best_first);
            self.threshold = self.offers[self.width].score;
            self.offers.truncate(self.width);
        }
        self.family = self.offers.len();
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
        (self.threshold, self.family) = (f64::NEG_INFINITY, 0);
    }
}
