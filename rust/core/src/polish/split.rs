//! Fewer paralleled stations for the same copies: two stations in a row are simpler to equip and to
//! run than two side by side.

use super::Sequence;
use crate::model::{ENDS, Front, Instance, Line, Task, Time};
use crate::run::Budget;

const WORK: i64 = 10_000_000;
/// The steps for one division, beyond a few for each task.
const TRIES: usize = 2000;

/// Takes stations of one copy off the paralleled stations of a forward line, where their tasks
/// divide. The total of copies stays.
pub fn split(instance: &Instance, cycle: Time, line: Line) -> Line {
    let (copies, moves) = (line.copies(instance, cycle), line.moves(instance));
    let order: Vec<_> = instance.graph.order(Front).collect();
    let mut sequence = Sequence::default();
    sequence.arrange(&order, &line.station, line.count);
    let (stage, budget) = (vec![OUT; instance.tasks()], Budget::regardless(WORK));
    let mut divider = Divider { instance, cycle, stage, budget };

    // From the last station to the first, so that the numbers of those still to come hold.
    let mut done: Vec<Vec<Task>> = Vec::new();
    for station in (0..line.count).rev() {
        let mut pending = vec![(sequence.station(station).to_vec(), copies[station as usize])];
        while let Some((tasks, copies)) = pending.pop() {
            let mut heads = [1, copies - 1].into_iter().take((copies as usize - 1).min(2));
            let parts = heads.find_map(|head| {
                let [front, back] = divider.divide(&tasks, [head, copies - head])?;
                // Among numbered stations, those that follow get other numbers.
                let harmless = station >= instance.interchangeable_from || {
                    let before = (0..station).map(|station| sequence.station(station));
                    let own = pending.iter().map(|part| &part.0).chain([&front, &back]);
                    let after = own.chain(done.iter().rev()).map(Vec::as_slice);
                    let trial = line_of(instance, before.chain(after));
                    divider.budget.spend(30 * instance.tasks() + 4 * instance.graph.arcs());
                    trial.moves(instance) <= moves && trial.is_valid(instance, cycle)
                };
                harmless.then_some([(front, head), (back, copies - head)])
            });
            match parts {
                Some(parts) => pending.extend(parts),
                None => {
                    tasks.iter().for_each(|&task| divider.stage[task as usize] = BEHIND);
                    done.push(tasks);
                }
            }
        }
    }
    line_of(instance, done.iter().rev().map(Vec::as_slice))
}

fn line_of<'a>(instance: &Instance, stations: impl Iterator<Item = &'a [Task]>) -> Line {
    let mut line = Line { station: vec![0; instance.tasks()], ..Line::default() };
    for tasks in stations {
        tasks.iter().for_each(|&task| line.station[task as usize] = line.count);
        line.count += 1;
    }
    line
}

/// When the product meets a task: in the first part of the station or before; in the second part or
/// at a later station; or, on a U-line, in the first part on its way back.
const OUT: u8 = 0;
const BEHIND: u8 = 1;
const BACK: u8 = 2;

struct Divider<'m> {
    instance: &'m Instance,
    cycle: Time,
    /// By task; `OUT` until decided.
    stage: Vec<u8>,
    budget: Budget<'static>,
}

impl Divider<'_> {
    /// Divides tasks in topological order between two stations of so many copies, depth first.
    fn divide(&mut self, tasks: &[Task], copies: [u32; 2]) -> Option<[Vec<Task>; 2]> {
        let rows: Vec<_> = self.instance.time_rows().collect();
        let mut rooms = copies.map(|copies| vec![self.cycle * Time::from(copies); rows.len()]);
        let book = |rooms: &mut [Time], task: Task, sign: Time| {
            rooms.iter_mut().zip(&rows).for_each(|(room, row)| *room -= sign * row[task as usize]);
        };
        let part = |stage: u8| usize::from(stage == BEHIND);
        let last = if self.instance.u_line { BACK } else { BEHIND };
        let (mut depth, mut stage, mut tries) = (0, OUT, TRIES + 4 * tasks.len());
        while depth < tasks.len() && tries > 0 && self.budget.spend(20) {
            let (task, own) = (tasks[depth], &mut rooms[part(stage)]);
            tries -= 1;
            if stage > last {
                let Some(up) = depth.checked_sub(1) else { break };
                stage = std::mem::replace(&mut self.stage[tasks[up] as usize], OUT);
                book(&mut rooms[part(stage)], tasks[up], -1);
                (depth, stage) = (up, stage + 1);
            } else if own.iter().zip(&rows).all(|(&room, row)| row[task as usize] <= room)
                && self.may_take(task, &tasks[..depth], stage)
            {
                book(own, task, 1);
                self.stage[task as usize] = stage;
                (depth, stage) = (depth + 1, OUT);
            } else {
                stage += 1;
            }
        }
        let mut parts = [Vec::new(), Vec::new()];
        for &task in tasks {
            parts[part(std::mem::replace(&mut self.stage[task as usize], OUT))].push(task);
        }
        (depth == tasks.len()).then_some(parts)
    }

    fn may_take(&mut self, task: Task, decided: &[Task], stage: u8) -> bool {
        let (instance, zoning) = (self.instance, &self.instance.rules.zoning);
        let group = zoning.group(task);
        let [after, before] = ENDS.map(|end| instance.graph.next(end, task));
        self.budget.spend(after.len() + before.len() + group.map_or(0, |_| decided.len()));
        let is_behind = |&other: &Task| self.stage[other as usize] == BEHIND;
        let partner = group.and_then(|_| decided.iter().find(|&&it| zoning.group(it) == group));
        before.iter().all(|&before| self.stage[before as usize] <= stage)
            && (stage != BACK || !after.iter().any(is_behind))
            && partner.is_none_or(|partner| is_behind(partner) == (stage == BEHIND))
    }
}
