//! The machines of a complete line, and what a change does to them.

use super::{Assignment, Change};
use crate::model::Task;
use crate::restrictions::Variant;

impl<V: Variant> Assignment<'_, V> {
    /// The machines beyond the limit at a station, beyond a stock, and beyond the cap on all.
    pub fn overuse(&self) -> u32 {
        self.overuse
    }

    pub(super) fn count_machines(&mut self) {
        let limits = &self.rules().machines;
        if !limits.is_empty() {
            (self.kinds, self.machines) = limits.count(&self.line(), &self.copies);
            let crowded = self.kinds.iter().map(|kinds| kinds.saturating_sub(limits.per_station));
            let unstocked = (0..).zip(&self.machines).map(|(kind, &all)| limits.overuse(kind, all));
            let all: u32 = self.machines.iter().sum();
            self.overuse =
                crowded.chain(unstocked).sum::<u32>() + all.saturating_sub(self.caps.machines);
        }
    }

    /// Shows each kind that a change takes along, with what its two stations gain of that kind.
    fn machine_changes(&self, change: Change, mut show: impl FnMut(u32, [i32; 2])) {
        let (limits, stations) = (&self.rules().machines, self.stations(change));
        let sent = self.rules().zoning.with_group(change.task);
        let moving = sent.clone().chain(change.other);
        let kinds = moving.clone().flat_map(|task| limits.of(task)).copied();
        for (at, kind) in kinds.clone().enumerate() {
            if kinds.clone().take(at).any(|earlier| earlier == kind) {
                continue;
            }
            let needs = |task: Task| limits.of(task).contains(&kind);
            let brought = [change.other.is_some_and(needs), sent.clone().any(needs)];
            let stays = |&task: &Task| needs(task) && !moving.clone().any(|it| it == task);
            show(
                kind,
                [0, 1].map(|which| match self.members(stations[which]).iter().any(stays) {
                    true => 0,
                    false => i32::from(brought[which]) - i32::from(brought[1 - which]),
                }),
            );
        }
    }

    /// The [`overuse`](Self::overuse) after a change.
    pub fn overuse_after(&self, change: Change) -> u32 {
        let (limits, stations) = (&self.rules().machines, self.stations(change));
        if limits.is_empty() || stations[0] == stations[1] {
            return self.overuse;
        }
        let over = |count: u32, gain: i32, limit: u32| {
            count.wrapping_add_signed(gain).saturating_sub(limit) as i32
                - count.saturating_sub(limit) as i32
        };
        let (mut rise, mut kinds, mut all) = (0, [0; 2], 0);
        self.machine_changes(change, |kind, gains| {
            let gain = self.machines_gained(stations, gains);
            let stock = limits.stock.get(kind as usize).copied().unwrap_or(u32::MAX);
            rise += over(self.machines[kind as usize], gain, stock);
            (kinds, all) = ([kinds[0] + gains[0], kinds[1] + gains[1]], all + gain);
        });
        for (station, gain) in stations.into_iter().zip(kinds) {
            rise += over(self.kinds[station as usize], gain, limits.per_station);
        }
        if all != 0 {
            rise += over(self.machines.iter().sum(), all, self.caps.machines);
        }
        self.overuse.wrapping_add_signed(rise)
    }

    fn machines_gained(&self, stations: [u32; 2], gains: [i32; 2]) -> i32 {
        gains[0] * self.copies(stations[0]) as i32 + gains[1] * self.copies(stations[1]) as i32
    }

    /// Before a change between two stations is made.
    pub(super) fn move_machines(&mut self, change: Change) {
        let (stations, overuse) = (self.stations(change), self.overuse_after(change));
        let (mut kinds, mut machines) =
            (std::mem::take(&mut self.kinds), std::mem::take(&mut self.machines));
        let add = |count: &mut u32, gain: i32| *count = count.wrapping_add_signed(gain);
        self.machine_changes(change, |kind, gains| {
            add(&mut machines[kind as usize], self.machines_gained(stations, gains));
            (0..2).for_each(|which| add(&mut kinds[stations[which] as usize], gains[which]));
        });
        (self.kinds, self.machines, self.overuse) = (kinds, machines, overuse);
    }
}
