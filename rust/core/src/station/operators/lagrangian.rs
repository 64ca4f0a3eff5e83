//! A Lagrangian bound. Give the tasks any weights, and let each operator take the heaviest load that
//! fits the cycle, whatever the others take. If those loads weigh less than the tasks, no line exists.
//! The test is in integers; floating point only suggests the weights.

use std::sync::Mutex;

use super::Operators;
use crate::model::{Task, Time};

/// The cells of a knapsack table. Longer cycles are rounded down to fit, which can only weaken it.
const CELLS: usize = 128;
/// The weight of all the tasks, which must fit an `i16`.
const WHOLE: f32 = 30_000.0;

/// The weights for the empty line at one cycle time and number of stations.
pub type RootWeights = Mutex<Option<((Time, u32), Vec<f32>)>>;

#[derive(Debug, Clone, Default)]
pub struct Lagrangian {
    shift: u32,
    cells: usize,
    /// By operator: the tasks that fit the cycle, with their sizes in cells.
    items: Vec<Vec<(Task, u32)>>,
    /// By task; 0 for those that are placed.
    pub weight: Vec<i16>,
    pub total: i32,
    /// By operator and cell: the heaviest load within that time.
    best: Vec<[i16; CELLS]>,
    /// The free operators, the one with the heaviest load first.
    ranked: Vec<(i32, u32)>,
    table: Vec<[i16; CELLS]>,
    taken: Vec<(Task, u32)>,
    /// By operator: their heaviest load. By task: how many loads hold it, and its recent drift.
    loads: Vec<Vec<Task>>,
    cover: Vec<f32>,
    drift: Vec<f32>,
    pub work: i64,
}

impl Lagrangian {
    pub fn new(model: &Operators, cycle: Time) -> Self {
        let shift = (0..).find(|shift| cycle >> shift < CELLS as Time).unwrap_or(0);
        let items = |row: &Vec<Time>| {
            let fitting = (0..).zip(row).filter(|item| *item.1 <= cycle);
            fitting.map(|(task, time)| (task, (time >> shift) as u32)).collect()
        };
        let (operators, tasks) = (model.time.len(), model.time[0].len());
        Self {
            shift,
            cells: (cycle >> shift) as usize + 1,
            items: model.time.iter().map(items).collect(),
            weight: vec![0; tasks],
            best: vec![[0; CELLS]; operators],
            table: vec![[0; CELLS]; tasks + 1],
            loads: vec![Vec::new(); operators],
            cover: vec![0.0; tasks],
            drift: vec![0.0; tasks],
            ..Self::default()
        }
    }

    /// The most weight that an operator can take within `room`.
    pub fn most(&self, operator: u32, room: Time) -> i32 {
        self.best[operator as usize][(room >> self.shift) as usize].into()
    }

    /// The most weight that so many free operators can take, without one of them.
    pub fn capacity(&self, stations: u32, without: u32) -> i32 {
        let others = self.ranked.iter().filter(|it| it.1 != without);
        others.take(stations as usize).map(|it| it.0).sum()
    }

    fn knapsack(&mut self, operator: u32) -> i32 {
        let (cells, lanes) = (self.cells, self.cells.next_multiple_of(8));
        let items =
            self.items[operator as usize].iter().filter(|it| self.weight[it.0 as usize] > 0);
        self.taken.splice(.., items.copied());
        for (at, &(task, size)) in self.taken.iter().enumerate() {
            let ([without, row], size) =
                (self.table.get_disjoint_mut([at, at + 1]).expect("two"), size as usize);
            let weight = self.weight[task as usize];
            *row = *without;
            for (best, &with) in row[size..lanes].iter_mut().zip(&*without) {
                *best = (*best).max(with.wrapping_add(weight));
            }
        }
        let (load, mut cell) = (&mut self.loads[operator as usize], cells - 1);
        load.clear();
        for (at, &(task, size)) in self.taken.iter().enumerate().rev() {
            if self.table[at + 1][cell] != self.table[at][cell] {
                load.push(task);
                cell -= size as usize;
            }
        }
        self.best[operator as usize] = self.table[self.taken.len()];
        self.work += (40 + self.taken.len() * (12 + lanes / 8)) as i64;
        self.best[operator as usize][cells - 1].into()
    }

    /// The capacity of the `free` operators at so many stations, over the weight of the `rest`.
    fn evaluate(&mut self, weights: &[f32], rest: &[Task], free: &[u32], stations: u32) -> f32 {
        let scale = WHOLE / rest.iter().map(|&task| weights[task as usize]).sum::<f32>();
        self.weight.fill(0);
        rest.iter()
            .for_each(|&it| self.weight[it as usize] = (weights[it as usize] * scale) as i16);
        self.total = self.weight.iter().map(|&weight| i32::from(weight)).sum();
        self.ranked.clear();
        for &operator in free {
            let most = self.knapsack(operator);
            self.ranked.push((most, operator));
        }
        self.ranked.sort_unstable_by(|a, b| b.cmp(a));
        self.capacity(stations, u32::MAX) as f32 / self.total.max(1) as f32
    }

    /// Improves `weights` for up to so many rounds, and tells whether a line may still exist. Tasks
    /// that no load holds grow heavier, and those that several hold grow lighter.
    pub fn improve(
        &mut self,
        weights: &mut [f32],
        (rest, free, stations): (&[Task], &[u32], u32),
        rounds: u32,
        mut step: f32,
    ) -> bool {
        let (mut best, mut ratio) = (weights.to_vec(), f32::MAX);
        let decay = 0.1_f32.powf(1.0 / rounds.max(1) as f32);
        self.drift.fill(0.0);
        for round in 0..=rounds {
            let now = self.evaluate(weights, rest, free, stations);
            if self.capacity(stations, u32::MAX) < self.total {
                return false;
            } else if now < ratio {
                ratio = now;
                best.copy_from_slice(weights);
            }
            if round == rounds {
                if now > ratio {
                    weights.copy_from_slice(&best);
                    self.evaluate(weights, rest, free, stations);
                }
                break;
            }
            self.cover.fill(0.0);
            let loads =
                self.ranked.iter().take(stations as usize).map(|it| &self.loads[it.1 as usize]);
            loads.flatten().for_each(|&task| self.cover[task as usize] += 1.0);
            let mean =
                rest.iter().map(|&task| weights[task as usize]).sum::<f32>() / rest.len() as f32;
            for at in rest.iter().map(|&task| task as usize) {
                self.drift[at] =
                    0.6 * self.drift[at] + 0.4 * (now - self.cover[at]).clamp(-2.0, 2.0);
                let weight = weights[at] / mean;
                weights[at] = (weight + step * self.drift[at] * weight.max(0.3)).max(0.01);
            }
            step *= decay;
        }
        true
    }
}
