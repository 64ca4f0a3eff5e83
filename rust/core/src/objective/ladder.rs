use std::ops::RangeInclusive;

use super::{Pursuit, Session, Solution};
use crate::model::{Model, Time};
use crate::run::{Goal, Objective, Search};

/// Unfinished probes that are kept, to go on where they stopped.
const KEPT: usize = 3;
const FIRST_PATIENCE: u64 = 4;

/// The cycle times still open for one station count.
#[derive(Debug)]
struct Rung {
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
    rung: usize,
    search: Box<dyn Search + 'm>,
    iterations_left: u64,
}

/// The objectives that leave the cycle time open, as probes: is there a line at this cycle time?
///
/// Probes just below the best line get most of the time: one either improves it or proves it
/// optimal. Probes at the lower bound get the rest. When both give up, patience doubles.
pub(super) struct Ladder<'m> {
    model: &'m Model,
    objective: Objective,
    rungs: Vec<Rung>,
    /// At this cycle time one station could do all the work; a longer one changes nothing.
    roomy: Time,
    /// The next cycle time to try while there is no line.
    generous: Time,
    best: Option<Solution>,
    current: Option<Probe<'m>>,
    kept: Vec<Probe<'m>>,
}

impl<'m> Ladder<'m> {
    pub fn new(model: &'m Model, objective: Objective, counts: RangeInclusive<u32>) -> Self {
        let roomy = model.time_rows().map(|row| row.iter().sum()).fold(1, Time::max);
        let longest = model.time_rows().flatten().copied().fold(1, Time::max);
        let share = |work: Time, among: u32| (work + Time::from(among) - 1) / Time::from(among);
        let (fewest, most) = counts.into_inner();
        let rung = |stations| Rung {
            stations,
            low: share(roomy, stations).max(share(longest, model.max_parallel.min(stations))),
            down: roomy,
            up: 0,
            patience: FIRST_PATIENCE,
            from_below: true,
            spent: false,
        };
        let rungs: Vec<_> = (fewest..=most.min(model.horizon()).max(fewest)).map(rung).collect();
        // Without further rules, any greedy line keeps to this cycle time.
        let generous = (share(roomy, rungs[rungs.len() - 1].stations) + longest).min(roomy);
        Self {
            model,
            objective,
            rungs,
            roomy,
            generous,
            best: None,
            current: None,
            kept: Vec::new(),
        }
    }

    fn weight(&self, rung: &Rung) -> i64 {
        if matches!(self.objective, Objective::Efficiency { .. }) {
            rung.stations.into()
        } else {
            1
        }
    }

    /// The longest cycle time that would improve on the best line.
    fn high(&self, rung: &Rung) -> Time {
        self.best
            .as_ref()
            .map_or(self.roomy, |best| self.roomy.min((best.value - 1) / self.weight(rung)))
    }

    fn open_rungs(&self) -> impl Iterator<Item = (usize, &Rung)> {
        self.rungs.iter().enumerate().filter(|(_, rung)| rung.low <= self.high(rung))
    }

    fn next_probe(&mut self, session: &Session<'m>) -> Option<Probe<'m>> {
        let hopeful = self.open_rungs().filter(|(_, rung)| !rung.spent);
        let (at, rung) = match self.best {
            None => hopeful.last()?,
            Some(_) => {
                hopeful.min_by_key(|(_, rung)| (rung.patience, rung.low * self.weight(rung)))?
            }
        };
        let (low, high) = (rung.low, self.high(rung));
        let (cycle, iterations) = match self.best {
            None => (self.generous.clamp(low, high), rung.patience),
            Some(_) if rung.from_below => {
                (low + rung.up.min((high - low) / 2), (rung.patience / 4).max(FIRST_PATIENCE))
            }
            Some(_) => (high - rung.down.min((high - low) / 2), rung.patience),
        };
        let goal =
            Goal::within(cycle, rung.stations.min(self.model.horizon()), self.model.max_moves);
        let mut kept = std::mem::take(&mut self.kept);
        kept.retain(|probe| {
            let rung = &self.rungs[probe.rung];
            (rung.low..=self.high(rung)).contains(&probe.search.standing().goal.cycle)
        });
        let old = kept
            .iter()
            .position(|probe| probe.search.standing().goal == goal)
            .map(|old| kept.remove(old).search);
        kept.drain(..(kept.len() + 1).saturating_sub(KEPT));
        self.kept = kept;
        Some(Probe {
            rung: at,
            search: old.unwrap_or_else(|| session.start(goal, KEPT)),
            iterations_left: iterations,
        })
    }

    /// Learns from a probe that has ended.
    fn conclude(&mut self, probe: Probe<'m>) {
        let (standing, had_line) = (probe.search.standing(), self.best.is_some());
        let (cycle, high) = (standing.goal.cycle, self.high(&self.rungs[probe.rung]));
        if let Some(line) = standing.line.clone() {
            if let Some(solution) =
                Solution::new(self.model, self.objective, line, standing.goal.most)
            {
                self.offer(solution);
            }
            let rung = &mut self.rungs[probe.rung];
            rung.down = (2 * rung.down + 1).min(self.roomy);
            return;
        }
        if !had_line {
            self.generous = (cycle + cycle / 2 + 1).min(self.roomy);
        }
        let rung = &mut self.rungs[probe.rung];
        if standing.is_settled() {
            rung.up = (2 * rung.up + 1).min(self.roomy);
            self.rungs[..=probe.rung]
                .iter_mut()
                .for_each(|rung| rung.low = rung.low.max(cycle + 1));
            return;
        }
        if cycle == high {
            (rung.patience, rung.spent) =
                (rung.patience.saturating_mul(2), probe.search.is_spent());
        }
        if rung.from_below {
            (rung.up, rung.from_below) = ((cycle - rung.low) / 2, false);
        } else {
            (rung.down, rung.from_below) = ((high - cycle) / 2, cycle == high);
        }
        self.kept.push(probe);
    }
}

impl<'m> Pursuit<'m> for Ladder<'m> {
    fn step(&mut self, session: &mut Session<'m>) {
        let Some(mut probe) = self.current.take().or_else(|| self.next_probe(session)) else {
            return;
        };
        let done = session.advance(&mut *probe.search, probe.iterations_left);
        probe.iterations_left = probe.iterations_left.saturating_sub(done);
        if probe.iterations_left == 0
            || probe.search.standing().is_settled()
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
        let open = self.open_rungs().map(|(_, rung)| rung.low * self.weight(rung));
        open.min().or(self.best.as_ref().map(|best| best.value)).unwrap_or(0)
    }

    fn is_proved(&self) -> bool {
        self.open_rungs().next().is_none()
    }

    fn is_spent(&self) -> bool {
        self.open_rungs().all(|(_, rung)| rung.spent)
    }
}
