use rand::RngExt;

use super::domains::{Domains, Rules, members};
use super::lagrangian::{Knapsack, Lagrangian};
use crate::model::{Closure, ENDS, Instance, Line, Task, Time, bits};
use crate::run::{Budget, Rng};
use crate::station::Operators;

/// The rounds on the weights. Few are enough at a node, as it starts from its parent's.
const ROOT_ROUNDS: u32 = 15;
const ROUNDS: u32 = 2;
/// The weight of the newest observation in what is known of a choice.
const LEARNING: f32 = 0.05;

/// Depth-first search that gives a task to an operator, or else keeps it from them.
pub struct TaskTree<'m> {
    pub rules: Rules<'m>,
    /// The first `depth` wait for their turn, the last one first.
    stack: Vec<Domains>,
    depth: usize,
    bound: Lagrangian,
    rest: Vec<Task>,
    /// By task: how much of the graph lies before and behind it.
    reach: Vec<f32>,
    /// By task and operator: the size that a node was left with by that choice, over its parent's.
    shrinkage: Vec<f32>,
    /// The choice that made the next node, and the size of its parent.
    last: Option<(usize, f32)>,
    pub nodes: u64,
    /// Shakes the choice of operator.
    pub noise: f32,
    pub rng: Rng,
}

impl<'m> TaskTree<'m> {
    pub fn new(instance: &'m Instance, operators: &'m Operators, rng: Rng) -> Self {
        let (tasks, beyond) = (instance.tasks(), vec![(0, 0); instance.tasks()]);
        let related =
            |all: &Closure, task| ENDS.map(|end| bits::count(all.after(end, task))).iter().sum();
        let reach = |task| 1.0 + instance.closure().map_or(0_u32, |all| related(all, task)) as f32;
        Self {
            rules: Rules { instance, operators, most_at_work: 0, beyond: [beyond.clone(), beyond] },
            stack: vec![Domains::default()],
            depth: 0,
            bound: Lagrangian::new(tasks),
            rest: Vec::new(),
            reach: (0..tasks as Task).map(reach).collect(),
            shrinkage: vec![0.3; tasks * 64],
            last: None,
            nodes: 0,
            noise: 0.0,
            rng,
        }
    }

    pub fn start(&mut self, root: Domains, most_at_work: u32) {
        self.bound.fit_to(root.room.iter().copied().fold(0, Time::max));
        self.rules.most_at_work = most_at_work;
        (self.stack[0], self.depth, self.nodes) = (root, 1, 0);
        self.last = None;
    }

    pub fn abandon(&mut self) {
        self.depth = 0;
    }

    pub fn is_exhausted(&self) -> bool {
        self.depth == 0
    }

    /// Looks at the next node, and returns its line if it is complete.
    pub fn step(&mut self, budget: &mut Budget) -> Option<Line> {
        let mut work = 100;
        let is_alive = self.narrow(&mut work).is_some();
        budget.spend(work + std::mem::take(&mut self.bound.work));
        self.nodes += 1;
        // A node's size: its open choices, times what the bound can spare.
        let able = &self.stack[self.depth - 1].able;
        let choices: u32 = self.rest.iter().map(|&task| able[task as usize].count_ones()).sum();
        let size = (1 + choices) as f32 * (self.bound.ratio - 0.95).max(0.001);
        if let Some((choice, before)) = self.last.take() {
            let left = if is_alive { (size / before).min(1.0).powi(2) } else { 0.0 };
            self.shrinkage[choice] += LEARNING * (left - self.shrinkage[choice]);
        }
        if !is_alive || self.rest.is_empty() {
            self.depth -= 1;
            return is_alive.then(|| self.stack[self.depth].line(self.rules.instance));
        }
        let (task, operator) = self.choose();
        self.stack.resize_with(self.stack.len().max(self.depth + 1), Domains::default);
        let [without, with] =
            self.stack.get_disjoint_mut([self.depth - 1, self.depth]).expect("two nodes");
        with.copy(without);
        with.able[task] = 1 << operator;
        without.able[task] &= !(1 << operator);
        (self.depth, self.last) = (self.depth + 1, Some((task * 64 + operator, size)));
        None
    }

    /// Narrows the next node's domains by the rules and by the bound, unless it is a dead end.
    fn narrow(&mut self, work: &mut usize) -> Option<()> {
        let (node, time) = (&mut self.stack[self.depth - 1], &self.rules.operators.time);
        let mut rounds = if self.nodes == 0 { ROOT_ROUNDS } else { ROUNDS };
        loop {
            node.propagate(&mut self.rules, work)?;
            self.rest.clear();
            self.rest.extend((0..).zip(&node.given).filter(|it| *it.1 == 0).map(|it| it.0));
            if self.rest.is_empty() {
                return Some(());
            }
            self.bound.clear();
            let open = self.rest.iter().fold(0, |set, &task| set | node.able[task as usize]);
            for operator in members(open) {
                let own =
                    self.rest.iter().filter(|&&task| node.able[task as usize] >> operator & 1 == 1);
                let items = own.map(|&task| (task, time[operator][task as usize]));
                self.bound.pose(
                    operator,
                    node.at_work >> operator & 1 == 0,
                    node.room[operator],
                    items,
                );
                *work += 2 * self.rest.len();
            }
            let optional = (self.rules.most_at_work - node.at_work.count_ones()) as usize;
            self.bound.improve(&mut node.weights, &self.rest, optional, rounds).then_some(())?;
            let mut is_decided = false;
            for own in self.bound.knapsacks() {
                for &item in own.items.iter().filter(|&&item| self.bound.regret(own, item) > 1.0) {
                    let able = &mut node.able[item.0 as usize];
                    *able &= !(1 << own.operator);
                    is_decided |= able.count_ones() <= 1;
                }
            }
            if !is_decided {
                return Some(());
            }
            rounds = ROUNDS;
        }
    }

    /// A heavy task with many relatives, whose choices have left small problems before; and the
    /// operator who gives up least for it.
    fn choose(&mut self) -> (usize, usize) {
        let (node, time) = (&self.stack[self.depth - 1], &self.rules.operators.time);
        let urgency = |task: usize| {
            let children = members(node.able[task]).map(|it| 0.02 + self.shrinkage[task * 64 + it]);
            node.weights[task] * self.reach[task] / children.sum::<f32>().powi(3)
        };
        let tasks = self.rest.iter().map(|&task| (urgency(task as usize), task as usize));
        let task = tasks.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |it| it.1);
        let cost = |own: &Knapsack| {
            let item = own.items.iter().find(|item| item.0 as usize == task).expect("an able one");
            let share = time[own.operator][task] as f32 / (1 + node.room[own.operator]) as f32;
            let left_out = if own.load.contains(&item.0) { 0.0 } else { 0.1 };
            let cost = self.bound.regret(own, *item).max(0.0) + share + left_out;
            (cost + self.noise * self.rng.random::<f32>(), own.operator)
        };
        let able =
            self.bound.knapsacks().iter().filter(|it| node.able[task] >> it.operator & 1 == 1);
        (task, able.map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |it| it.1))
    }
}
