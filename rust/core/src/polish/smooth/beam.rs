use std::sync::Arc;

use super::measure::{Measure, bar, is_below, roughness, squared_gap};
use crate::beam::{Beam, Node};
use crate::fill::{
    Bookmark, Listing, Load, LoadFilter, LoadSource, Ranking, StationWindows, Then, load_source,
};
use crate::local::Assignment;
use crate::model::{End, Front, Instance, Line, Time, bits};
use crate::restrictions::Variant;
use crate::run::Budget;
use crate::station::Job;

/// The work on listing one parent's loads, for each square root of the width.
const EFFORT: f64 = 4000.0;

/// A partial line's figures. Its score is minus a bound on the roughness of its lines.
#[derive(Debug, Clone, Copy, Default)]
struct Figures {
    scatter: f64,
    /// A bound on the peak of its lines.
    peak: f64,
    /// The work and the number of the unplaced tasks.
    left: Time,
    unplaced: usize,
    tasks_key: u64,
}

/// One pass of beam search for a smoother line, over all loads, maximal or not. A pass that drops
/// nothing is an exact dynamic programme.
pub struct LevellingPass<'a> {
    instance: &'a Instance,
    measure: &'a Measure,
    cycle: Time,
    /// The roughness to stay below.
    bar: f64,
    /// The station being added: its number, its copies, and the copies still to come after it.
    station: u32,
    copies: u32,
    later: u32,
    may_be_empty: bool,
}

impl<'a> LevellingPass<'a> {
    /// The greatest width that keeps to so many bytes, and to short pauses.
    pub fn widest<V: Variant>(assignment: &Assignment<V>, memory: usize) -> usize {
        (memory / Beam::<Figures>::bytes_per_node(assignment.instance, assignment.count()))
            .clamp(1, 200_000)
    }

    /// Puts any smoother line on the assignment, and tells whether none is smoother still.
    pub fn run<'m: 'a, V: Variant>(
        assignment: &mut Assignment<'m, V>,
        measure: &'a Measure,
        end: End,
        width: usize,
        budget: &mut Budget,
    ) -> bool {
        let (instance, rough, count) =
            (assignment.instance, roughness(assignment), assignment.count());
        let highest = measure.mean + (rough / f64::from(measure.copies)).sqrt() + 1e-3;
        // Otherwise the cycle time says more than how high a load may be.
        let alone =
            instance.is_sum() && instance.max_parallel == 1 && instance.time_rows().count() == 1;
        let cycle =
            if alone { assignment.cycle.min(highest as Time).max(1) } else { assignment.cycle };
        let relaxed = instance.stations.relax(instance, cycle);
        let windows = StationWindows::new(&relaxed, measure.copies, assignment.caps, None);
        if !windows.is_possible() {
            return true;
        }
        let (peak, left, unplaced) = (measure.least_peak, instance.total, instance.tasks());
        let data = Figures { peak, left, unplaced, ..Figures::default() };
        let mut beam = Beam::new(instance, width, 1);
        beam.start(Node { frontier: windows.origin(), data, ..Node::default() });
        let mut source =
            load_source(Arc::new(windows), end, Ranking::by_time(instance), Listing::All);

        let (effort, mut later) = ((EFFORT * (width as f64).sqrt()) as i64, measure.copies);
        let mut is_exact = true;
        for station in (0..count).map(|at| if end == Front { at } else { count - 1 - at }) {
            let (copies, may_be_empty) =
                (assignment.copies(station), assignment.members(station).is_empty());
            later -= copies;
            let bar = bar(rough);
            let pass = Self { instance, measure, cycle, bar, station, copies, later, may_be_empty };
            for parent in 0.. {
                let mut allowance = effort;
                let Some(ended) = pass.extend(&mut beam, parent, &mut *source, &mut allowance)
                else {
                    break;
                };
                is_exact &= ended;
                if !budget.spend((10 + effort - allowance) as usize) {
                    return false;
                }
            }
            is_exact &= !beam.layer(1).is_full();
            beam.advance();
        }

        if beam.parent(0).is_some() {
            let (mut line, old) = (Line::default(), assignment.clone());
            beam.write(0, &mut line);
            assignment.restore(&line.stops(&instance.graph, instance.u_line));
            if !is_below(roughness(assignment), rough) {
                *assignment = old;
            }
        }
        is_exact
    }

    /// Offers a parent's children, if there is such a parent, and tells whether that was all.
    fn extend(
        &self,
        beam: &mut Beam<Figures>,
        index: usize,
        source: &mut dyn LoadSource,
        allowance: &mut i64,
    ) -> Option<bool> {
        let floor = beam.layer(1).floor();
        let (parent, node, state) = beam.parent(index)?;
        let Some(max_idle) = self.max_idle(&node.data, floor) else { return Some(true) };
        *allowance -= 100 + source.filler().go_to(state) as i64;
        let wanted = LoadFilter {
            max_idle,
            floor: f32::MIN,
            maximal: false,
            empty: self.may_be_empty,
            dominance: None,
            all: true,
        };
        let layer = beam.layer(1);
        let visit = &mut |load: Load, allowance: &mut i64| {
            *allowance -= 40;
            let floor = layer.floor();
            if let Some(child) = self.child(&node.data, load) {
                layer.push(child, parent, self.station, load);
                layer.end_family();
            }
            if layer.floor() == floor {
                return Then::GoOn;
            }
            self.max_idle(&node.data, layer.floor()).map_or(Then::Stop, Then::Within)
        };
        let from = &mut Bookmark { staffing: self.copies - 1, path: Vec::new() };
        Some(source.list(node.frontier, &wanted, from, allowance, visit))
    }

    /// With more idle time than this, a child would score below `floor` or miss the bar.
    fn max_idle(&self, parent: &Figures, floor: f64) -> Option<Time> {
        let (measure, cycle) = (self.measure, self.cycle);
        let (own, later) = (f64::from(self.copies), f64::from(self.later));
        let even = squared_gap(parent.left, self.copies + self.later, measure.mean);
        let spare = self.bar.min(-floor) - measure.peak_part(parent.peak) - parent.scatter - even;
        // A load per copy x below the even share adds x² own (own + later) / later to the scatter.
        let dip = (spare * later / (own * (own + later))).sqrt();
        let lowest = own * (parent.left as f64 / (own + later) - dip) - 0.01;
        let lowest = (lowest.ceil() as Time).max(parent.left - cycle * Time::from(self.later));
        let idle =
            Some(cycle * Time::from(self.copies) - lowest).filter(|&it| spare >= 0.0 && it >= 0);
        // Only a sum measures idle time in the units of its loads.
        idle.map(|idle| if self.instance.is_sum() { idle } else { Time::MAX })
    }

    fn child(
        &self,
        parent: &Figures,
        Load { jobs, frontier, memory, .. }: Load,
    ) -> Option<Node<Figures>> {
        let measure = self.measure;
        let load: Time = jobs.iter().map(|job| self.instance.time[job.task as usize]).sum();
        let (left, unplaced) = (parent.left - load, parent.unplaced - jobs.len());
        let (later_peak, later_scatter) = measure.evenly(left, self.later, measure.mean);
        let peak = parent.peak.max(load as f64 / f64::from(self.copies)).max(later_peak);
        let scatter = parent.scatter + squared_gap(load, self.copies, measure.mean);
        let bound = measure.peak_part(peak) + scatter + later_scatter;
        let is_wanted =
            (self.later > 0 || unplaced == 0) && (self.may_be_empty || !jobs.is_empty());
        (bound < self.bar && is_wanted).then(|| {
            // Many tasks left, and so short ones, make it easier to go on evenly.
            let score = -bound - 1e-4 / (1 + unplaced) as f64;
            let tasks_key = parent.tasks_key ^ Job::key(jobs);
            let rest = memory.iter().copied().chain([peak.to_bits(), frontier.moves.into()]);
            let key = rest.fold(tasks_key, |key, word| bits::key(key ^ word));
            Node {
                score,
                key,
                frontier,
                data: Figures { scatter, peak, left, unplaced, tasks_key },
            }
        })
    }
}
