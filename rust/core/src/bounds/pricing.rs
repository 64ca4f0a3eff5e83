//! The heaviest load under whole-number task weights. Whatever the weights are, they and that
//! figure make a valid bound, so a proof never depends on the simplex that suggested them.

use std::sync::Arc;

use crate::model::bits::{self, Matrix};
use crate::model::{Back, Closure, Front, Task, Time};
use crate::run::Budget;
use crate::station::Relaxation;

/// The most entries of the knapsack table. Beyond it times are rounded down, which keeps the table
/// an upper bound.
pub(super) const TABLE: usize = 1 << 21;
/// Loads of more tasks than this are not searched for; the table then stands in.
const DEEPEST: usize = 64;

/// By task: those with which it can never share a station, because they are to be kept apart or
/// because the work between them on a straight line does not fit. `None` if the budget ends.
pub(super) fn conflicts(
    relaxed: &Relaxation,
    closure: Option<&Closure>,
    budget: &mut Budget,
) -> Option<Matrix> {
    let Relaxation { instance, ref time, .. } = *relaxed;
    let mut conflicts = Matrix::new(instance.tasks(), instance.tasks());
    for task in 0..instance.tasks() as Task {
        let enemies = instance.rules.zoning.enemies(task).iter();
        enemies.for_each(|&other| bits::insert(conflicts.row_mut(task), other));
        let Some(closure) = closure.filter(|_| !instance.u_line) else { continue };
        budget.spend(8 * instance.tasks()).then_some(())?;
        for later in bits::ones(closure.after(Front, task)) {
            let mut room = relaxed.room - time[task as usize] - time[later as usize];
            let mut between = bits::common(closure.after(Front, task), closure.after(Back, later));
            if room < 0
                || between.any(|other| {
                    room -= time[other as usize];
                    room < 0
                })
            {
                bits::insert(conflicts.row_mut(task), later);
                bits::insert(conflicts.row_mut(later), task);
            }
        }
    }
    Some(conflicts)
}

#[derive(Debug, Clone)]
pub struct Pricing<'m> {
    relaxed: Relaxation<'m>,
    shift: u32,
    conflicts: Option<Arc<Matrix>>,
    longest_first: Vec<Task>,
    /// The tasks that have weight, longest first.
    items: Vec<(Task, Time, i32)>,
    /// Entry (i, r): the most weight of items i and later within time r.
    table: Vec<i32>,
    chosen: Vec<Task>,
    rooms: Vec<Time>,
    heaviest: (i32, Vec<Task>),
    steps_left: isize,
    /// The station model's work since it was last counted.
    model_work: usize,
}

impl<'m> Pricing<'m> {
    pub fn by_cases(whole: &Relaxation<'m>) -> Vec<Self> {
        let (instance, unlimited) = (whole.instance, &mut Budget::regardless(i64::MAX));
        let conflicts = conflicts(whole, instance.closure(), unlimited).map(Arc::new);
        let cases = instance.stations.relax_by_cases(whole);
        let columns = TABLE / cases.len() / instance.tasks();
        let case = |relaxed: Relaxation<'m>| {
            let fits = |&task: &Task| relaxed.time[task as usize] <= relaxed.room;
            let mut longest_first: Vec<_> = (0..instance.tasks() as Task).filter(fits).collect();
            longest_first.sort_by_key(|&task| -relaxed.time[task as usize]);
            Self {
                shift: (0..).find(|shift| (relaxed.room >> shift) as usize <= columns).unwrap_or(0),
                conflicts: conflicts.clone(),
                longest_first,
                items: Vec::new(),
                table: Vec::new(),
                chosen: Vec::new(),
                rooms: instance.rules.capacities.rooms(relaxed.cycle, 1).collect(),
                heaviest: (0, Vec::new()),
                steps_left: 0,
                model_work: 0,
                relaxed,
            }
        };
        cases.into_iter().map(case).collect()
    }

    fn stride(&self) -> usize {
        (self.relaxed.room >> self.shift) as usize + 1
    }

    fn at_most(&self, from: usize, room: Time) -> i32 {
        self.table[from * self.stride() + (room >> self.shift) as usize]
    }

    /// Shows `found` some loads heavier than `floor`. Returns a weight, at least `floor`, that no
    /// load exceeds. The weights' sum must fit an `i32`. This may outlast the budget, but not the
    /// run.
    pub fn search(
        &mut self,
        weights: &[Time],
        floor: i32,
        budget: &mut Budget,
        mut found: impl FnMut(&[Task]),
    ) -> Time {
        let weighted = self
            .longest_first
            .iter()
            .map(|&task| (task, self.relaxed.time[task as usize], weights[task as usize] as i32));
        self.items.clear();
        self.items.extend(weighted.filter(|item| item.2 > 0));
        let (stride, items) = (self.stride(), self.items.len());
        self.table.resize((items + 1) * stride, 0);
        self.table[items * stride..].fill(0);
        for (at, &(_, time, weight)) in self.items.iter().enumerate().rev() {
            let (row, later) = self.table[at * stride..][..2 * stride].split_at_mut(stride);
            let size = (time >> self.shift) as usize;
            row[..size].copy_from_slice(&later[..size]);
            row[size..]
                .iter_mut()
                .zip(&later[size..])
                .zip(&*later)
                .for_each(|((best, &without), &with)| *best = without.max(with + weight));
        }

        let steps = 4000 + 100 * items as isize + (items * items) as isize;
        let (mut most, mut whole) = (floor, budget.unlimited());
        whole.spend(items * stride / 4);
        for first in 0..items {
            (self.heaviest.0, self.steps_left) = (floor, steps);
            self.take(first, self.relaxed.room, 0);
            let own = 3 * (steps - self.steps_left) as usize;
            let goes_on = whole.spend(own + std::mem::take(&mut self.model_work));
            if self.heaviest.0 > floor {
                most = most.max(self.heaviest.0);
                found(&self.heaviest.1);
            }
            if !goes_on || self.steps_left <= 0 || whole.spent() > 200 * steps as i64 + TABLE as i64
            {
                // The table knows nothing of conflicts, and is too weak a guide here to search
                // them.
                (most, self.conflicts) = (most.max(self.at_most(first, self.relaxed.room)), None);
                break;
            }
        }
        budget.spend(whole.spent() as usize);
        most.into()
    }

    /// Explores the loads that add `item`, and any later items, to the chosen tasks.
    fn take(&mut self, item: usize, room: Time, weight: i32) {
        let (task, time, own) = self.items[item];
        let (room, weight) = (room - time, weight + own);
        let instance = self.relaxed.instance;
        let capacities = &instance.rules.capacities;
        if weight + self.at_most(item + 1, room) <= self.heaviest.0
            || !capacities.fit(&self.rooms, |size| size[task as usize])
            || self.conflicts.as_ref().is_some_and(|conflicts| {
                self.chosen.iter().any(|&other| bits::has(conflicts.row(other), task))
            })
        {
            return;
        }
        self.chosen.push(task);
        let (machines, mut work) = (&instance.rules.machines, 0);
        let are_too_many = machines.per_station < machines.kinds as u32
            && machines.kinds_of(self.chosen.iter().copied()).len() as u32 > machines.per_station;
        let may_share = instance.is_sum()
            || instance.stations.may_share(&self.relaxed, &self.chosen, &mut work);
        self.model_work += work as usize;
        if are_too_many || !may_share {
            self.chosen.pop();
            return;
        }
        capacities.charge(&mut self.rooms, task, 1);
        if weight > self.heaviest.0 {
            self.heaviest.0 = weight;
            self.heaviest.1.clone_from(&self.chosen);
        }
        self.steps_left = if self.chosen.len() < DEEPEST { self.steps_left - 4 } else { 0 };
        let mut next = self.items.partition_point(|item| item.1 > room).max(item + 1);
        while self.steps_left > 0
            && next < self.items.len()
            && weight + self.at_most(next, room) > self.heaviest.0
        {
            self.steps_left -= 1;
            self.take(next, room, weight);
            next += 1;
        }
        capacities.charge(&mut self.rooms, task, -1);
        self.chosen.pop();
    }
}
