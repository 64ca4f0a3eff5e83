use crate::bounds::{Packing, Weighting};
use crate::run::Budget;

/// The most of an exact search's work that the LP may take.
const MOST_SHARE: f64 = 0.9;
/// It gets that much while at least one call in so many succeeds, and less in proportion.
const CALLS_A_SUCCESS: f64 = 20.0;

/// The LP at the nodes of an exact search, for as much of the time as it earns.
pub struct NodeLp<'m> {
    packing: Packing<'m>,
    work: i64,
    calls: u64,
    successes: u64,
}

impl<'m> NodeLp<'m> {
    pub fn new(packing: Packing<'m>) -> Self {
        Self { packing, work: 0, calls: 0, successes: 0 }
    }

    /// A weighting under which the unplaced tasks need more than `stations`. The search has done
    /// `whole` work so far.
    pub fn refute(
        &mut self,
        placed: &[u64],
        stations: u32,
        whole: i64,
        budget: &mut Budget,
    ) -> Option<Weighting> {
        let rate = (self.successes + 1) as f64 / (self.calls as f64 + CALLS_A_SUCCESS);
        if self.work as f64 >= whole as f64 * MOST_SHARE * (CALLS_A_SUCCESS * rate).min(1.0) {
            return None;
        }
        let before = budget.spent();
        let weighting = self.packing.refute(placed, stations, budget);
        self.work += budget.spent() - before;
        self.calls += 1;
        self.successes += u64::from(weighting.is_some());
        weighting
    }
}
