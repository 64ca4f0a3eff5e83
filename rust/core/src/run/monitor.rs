use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

const POLL_EVERY: Duration = Duration::from_millis(20);
/// Work between two looks at the clock.
const CLOCK_EVERY: i64 = 100_000;

/// The best objective value and the lower bound at one moment.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Progress {
    pub seconds: f64,
    pub best: Option<i64>,
    pub bound: i64,
}

/// Called now and then, on the thread that started the run. Returning true ends the run.
pub type Poll<'a> = &'a (dyn Fn(Progress) -> bool + Sync);

/// The clock, the stop flag and the history of a run, shared by its threads.
pub struct Monitor<'a> {
    start: Instant,
    limit_nanos: AtomicU64,
    next_poll_nanos: AtomicU64,
    cancelled: AtomicBool,
    poll: Option<(Poll<'a>, ThreadId)>,
    history: Mutex<Vec<Progress>>,
}

fn nanos(duration: Duration) -> u64 {
    duration.as_nanos().try_into().unwrap_or(u64::MAX)
}

impl<'a> Monitor<'a> {
    pub fn new(limit: Duration, poll: Option<Poll<'a>>) -> Self {
        Self {
            start: Instant::now(),
            limit_nanos: nanos(limit).into(),
            next_poll_nanos: nanos(POLL_EVERY).into(),
            cancelled: false.into(),
            poll: poll.map(|poll| (poll, thread::current().id())),
            history: Mutex::default(),
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Moves the time limit, which counts from the start of the run.
    pub fn set_limit(&self, limit: Duration) {
        self.limit_nanos.store(nanos(limit), Relaxed);
    }

    /// Whether the time is up or the caller has cancelled. Every long loop must ask this, or
    /// spend from a [`Budget`], at least every few milliseconds.
    pub fn stopped(&self) -> bool {
        let now = self.elapsed();
        if let Some((poll, owner)) = self.poll
            && nanos(now) >= self.next_poll_nanos.load(Relaxed)
            && !self.cancelled.load(Relaxed)
            && thread::current().id() == owner
        {
            let last = self.history().last().copied().unwrap_or_default();
            self.cancelled.store(poll(Progress { seconds: now.as_secs_f64(), ..last }), Relaxed);
            self.next_poll_nanos.store(nanos(self.elapsed() + POLL_EVERY), Relaxed);
        }
        self.cancelled.load(Relaxed) || nanos(now) >= self.limit_nanos.load(Relaxed)
    }

    /// Adds to the history if either figure has changed.
    pub fn record(&self, best: Option<i64>, bound: i64) {
        let mut history = self.history();
        if history.last().is_none_or(|last| (last.best, last.bound) != (best, bound)) {
            history.push(Progress { seconds: self.elapsed().as_secs_f64(), best, bound });
        }
    }

    pub fn history(&self) -> MutexGuard<'_, Vec<Progress>> {
        self.history.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An allowance of work, in units of very roughly a nanosecond. Counting work instead of time
/// keeps runs repeatable.
#[derive(Clone)]
pub struct Budget<'a> {
    monitor: Option<&'a Monitor<'a>>,
    until: Option<Duration>,
    allowance: i64,
    spent: i64,
    next_look: i64,
}

impl<'a> Budget<'a> {
    /// Ends after `allowance`, or when the run stops.
    pub fn new(monitor: &'a Monitor<'a>, allowance: i64) -> Self {
        Self { monitor: Some(monitor), ..Self::regardless(allowance) }
    }

    /// Ends when the run is `until` old, or when it stops.
    pub fn timed(monitor: &'a Monitor<'a>, until: Duration) -> Self {
        Self { until: Some(until), ..Self::new(monitor, i64::MAX) }
    }

    /// Ends after `allowance` only: for short work that is wanted even when the time is up.
    pub fn regardless(allowance: i64) -> Self {
        Self { monitor: None, until: None, allowance, spent: 0, next_look: CLOCK_EVERY }
    }

    /// A fresh budget that ends only when the run stops.
    pub fn unlimited(&self) -> Self {
        Self { monitor: self.monitor, ..Self::regardless(i64::MAX) }
    }

    /// Counts work done, and tells whether more may follow.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.spent += work as i64;
        if self.spent >= self.next_look {
            self.look();
        }
        self.remains()
    }

    pub fn remains(&self) -> bool {
        self.spent < self.allowance
    }

    pub fn spent(&self) -> i64 {
        self.spent
    }

    #[cold]
    fn look(&mut self) {
        self.next_look = self.spent + CLOCK_EVERY;
        let late = |monitor: &Monitor| self.until.is_some_and(|until| monitor.elapsed() >= until);
        if self.monitor.is_some_and(|monitor| monitor.stopped() || late(monitor)) {
            self.allowance = 0;
        }
    }
}
