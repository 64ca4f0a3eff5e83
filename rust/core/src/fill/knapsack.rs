use super::candidates::Candidate;
use crate::model::Time;

const CELLS: usize = 192;

/// For each place on a candidate list: the most price that the candidates from there on can add
/// within so much of one capacity. Sizes are rounded down to a coarse grid, so it errs upwards.
#[derive(Debug, Default)]
pub(super) struct KnapsackTable {
    cells_per_unit: f32,
    rows: Vec<[f32; CELLS]>,
}

impl KnapsackTable {
    /// The work of `build`.
    pub fn size(items: &[Candidate]) -> i64 {
        (items.len() * CELLS / 8) as i64
    }

    pub fn build(&mut self, items: &[Candidate], room: Time, size: impl Fn(&Candidate) -> Time) {
        self.cells_per_unit = (CELLS as f32 - 0.5) / room.max(1) as f32;
        let last = items.len() - 1;
        self.rows.resize(self.rows.len().max(items.len()), [0.0; CELLS]);
        self.rows[last] = [0.0; CELLS];
        for (at, item) in items[..last].iter().enumerate().rev() {
            let cells = self.cell(size(item));
            let (row, later) = self.rows[at..].split_first_mut().expect("a blank item is last");
            let (with, without) = (&later[0], &later[item.past as usize - at - 1]);
            row[..cells].copy_from_slice(&without[..cells]);
            for ((gain, &without), &with) in
                row[cells..].iter_mut().zip(&without[cells..]).zip(with)
            {
                // Unlike `max`, this is one vector instruction.
                *gain = if with + item.price > without { with + item.price } else { without };
            }
        }
    }

    fn cell(&self, size: Time) -> usize {
        ((size as f32 * self.cells_per_unit) as u32 as usize).min(CELLS - 1)
    }

    pub fn at_most(&self, at: usize, room: Time) -> f32 {
        self.rows[at][self.cell(room)]
    }
}
