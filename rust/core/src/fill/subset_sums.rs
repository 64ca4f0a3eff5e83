use super::candidates::Candidate;
use crate::model::Time;

/// For each place on a candidate list: the total times that the candidates from there on can make,
/// as bits. It knows that a candidate's chain of followers needs the candidate, and ignores every
/// other rule, so it may hold too many sums but never too few.
#[derive(Debug, Default)]
pub(super) struct SubsetSums {
    words: usize,
    rows: Vec<u64>,
}

impl SubsetSums {
    /// The work of `build`, which is also the number of words that it needs.
    pub fn size(items: &[Candidate], room: Time) -> i64 {
        (items.len() as i64).saturating_mul(room / 64 + 1)
    }

    pub fn build(&mut self, items: &[Candidate], room: Time) {
        let words = room as usize / 64 + 1;
        self.words = words;
        if self.rows.len() < items.len() * words {
            self.rows.resize(items.len() * words, 0);
        }
        let last = items.len() - 1;
        self.rows[last * words..][..words].fill(0);
        self.rows[last * words] = 1;
        for (at, item) in items[..last].iter().enumerate().rev() {
            let (row, later) = self.rows[at * words..].split_at_mut(words);
            let (with, without) =
                (&later[..words], &later[(item.past as usize - at - 1) * words..][..words]);
            let (whole, part) = (item.time as usize / 64, item.time as u32 % 64);
            row[..whole].copy_from_slice(&without[..whole]);
            row[whole] = without[whole] | with[0] << part;
            for (((sum, &without), &high), &low) in
                row[whole + 1..].iter_mut().zip(&without[whole + 1..]).zip(&with[1..]).zip(with)
            {
                *sum = without | high << part | low >> 1 >> (63 - part);
            }
        }
    }

    /// The least idle time that the candidates from `at` on can leave of `room`.
    #[inline]
    pub fn least_idle(&self, at: usize, room: Time) -> Time {
        let row = &self.rows[at * self.words..][..=room as usize / 64];
        let (mut index, mut word) =
            (row.len() - 1, row[row.len() - 1] & u64::MAX >> (63 - room % 64));
        // The empty sum is always there.
        while word == 0 {
            index -= 1;
            word = row[index];
        }
        room - (index as Time * 64 + Time::from(word.ilog2()))
    }
}
