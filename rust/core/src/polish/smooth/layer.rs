use hashbrown::HashTable;

use crate::fill::Mark;
use crate::model::Time;

/// A partial line.
#[derive(Debug, Clone, Copy, Default)]
pub struct State {
    /// A bound on the roughness of its lines, plus a trifle that breaks ties.
    pub rank: f64,
    pub scatter: f64,
    /// A bound on the peak of its lines.
    pub peak: f64,
    /// The work and the number of the unplaced tasks.
    pub left: Time,
    pub unplaced: u32,
    pub mark: Mark,
    pub hash: u64,
    pub parent: u32,
}

impl State {
    fn dominates(&self, other: &Self) -> bool {
        self.scatter <= other.scatter + 1e-7
            && self.peak <= other.peak
            && self.mark.moves <= other.mark.moves
    }
}

/// The best partial lines with one number of stations.
#[derive(Debug)]
pub struct Layer {
    pub states: Vec<State>,
    /// States of this rank have no chance. It is finite once any state has been dropped.
    pub threshold: f64,
    placed: Vec<u64>,
    words: usize,
    width: usize,
    index: HashTable<u32>,
}

impl Layer {
    pub fn new(words: usize, width: usize) -> Self {
        let (states, placed, index) = Default::default();
        Self { states, threshold: f64::INFINITY, placed, words, width, index }
    }

    #[inline]
    pub fn placed(&self, state: usize) -> &[u64] {
        &self.placed[state * self.words..][..self.words]
    }

    #[inline]
    pub fn offer(&mut self, state: State, placed: &[u64]) {
        if state.rank >= self.threshold {
            return;
        }
        for at in self.index.iter_hash(state.hash).map(|&at| at as usize) {
            if self.placed(at) != placed {
                continue;
            } else if self.states[at].dominates(&state) {
                return;
            } else if state.dominates(&self.states[at]) {
                self.states[at] = state;
                return;
            }
        }
        self.push(state, placed);
        if self.states.len() >= 2 * self.width {
            self.trim();
        }
    }

    fn push(&mut self, state: State, placed: &[u64]) {
        let hash = |&at: &u32| self.states[at as usize].hash;
        self.index.insert_unique(state.hash, self.states.len() as u32, hash);
        self.states.push(state);
        self.placed.extend_from_slice(placed);
    }

    /// Keeps the best `width`, in the order in which they came: neighbours share most tasks.
    fn trim(&mut self) {
        let mut ranks: Vec<_> = self.states.iter().map(|state| state.rank).zip(0..).collect();
        let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        let last = *ranks.select_nth_unstable_by(self.width - 1, order).1;
        let (states, placed) = (std::mem::take(&mut self.states), std::mem::take(&mut self.placed));
        self.index.clear();
        for (at, (state, placed)) in states.into_iter().zip(placed.chunks(self.words)).enumerate() {
            if order(&(state.rank, at), &last).is_le() {
                self.push(state, placed);
            }
        }
        self.threshold = last.0;
    }

    /// No more offers will come.
    pub fn close(&mut self) {
        if self.states.len() > self.width {
            self.trim();
        }
        self.index = HashTable::new();
    }
}
