use crate::bounds::Packing;
use crate::model::{Line, Time};

/// What the search at one cycle time leaves for those at others. A line or a load that fits one
/// cycle fits every longer one.
#[derive(Default)]
pub struct Carried<'m> {
    /// The LP at the longest cycle time that it has refuted, or else at the shortest.
    lp: Option<(Time, Packing<'m>)>,
    pub duals: Option<Vec<f32>>,
    /// Annealed lines that had too many stations, by rising cycle time.
    near_misses: Vec<(Time, Line)>,
}

const MOST_NEAR_MISSES: usize = 4;

impl<'m> Carried<'m> {
    pub fn lp(&self, cycle: Time) -> Option<&Packing<'m>> {
        self.lp.as_ref().filter(|lp| lp.0 <= cycle).map(|lp| &lp.1)
    }

    pub fn keep_lp(&mut self, cycle: Time, packing: &Packing<'m>, has_refuted: bool) {
        if has_refuted || self.lp.as_ref().is_none_or(|lp| cycle < lp.0) {
            self.lp = Some((cycle, packing.clone()));
        }
    }

    /// The one with the fewest stations among those that fit.
    pub fn near_miss(&self, cycle: Time) -> Option<Line> {
        let fitting = self.near_misses.iter().filter(|miss| miss.0 <= cycle);
        fitting.min_by_key(|miss| (miss.1.count, miss.0)).map(|miss| miss.1.clone())
    }

    pub fn keep_near_miss(&mut self, cycle: Time, line: Line) {
        self.near_misses
            .retain(|miss| miss.0 < cycle || miss.0 > cycle && miss.1.count < line.count);
        self.near_misses
            .insert(self.near_misses.partition_point(|miss| miss.0 < cycle), (cycle, line));
        // The search for the shortest cycle closes in from both ends.
        if self.near_misses.len() > MOST_NEAR_MISSES {
            self.near_misses.remove(if self.near_misses[0].0 == cycle {
                MOST_NEAR_MISSES
            } else {
                0
            });
        }
    }
}
