//! A Lagrangian bound. Give the tasks any weights, and let each operator take the heaviest load
//! that fits, whatever the others take. If those loads weigh less than the tasks, no line exists.
//! The test is in integers; floating point only suggests the weights.

use crate::model::{Task, Time};

/// The cells of a knapsack table. Longer cycles are rounded down to fit, which can only weaken it.
const CELLS: usize = 128;
/// The weight of all the tasks, which must fit an `i16`.
const WHOLE: f32 = 30_000.0;
/// The first change to a weight as a share of it, and the last change as a share of the first.
const STEP: f32 = 0.4;
const LAST_STEP: f32 = 0.3;
/// The most that a round can be hoped to take off the ratio of the loads to the tasks.
const GAIN: f32 = 0.01;

/// By cell, after as many that no load reaches: the heaviest load within that time.
type Row = [i16; 2 * CELLS];

/// What one operator may still take.
#[derive(Debug, Clone)]
pub struct Knapsack {
    pub operator: usize,
    /// An operator without tasks may have to stay spare.
    is_optional: bool,
    room: usize,
    /// Tasks and their sizes, in cells.
    pub items: Vec<(Task, u8)>,
    pub load: Vec<Task>,
    best: [i16; CELLS],
}

impl Knapsack {
    fn weight(&self) -> i32 {
        self.best[self.room].into()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Lagrangian {
    shift: u32,
    /// The first `posed` are in use. After an evaluation, the first `chosen` are at work.
    knapsacks: Vec<Knapsack>,
    posed: usize,
    chosen: usize,
    weight: Vec<i16>,
    /// By how much the loads outweigh the tasks.
    slack: i32,
    table: Vec<Row>,
    /// By task: how many loads hold it, and the recent drift of its weight.
    cover: Vec<f32>,
    drift: Vec<f32>,
    pub work: usize,
    /// The weight of the loads over that of the tasks.
    pub ratio: f32,
}

impl Lagrangian {
    pub fn new(tasks: usize) -> Self {
        Self {
            weight: vec![0; tasks],
            table: vec![std::array::from_fn(|at| if at < CELLS { i16::MIN } else { 0 }); tasks + 1],
            cover: vec![0.0; tasks],
            drift: vec![0.0; tasks],
            ..Self::default()
        }
    }

    pub fn fit_to(&mut self, longest_room: Time) {
        self.shift = (0..).find(|shift| longest_room >> shift < CELLS as Time).unwrap_or(0);
    }

    pub fn clear(&mut self) {
        self.posed = 0;
    }

    /// Adds an operator with some room, and the tasks that they could add with their times.
    pub fn pose(
        &mut self,
        operator: usize,
        is_optional: bool,
        room: Time,
        tasks: impl Iterator<Item = (Task, Time)>,
    ) {
        if self.posed == self.knapsacks.len() {
            let (items, load) = Default::default();
            self.knapsacks.push(Knapsack {
                operator,
                is_optional,
                room: 0,
                items,
                load,
                best: [0; CELLS],
            });
        }
        let own = &mut self.knapsacks[self.posed];
        (own.operator, own.is_optional, own.room) =
            (operator, is_optional, (room >> self.shift) as usize);
        own.items.clear();
        own.items.extend(tasks.map(|(task, time)| (task, (time >> self.shift) as u8)));
        self.posed += usize::from(!own.items.is_empty());
    }

    pub fn knapsacks(&self) -> &[Knapsack] {
        &self.knapsacks[..self.posed]
    }

    /// At least how much lighter an operator's load becomes if it must hold an item, as a share of
    /// what the bound can spare. Above 1, no line gives them that task.
    pub fn regret(&self, own: &Knapsack, (task, size): (Task, u8)) -> f32 {
        let with = i32::from(self.weight[task as usize])
            + i32::from(own.best[own.room - usize::from(size)]);
        ((own.weight() - with) as f32) / (self.slack as f32 + 0.5)
    }

    fn solve(&mut self, at: usize) {
        let (own, weight) = (&mut self.knapsacks[at], &self.weight);
        let lanes = (own.room + 1).next_multiple_of(8);
        for (step, &(task, size)) in own.items.iter().enumerate() {
            let [without, row] = self.table.get_disjoint_mut([step, step + 1]).expect("two rows");
            let (row, weight) =
                (row[CELLS..][..lanes].as_chunks_mut::<8>().0, weight[task as usize]);
            let [without, with] = [0, size.into()]
                .map(|size: usize| without[CELLS - size..][..lanes].as_chunks::<8>().0);
            for ((best, without), with) in row.iter_mut().zip(without).zip(with) {
                *best =
                    std::array::from_fn(|lane| without[lane].max(with[lane].wrapping_add(weight)));
            }
        }
        let mut cell = CELLS + own.room;
        own.load.clear();
        for (step, &(task, size)) in own.items.iter().enumerate().rev() {
            if self.table[step + 1][cell] != self.table[step][cell] {
                own.load.push(task);
                cell -= usize::from(size);
            }
        }
        own.best[..lanes].copy_from_slice(&self.table[own.items.len()][CELLS..][..lanes]);
        self.work += 30 + own.items.len() * (10 + lanes / 8);
    }

    /// Solves every knapsack, and returns the weight of the loads over that of the `rest`.
    fn evaluate(&mut self, weights: &[f32], rest: &[Task], optional: usize) -> f32 {
        let scale = WHOLE / rest.iter().map(|&task| weights[task as usize]).sum::<f32>();
        rest.iter()
            .for_each(|&it| self.weight[it as usize] = (weights[it as usize] * scale) as i16);
        let total: i32 = rest.iter().map(|&task| i32::from(self.weight[task as usize])).sum();
        (0..self.posed).for_each(|at| self.solve(at));
        let knapsacks = &mut self.knapsacks[..self.posed];
        let spare = knapsacks.iter().filter(|own| own.is_optional).count().saturating_sub(optional);
        if spare > 0 {
            knapsacks.sort_unstable_by_key(|own| (own.is_optional, -own.weight()));
        }
        self.chosen = self.posed - spare;
        let loads: i32 = knapsacks[..self.chosen].iter().map(Knapsack::weight).sum();
        self.slack = loads - total;
        self.ratio = loads as f32 / total.max(1) as f32;
        self.ratio
    }

    /// Improves `weights` for up to so many rounds, and tells whether the `rest` may still fit,
    /// with at most so many `optional` operators. Tasks that no load holds grow heavier, and those
    /// that several hold grow lighter.
    pub fn improve(
        &mut self,
        weights: &mut [f32],
        rest: &[Task],
        optional: usize,
        rounds: u32,
    ) -> bool {
        let (mut step, decay) = (STEP, LAST_STEP.powf(1.0 / rounds as f32));
        self.drift.fill(0.0);
        for round in (0..rounds).rev() {
            let ratio = self.evaluate(weights, rest, optional);
            if self.slack < 0
                || round == 0
                || ratio > 1.0 + GAIN * (2 + round) as f32 && round + 1 < rounds
            {
                break;
            }
            self.cover.fill(0.0);
            let loads = self.knapsacks[..self.chosen].iter().flat_map(|own| &own.load);
            loads.for_each(|&task| self.cover[task as usize] += 1.0);
            let mean =
                rest.iter().map(|&task| weights[task as usize]).sum::<f32>() / rest.len() as f32;
            for at in rest.iter().map(|&task| task as usize) {
                self.drift[at] = 0.5 * (self.drift[at] + (ratio - self.cover[at]).max(-2.0));
                let weight = weights[at] / mean;
                weights[at] = (weight + step * self.drift[at] * weight.max(0.3)).max(0.01);
            }
            step *= decay;
        }
        self.slack >= 0
    }
}
