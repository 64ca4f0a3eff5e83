//! Keeping to the memory limit, and to what the system will give.

use super::Options;
use crate::model::Error;

/// Lines of so few tasks need too little memory to ask about.
const FEW_TASKS: usize = 40;

/// Generously, what one thread's workers hold before their beams and trees grow.
fn bytes_per_thread(tasks: usize) -> usize {
    1_500_000 + 600 * tasks
}

impl Options {
    /// The memory limit, lowered to what the system will give, and the threads that it holds.
    /// Up to three searches are alive at once, and threads get half of their memory.
    pub(crate) fn within_memory(&self, tasks: usize) -> Result<(usize, usize), Error> {
        let (mut limit, least) = (self.memory_limit, bytes_per_thread(tasks));
        // Growing vectors and the threads' own heaps take address space beyond what they use.
        let is_granted =
            |bytes: usize| Vec::<u8>::new().try_reserve_exact(bytes.saturating_mul(3)).is_ok();
        while tasks > FEW_TASKS && !is_granted(limit.max(least)) {
            limit = Some(limit / 2)
                .filter(|_| limit > least)
                .ok_or(Error::OutOfMemory(3 * least / 1_000_000))?;
        }
        let most = if limit < self.memory_limit { limit >> 26 } else { limit / 6 / least };
        Ok((limit, self.threads.min(most).max(1)))
    }
}
