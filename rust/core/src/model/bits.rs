//! Task sets as slices of words, so that many of them can share one flat buffer.

use super::Task;

pub fn words_for(bits: usize) -> usize {
    bits.div_ceil(64)
}

pub fn has(set: &[u64], bit: Task) -> bool {
    set[bit as usize / 64] >> (bit % 64) & 1 != 0
}

pub fn insert(set: &mut [u64], bit: Task) {
    set[bit as usize / 64] |= 1 << (bit % 64);
}

pub fn remove(set: &mut [u64], bit: Task) {
    set[bit as usize / 64] &= !(1 << (bit % 64));
}

pub fn count(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

/// The bits of one word, which is word number `index` of its set.
#[inline]
pub fn word_ones(index: usize, mut word: u64) -> impl Iterator<Item = Task> {
    std::iter::from_fn(move || {
        (word != 0).then(|| {
            let bit = index as u32 * 64 + word.trailing_zeros();
            word &= word - 1;
            bit
        })
    })
}

pub fn ones(set: &[u64]) -> impl Iterator<Item = Task> {
    set.iter().enumerate().flat_map(|(index, &word)| word_ones(index, word))
}

/// The members of both sets.
pub fn common(a: &[u64], b: &[u64]) -> impl Iterator<Item = Task> {
    a.iter().zip(b).enumerate().flat_map(|(index, (&a, &b))| word_ones(index, a & b))
}

/// The members of `a` that `b` lacks.
pub fn difference(a: &[u64], b: &[u64]) -> impl Iterator<Item = Task> {
    a.iter().zip(b).enumerate().flat_map(|(index, (&a, &b))| word_ones(index, a & !b))
}

/// A well-mixed key for a number. A set's hash is the XOR of its members' keys.
#[inline]
pub fn key(number: u64) -> u64 {
    let mixed = u128::from(number.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let product = (mixed ^ mixed >> 29) * 0xBF58_476D_1CE4_E5B9;
    (product >> 64) as u64 ^ product as u64
}

/// Rows of equally long sets.
#[derive(Debug, Clone, Default)]
pub struct Matrix {
    words: usize,
    data: Vec<u64>,
}

impl Matrix {
    pub fn new(rows: usize, bits: usize) -> Self {
        let words = words_for(bits);
        Self { words, data: vec![0; rows * words] }
    }

    pub fn row(&self, row: u32) -> &[u64] {
        &self.data[row as usize * self.words..][..self.words]
    }

    pub fn row_mut(&mut self, row: u32) -> &mut [u64] {
        &mut self.data[row as usize * self.words..][..self.words]
    }

    /// Adds the members of row `from` to another row, `into`.
    #[inline]
    pub fn merge(&mut self, into: u32, from: u32) {
        let span = |row: u32| row as usize * self.words..(row as usize + 1) * self.words;
        let [into, from] = self.data.get_disjoint_mut([span(into), span(from)]).expect("two rows");
        into.iter_mut().zip(from).for_each(|(into, from)| *into |= *from);
    }
}
