use std::sync::Arc;

use super::branch::{Brancher, Ends};
use super::context::SearchContext;
use super::prices::Penalties;
use crate::beam::{Beam, Layer, Node};
use crate::fill::{Bookmark, Frontier, Listing, Load, StationWindows, Then};
use crate::model::{End, Line, Time, bits};
use crate::run::Budget;
use crate::station::Job;

/// A parent that has no child yet gets this many times the usual effort.
const PERSISTENCE: i64 = 8;
/// The score of a complete line, less its moves.
const COMPLETE: f64 = 1e9;

/// The settings of one pass.
#[derive(Debug, Clone)]
pub struct PassSettings {
    pub width: usize,
    /// The work spent on listing one parent's loads.
    pub effort: i64,
    /// The most children of one parent.
    pub keep: usize,
    /// By end and task: what placing it is worth, in stations.
    pub prices: [Vec<f32>; 2],
    pub penalties: Penalties,
    pub listing: Listing,
    /// Give a station copies only for a task that needs them.
    pub frugal: bool,
}

/// One pass of beam search over enumerated loads, ranked by the prices of the tasks placed.
pub struct PricedPass<'m> {
    pub brancher: Brancher<'m>,
    settings: PassSettings,
    beam: Beam<'m, ()>,
    end: End,
    next_parent: usize,
    appraises: bool,
    persistence: i64,
}

impl<'m> PricedPass<'m> {
    pub fn new(
        context: &SearchContext<'m>,
        windows: Arc<StationWindows<'m>>,
        ends: Ends,
        settings: PassSettings,
    ) -> Self {
        let instance = windows.instance;
        let mut beam = Beam::new(instance, settings.width, settings.keep);
        beam.start(Node { frontier: windows.origin(), ..Node::default() });
        let next_parent = usize::from(!windows.is_possible());
        let mut brancher =
            Brancher::new(context, windows, ends, &settings.prices, settings.listing);
        let end = brancher.end_for(&vec![0; instance.state_words()]);
        let appraises = instance.shortcuts().appraises;
        let persistence = match settings.listing {
            _ if appraises => 1,
            Listing::Sampled(_) => 2,
            _ => PERSISTENCE,
        };
        Self { brancher, settings, beam, end, next_parent, appraises, persistence }
    }

    /// Goes on while the budget lasts. Once the pass has ended, returns its line, if it has one.
    pub fn run(&mut self, budget: &mut Budget) -> Option<Option<Line>> {
        while budget.remains() {
            if let Some(work) = self.extend(self.next_parent) {
                budget.spend(work);
                self.next_parent += 1;
                continue;
            } else if !self.beam.advance() {
                return Some(None);
            }
            self.next_parent = 0;
            let Some((_, best, state)) = self.beam.parent(0) else { continue };
            if best.score > COMPLETE / 2.0 {
                let mut line = Line::default();
                self.beam.write(0, &mut line);
                return Some(Some(line.compact(self.brancher.windows.instance)));
            }
            self.end = self.brancher.end_for(state);
        }
        None
    }

    /// Offers the children of a parent, if there is such a parent, and returns the work done.
    fn extend(&mut self, index: usize) -> Option<usize> {
        let (parent, node, state) = self.beam.parent(index)?;
        let (end, settings, frontier) = (self.end, &self.settings, node.frontier);
        let mut work = 150 + self.brancher.seek(state, end);
        let StationWindows { instance, cycle, .. } = *self.brancher.windows;
        if instance.is_positional() && instance.rules.allowed.is_empty() {
            work += 4 * instance.tasks();
            if !self.brancher.windows.may_complete(state, frontier, end) {
                return Some(work);
            }
        }
        let (may_complete, own_work) = self.brancher.enter(end, frontier);
        work += own_work;
        // A key stands for the tasks, and for all else that a partial line's future depends on.
        let context = |memory: &[u64], frontier: Frontier| {
            let position = if instance.is_positional() { frontier.position.into() } else { 0 };
            memory.iter().fold(position, |key: u64, &word| bits::key(key.rotate_left(32) ^ word))
        };
        let memory = &state[instance.words()..];
        let (own_key, penalty) =
            (node.key ^ context(memory, frontier), settings.penalties.of(frontier, memory));
        let worth = if self.appraises { 0.0 } else { node.score + penalty };
        let windows = self.brancher.windows.clone();
        let number = windows.next_station(frontier, end);
        for staffing in (0..instance.stations.staffings()).filter(|_| may_complete) {
            let copies = instance.stations.copies(staffing);
            let (layer, pooled) = (self.beam.layer(copies), cycle * Time::from(copies - 1));
            let overlong =
                |job: &Job| instance.time_rows().any(|row| row[job.task as usize] > pooled);
            let floor =
                |layer: &Layer<()>| ((layer.floor() - worth + penalty) as f32).max(f32::MIN);
            let (first_floor, effort) = (floor(layer), settings.effort);
            let granted = if layer.is_full() { effort } else { effort * self.persistence };
            let (mut allowance, mut refund) = (granted, None);
            let visit = |load: Load, is_complete: bool, allowance: &mut i64| {
                if copies > 1 && settings.frugal && !load.jobs.iter().any(overlong) {
                    return Then::GoOn;
                } else if refund.is_none() {
                    *allowance -= *refund.insert((*allowance - effort).max(0));
                }
                let Load { frontier, memory, .. } = load;
                let prices =
                    load.jobs.iter().map(|job| settings.prices[end as usize][job.task as usize]);
                let gain = if self.appraises {
                    load.price.into()
                } else {
                    prices.map(f64::from).sum::<f64>()
                };
                let score = match is_complete {
                    true => COMPLETE - f64::from(frontier.moves),
                    false => {
                        worth + gain
                            - settings.penalties.of(frontier, memory)
                            - 1e-4 * f64::from(copies - 1)
                    }
                };
                // With pins, a child that is already late must not take the place of another.
                let mut is_late = || {
                    *allowance -= instance.tasks() as i64;
                    !windows.may_complete(load.placed, frontier, end)
                };
                if score > layer.floor()
                    && (is_complete || instance.rules.allowed.is_empty() || !is_late())
                {
                    let key = own_key ^ Job::key(load.jobs) ^ context(memory, frontier);
                    layer.push(Node { score, key, frontier, data: () }, parent, number, load);
                    *allowance -= 30;
                }
                if is_complete { Then::Stop } else { Then::Above(floor(layer)) }
            };
            let from = &mut Bookmark { staffing, path: Vec::new() };
            self.brancher.children((end, frontier), from, first_floor, &mut allowance, visit);
            layer.end_family();
            work += (granted - refund.unwrap_or(0) - allowance) as usize;
        }
        Some(work)
    }
}
