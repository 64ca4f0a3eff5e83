use super::{Graph, Model, Side, Task, Time};

/// An assignment of a model's tasks to stations. Copies and legs follow from it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Line {
    /// By task.
    pub station: Vec<u32>,
    /// Stations, empty ones included.
    pub count: u32,
    /// Whether this is a line of the reverse instance, whose station 0 is the product's last.
    pub reversed: bool,
}

impl Line {
    /// A forward line that ends with its last task.
    pub fn new(station: Vec<u32>) -> Self {
        let count = station.iter().max().map_or(0, |last| last + 1);
        Self { station, count, reversed: false }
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
    pub fn compact(self, model: &Model) -> Self {
        let mut used = vec![false; self.count as usize];
        self.station.iter().for_each(|&station| used[station as usize] = true);
        let mut kept = 0;
        let number = |(station, used): (u32, bool)| {
            let number = kept;
            kept += u32::from(used || station < model.interchangeable_from);
            number
        };
        let numbers: Vec<_> = (0..).zip(used).map(number).collect();
        Self::new(self.station.iter().map(|&station| numbers[station as usize]).collect())
    }

    /// Each station's sum of `sizes`.
    pub fn loads(&self, sizes: &[Time]) -> Vec<Time> {
        let mut loads = vec![0; self.count as usize];
        self.station.iter().zip(sizes).for_each(|(&station, size)| loads[station as usize] += size);
        loads
    }

    /// Each station's largest load over the product models.
    fn peaks(&self, model: &Model) -> Vec<Time> {
        let higher =
            |a: Vec<Time>, b: Vec<Time>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
        model.time_rows().map(|row| self.loads(row)).reduce(higher).unwrap_or_default()
    }

    /// The fewest copies of each station that hold its work.
    pub fn copies(&self, model: &Model, cycle: Time) -> Vec<u32> {
        self.peaks(model)
            .into_iter()
            .map(|peak| copies_for(peak, cycle).min(u32::MAX.into()) as u32)
            .collect()
    }

    /// The station copies in all: what `Objective::Stations` minimises.
    pub fn cost(&self, model: &Model, cycle: Time) -> u32 {
        if model.max_parallel == 1 { self.count } else { self.copies(model, cycle).iter().sum() }
    }

    /// The shortest cycle time at which the line needs at most `most` copies, `most >= count`.
    pub fn shortest_cycle(&self, model: &Model, most: u32) -> Time {
        let peaks = self.peaks(model);
        let mut high = peaks.iter().fold(1, |high, &peak| peak.max(high));
        let mut low = copies_for(high, model.max_parallel.into());
        while low < high {
            let cycle = low.midpoint(high);
            if peaks.iter().map(|&peak| copies_for(peak, cycle)).sum::<Time>() <= most.into() {
                high = cycle;
            } else {
                low = cycle + 1;
            }
        }
        high
    }

    /// The problem's tasks that have left their old stations. The line must run forward.
    pub fn moves(&self, model: &Model) -> u32 {
        let away = |(task, &now): (Task, &u32)| {
            model.homes.of(task).iter().filter(|&&old| old != now).count() as u32
        };
        (0..).zip(&self.station).map(away).sum()
    }

    /// Which tasks of a U-line are on the way back: those that cannot be done on the way out.
    pub fn returning(&self, graph: &Graph) -> Vec<bool> {
        let mut returning = vec![false; self.station.len()];
        for task in graph.order(Side::Front) {
            let station = self.station[task as usize];
            let blocks = |&before: &Task| {
                returning[before as usize] || self.station[before as usize] > station
            };
            returning[task as usize] = graph.next(Side::Back, task).iter().any(blocks);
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
    pub fn is_valid(&self, model: &Model, cycle: Time) -> bool {
        let stops = self.stops(&model.graph, model.u_line);
        let keeps = |(task, &station): (Task, &u32)| {
            let at = |&other: &Task| self.station[other as usize] == station;
            model
                .graph
                .next(Side::Front, task)
                .iter()
                .all(|&after| stops[after as usize] >= stops[task as usize])
                && model.allows(task, station)
                && !model.apart.of(task).iter().any(at)
                && model.group(task).is_none_or(|group| at(&model.groups.of(group)[0]))
        };
        let within = |sizes: &[Time], limit| self.loads(sizes).iter().all(|&load| load <= limit);
        (0..).zip(&self.station).all(keeps)
            && within(&model.time, cycle * Time::from(model.max_parallel))
            && model
                .extra
                .iter()
                .all(|extra| within(&extra.size, extra.room(cycle, model.max_parallel)))
            && self.moves(model) <= model.max_moves
    }
}

fn copies_for(load: Time, cycle: Time) -> Time {
    ((load + cycle - 1) / cycle).max(1)
}
