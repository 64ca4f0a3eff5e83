use std::ops::RangeInclusive;

use super::{ObjectiveSearch, Session, Solution};
use crate::model::{Instance, Time};
use crate::run::{Goal, Objective, Search};

/// Unfinished probes that are kept, to go on where they stopped.
const KEPT: usize = 3;
const FIRST_PATIENCE: u64 = 4;
/// Beyond about so many iterations, probes for the bound get a smaller share.
const BOUND_PATIENCE: u64 = 48;

/// The cycle times still open for one station count.
#[derive(Debug)]
struct CycleRange {
    stations: u32,
    /// Proved: no shorter cycle time has a line.
    low: Time,
    /// How far below the best and above `low` the next probes reach. Success doubles each.
    down: Time,
    up: Time,
    /// The iterations that a probe gets.
    patience: u64,
    /// Whether the next probe is the one near `low`.
    from_below: bool,
    /// Whether the method has tried all that it can here.
    spent: bool,
}

struct Probe<'m> {
    range: usize,
    search: Box<dyn Search + 'm>,
    iterations_left: u64,
}

/// The objectives that leave the cycle time open, as probes: is there a line at this cycle time?
///
/// Probes just below the best line get most of the time: one either improves it or proves it
/// optimal. Probes at the lower bound get the rest. When both give up, patience doubles.
pub(super) struct CycleTimeSearch<'m> {
    instance: &'m Instance,
    objective: Objective,
    ranges: Vec<CycleRange>,
    /// At this cycle time one station could do all the work; a longer one changes nothing.
    longest_cycle: Time,
    /// The next cycle time to try while there is no line.
    generous: Time,
    best: Option<Solution>,
    current: Option<Probe<'m>>,
    kept: Vec<Probe<'m>>,
}

impl<'m> CycleTimeSearch<'m> {
    pub fn new(instance: &'m Instance, objective: Objective, counts: RangeInclusive<u32>) -> Self {
        let (fewest, most) = counts.into_inner();
        let longest_cycle = *instance.stations.cycle_times(instance, 1).end();
        let range = |stations| CycleRange {
            stations,
            low: *instance.stations.cycle_times(instance, stations).start(),
            down: longest_cycle,
            up: 0,
            patience: FIRST_PATIENCE,
            from_below: true,
            spent: false,
        };
        let ranges: Vec<_> =
            (fewest..=most.min(instance.horizon()).max(fewest)).map(range).collect();
        // Without further rules, any greedy line keeps to this cycle time.
        let longest = instance.time_rows().flatten().copied().fold(1, Time::max);
        let generous = (ranges[ranges.len() - 1].low + longest).min(longest_cycle);
        Self {
            instance,
            objective,
            ranges,
            longest_cycle,
            generous,
            best: None,
            current: None,
            kept: Vec::new(),
        }
    }

    fn weight(&self, range: &CycleRange) -> i64 {
        if matches!(self.objective, Objective::Efficiency { .. }) {
            range.stations.into()
        } else {
            1
        }
    }

    /// The longest cycle time that would improve on the best line.
    fn high(&self, range: &CycleRange) -> Time {
        self.best.as_ref().map_or(self.longest_cycle, |best| {
            self.longest_cycle.min((best.value - 1) / self.weight(range))
        })
    }

    fn open_ranges(&self) -> impl Iterator<Item = (usize, &CycleRange)> {
        self.ranges.iter().enumerate().filter(|(_, range)| range.low <= self.high(range))
    }

    fn next_probe(&mut self, session: &Session<'m>) -> Option<Probe<'m>> {
        let hopeful = self.open_ranges().filter(|(_, range)| !range.spent);
        let (at, range) = match self.best {
            None => hopeful.last()?,
            Some(_) => {
                hopeful.min_by_key(|(_, range)| (range.patience, range.low * self.weight(range)))?
            }
        };
        let (low, high) = (range.low, self.high(range));
        let (cycle, iterations) = match self.best {
            None => (self.generous.clamp(low, high), range.patience),
            Some(_) if range.from_below => (
                low + range.up.min((high - low) / 2),
                (range.patience / 4).clamp(FIRST_PATIENCE, BOUND_PATIENCE + range.patience / 16),
            ),
            Some(_) => (high - range.down.min((high - low) / 2), range.patience),
        };
        let goal = Goal::within(cycle, range.stations.min(self.instance.horizon()), session.caps);
        let goal =
            Goal { seeks_bound: self.best.is_some() && range.from_below && cycle < high, ..goal };
        let mut kept = std::mem::take(&mut self.kept);
        kept.retain(|probe| {
            let range = &self.ranges[probe.range];
            (range.low..=self.high(range)).contains(&probe.search.incumbent().goal.cycle)
        });
        let old = kept
            .iter()
            .position(|probe| probe.search.incumbent().goal == goal)
            .map(|old| kept.remove(old).search);
        kept.drain(..(kept.len() + 1).saturating_sub(KEPT));
        self.kept = kept;
        let mut search = old.unwrap_or_else(|| session.start(goal, KEPT));
        self.best.iter().for_each(|best| search.hint(&best.line));
        Some(Probe { range: at, search, iterations_left: iterations })
    }

    /// Learns from a probe that has ended.
    fn conclude(&mut self, probe: Probe<'m>) {
        let (incumbent, had_line) = (probe.search.incumbent(), self.best.is_some());
        let (cycle, high) = (incumbent.goal.cycle, self.high(&self.ranges[probe.range]));
        if let Some(line) = incumbent.line.clone() {
            if let Some(solution) =
                Solution::new(self.instance, self.objective, line, incumbent.goal.most)
            {
                self.offer(solution);
            }
            let range = &mut self.ranges[probe.range];
            range.down = (2 * range.down + 1).min(self.longest_cycle);
            return;
        }
        if !had_line {
            self.generous = (cycle + cycle / 2 + 1).min(self.longest_cycle);
        }
        let range = &mut self.ranges[probe.range];
        if incumbent.is_settled() {
            range.up = (2 * range.up + 1).min(self.longest_cycle);
            self.ranges[..=probe.range]
                .iter_mut()
                .for_each(|range| range.low = range.low.max(cycle + 1));
            return;
        }
        if cycle == high {
            (range.patience, range.spent) =
                (range.patience.saturating_mul(2), probe.search.is_spent());
        }
        if range.from_below {
            (range.up, range.from_below) = ((cycle - range.low) / 2, false);
        } else {
            (range.down, range.from_below) = ((high - cycle) / 2, cycle == high);
        }
        self.kept.push(probe);
    }
}

impl<'m> ObjectiveSearch<'m> for CycleTimeSearch<'m> {
    fn step(&mut self, session: &mut Session<'m>) {
        let Some(mut probe) = self.current.take().or_else(|| self.next_probe(session)) else {
            return;
        };
        let done = session.advance(&mut *probe.search, probe.iterations_left);
        probe.iterations_left = probe.iterations_left.saturating_sub(done);
        if probe.iterations_left == 0
            || probe.search.incumbent().is_settled()
            || probe.search.is_spent()
        {
            self.conclude(probe);
        } else {
            self.current = Some(probe);
        }
    }

    fn offer(&mut self, solution: Solution) {
        if self.best.as_ref().is_none_or(|best| solution.value < best.value) {
            (self.best, self.current) = (Some(solution), None);
        }
    }

    fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    fn bound(&self) -> i64 {
        let open = self.open_ranges().map(|(_, range)| range.low * self.weight(range));
        open.min().or(self.best.as_ref().map(|best| best.value)).unwrap_or(0)
    }

    fn is_proved(&self) -> bool {
        self.open_ranges().next().is_none()
    }

    fn is_spent(&self) -> bool {
        self.open_ranges().all(|(_, range)| range.spent)
    }
}
