use std::sync::PoisonError;

use super::lagrangian::Lagrangian;
use super::{CANNOT, Operators};
use crate::model::{End, Task, Time, bits};
use crate::restrictions::General;
use crate::station::{Job, OpenStation, Relaxation, Site, StationModel, Stations};

/// The most pairs of operator and task for which the Lagrangian bound repays its time.
const MOST_PAIRS: usize = 20_000;

#[derive(Debug, Clone)]
pub struct OpenOperator<'m> {
    model: &'m Operators,
    cycle: Time,
    exact: bool,
    /// The partial line: its unplaced tasks, free operators and stations left.
    rest: Vec<Task>,
    free: Vec<u32>,
    stations: u32,
    /// By task: the fastest free operator, their time, and the next fastest one's.
    fastest: Vec<(u32, Time, Time)>,
    lagrangian: Option<Lagrangian>,
    /// By the operators used: the weights of the last such partial line.
    weights: Vec<Vec<f32>>,
    operator: u32,
    time: &'m [Time],
    room: Time,
    tasks: usize,
    /// The weight that the station must still take off the later ones.
    owed: i32,
    /// What the partial line would be worth with an empty station, and by task what it adds.
    prices: (f32, Vec<f32>),
    jobs: Vec<Job>,
    work: i64,
}

impl OpenOperator<'_> {
    fn weight(&self, task: Task) -> i32 {
        self.lagrangian.as_ref().map_or(0, |bound| bound.weight[task as usize].into())
    }

    /// Whether the Lagrangian bound lets the partial line be completed.
    fn passes_bound(&mut self, least: &[Time]) -> bool {
        let (model, used) = (self.model, self.model.time.len() - self.free.len());
        if model.time.len() * least.len() > MOST_PAIRS {
            return true;
        }
        let bound = self.lagrangian.get_or_insert_with(|| Lagrangian::new(model, self.cycle));
        let node = (&self.rest[..], &self.free[..], self.stations);
        let own = |time: &Time| (*time as f32 / self.cycle as f32).max(0.01);
        let mut weights = match self.weights.get(used.wrapping_sub(1)).or(self.weights.last()) {
            Some(known) => known.clone(),
            None => least.iter().map(own).collect(),
        };
        if self.rest.len() == least.len() && used == 0 {
            let (key, mut root) = (
                (self.cycle, self.stations),
                model.root.lock().unwrap_or_else(PoisonError::into_inner),
            );
            if root.as_ref().is_none_or(|root| root.0 != key) {
                let (mut fresh, work) = (least.iter().map(own).collect::<Vec<_>>(), bound.work);
                bound.improve(
                    &mut fresh,
                    node,
                    (200_000 / (model.time.len() * least.len())).min(2 * least.len()) as u32 * 2,
                    0.2,
                );
                // Runs repeat only if it makes no difference who finds the weights first.
                (*root, bound.work) = (Some((key, fresh)), work);
            }
            weights.clone_from(&root.as_ref().expect("just made").1);
        }
        let rounds = if used == 0 {
            0.0
        } else if self.exact {
            crate::tune("XR", 12.0)
        } else {
            crate::tune("BR", 3.0)
        } as u32;
        let passes = bound.improve(&mut weights, node, rounds, crate::tune("ST", 0.1) as f32);
        self.work += std::mem::take(&mut bound.work);
        if passes {
            self.weights.resize(self.weights.len().max(used + 1), weights.clone());
            self.weights[used] = weights;
        }
        passes
    }

    /// Rates the partial line in two ways: by the time that the rest would take the fastest of the
    /// other operators, and by the weight that they could take beyond the rest's.
    fn appraise(&mut self) {
        let later = self.stations.saturating_sub(1);
        let (mut need, share) =
            (0, if self.lagrangian.is_some() { crate::tune("MIX", 0.5) as f32 } else { 0.0 });
        let mut by_weight = 0.0;
        if let Some(bound) = &self.lagrangian {
            self.owed = bound.total - bound.capacity(later, self.operator);
            let stations = self.stations.min(self.free.len() as u32);
            by_weight = share * stations as f32 / bound.capacity(stations, u32::MAX).max(1) as f32;
        }
        let by_time = (1.0 - share) / self.cycle as f32;
        for &task in &self.rest {
            let (first, best, next) = self.fastest[task as usize];
            let time = (if first == self.operator { next } else { best }).min(2 * self.cycle);
            need += time;
            self.prices.1[task as usize] =
                by_time * time as f32 + by_weight * self.weight(task) as f32;
        }
        self.prices.0 = -by_time * need as f32 - by_weight * self.owed as f32;
        self.work += 4 * self.rest.len() as i64;
    }
}

impl<'m> OpenStation<'m> for OpenOperator<'m> {
    type Variant = General;
    const IS_ADDITIVE: bool = true;

    fn new(relaxed: &Relaxation<'m>, _: End, exact: bool) -> Self {
        let Stations::Operators(model) = &relaxed.instance.stations else {
            unreachable!("the instance chose this station")
        };
        let tasks = relaxed.time.len();
        Self {
            model,
            cycle: relaxed.cycle,
            exact,
            rest: Vec::new(),
            free: Vec::new(),
            stations: 0,
            fastest: vec![(0, 0, 0); tasks],
            lagrangian: None,
            weights: Vec::new(),
            operator: 0,
            time: &[],
            room: 0,
            tasks: 0,
            owed: 0,
            prices: (0.0, vec![0.0; tasks]),
            jobs: Vec::new(),
            work: 0,
        }
    }

    fn enter(
        &mut self,
        relaxed: &Relaxation,
        (placed, used): (&[u64], &[u64]),
        stations: u32,
        _: u32,
    ) -> bool {
        let model = self.model;
        self.rest.splice(.., (0..self.fastest.len() as Task).filter(|&it| !bits::has(placed, it)));
        self.free.splice(.., (0..model.nobody()).filter(|&it| !bits::has(used, it)));
        self.stations = stations;
        self.rest.iter().for_each(|&task| self.fastest[task as usize] = (0, CANNOT, CANNOT));
        for &operator in &self.free {
            for at in self.rest.iter().map(|&task| task as usize) {
                let (time, (first, best, next)) =
                    (model.time[operator as usize][at], self.fastest[at]);
                let first = if time < best { operator } else { first };
                self.fastest[at] = (first, best.min(time), next.min(best.max(time)));
            }
        }
        self.work += 2 * (self.rest.len() * self.free.len()) as i64;
        let least = || self.rest.iter().map(|&task| self.fastest[task as usize].1);
        least().all(|time| time <= self.cycle)
            && least().sum::<Time>()
                <= self.cycle * Time::from(stations.min(self.free.len() as u32))
            && self.passes_bound(&relaxed.time)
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
        (self.operator, self.room, self.tasks) = (operator, self.cycle, 0);
        self.appraise();
        model.may_staff(site.number, operator)
    }

    fn time(&self, task: Task) -> Time {
        self.time.get(task as usize).copied().unwrap_or(CANNOT)
    }

    fn prices(&self) -> Option<(f32, &[f32])> {
        Some((self.prices.0, &self.prices.1))
    }

    fn admits(&self, task: Task) -> bool {
        self.lagrangian.as_ref().is_none_or(|bound| {
            self.weight(task) + bound.most(self.operator, self.room - self.time(task)) >= self.owed
        })
    }

    fn add(&mut self, task: Task) -> bool {
        (self.room, self.owed) = (self.room - self.time(task), self.owed - self.weight(task));
        self.tasks += 1;
        true
    }

    fn remove(&mut self, task: Task) {
        (self.room, self.owed) = (self.room + self.time(task), self.owed + self.weight(task));
        self.tasks -= 1;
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
