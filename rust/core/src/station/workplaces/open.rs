use super::schedule::Scheduler;
use super::{Free, Workplaces};
use crate::model::{Back, End, Task, Time, bits};
use crate::restrictions::General;
use crate::station::{Job, OpenStation, Overruns, Relaxation, Site, Stations, Verdict};

/// The steps of one search for a schedule.
const STEPS: i64 = 300_000;

/// A new task starts as early as it can after those present. For a proof, the station is scheduled
/// anew when that overruns the cycle. From the back, time runs backwards.
#[derive(Debug, Clone)]
pub struct OpenWorkplaces<'m> {
    model: &'m Workplaces,
    relaxed: Relaxation<'m>,
    end: End,
    exact: bool,
    /// The work of the partial line's unplaced tasks.
    unplaced: Time,
    manned: u16,
    jobs: Vec<Job>,
    /// Before each job and after the last: when the workplaces are free.
    free: Vec<Free>,
    /// By task: its end, or 0 outside the station.
    ends: Vec<Time>,
    forward: Vec<Job>,
    scheduler: Scheduler,
    overruns: Overruns,
    is_certain: bool,
    work: i64,
}

impl OpenWorkplaces<'_> {
    fn ready(&self, task: Task) -> Time {
        let before = self.relaxed.instance.graph.next(self.end.opposite(), task).iter();
        before.map(|&before| self.ends[before as usize]).max().unwrap_or(0)
    }

    fn earliest(&self, task: Task) -> (Time, u16) {
        let able = self.manned & self.model.able[task as usize];
        self.model.earliest(&self.free[self.jobs.len()], able, task, self.ready(task))
    }

    /// Works out the times of the jobs from `first` on.
    fn book_from(&mut self, first: usize) {
        self.free.truncate(first + 1);
        for at in first..self.jobs.len() {
            let (job, mut free) = (self.jobs[at], self.free[at]);
            self.ends[job.task as usize] = self.model.book(&mut free, job, self.ready(job.task));
            self.free.push(free);
            self.work += 30;
        }
    }

    /// Looks for another schedule of the jobs.
    fn reschedule(&mut self) -> bool {
        if self.overruns.contains(&self.jobs, self.manned) {
            return false;
        }
        let (station, mut steps) = ((self.relaxed.cycle, self.manned, self.end), STEPS);
        let instance = self.relaxed.instance;
        let verdict =
            self.scheduler.search(self.model, instance, station, &mut self.jobs, &mut steps);
        self.work += 200 + 25 * (STEPS - steps);
        self.is_certain &= verdict != Verdict::Undecided;
        match verdict {
            Verdict::Fits => self.book_from(0),
            _ => self.overruns.insert(&self.jobs, self.manned),
        }
        verdict == Verdict::Fits
    }
}

impl<'m> OpenStation<'m> for OpenWorkplaces<'m> {
    type Variant = General;
    const IS_ADDITIVE: bool = false;
    const IS_ORDERED: bool = true;

    fn new(relaxed: &Relaxation<'m>, end: End, exact: bool) -> Self {
        let Stations::Workplaces(model) = &relaxed.instance.stations else {
            unreachable!("the instance chose this station")
        };
        Self {
            model,
            relaxed: relaxed.clone(),
            end,
            exact,
            unplaced: 0,
            manned: 0,
            jobs: Vec::new(),
            free: vec![Free::default()],
            ends: vec![0; relaxed.time.len()],
            forward: Vec::new(),
            scheduler: Scheduler::default(),
            overruns: Overruns::default(),
            is_certain: true,
            work: 0,
        }
    }

    fn enter(&mut self, (placed, _): (&[u64], &[u64]), stations: u32, operators: u32) -> bool {
        let (model, cycle) = (self.model, self.relaxed.cycle);
        let demand =
            model.demand((0..self.ends.len() as Task).filter(|&it| !bits::has(placed, it)), cycle);
        (self.unplaced, self.work) = (demand.work[0], self.work + 8 * self.ends.len() as i64);
        model.stations_for(&demand, cycle) <= stations
            && model.operators_for(&demand, cycle) <= operators
    }

    fn open(&mut self, site: &mut Site) -> bool {
        self.jobs.drain(..).for_each(|job| self.ends[job.task as usize] = 0);
        self.free.truncate(1);
        self.manned = self.model.manned[site.staffing as usize];
        site.room = self.relaxed.cycle * Time::from(self.manned.count_ones());
        site.least = self.unplaced - self.relaxed.cycle.saturating_mul(site.staff_left.into());
        // Fewer people are worth trying only when they are counted.
        site.staffing == 0 || site.staff_left < u32::MAX
    }

    fn time(&self, task: Task) -> Time {
        self.relaxed.time[task as usize]
    }

    fn waste(&self, task: Task) -> Time {
        let ((start, by), free) = (self.earliest(task), &self.free[self.jobs.len()]);
        bits::word_ones(0, by.into()).map(|at| start - free[at as usize]).sum()
    }

    fn admits(&self, task: Task) -> bool {
        let room = self.relaxed.cycle - self.model.time[task as usize];
        self.model.may_do(self.manned, task) && (self.exact || self.earliest(task).0 <= room)
    }

    fn add(&mut self, task: Task) -> bool {
        let (start, by) = self.earliest(task);
        self.jobs.push(Job { task, by });
        if start + self.model.time[task as usize] <= self.relaxed.cycle {
            self.book_from(self.jobs.len() - 1);
        } else if !self.reschedule() {
            self.jobs.pop();
            return false;
        }
        true
    }

    fn remove(&mut self, task: Task) {
        let at =
            self.jobs.iter().rposition(|job| job.task == task).expect("a task that is present");
        self.jobs.remove(at);
        self.ends[task as usize] = 0;
        self.book_from(at);
    }

    fn jobs<'a>(&'a mut self, _: &'a [Job]) -> &'a [Job] {
        self.forward.clone_from(&self.jobs);
        if self.end == Back {
            self.forward.reverse();
        }
        self.model.close_ranks(&mut self.forward);
        &self.forward
    }

    fn take_work(&mut self) -> i64 {
        std::mem::take(&mut self.work)
    }

    fn is_certain(&self) -> bool {
        self.is_certain
    }
}
