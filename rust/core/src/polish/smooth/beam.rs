use std::sync::Arc;

use super::layer::{Layer, State};
use super::measure::{Measure, bar, is_below, roughness, squared_gap};
use crate::fill::{Board, Filler, Frame, Loads, Mark, Ranking, Step, Wanted};
use crate::model::{Line, Side, Task, Time, bits};
use crate::run::Budget;

/// The work on listing one parent's loads, for each square root of the width.
const EFFORT: f64 = 4000.0;

/// One pass of beam search for a smoother line, over all loads, maximal or not. A pass that drops
/// nothing is an exact dynamic programme.
pub struct Pass<'a, 'm, const RICH: bool> {
    measure: &'a Measure,
    filler: Filler<'m, RICH>,
    loads: Loads,
    /// The roughness to stay below.
    bar: f64,
    effort: i64,
    is_exact: bool,
}

/// The station that a layer adds.
#[derive(Debug, Clone, Copy)]
struct Slot {
    copies: u32,
    /// The copies of the stations still to come after it.
    later: u32,
    may_be_empty: bool,
}

impl<'a, 'm, const RICH: bool> Pass<'a, 'm, RICH> {
    /// The greatest width that keeps to so many bytes, and to short pauses.
    pub fn widest(board: &Board<RICH>, memory: usize) -> usize {
        let state = size_of::<State>() + 8 * board.model.words();
        (memory / (2 * state * (board.count() as usize + 8))).clamp(1, 200_000)
    }

    /// Puts any smoother line on the board, and tells whether none is smoother still.
    pub fn run(
        board: &mut Board<'m, RICH>,
        measure: &'a Measure,
        side: Side,
        width: usize,
        budget: &mut Budget,
    ) -> bool {
        let (model, rough) = (board.model, roughness(board));
        let highest = measure.mean + (rough / f64::from(measure.copies)).sqrt() + 1e-3;
        // With models or copies, the cycle time says more than how high a load may be.
        let alone = model.max_parallel == 1 && model.time_rows().count() == 1;
        let cycle = if alone { board.cycle.min(highest as Time).max(1) } else { board.cycle };
        let frame = Frame::new(model, cycle, measure.copies, board.max_moves, None);
        if !frame.is_possible() {
            return true;
        }
        let (left, unplaced, mark) = (model.total, model.tasks() as u32, frame.origin());
        let mut layers = vec![Layer::new(model.words(), 1)];
        let root = State { peak: measure.least_peak, left, unplaced, mark, ..State::default() };
        layers[0].offer(root, &vec![0; model.words()]);
        let prices: Vec<_> = model.time.iter().map(|&time| time as f32).collect();
        let ranking = Ranking::by_price(model, &prices);
        let mut pass = Self {
            measure,
            filler: Filler::new(Arc::new(frame), side, ranking),
            loads: Loads::default(),
            bar: bar(rough),
            effort: (EFFORT * (width as f64).sqrt()) as i64,
            is_exact: true,
        };

        let count = board.count();
        let station = |depth: u32| if side == Side::Front { depth } else { count - 1 - depth };
        let mut later = measure.copies;
        for station in (0..count).map(station) {
            let (copies, may_be_empty) = (board.copies(station), board.members(station).is_empty());
            later -= copies;
            let (parents, mut layer) =
                (&layers[layers.len() - 1], Layer::new(model.words(), width));
            for parent in 0..parents.states.len() {
                let slot = Slot { copies, later, may_be_empty };
                if !pass.extend(parents, parent, slot, &mut layer, budget) {
                    return false;
                }
            }
            layer.close();
            pass.is_exact &= layer.threshold.is_infinite();
            layers.push(layer);
        }

        let ends = layers[count as usize].states.iter().enumerate();
        if let Some((mut at, _)) = ends.min_by(|a, b| a.1.rank.total_cmp(&b.1.rank)) {
            let mut line = Line { station: vec![0; model.tasks()], count, reversed: false };
            for (depth, layer) in layers.iter().enumerate().skip(1).rev() {
                let number = station(depth as u32 - 1);
                bits::ones(layer.placed(at)).for_each(|task| line.station[task as usize] = number);
                at = layer.states[at].parent as usize;
            }
            let old = board.stops().to_vec();
            board.restore(&line.stops(&model.graph, model.u_line));
            if !is_below(roughness(board), rough) {
                board.restore(&old);
            }
        }
        pass.is_exact
    }

    /// Offers one parent's children, and tells whether the budget remains.
    fn extend(
        &mut self,
        parents: &Layer,
        at: usize,
        slot: Slot,
        layer: &mut Layer,
        budget: &mut Budget,
    ) -> bool {
        let parent = State { parent: at as u32, ..parents.states[at] };
        let mut threshold = layer.threshold;
        let Some(max_idle) = self.max_idle(&parent, slot, threshold) else {
            return budget.spend(10);
        };
        let wanted = Wanted { max_idle, maximal: false, dominance: None, all: true };
        let mut work = 100 + 24 * self.filler.seek(parents.placed(at));
        self.filler.open(parent.mark, slot.copies);
        if slot.may_be_empty
            && let Some(mark) = self.filler.close()
        {
            self.offer(&parent, slot, &[], mark, layer);
        }
        work += self.loads.start(&self.filler, &wanted);
        let mut allowance = self.effort;
        loop {
            match self.loads.next(&mut self.filler, &wanted, &mut allowance) {
                Step::Load(_) if self.loads.tasks().is_empty() => {}
                Step::Load(mark) => self.offer(&parent, slot, self.loads.tasks(), mark, layer),
                step => {
                    self.is_exact &= step == Step::Done;
                    break;
                }
            }
            allowance -= 40;
            if layer.threshold < threshold {
                threshold = layer.threshold;
                let Some(max_idle) = self.max_idle(&parent, slot, threshold) else { break };
                self.loads.tighten(max_idle);
            }
        }
        self.loads.abandon(&mut self.filler);
        budget.spend(work + (self.effort - allowance) as usize)
    }

    /// With more idle time than this, a child would rank above `threshold` or miss the bar.
    fn max_idle(&self, parent: &State, slot: Slot, threshold: f64) -> Option<Time> {
        let (measure, cycle) = (self.measure, self.filler.frame().cycle);
        let (own, later) = (f64::from(slot.copies), f64::from(slot.later));
        let even = squared_gap(parent.left, slot.copies + slot.later, measure.mean);
        let spare =
            threshold.min(self.bar) - measure.peak_part(parent.peak) - parent.scatter - even;
        // A load per copy x below the even share adds x² own (own + later) / later to the scatter.
        let dip = (spare * later / (own * (own + later))).sqrt();
        let lowest = own * (parent.left as f64 / (own + later) - dip) - 0.01;
        let lowest = (lowest.ceil() as Time).max(parent.left - cycle * Time::from(slot.later));
        Some(cycle * Time::from(slot.copies) - lowest).filter(|&idle| spare >= 0.0 && idle >= 0)
    }

    #[inline]
    fn offer(&self, parent: &State, slot: Slot, tasks: &[Task], mark: Mark, layer: &mut Layer) {
        let measure = self.measure;
        let load = self.filler.frame().cycle * Time::from(slot.copies) - self.filler.room();
        let (left, unplaced) = (parent.left - load, parent.unplaced - tasks.len() as u32);
        let (later_peak, later_scatter) = measure.evenly(left, slot.later, measure.mean);
        let peak = parent.peak.max(load as f64 / f64::from(slot.copies)).max(later_peak);
        let scatter = parent.scatter + squared_gap(load, slot.copies, measure.mean);
        let bound = measure.peak_part(peak) + scatter + later_scatter;
        if bound < self.bar && (slot.later > 0 || unplaced == 0) {
            // Many tasks left, and so short ones, make it easier to go on evenly.
            let rank = bound + 1e-4 / f64::from(1 + unplaced);
            let hash = tasks.iter().fold(parent.hash, |hash, &task| hash ^ bits::key(task.into()));
            let state = State { rank, scatter, peak, left, unplaced, mark, hash, ..*parent };
            layer.offer(state, self.filler.placed());
        }
    }
}
