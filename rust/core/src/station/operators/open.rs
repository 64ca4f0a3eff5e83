use super::{CANNOT, Operators};
use crate::model::{End, Task, Time, bits};
use crate::restrictions::General;
use crate::station::{Job, OpenStation, Relaxation, Site, StationModel, Stations};

/// A partial line is worth minus the time that its unplaced tasks take the fastest free operators.
#[derive(Debug, Clone)]
pub struct OpenOperator<'m> {
    model: &'m Operators,
    cycle: Time,
    /// The partial line's unplaced tasks, and the stations that can still be staffed after this
    /// one.
    rest: Vec<Task>,
    later: Time,
    /// By task: the fastest free operator, their time, and the next fastest one's.
    fastest: Vec<(u32, Time, Time)>,
    operator: u32,
    time: &'m [Time],
    tasks: usize,
    /// The work that the station must still take off the later ones, at their times.
    owed: Time,
    prices: (f32, Vec<f32>),
    jobs: Vec<Job>,
    work: i64,
}

impl OpenOperator<'_> {
    /// The least time that a task would take at a later station; all of theirs if it fits none.
    fn later_time(&self, task: Task) -> Time {
        let (first, best, next) = self.fastest[task as usize];
        let time = if first == self.operator { next } else { best };
        if time > self.cycle { (self.later * self.cycle + 1).min(CANNOT) } else { time }
    }
}

impl<'m> OpenStation<'m> for OpenOperator<'m> {
    type Variant = General;
    const IS_ADDITIVE: bool = true;

    fn new(relaxed: &Relaxation<'m>, _: End, _: bool) -> Self {
        let Stations::Operators(model) = &relaxed.instance.stations else {
            unreachable!("the instance chose this station")
        };
        let (rest, later, operator, time, tasks, owed, jobs, work) = Default::default();
        let (fastest, prices) =
            (vec![(0, 0, 0); relaxed.time.len()], (0.0, vec![0.0; relaxed.time.len()]));
        Self {
            model,
            cycle: relaxed.cycle,
            rest,
            later,
            fastest,
            operator,
            time,
            tasks,
            owed,
            prices,
            jobs,
            work,
        }
    }

    fn enter(&mut self, (placed, used): (&[u64], &[u64]), stations: u32, _: u32) -> bool {
        self.rest.splice(.., (0..self.fastest.len() as Task).filter(|&it| !bits::has(placed, it)));
        self.rest.iter().for_each(|&task| self.fastest[task as usize] = (0, CANNOT, CANNOT));
        let free = (0..).zip(&self.model.time).filter(|(operator, _)| !bits::has(used, *operator));
        for (operator, time) in free.clone() {
            for at in self.rest.iter().map(|&task| task as usize) {
                let (first, best, next) = self.fastest[at];
                let first = if time[at] < best { operator } else { first };
                self.fastest[at] = (first, best.min(time[at]), next.min(best.max(time[at])));
            }
            self.work += 2 * self.rest.len() as i64;
        }
        self.later = Time::from(stations.saturating_sub(1)).min(free.count() as Time);
        self.rest.iter().all(|&task| self.fastest[task as usize].1 <= self.cycle)
    }

    fn open(&mut self, site: &mut Site) -> bool {
        let (model, operator) = (self.model, site.staffing);
        if let Some(twin) = model.twin.get(operator as usize) {
            if bits::has(site.memory, operator)
                || twin.is_some_and(|it| !bits::has(site.memory, it))
            {
                return false;
            }
            bits::insert(site.memory, operator);
        }
        self.time = model.time.get(operator as usize).map_or(&[], Vec::as_slice);
        let free = model.nobody() - bits::count(site.memory);
        (self.operator, self.tasks, self.owed) =
            (operator, 0, -self.later.min(free.into()) * self.cycle);
        self.prices.0 = 0.0;
        for &task in &self.rest {
            let time = self.later_time(task);
            let price = (time as f32 / self.cycle as f32).min(2.0);
            (self.prices.0, self.prices.1[task as usize]) = (self.prices.0 - price, price);
            self.owed += time;
        }
        self.work += 4 * self.rest.len() as i64;
        model.may_staff(site.number, operator)
    }

    fn time(&self, task: Task) -> Time {
        self.time.get(task as usize).copied().unwrap_or(CANNOT)
    }

    fn prices(&self) -> Option<(f32, &[f32])> {
        Some((self.prices.0, &self.prices.1))
    }

    fn add(&mut self, task: Task) -> bool {
        (self.tasks, self.owed) = (self.tasks + 1, self.owed - self.later_time(task));
        true
    }

    fn remove(&mut self, task: Task) {
        (self.tasks, self.owed) = (self.tasks - 1, self.owed + self.later_time(task));
    }

    fn fits(&mut self) -> bool {
        self.owed <= 0 && (self.tasks == 0) == self.time.is_empty()
    }

    fn jobs<'a>(&'a mut self, load: &'a [Job]) -> &'a [Job] {
        self.jobs.splice(.., load.iter().map(|&job| Job { by: self.operator as u16, ..job }));
        &self.jobs
    }

    fn take_work(&mut self) -> i64 {
        std::mem::take(&mut self.work)
    }
}
