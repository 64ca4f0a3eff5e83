//! Releasing the GIL for solves that may last only microseconds.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::Python;

/// A little longer than Python needs between two small solves.
const LONGEST_WAIT: Duration = Duration::from_micros(200);

/// A hint that some thread has taken the GIL back and not yet begun its next solve.
static BETWEEN_SOLVES: AtomicBool = AtomicBool::new(false);

/// Runs `work` without the GIL. A thread that finds the GIL taken goes to sleep, and waking it costs
/// as much as a small solve, so this one first stays awake briefly for the other's next release.
pub fn released<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    py.detach(|| {
        BETWEEN_SOLVES.store(false, Relaxed);
        let done = work();
        let since = Instant::now();
        while BETWEEN_SOLVES.swap(true, Relaxed) && since.elapsed() < LONGEST_WAIT {
            thread::yield_now();
        }
        done
    })
}
