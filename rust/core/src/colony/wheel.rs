//! The tasks that may join the station next. This is the inner loop of every colony.

use crate::model::{MAX_TASKS, Task, Time};

const TASK_BITS: u64 = MAX_TASKS.next_power_of_two() as u64 - 1;
const SATURATES: u64 = 1 << 63;

/// A candidate's attractiveness and number in one word.
///
/// Floats that are not negative order as their bits do, and leave the top bit free for
/// [`SATURATES`]. The lowest bits give way to the task's number, salted to break ties at random.
#[derive(Debug, Clone, Copy, Default)]
struct Sector {
    key: u64,
    time: Time,
}

fn attraction(key: u64) -> f64 {
    f64::from_bits(key & !(SATURATES | TASK_BITS))
}

/// The candidates, ready for each kind of choice.
#[derive(Debug, Clone)]
pub struct RouletteWheel {
    sectors: Vec<Sector>,
    /// By sector: the sum of the attractions up to its own.
    sums: Vec<f64>,
    count: usize,
    salt: u64,
    /// The highest key without `SATURATES`, and with it.
    top: (u64, u64),
}

impl RouletteWheel {
    pub fn new(tasks: usize) -> Self {
        let (sectors, sums) = (vec![Sector::default(); tasks], vec![0.0; tasks]);
        Self { sectors, sums, count: 0, salt: 0, top: (0, 0) }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn clear(&mut self, random: u64) {
        (self.count, self.salt, self.top) = (0, random & TASK_BITS, (0, 0));
    }

    fn total(&self) -> f64 {
        self.sums[..self.count].last().copied().unwrap_or(0.0)
    }

    fn task(&self, key: u64) -> Task {
        ((key ^ self.salt) & TASK_BITS) as Task
    }

    /// Adds tasks, each with its time, its attractiveness, and whether it saturates the station.
    #[inline]
    pub fn add(&mut self, tasks: impl Iterator<Item = (Task, Time, f64, bool)>) {
        let (mut count, mut total, mut top) = (self.count, self.total(), self.top);
        for (task, time, value, saturates) in tasks {
            let plain = value.to_bits() & !(SATURATES | TASK_BITS) | (u64::from(task) ^ self.salt);
            let key = plain | if saturates { SATURATES } else { 0 };
            total += attraction(key);
            top = (top.0.max(plain), top.1.max(key));
            (self.sectors[count], self.sums[count]) = (Sector { key, time }, total);
            count += 1;
        }
        (self.count, self.top) = (count, top);
    }

    /// Becomes the sectors of `other` that fit `room`, but for `taken`. Only time saturates here.
    /// Which sectors stay cannot be predicted, so nothing branches on it.
    #[inline]
    pub fn narrow(&mut self, other: &Self, taken: Task, room: Time) {
        let (sectors, taken) = (&other.sectors[..other.count], u64::from(taken) ^ other.salt);
        let mut count = 0;
        for sector in sectors {
            self.sectors[count] = *sector;
            count += usize::from((sector.time <= room) & (sector.key & TASK_BITS != taken));
        }
        let (mut total, mut top) = (0.0, (0, 0));
        for (sector, sum) in self.sectors[..count].iter_mut().zip(&mut self.sums) {
            let plain = sector.key & !SATURATES;
            sector.key = plain | u64::from(sector.time == room) << 63;
            total += attraction(plain);
            top = (top.0.max(plain), top.1.max(sector.key));
            *sum = total;
        }
        (self.count, self.salt, self.top) = (count, other.salt, top);
    }

    /// The most attractive task; if `saturating`, among those that saturate, if any does.
    pub fn best(&self, saturating: bool) -> Task {
        self.task(if saturating { self.top.1 } else { self.top.0 })
    }

    /// The task at a `point` from 0 to 1, with equal chances.
    pub fn any(&self, point: f64) -> Task {
        self.task(self.sectors[(point * self.count as f64) as usize].key)
    }

    /// The task at a `point` from 0 to 1 on the roulette wheel; `saturating` as in `best`.
    #[inline]
    pub fn spin(&self, point: f64, saturating: bool) -> Task {
        if saturating && self.top.1 >= SATURATES {
            let keys = self.sectors[..self.count].iter().map(|sector| sector.key);
            let mut keys = keys.filter(|&key| key >= SATURATES);
            let mut left = point * keys.clone().map(attraction).sum::<f64>();
            let reached = |&key: &u64| {
                left -= attraction(key);
                left < 0.0
            };
            return self.task(keys.find(reached).unwrap_or(self.top.1));
        }
        let ball = point * self.total();
        self.task(self.sectors[self.sums[..self.count - 1].partition_point(|&sum| sum <= ball)].key)
    }
}
