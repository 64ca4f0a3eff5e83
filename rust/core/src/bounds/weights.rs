use crate::model::{Instance, Task, Time, bits};
use crate::station::{Job, Relaxation};

/// How many weightings are checked at once, in vector registers.
pub const LANES: usize = 32;
/// The lanes that learned weightings can always use.
const ROTATING: usize = 8;

pub type Lanes = [i32; LANES];

/// Task weights under which no station copy holds more than `room`. The weight of any set of tasks
/// then bounds the copies that it needs.
#[derive(Debug, Clone)]
pub struct Weighting {
    pub weight: Vec<Time>,
    pub room: Time,
}

/// Weightings side by side, each rounded down to a common room, `unit`.
#[derive(Debug, Clone)]
pub struct Weights {
    by_task: Vec<Lanes>,
    unit: i32,
    pinned: usize,
    learned: usize,
}

impl Weights {
    pub fn new(instance: &Instance) -> Self {
        // No task weighs more than a station's copies, so no sum overflows.
        let unit = (1 << 30) / (instance.tasks() as i32 * instance.max_parallel as i32);
        Self { by_task: vec![[0; LANES]; instance.tasks()], unit, pinned: 0, learned: 0 }
    }

    /// Adds a weighting for good, while there is room.
    pub fn pin(&mut self, weighting: &Weighting) {
        if self.pinned < LANES - ROTATING {
            self.write(self.pinned, weighting);
            self.pinned += 1;
        }
    }

    /// Adds a weighting in place of the oldest learned one.
    pub fn learn(&mut self, weighting: &Weighting) {
        self.write(self.pinned + self.learned % (LANES - self.pinned), weighting);
        self.learned += 1;
    }

    fn write(&mut self, lane: usize, weighting: &Weighting) {
        for (lanes, &weight) in self.by_task.iter_mut().zip(&weighting.weight) {
            lanes[lane] = match weight.checked_mul(self.unit.into()) {
                Some(product) => (product / weighting.room) as i32,
                None => {
                    (i128::from(weight) * i128::from(self.unit) / i128::from(weighting.room)) as i32
                }
            };
        }
    }

    #[inline]
    fn add<const SIGN: i32>(&self, sums: &mut Lanes, task: Task) {
        sums.iter_mut()
            .zip(&self.by_task[task as usize])
            .for_each(|(sum, weight)| *sum += SIGN * weight);
    }

    fn sum(&self, tasks: impl Iterator<Item = Task>) -> Lanes {
        let mut sums = [0; LANES];
        tasks.for_each(|task| self.add::<1>(&mut sums, task));
        sums
    }

    /// A lower bound on the copies that these tasks need.
    pub fn bound(&self, tasks: impl Iterator<Item = Task>) -> u32 {
        (self.sum(tasks).into_iter().max().unwrap_or(0) as u32).div_ceil(self.unit as u32)
    }
}

/// Running totals over the tasks that a partial line has not placed.
#[derive(Debug, Clone)]
pub struct Unplaced {
    weights: Weights,
    placed: Vec<u64>,
    sums: Lanes,
    pub time: Time,
    pub tasks: usize,
}

impl Unplaced {
    pub fn new(relaxed: &Relaxation, weights: Weights) -> Self {
        let (tasks, placed) = (relaxed.time.len(), vec![0; relaxed.instance.words()]);
        Self { sums: weights.sum(0..tasks as Task), weights, placed, time: relaxed.total, tasks }
    }

    /// Changes to the partial line that holds `placed`.
    pub fn seek(&mut self, time: &[Time], placed: &[u64]) {
        for task in bits::difference(placed, &self.placed) {
            self.weights.add::<-1>(&mut self.sums, task);
            (self.time, self.tasks) = (self.time - time[task as usize], self.tasks - 1);
        }
        for task in bits::difference(&self.placed, placed) {
            self.weights.add::<1>(&mut self.sums, task);
            (self.time, self.tasks) = (self.time + time[task as usize], self.tasks + 1);
        }
        self.placed.copy_from_slice(placed);
    }

    pub fn learn(&mut self, weighting: &Weighting) {
        self.weights.learn(weighting);
        let tasks = 0..self.weights.by_task.len() as Task;
        self.sums = self.weights.sum(tasks.filter(|&task| !bits::has(&self.placed, task)));
    }

    /// Whether the tasks left after `load` may fit on `copies` station copies.
    #[inline]
    pub fn may_fit(&self, load: &[Job], copies: u32) -> bool {
        if copies == 0 {
            return load.len() == self.tasks;
        }
        let mut sums = self.sums;
        load.iter().for_each(|job| self.weights.add::<-1>(&mut sums, job.task));
        let room = self.weights.unit.saturating_mul(copies as i32);
        !sums.iter().fold(false, |over, &sum| over | (sum > room))
    }
}
