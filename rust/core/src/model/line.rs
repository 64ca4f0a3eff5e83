use super::{Back, Front, Graph, Instance, Task, Time};
use crate::bounds::ceil_div;
use crate::restrictions::Caps;
use crate::station::Job;

/// An assignment of an instance's tasks to stations. Copies and legs follow from it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Line {
    /// By task.
    pub station: Vec<u32>,
    /// Stations, empty ones included.
    pub count: u32,
    /// Whether this is a line of the reverse instance, whose station 0 is the product's last.
    pub reversed: bool,
    /// Each station's tasks in working order, with who does them. Empty where stations are sums.
    pub jobs: Vec<Job>,
}

impl Line {
    /// A forward line that ends with its last task.
    pub fn new(station: Vec<u32>) -> Self {
        let count = station.iter().max().map_or(0, |last| last + 1);
        Self { station, count, ..Self::default() }
    }

    /// Puts jobs at a station, after those that it has.
    pub fn assign(&mut self, instance: &Instance, station: u32, jobs: &[Job]) {
        self.station.resize(instance.tasks(), 0);
        jobs.iter().for_each(|job| self.station[job.task as usize] = station);
        self.count = self.count.max(station + 1);
        if !instance.is_sum() {
            self.jobs.extend_from_slice(jobs);
        }
    }

    /// The same line as the product meets it.
    pub fn forward(mut self) -> Self {
        if self.reversed {
            self.station.iter_mut().for_each(|station| *station = self.count - 1 - *station);
            self.reversed = false;
        }
        self
    }

    /// The same line without the empty stations that no rule needs. It must run forward.
    pub fn compact(self, instance: &Instance) -> Self {
        let mut used = vec![false; self.count as usize];
        self.station.iter().for_each(|&station| used[station as usize] = true);
        let mut kept = 0;
        let number = |(station, used): (u32, bool)| {
            let number = kept;
            kept += u32::from(used || station < instance.interchangeable_from);
            number
        };
        let numbers: Vec<_> = (0..).zip(used).map(number).collect();
        let station = self.station.iter().map(|&station| numbers[station as usize]).collect();
        Self { jobs: self.jobs, ..Self::new(station) }
    }

    /// Each station's sum of `sizes`.
    pub fn loads(&self, sizes: &[Time]) -> Vec<Time> {
        let mut loads = vec![0; self.count as usize];
        self.station.iter().zip(sizes).for_each(|(&station, size)| loads[station as usize] += size);
        loads
    }

    /// Each station's jobs in working order, or its tasks in topological order if it has no jobs.
    pub fn jobs_by_station(&self, instance: &Instance) -> Vec<Vec<Job>> {
        let mut stations = vec![Vec::new(); self.count as usize];
        let unplanned = instance.graph.order(Front).filter(|_| self.jobs.is_empty());
        for job in self.jobs.iter().copied().chain(unplanned.map(Job::from)) {
            stations[self.station[job.task as usize] as usize].push(job);
        }
        stations
    }

    /// The time that each station takes, for the product model that takes it longest.
    pub fn durations(&self, instance: &Instance) -> Vec<Time> {
        if !instance.is_sum() {
            let stations = self.jobs_by_station(instance).into_iter();
            return stations.map(|jobs| instance.stations.duration(instance, &jobs)).collect();
        }
        let higher =
            |a: Vec<Time>, b: Vec<Time>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
        instance.time_rows().map(|row| self.loads(row)).reduce(higher).unwrap_or_default()
    }

    /// The copies that each station needs, as far as they are allowed.
    pub fn copies(&self, instance: &Instance, cycle: Time) -> Vec<u32> {
        if instance.max_parallel == 1 {
            return vec![1; self.count as usize];
        }
        let staffing = instance.stations.staff(instance, cycle, self).into_iter();
        staffing.map(|staffing| instance.stations.copies(staffing)).collect()
    }

    /// The station copies in all: what `Objective::Stations` minimises.
    pub fn cost(&self, instance: &Instance, cycle: Time) -> u32 {
        if instance.max_parallel == 1 {
            self.count
        } else {
            self.copies(instance, cycle).iter().sum()
        }
    }

    /// The shortest cycle time at which the line needs at most `most` copies, and has
    /// the machines for them. `most` is at least `count`.
    pub fn shortest_cycle(&self, instance: &Instance, most: u32) -> Time {
        let peaks = self.durations(instance);
        let mut high = peaks.iter().fold(1, |high, &peak| peak.max(high));
        let mut low = ceil_div(high, instance.pooled_copies().into());
        while low < high {
            let cycle = low.midpoint(high);
            let copies: Vec<_> =
                peaks.iter().map(|&peak| ceil_div(peak, cycle).max(1) as u32).collect();
            if copies.iter().sum::<u32>() <= most && instance.rules.machines.hold(self, &copies) {
                high = cycle;
            } else {
                low = cycle + 1;
            }
        }
        high
    }

    /// The problem's tasks that have left their old stations. The line must run forward.
    pub fn moves(&self, instance: &Instance) -> u32 {
        instance.rules.old.moves(self)
    }

    /// What the later aims count in this line, as the tightest caps that it keeps. A count that is
    /// no aim has no cap.
    pub fn counts(&self, instance: &Instance, cycle: Time) -> Caps {
        let (mut counts, Instance { stations, rules, .. }) = (Caps::NONE, instance);
        if self.reversed {
            return self.clone().forward().counts(instance, cycle);
        } else if rules.old.exists {
            counts.moves = self.moves(instance);
        }
        if stations.staff_aim().is_some() {
            let cost = |(number, jobs): (u32, Vec<Job>)| {
                stations.staff_cost(number, stations.staffing_of(&jobs))
            };
            counts.staff = (0..).zip(self.jobs_by_station(instance)).map(cost).sum();
        }
        if rules.machines.fewest {
            counts.machines =
                rules.machines.count(self, &self.copies(instance, cycle)).1.iter().sum();
        }
        counts
    }

    /// Whether a forward line keeps every rule, and these caps.
    pub fn keeps(&self, instance: &Instance, cycle: Time, caps: Caps) -> bool {
        let Caps { moves, staff, machines } = self.counts(instance, cycle);
        moves <= caps.moves
            && staff <= caps.staff
            && machines <= caps.machines
            && self.is_valid(instance, cycle)
    }

    /// Which tasks of a U-line are on the way back: those that cannot be done on the way out.
    pub fn returning(&self, graph: &Graph) -> Vec<bool> {
        let mut returning = vec![false; self.station.len()];
        for task in graph.order(Front) {
            let station = self.station[task as usize];
            let blocks = |&before: &Task| {
                returning[before as usize] || self.station[before as usize] > station
            };
            returning[task as usize] = graph.next(Back, task).iter().any(blocks);
        }
        returning
    }

    /// Each task's stop on the product's path. A U-line of m stations has stops 0 to 2m - 1, and
    /// its station k holds stops k and 2m - 1 - k.
    pub fn stops(&self, graph: &Graph, u_line: bool) -> Vec<u32> {
        if !u_line {
            return self.station.clone();
        }
        let stop = |(&station, back): (&u32, bool)| {
            if back { 2 * self.count - 1 - station } else { station }
        };
        self.station.iter().zip(self.returning(graph)).map(stop).collect()
    }

    /// Whether a forward line keeps every rule at this cycle time.
    pub fn is_valid(&self, instance: &Instance, cycle: Time) -> bool {
        let stops = self.stops(&instance.graph, instance.u_line);
        let in_order = |(task, &stop): (Task, &u32)| {
            instance.graph.next(Front, task).iter().all(|&after| stops[after as usize] >= stop)
        };
        let most = cycle * Time::from(instance.pooled_copies());
        (0..).zip(&stops).all(in_order)
            && self.durations(instance).iter().all(|&duration| duration <= most)
            && (instance.is_sum()
                || instance.stations.is_staffed_validly(&self.jobs_by_station(instance)))
            && instance.rules.hold(self, cycle, &self.copies(instance, cycle))
    }
}
