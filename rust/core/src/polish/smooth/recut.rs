use std::ops::Range;

use super::measure::{Measure, Peak, is_below, squared_gap};
use super::stretches::Stretches;
use crate::local::{Assignment, below};
use crate::model::{Back, Front, Task};
use crate::polish::Sequence;
use crate::restrictions::Variant;
use crate::run::Rng;

/// The end of a station at one place of the sequence.
#[derive(Debug, Clone, Copy)]
struct Cut {
    place: u32,
    /// The least scatter of the stations up to here.
    scatter: f64,
    /// The cuts at which the station may begin; once solved, `start` is the best of them.
    start: u32,
    end: u32,
}

/// Cuts a line's sequence into stations anew, with the least scatter and no higher peak.
///
/// Each cut may go as far as the cuts beside it. The cost of a station is convex in its load, so
/// its best beginning rises with its end, and each station is solved by halving.
pub struct Recut {
    order: Vec<Task>,
    waiting: Vec<u32>,
    sequence: Sequence,
    stretches: Stretches,
    cuts: Vec<Cut>,
    stops: Vec<u32>,
    runs: u32,
}

impl Recut {
    pub fn new<V: Variant>(assignment: &Assignment<V>) -> Self {
        Self {
            order: assignment.instance.graph.order(Front).collect(),
            waiting: Vec::new(),
            sequence: Sequence::default(),
            stretches: Stretches::default(),
            cuts: Vec::with_capacity(
                2 * assignment.instance.tasks() + assignment.count() as usize + 1,
            ),
            stops: Vec::new(),
            runs: 0,
        }
    }

    /// Returns the work done. Each run orders the tasks within the stations in another way.
    pub fn run<V: Variant>(
        &mut self,
        assignment: &mut Assignment<V>,
        measure: &Measure,
        rng: &mut Rng,
    ) -> usize {
        if self.runs > 0 {
            self.shuffle(assignment, rng);
        }
        self.runs += 1;
        self.sequence.arrange(&self.order, assignment.stops(), assignment.count());
        self.stretches.read(assignment, &self.sequence.tasks);
        let stations = assignment.loads().iter().zip(0..);
        let now =
            stations.map(|(&load, at)| squared_gap(load, assignment.copies(at), measure.mean));
        if self.solve(assignment, measure).is_some_and(|scatter| is_below(scatter, now.sum())) {
            self.apply(assignment);
        }
        let (instance, rules) = (assignment.instance, assignment.rules());
        (80 + 10 * rules.capacities.len()) * instance.tasks()
            + 6 * instance.graph.arcs()
            + rules.zoning.apart.len()
    }

    /// Draws a topological order.
    fn shuffle<V: Variant>(&mut self, assignment: &Assignment<V>, rng: &mut Rng) {
        let (graph, tasks) = (&assignment.instance.graph, 0..assignment.instance.tasks() as Task);
        self.waiting.clear();
        self.waiting.extend(tasks.clone().map(|task| graph.next(Back, task).len() as u32));
        self.order.clear();
        self.order.extend(tasks.clone().filter(|&task| self.waiting[task as usize] == 0));
        for done in tasks {
            let pick = done + below(rng, self.order.len() as u32 - done);
            self.order.swap(done as usize, pick as usize);
            for &after in graph.next(Front, self.order[done as usize]) {
                self.waiting[after as usize] -= 1;
                if self.waiting[after as usize] == 0 {
                    self.order.push(after);
                }
            }
        }
    }

    /// Fills `cuts`, whose last is then the end of the line, and returns its scatter.
    fn solve<V: Variant>(&mut self, assignment: &Assignment<V>, measure: &Measure) -> Option<f64> {
        let (peak, count) = (Peak::of(assignment), assignment.count() as usize);
        self.cuts.clear();
        self.cuts.push(Cut { place: 0, scatter: 0.0, start: 0, end: 0 });
        let mut before = 0..1;
        let mut later: i64 =
            (0..assignment.count()).map(|at| peak.limit(assignment.copies(at))).sum();
        for station in 0..count {
            let (starts, copies) = (&self.sequence.starts, assignment.copies(station as u32));
            let first = if station + 1 == count { starts[count] } else { starts[station] };
            let places = first..starts[count.min(station + 2)] + 1;
            let fewest = usize::from(starts[station] < starts[station + 1]);
            later -= peak.limit(copies);
            let (from, mut start, mut end) = (self.cuts.len(), before.start, before.start);
            let origin = self.cuts[start].place as usize;
            let mut earliest = self.stretches.open(assignment, station as u32, peak, origin);
            for place in places.filter(|&place| self.stretches.may_cut(place, later)) {
                let earliest = earliest(&self.sequence.tasks, place);
                let is_before = |cut: usize, place: usize| {
                    cut < before.end && (self.cuts[cut].place as usize) < place
                };
                while is_before(start, earliest) {
                    start += 1;
                }
                while is_before(end, place + 1 - fewest) {
                    end += 1;
                }
                if start < end {
                    let (place, start, end) = (place as u32, start as u32, end as u32);
                    self.cuts.push(Cut { place, scatter: 0.0, start, end });
                }
            }
            drop(earliest);
            before = Some(from..self.cuts.len()).filter(|cuts| !cuts.is_empty())?;
            self.halve(before.clone(), 0..u32::MAX, copies, measure.mean);
        }
        self.cuts.last().map(|cut| cut.scatter)
    }

    /// Solves some cuts of one station, whose best beginnings lie among `starts`.
    fn halve(&mut self, cuts: Range<usize>, starts: Range<u32>, copies: u32, mean: f64) {
        let middle = cuts.start.midpoint(cuts.end);
        let cut = self.cuts[middle];
        let mut best = (f64::INFINITY, cut.start);
        for start in cut.start.max(starts.start)..cut.end.min(starts.end) {
            let before = self.cuts[start as usize];
            let load = self.stretches.load(before.place, cut.place);
            let scatter = before.scatter + squared_gap(load, copies, mean);
            if scatter < best.0 {
                best = (scatter, start);
            }
        }
        (self.cuts[middle].scatter, self.cuts[middle].start) = best;
        if cuts.start < middle {
            self.halve(cuts.start..middle, starts.start..best.1 + 1, copies, mean);
        }
        if middle + 1 < cuts.end {
            self.halve(middle + 1..cuts.end, best.1..starts.end, copies, mean);
        }
    }

    fn apply<V: Variant>(&mut self, assignment: &mut Assignment<V>) {
        let old = (!V::IS_PLAIN).then(|| assignment.clone());
        self.stops.resize(self.order.len(), 0);
        let mut cut = self.cuts[self.cuts.len() - 1];
        for station in (0..assignment.count()).rev() {
            let before = self.cuts[cut.start as usize];
            for &task in &self.sequence.tasks[before.place as usize..cut.place as usize] {
                self.stops[task as usize] = assignment.same_leg(task, station);
            }
            cut = before;
        }
        assignment.restore(&self.stops);
        let holds =
            |station| assignment.needs_its_copies(station) && assignment.excess(station) == 0;
        if let Some(old) =
            old.filter(|_| assignment.overuse() > 0 || !(0..assignment.count()).all(holds))
        {
            *assignment = old;
        }
    }
}
