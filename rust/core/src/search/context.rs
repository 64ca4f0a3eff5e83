use std::sync::Arc;

use super::Auto;
use super::branch::Ends;
use super::prices::{PriceWeights, between};
use crate::bounds::{self, Packing, Weights};
use crate::fill::{Dominance, HeadsTails, Listing, StationWindows};
use crate::model::{Back, ENDS, Front, Line};
use crate::run::{Budget, Direction, Goal, Incumbent, Rng};
use crate::station::{Relaxation, Shortcuts};

/// The share of unused room above which a line has slack.
const SLACK: f64 = 0.012;
/// The mean tasks a station below which a line is sparse.
const SPARSE: f64 = 3.2;
/// A slice is this fraction of the work so far, within the limits below.
const SLICES: i64 = 6;
const SHORTEST_SLICE: i64 = 20_000;
const LONGEST_SLICE: i64 = 8_000_000;
const SHARED_SLICE: i64 = 300_000;

/// What the workers know. It changes only between rounds, so they read it without locks.
pub struct SearchContext<'m> {
    pub auto: Auto<'m>,
    pub incumbent: Incumbent,
    pub relaxed: Relaxation<'m>,
    /// For lines that beat the best.
    pub tight: Arc<StationWindows<'m>>,
    pub weights: Weights,
    pub heads_tails: Option<HeadsTails>,
    pub dominance: Option<Arc<Dominance>>,
    /// The solved LP.
    pub packing: Option<Packing<'m>>,
    /// By task, in stations: the LP's duals, or what the colony has learned in their place.
    pub duals: Option<Vec<f32>>,
    /// The stations that the fullest capacity needs, unrounded.
    pub least: f64,
    /// A forward line that narrowly misses the goal.
    pub hint: Option<Line>,
    /// The work of all rounds so far.
    pub spent: i64,
}

impl<'m> SearchContext<'m> {
    pub fn new(auto: Auto<'m>, goal: Goal) -> Self {
        let instance = auto.instance;
        let relaxed = instance.stations.relax(instance, goal.cycle);
        Self {
            auto,
            incumbent: Incumbent::new(goal, bounds::classic(&relaxed)),
            tight: Arc::new(StationWindows::new(&relaxed, goal.most, goal.caps, None)),
            weights: Weights::new(instance),
            heads_tails: None,
            dominance: None,
            packing: None,
            duals: None,
            least: bounds::fullest(&relaxed),
            relaxed,
            hint: None,
            spent: 0,
        }
    }

    pub fn windows(&self, target: u32) -> Arc<StationWindows<'m>> {
        if target == self.tight.target { self.tight.clone() } else { self.new_windows(target) }
    }

    pub fn new_windows(&self, target: u32) -> Arc<StationWindows<'m>> {
        let (caps, heads_tails) = (self.incumbent.goal.caps, self.heads_tails.as_ref());
        Arc::new(StationWindows::new(&self.relaxed, target, caps, heads_tails))
    }

    /// The share of a better line's room that would stay unused, in the fullest capacity.
    pub fn slack(&self) -> f64 {
        1.0 - self.least / f64::from(self.tight.target)
    }

    /// Whether a better line would still have room to spare. Local search then finds it sooner
    /// than fresh passes do.
    pub fn has_slack(&self) -> bool {
        self.slack() > SLACK
    }

    /// Whether stations hold so few tasks that packing them, more than ordering them, is the
    /// difficulty.
    pub fn is_sparse(&self) -> bool {
        self.tasks_per_station() < SPARSE
    }

    /// The ways of filling that the options and the rules allow, plain forward first.
    pub fn ends(&self) -> &'static [Ends] {
        self.ends_for(self.tight.target)
    }

    pub fn ends_for(&self, target: u32) -> &'static [Ends] {
        const ALL: &[Ends] = &[Ends::One(Front), Ends::One(Back), Ends::Narrower];
        let instance = self.auto.instance;
        // From the back, numbered stations make a line as long as the target.
        let unbounded = instance.is_positional() && target >= instance.horizon();
        match self.auto.options.direction {
            _ if !instance.is_reversible() || unbounded => &ALL[..1],
            Direction::Forward => &ALL[..1],
            Direction::Reverse => &ALL[1..2],
            Direction::Both if self.auto.uses("both_ends") => ALL,
            Direction::Both => &ALL[..2],
        }
    }

    /// The stations that would beat the best line. Without a line, a count near the bound, which
    /// gives numbered stations deadlines to work to; it grows with the work done.
    pub fn modest_target(&self) -> u32 {
        let least = self.incumbent.lower.max(self.auto.instance.interchangeable_from);
        let growth = (self.spent / 4_000_000 + 1).ilog2() + 1;
        let generous = least.saturating_add((least * growth).div_ceil(24));
        if self.incumbent.line.is_some() {
            self.tight.target
        } else {
            generous.min(self.tight.target)
        }
    }

    /// Of four beam passes, how many sample their loads. Listing is dear where stations are
    /// ordered, and it learns too late that a group or a pinned task has been shut out.
    pub fn sampled_quarters(&self) -> usize {
        let (instance, shortcuts) = (self.auto.instance, self.auto.instance.shortcuts());
        match instance.rules.zoning.groups.is_empty() {
            _ if shortcuts.appraises || !self.auto.uses("sampling") => 0,
            _ if shortcuts.is_ordered => 4,
            false => 3,
            true => usize::from(!instance.rules.allowed.is_empty()),
        }
    }

    /// How a greedy line gets its loads.
    pub fn listing(&self, seed: u64) -> Listing {
        if self.sampled_quarters() == 4 { Listing::Sampled(seed) } else { Listing::Best }
    }

    /// Prices for the ends that `ends` uses.
    pub fn prices(
        &self,
        mix: &PriceWeights,
        windows: &StationWindows,
        ends: Ends,
    ) -> [Vec<f32>; 2] {
        ENDS.map(|end| {
            if ends.uses(end) {
                mix.prices(self, windows, self.duals.as_deref(), end)
            } else {
                vec![]
            }
        })
    }

    /// A random amount of work for listing one partial line's loads. Further capacities hide the
    /// good loads from the table of sums.
    pub fn effort(&self, listing: Listing, rng: &mut Rng) -> f64 {
        let (instance, shortcuts) = (self.auto.instance, self.auto.instance.shortcuts());
        let capacities = if instance.rules.capacities.is_empty() {
            1.0
        } else if listing == Listing::Best {
            10.0
        } else {
            3.0
        };
        let model = match shortcuts {
            Shortcuts { is_ordered: true, .. } => {
                (if instance.stations.workplaces() > 1 { 1.0 } else { 0.4 })
                    * self.tasks_per_station()
            }
            // That is for each operator.
            Shortcuts { appraises: true, .. } => 0.2,
            _ => 1.0,
        };
        capacities * model * f64::from(between(rng, 2000.0, 15000.0))
    }

    /// The work that each thread does in a round.
    pub fn slice(&self) -> i64 {
        (self.spent / SLICES).clamp(SHORTEST_SLICE, LONGEST_SLICE)
    }

    /// Whether slices are long enough to repay starting threads.
    pub fn shares_slices(&self) -> bool {
        self.slice() >= SHARED_SLICE
    }

    /// The mean number of tasks at a station.
    pub fn tasks_per_station(&self) -> f64 {
        self.auto.instance.tasks() as f64 / f64::from(self.incumbent.lower)
    }
}

pub enum Finding<'m> {
    Line(Line),
    /// A valid line with more stations than the goal allows.
    NearMiss(Line),
    /// No line has fewer copies.
    Bound(u32),
    Packing(Box<Packing<'m>>),
    /// By task: its worth in stations, as learned from lines.
    Prices(Vec<f32>),
}

/// One activity of the schedule. It works in slices and keeps its place in between.
pub trait Worker<'m>: Send {
    /// Its claim on the time, against the other workers'. At 0 it rests.
    fn share(&self, context: &SearchContext<'m>) -> f64;

    /// The most threads that it can work on at once.
    fn most_threads(&self, _context: &SearchContext<'m>) -> usize {
        1
    }

    /// Tells it how many it has for the next slice.
    fn set_threads(&mut self, _threads: usize) {}

    /// How far its proof has come, if it is after one. The leader gets more time.
    fn progress(&self) -> Option<f64> {
        None
    }

    /// Works until it finds something or the budget ends.
    fn run(&mut self, context: &SearchContext<'m>, budget: &mut Budget) -> Vec<Finding<'m>>;
}
