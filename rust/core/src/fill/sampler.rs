use rand::Rng as _;

use super::{Bookmark, Filler, Frontier, Load, LoadFilter, LoadSource, PartialLine, Then};
use crate::local::below;
use crate::model::Task;
use crate::run::{self, Rng};
use crate::station::{Job, OpenStation};

/// A choice looks at no more than so many of the tasks that fit.
const CHOICES: usize = 48;

/// Samples loads as an ant does, for stations that are dear to list. Each task is chosen for its
/// price, at random, and against the setup or the waiting that it would cause. Most samples keep
/// the beginning of a good one and draw only its end anew.
pub struct LoadSampler<'m, S> {
    filler: Filler<'m, S>,
    rng: Rng,
    chosen: Vec<Job>,
    /// The sample that the next ones vary.
    kept: Vec<Job>,
    refused: Vec<Task>,
}

impl<'m, S: OpenStation<'m>> LoadSampler<'m, S> {
    pub fn new(filler: Filler<'m, S>, seed: u64) -> Self {
        Self {
            filler,
            rng: run::rng(seed, 0),
            chosen: Vec::new(),
            kept: Vec::new(),
            refused: Vec::new(),
        }
    }

    fn truncate(&mut self, length: usize) {
        self.chosen.drain(length..).rev().for_each(|job| self.filler.unplace(job.task));
    }

    /// Adds tasks until none fits, and returns the work done.
    fn fill(&mut self) -> i64 {
        let unit = |bits: u32| (bits >> 8) as f32 / (1 << 24) as f32;
        // Waiting is lost outright, whereas a setup may be saved by a task that comes between.
        let least = if self.filler.instance.stations.workplaces() > 1 { 8.0 } else { 0.5 };
        let (noise, factor) =
            (2.0 * unit(self.rng.next_u32()), (4.0 * unit(self.rng.next_u32())).exp2());
        let aversion = least * factor / self.filler.windows.relaxed.room as f32;
        let mut work = 0;
        loop {
            let (filler, mut best) = (&self.filler, None);
            let awaited: Vec<_> =
                self.chosen.iter().flat_map(|job| filler.missing_mates(job.task)).collect();
            for task in filler.candidates().filter(|it| !self.refused.contains(it)).take(CHOICES) {
                let price = filler.price(task) + 0.01;
                let worth = price * (1.0 - noise * unit(self.rng.next_u32()))
                    - aversion * filler.waste(task) as f32
                    + if filler.is_required(task) { 2.0 } else { 0.0 }
                    + if awaited.iter().any(|&it| filler.leads_to(task, it)) { 1.0 } else { 0.0 };
                if best.is_none_or(|(most, _)| worth > most) {
                    best = Some((worth, task));
                }
                work += 25;
            }
            work += 30 + 8 * i64::from(filler.available().min(200));
            let Some((_, task)) = best else { return work + self.filler.take_work() };
            if self.filler.place(task) {
                self.chosen.push(task.into());
            } else {
                self.refused.push(task);
            }
        }
    }
}

impl<'m, S: OpenStation<'m>> LoadSource for LoadSampler<'m, S> {
    fn filler(&mut self) -> &mut dyn PartialLine {
        &mut self.filler
    }

    fn list(
        &mut self,
        frontier: Frontier,
        filter: &LoadFilter,
        from: &mut Bookmark,
        allowance: &mut i64,
        visit: &mut dyn FnMut(Load, &mut i64) -> Then,
    ) -> bool {
        if !self.filler.open(frontier, from.staffing) {
            return true;
        }
        let (max_idle, mut floor) = (self.filler.max_idle(filter.max_idle), filter.floor);
        let (mut kept_price, mut repeats) = (f32::MIN, 0);
        self.kept.clear();
        while *allowance > 0 && repeats < 8 + 2 * self.kept.len() {
            self.refused.clear();
            *allowance -= self.fill();
            // A group that has not come together goes back, and other tasks take its room.
            while let Some(at) = self
                .chosen
                .iter()
                .position(|job| self.filler.missing_mates(job.task).next().is_some())
            {
                self.refused.extend(self.filler.rules().zoning.with_group(self.chosen[at].task));
                self.truncate(at);
                *allowance -= self.fill();
            }
            let price: f32 = self.chosen.iter().map(|job| self.filler.price(job.task)).sum();
            let is_new = self.kept.is_empty() || Job::key(&self.chosen) != Job::key(&self.kept);
            repeats = if is_new && !self.chosen.is_empty() { 0 } else { repeats + 1 };
            let is_wanted = is_new
                && price > floor
                && self.filler.room() <= max_idle
                && (!self.chosen.is_empty() || self.filler.may_stay_empty());
            if is_wanted && let Some(closed) = self.filler.close() {
                match visit(self.filler.load(&self.chosen, closed, price), allowance) {
                    Then::Above(price) => floor = price,
                    Then::Stop => break,
                    _ => {}
                }
            }
            if price >= kept_price {
                kept_price = price;
                self.kept.clone_from(&self.chosen);
            }
            // Short ends are drawn anew far more often than long ones.
            let size = self.kept.len() as u32 + 1;
            let most = 1 + below(&mut self.rng, size + size / 2);
            let length = self.kept.len().saturating_sub(
                2 + below(&mut self.rng, 3) as usize + below(&mut self.rng, most) as usize,
            );
            let common =
                self.chosen.iter().zip(&self.kept[..length]).take_while(|(a, b)| a == b).count();
            self.truncate(common);
            for at in common..length {
                let job = self.kept[at];
                if !(self.filler.fits(job.task) && self.filler.place(job.task)) {
                    break;
                }
                self.chosen.push(job);
            }
        }
        self.truncate(0);
        true
    }
}
