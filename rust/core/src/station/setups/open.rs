use super::Setups;
use super::sequence::Sequencer;
use crate::model::{End, Task, Time};
use crate::restrictions::General;
use crate::station::{Job, OpenStation, Overruns, Relaxation, Site, Stations, Verdict};

/// The steps of one search for an order: for a proof, and otherwise for each task.
const EXACT_STEPS: i64 = 400_000;
const QUICK_STEPS: i64 = 40;

/// A new task goes where it adds least. Only if that overruns the cycle is a better order sought.
#[derive(Debug, Clone)]
pub struct OpenSetups<'m> {
    model: &'m Setups,
    relaxed: Relaxation<'m>,
    exact: bool,
    /// Whether no load is sought that holds one that overruns.
    is_monotone: bool,
    jobs: Vec<Job>,
    /// The cycle less the tasks' times, and the setups of the present order.
    room: Time,
    setups: Time,
    sequencer: Sequencer,
    overruns: Overruns,
    is_certain: bool,
    work: i64,
}

impl<'m> OpenStation<'m> for OpenSetups<'m> {
    type Variant = General;
    const IS_ADDITIVE: bool = false;
    const IS_ORDERED: bool = true;

    fn new(relaxed: &Relaxation<'m>, _: End, exact: bool) -> Self {
        let Stations::Setups(model) = &relaxed.instance.stations else {
            unreachable!("the instance chose this station")
        };
        let is_monotone = !exact || model.is_triangular(relaxed.instance);
        let (jobs, room, setups, sequencer, overruns, work) = Default::default();
        let (relaxed, is_certain) = (relaxed.clone(), true);
        Self {
            model,
            relaxed,
            exact,
            is_monotone,
            jobs,
            room,
            setups,
            sequencer,
            overruns,
            is_certain,
            work,
        }
    }

    fn open(&mut self, _: &mut Site) -> bool {
        self.jobs.clear();
        (self.room, self.setups) = (self.relaxed.cycle, 0);
        true
    }

    fn time(&self, task: Task) -> Time {
        self.relaxed.time[task as usize]
    }

    fn waste(&self, task: Task) -> Time {
        self.model.best_place(self.relaxed.instance, &self.jobs, task).map_or(0, |it| it.0.max(0))
    }

    /// Without a proof to give, tasks are not tried that overrun by more than half the setups.
    fn admits(&self, task: Task) -> bool {
        let room = self.room - self.relaxed.instance.time[task as usize];
        room >= 0 && (self.exact || self.jobs.is_empty() || 3 * room >= 2 * self.setups)
    }

    fn add(&mut self, task: Task) -> bool {
        let instance = self.relaxed.instance;
        let place = self.model.best_place(instance, &self.jobs, task);
        let (detour, at) =
            place.expect("a task that only follows, or only precedes, those present");
        self.jobs.insert(at, task.into());
        (self.room, self.setups) = (self.room - instance.time[task as usize], self.setups + detour);
        self.work += 20 + 12 * self.jobs.len() as i64;
        // A task that overruns by its return to itself may yet fit in company.
        let is_kept = !self.is_monotone || self.jobs.len() == 1 || self.fits();
        if !is_kept {
            self.remove(task);
        }
        is_kept
    }

    fn remove(&mut self, task: Task) {
        let at = self.jobs.iter().position(|job| job.task == task).expect("a task that is present");
        self.jobs.remove(at);
        self.room += self.relaxed.instance.time[task as usize];
        self.setups -= self.model.detour(&self.jobs, at, task);
    }

    fn fits(&mut self) -> bool {
        let (model, instance, count) = (self.model, self.relaxed.instance, self.jobs.len() as i64);
        if self.setups <= self.room || count < 2 || self.overruns.contains(&self.jobs, 0) {
            return self.setups <= self.room;
        }
        let granted = if self.exact { EXACT_STEPS } else { QUICK_STEPS * count };
        let (mut steps, mut verdict) = (granted, Verdict::Undecided);
        if count > 6 && count <= 100 {
            self.setups -= model.reinsert(instance, &mut self.jobs);
            self.work += 12 * count * count;
        }
        if self.setups > self.room && (self.exact || count <= 8) {
            verdict = self.sequencer.search(model, instance, &mut self.jobs, self.room, &mut steps);
            (self.setups, self.work) =
                (model.setups(&self.jobs), self.work + 100 + 8 * (granted - steps));
        }
        if self.setups > self.room {
            self.is_certain &= verdict == Verdict::Overruns;
            self.overruns.insert(&self.jobs, 0);
        }
        self.setups <= self.room
    }

    fn jobs<'a>(&'a mut self, _: &'a [Job]) -> &'a [Job] {
        &self.jobs
    }

    fn take_work(&mut self) -> i64 {
        std::mem::take(&mut self.work)
    }

    fn is_certain(&self) -> bool {
        self.is_certain
    }
}
