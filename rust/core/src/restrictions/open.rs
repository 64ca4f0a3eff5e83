use std::ops::Range;

use super::{Caps, OpenMachines, Restrictions};
use crate::model::{Instance, Task, Time, bits};

/// The open station's state under the restrictions.
#[derive(Debug, Clone, Default)]
pub struct OpenRestrictions {
    pub station: u32,
    /// What is left of each further capacity.
    pub rooms: Vec<Time>,
    pub machines: OpenMachines,
    /// The stations not yet closed: a task whose old one is elsewhere has been counted as moved.
    unclosed: Range<u32>,
    moves: u32,
    max_moves: u32,
    /// By task: its enemies in the station.
    barred: Vec<u32>,
    /// By group: its tasks in the station.
    present: Vec<u32>,
    /// Groups that are partly in the station.
    unfinished: u32,
    /// The station's tasks that have changed `barred` or `present`.
    zoned: Vec<Task>,
}

impl OpenRestrictions {
    pub fn new(rules: &Restrictions, instance: &Instance, cycle: Time, caps: Caps) -> Self {
        let counts = vec![0; if rules.zoning.is_empty() { 0 } else { instance.tasks() }];
        let machines = OpenMachines::new(&rules.machines, instance, cycle, caps.machines);
        Self {
            barred: counts.clone(),
            present: counts,
            max_moves: caps.moves,
            machines,
            ..Self::default()
        }
    }

    /// Begins an empty `station`, one of those `unclosed`, with so many moves already certain.
    #[inline]
    pub fn open(
        &mut self,
        rules: &Restrictions,
        (station, unclosed): (u32, Range<u32>),
        (cycle, copies): (Time, u32),
        moves: u32,
    ) {
        for task in self.zoned.drain(..) {
            rules.zoning.enemies(task).iter().for_each(|&enemy| self.barred[enemy as usize] = 0);
            rules.zoning.group(task).into_iter().for_each(|group| self.present[group as usize] = 0);
        }
        self.rooms.clear();
        self.rooms.extend(rules.capacities.rooms(cycle, copies));
        (self.station, self.unclosed, self.moves, self.unfinished) = (station, unclosed, moves, 0);
    }

    /// The moves that placing the task here adds to those already certain.
    #[inline(always)]
    fn move_cost(&self, rules: &Restrictions, task: Task) -> u32 {
        rules.old.away_from(task, self.station, &self.unclosed)
    }

    #[inline(always)]
    pub fn admits(&self, rules: &Restrictions, task: Task) -> bool {
        rules.capacities.fit(&self.rooms, |size| size[task as usize])
            && (rules.zoning.is_empty() || self.barred[task as usize] == 0)
            && rules.allowed.allows(task, self.station)
            && (rules.machines.is_empty() || self.machines.admits(&rules.machines, task))
            && (!rules.old.exists || self.moves + self.move_cost(rules, task) <= self.max_moves)
    }

    /// Puts a task into the station, or with `sign` -1 takes out the last one.
    #[inline(always)]
    pub fn charge(&mut self, rules: &Restrictions, task: Task, sign: i32) {
        let step = |count: &mut u32, by: u32| *count = count.wrapping_add_signed(sign * by as i32);
        rules.capacities.charge(&mut self.rooms, task, sign.into());
        self.machines.charge(&rules.machines, task, sign);
        if rules.old.exists {
            let cost = self.move_cost(rules, task);
            step(&mut self.moves, cost);
        }
        if !rules.zoning.binds(task) {
            return;
        }
        let zoning = &rules.zoning;
        zoning.enemies(task).iter().for_each(|&enemy| step(&mut self.barred[enemy as usize], 1));
        if let Some(group) = zoning.group(task) {
            let partly =
                |count| u32::from((1..zoning.groups.of(group).len() as u32).contains(&count));
            let present = &mut self.present[group as usize];
            self.unfinished -= partly(*present);
            step(present, 1);
            self.unfinished += partly(*present);
        }
        if sign > 0 {
            self.zoned.push(task);
        } else {
            self.zoned.pop();
        }
    }

    /// Whether the task's group has begun to gather in the station.
    #[inline(always)]
    pub fn awaits(&self, rules: &Restrictions, task: Task) -> bool {
        rules.zoning.group(task).is_some_and(|group| self.present[group as usize] > 0)
    }

    /// Whether placing the task here rather than later can cost nothing.
    ///
    /// Some best line has only stations that no such task could join, because pulling a task
    /// forward breaks nothing behind it. That fails for a task that would count as moved, leave its
    /// group or need a scarce machine, so a maximal load may leave those out.
    #[inline(always)]
    pub fn is_free(&self, rules: &Restrictions, task: Task) -> bool {
        rules.zoning.group(task).is_none()
            && self.move_cost(rules, task) == 0
            && self.machines.is_free(&rules.machines, task)
    }

    /// Whether a free task that fits now will still fit whenever its time does.
    #[inline(always)]
    pub fn time_decides(&self, rules: &Restrictions, task: Task) -> bool {
        rules.capacities.is_empty()
            && !rules.zoning.binds(task)
            && rules.machines.of(task).is_empty()
            && self.is_free(rules, task)
    }

    /// The moves after closing the station, or `None` if it may not close.
    #[inline]
    pub fn close(&self, rules: &Restrictions, placed: &[u64]) -> Option<u32> {
        (rules.machines.is_empty() || self.machines.suffice(&rules.machines)).then_some(())?;
        let residents = rules.old.residents.of(self.station).iter();
        let left_behind = residents.filter(|&&task| !bits::has(placed, task)).count() as u32;
        Some(self.moves + left_behind).filter(|&all| self.unfinished == 0 && all <= self.max_moves)
    }
}
