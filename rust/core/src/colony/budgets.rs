use crate::run::Budget;

/// Two limits on a colony's work: a slice, after which it pauses where it can resume, and the end
/// of the run, at which it drops the station in hand.
pub struct Budgets<'a> {
    pub slice: Budget<'a>,
    pub run: Budget<'a>,
}

impl Budgets<'_> {
    /// Counts work, and tells whether the run goes on.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.slice.spend(work);
        self.run.spend(work)
    }

    pub fn remains(&self) -> bool {
        self.slice.remains() && self.run.remains()
    }
}
