//! Who may still do each task, and what follows from that.

use crate::model::{Back, ENDS, Front, Instance, Line, Task, Time, bits};
use crate::station::{Job, Operators};

/// Operators, as bits.
pub type Set = u64;

pub fn members(set: Set) -> impl Iterator<Item = usize> {
    bits::word_ones(0, set).map(|at| at as usize)
}

/// A partial assignment of tasks to operators. Their order along the line is left open, as far as
/// the precedences between their tasks allow.
#[derive(Debug, Default)]
pub struct Domains {
    /// By task: who may do it, and who has been given it.
    pub able: Vec<Set>,
    pub given: Vec<Set>,
    /// By task, for the Lagrangian bound.
    pub weights: Vec<f32>,
    /// By operator: their time left, their kinds of machine as bits, and by end those who must
    /// stand between them and that end.
    pub room: Vec<Time>,
    kinds: Vec<u64>,
    nearer: [Vec<Set>; 2],
    /// Those who have a task, and those whose tasks have changed since they were last looked at.
    pub at_work: Set,
    changed: Set,
}

/// What [`Domains::propagate`] works with.
pub struct Rules<'m> {
    pub instance: &'m Instance,
    pub operators: &'m Operators,
    pub most_at_work: u32,
    /// By end and task: the operators who have a task between it and that end, and those who must
    /// stand strictly nearer to that end.
    pub beyond: [Vec<(Set, Set)>; 2],
}

impl Domains {
    pub fn new(rules: &Rules, room: Vec<Time>) -> Self {
        let (tasks, count) = (rules.instance.tasks(), room.len());
        Self {
            able: vec![Set::MAX >> (64 - count); tasks],
            given: vec![0; tasks],
            weights: rules.instance.time.iter().map(|&time| 1.0 + time as f32).collect(),
            room,
            kinds: vec![0; count],
            nearer: [vec![0; count], vec![0; count]],
            at_work: 0,
            changed: Set::MAX >> (64 - count),
        }
    }

    /// Becomes a copy, in the buffers that it has.
    pub fn copy(&mut self, other: &Self) {
        self.able.clone_from(&other.able);
        self.given.clone_from(&other.given);
        self.weights.clone_from(&other.weights);
        self.room.clone_from(&other.room);
        self.kinds.clone_from(&other.kinds);
        self.nearer.clone_from(&other.nearer);
        (self.at_work, self.changed) = (other.at_work, other.changed);
    }

    /// Draws every consequence of the domains, or `None` if they contradict each other. Adds its
    /// work to `work`.
    pub fn propagate(&mut self, rules: &mut Rules, work: &mut usize) -> Option<()> {
        let tasks = self.able.len();
        loop {
            *work += 12 * tasks + 4 * rules.instance.graph.arcs();
            for task in 0..tasks {
                if self.given[task] == 0 && self.able[task].is_power_of_two() {
                    self.give(rules, task)?;
                }
            }
            let narrowed = self.follow_arcs(rules)?;
            let changed = std::mem::take(&mut self.changed);
            *work += 6 * tasks * changed.count_ones() as usize;
            members(changed).for_each(|operator| self.limit_load(rules, operator));
            let at_work = self.at_work.count_ones();
            let allowed = if at_work < rules.most_at_work { Set::MAX } else { self.at_work };
            let mut is_settled = !narrowed;
            for (able, &given) in self.able.iter_mut().zip(&self.given) {
                *able &= allowed;
                (*able != 0 && at_work <= rules.most_at_work).then_some(())?;
                is_settled &= given != 0 || !able.is_power_of_two();
            }
            if is_settled {
                return Some(());
            }
        }
    }

    fn give(&mut self, rules: &Rules, task: usize) -> Option<()> {
        let (own, limits) = (self.able[task], &rules.instance.rules.machines);
        let operator = own.ilog2() as usize;
        self.room[operator] -= rules.operators.time[operator][task];
        (self.given[task], self.at_work, self.changed) =
            (own, self.at_work | own, self.changed | own);
        rules
            .instance
            .rules
            .zoning
            .enemies(task as Task)
            .iter()
            .for_each(|&it| self.able[it as usize] &= !own);
        for kind in members(kinds_of(rules, task) & !self.kinds[operator]) {
            self.kinds[operator] |= 1 << kind;
            let holders = (0..)
                .zip(&self.kinds)
                .fold(0, |set: Set, (at, kinds)| set | (kinds >> kind & 1) << at);
            if limits.stock.get(kind).is_some_and(|&stock| holders.count_ones() >= stock) {
                (limits.overuse(kind as u32, holders.count_ones()) == 0).then_some(())?;
                let users = self
                    .able
                    .iter_mut()
                    .enumerate()
                    .filter(|it| kinds_of(rules, it.0) >> kind & 1 == 1);
                users.for_each(|(_, able)| *able &= holders);
            }
        }
        (self.room[operator] >= 0 && self.kinds[operator].count_ones() <= limits.per_station)
            .then_some(())
    }

    /// Keeps each task from the operators who must stand before it or behind it, and orders the
    /// operators by their tasks. Tells whether that order has grown.
    fn follow_arcs(&mut self, rules: &mut Rules) -> Option<bool> {
        let (graph, mut has_grown) = (&rules.instance.graph, false);
        for end in ENDS {
            let beyond = &mut rules.beyond[end as usize];
            for task in graph.order(end) {
                let (mut owners, mut strictly) = (0, 0);
                for &other in graph.next(end.opposite(), task) {
                    let (own, at) = (beyond[other as usize], other as usize);
                    (owners, strictly) = (owners | own.0 | self.given[at], strictly | own.1);
                }
                let (able, given) = (&mut self.able[task as usize], self.given[task as usize]);
                *able &= !strictly;
                // Whoever has an earlier task and cannot have this one stands before it.
                for operator in members(owners & !*able & !strictly) {
                    strictly |= 1 << operator | self.nearer[end as usize][operator];
                }
                *able &= !strictly;
                if given != 0 {
                    let operator = given.ilog2() as usize;
                    let new = strictly & !self.nearer[end as usize][operator];
                    (*able != 0).then_some(())?;
                    if new != 0 {
                        has_grown = true;
                        let behind = given | self.nearer[1 - end as usize][operator];
                        (new & behind == 0).then_some(())?;
                        members(behind).for_each(|it| self.nearer[end as usize][it] |= new);
                        members(new).for_each(|it| self.nearer[1 - end as usize][it] |= behind);
                    }
                    strictly |= self.nearer[end as usize][operator];
                }
                beyond[task as usize] = (owners, strictly);
            }
        }
        // A task between two of an operator's is theirs too.
        for (task, able) in self.able.iter_mut().enumerate() {
            let around = rules.beyond[0][task].0 & rules.beyond[1][task].0;
            *able &= if around == 0 { Set::MAX } else { around };
        }
        Some(has_grown)
    }

    /// Takes from an operator the tasks that no longer fit, each with those that would come along.
    fn limit_load(&mut self, rules: &Rules, operator: usize) {
        let (own, time, room) =
            (1 << operator, &rules.operators.time[operator], self.room[operator]);
        let (closure, most_kinds) =
            (rules.instance.closure(), rules.instance.rules.machines.per_station);
        for task in 0..self.able.len() {
            if self.able[task] & own == 0 || self.given[task] != 0 {
                continue;
            }
            let mut need = time[task];
            for end in [Front, Back] {
                let beyond = &rules.beyond[end as usize];
                if let Some(closure) = closure.filter(|_| need <= room && beyond[task].0 & own != 0)
                {
                    let between = bits::ones(closure.after(end.opposite(), task as Task))
                        .map(|it| it as usize);
                    need += between
                        .filter(|&it| beyond[it].0 & own != 0 && self.given[it] == 0)
                        .map(|it| time[it])
                        .sum::<Time>();
                }
            }
            if need > room
                || most_kinds < 64
                    && (self.kinds[operator] | kinds_of(rules, task)).count_ones() > most_kinds
            {
                self.able[task] &= !own;
            }
        }
    }

    /// The line of a complete assignment.
    pub fn line(&self, instance: &Instance) -> Line {
        let mut order: Vec<_> = members(self.at_work).collect();
        order.sort_by_key(|&operator| self.nearer[Front as usize][operator].count_ones());
        let mut line = Line::default();
        for (station, &operator) in (0..).zip(&order) {
            let own = instance
                .graph
                .order(Front)
                .filter(|&task| self.given[task as usize] == 1 << operator);
            line.assign(
                instance,
                station,
                &own.map(|task| Job { task, by: operator as u16 }).collect::<Vec<_>>(),
            );
        }
        line
    }
}

/// As bits. Kinds beyond those are left to the check of a complete line.
fn kinds_of(rules: &Rules, task: usize) -> u64 {
    let kinds = rules.instance.rules.machines.of(task as Task).iter();
    kinds.fold(0, |set, &kind| set | 1_u64.checked_shl(kind).unwrap_or(0))
}
