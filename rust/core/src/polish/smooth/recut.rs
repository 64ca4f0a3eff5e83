use std::ops::Range;

use super::measure::{Measure, Peak, is_below, squared_gap};
use super::stretches::Stretches;
use crate::fill::Board;
use crate::model::{Side, Task};
use crate::polish::Sequence;
use crate::polish::change::below;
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
    pub fn new<const RICH: bool>(board: &Board<RICH>) -> Self {
        Self {
            order: board.model.graph.order(Side::Front).collect(),
            waiting: Vec::new(),
            sequence: Sequence::default(),
            stretches: Stretches::default(),
            cuts: Vec::with_capacity(2 * board.model.tasks() + board.count() as usize + 1),
            stops: Vec::new(),
            runs: 0,
        }
    }

    /// Returns the work done. Each run orders the tasks within the stations in another way.
    pub fn run<const RICH: bool>(
        &mut self,
        board: &mut Board<RICH>,
        measure: &Measure,
        rng: &mut Rng,
    ) -> usize {
        if self.runs > 0 {
            self.shuffle(board, rng);
        }
        self.runs += 1;
        self.sequence.arrange(&self.order, board.stops(), board.count());
        self.stretches.read(board, &self.sequence.tasks);
        let stations = board.loads().iter().zip(0..);
        let now = stations.map(|(&load, at)| squared_gap(load, board.copies(at), measure.mean));
        if self.solve(board, measure).is_some_and(|scatter| is_below(scatter, now.sum())) {
            self.apply(board);
        }
        let model = board.model;
        (80 + 10 * model.extra.len()) * model.tasks() + 6 * model.graph.arcs() + model.apart.len()
    }

    /// Draws a topological order.
    fn shuffle<const RICH: bool>(&mut self, board: &Board<RICH>, rng: &mut Rng) {
        let (graph, tasks) = (&board.model.graph, 0..board.model.tasks() as Task);
        self.waiting.clear();
        self.waiting.extend(tasks.clone().map(|task| graph.next(Side::Back, task).len() as u32));
        self.order.clear();
        self.order.extend(tasks.clone().filter(|&task| self.waiting[task as usize] == 0));
        for done in tasks {
            let pick = done + below(rng, self.order.len() as u32 - done);
            self.order.swap(done as usize, pick as usize);
            for &after in graph.next(Side::Front, self.order[done as usize]) {
                self.waiting[after as usize] -= 1;
                if self.waiting[after as usize] == 0 {
                    self.order.push(after);
                }
            }
        }
    }

    /// Fills `cuts`, whose last is then the end of the line, and returns its scatter.
    fn solve<const RICH: bool>(&mut self, board: &Board<RICH>, measure: &Measure) -> Option<f64> {
        let (peak, count) = (Peak::of(board), board.count() as usize);
        self.cuts.clear();
        self.cuts.push(Cut { place: 0, scatter: 0.0, start: 0, end: 0 });
        let mut before = 0..1;
        let mut later: i64 = (0..board.count()).map(|at| peak.limit(board.copies(at))).sum();
        for station in 0..count {
            let (starts, copies) = (&self.sequence.starts, board.copies(station as u32));
            let first = if station + 1 == count { starts[count] } else { starts[station] };
            let places = first..starts[count.min(station + 2)] + 1;
            let fewest = usize::from(starts[station] < starts[station + 1]);
            later -= peak.limit(copies);
            let (from, mut start, mut end) = (self.cuts.len(), before.start, before.start);
            let origin = self.cuts[start].place as usize;
            let mut earliest = self.stretches.open(board, station as u32, peak, origin);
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

    fn apply<const RICH: bool>(&mut self, board: &mut Board<RICH>) {
        let old = if RICH { board.stops().to_vec() } else { Vec::new() };
        self.stops.resize(self.order.len(), 0);
        let mut cut = self.cuts[self.cuts.len() - 1];
        for station in (0..board.count()).rev() {
            let before = self.cuts[cut.start as usize];
            for &task in &self.sequence.tasks[before.place as usize..cut.place as usize] {
                self.stops[task as usize] = board.same_leg(task, station);
            }
            cut = before;
        }
        board.restore(&self.stops);
        if RICH && !(0..board.count()).all(|station| board.needs_its_copies(station)) {
            board.restore(&old);
        }
    }
}
