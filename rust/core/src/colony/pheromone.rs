//! How lines change the trail.

use hashbrown::HashTable;

use super::{Scored, Trail};
use crate::model::{End, Time, bits};

/// A colony system's trail evaporates to no less than this, so every task keeps a chance.
const FAINTEST: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Update {
    None,
    MaxMin(MaxMin),
    System(System),
}

/// The trail of Huo et al. and Blum et al.: read by the summation rule, clamped, and reset.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MaxMin {
    pub initial: f64,
    pub rate: f64,
    pub least: f64,
    pub most: f64,
    pub reset_below: f64,
    /// Whether convergence is measured before the update, as Blum et al. do.
    pub late_reset: bool,
}

impl MaxMin {
    /// Eq. 10 of both papers: 1 in the middle of the limits, and 0 at them.
    pub fn convergence(&self, trail: &Trail, best: &Scored) -> f64 {
        let distance = |value: f64| (self.most - value).min(value - self.least);
        let mean = trail.mean(best.stations(), best.line.station.len(), distance);
        2.0 * mean / (self.most - self.least)
    }
}

/// The ant colony systems of Deng et al. and Sabuncuoglu et al.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct System {
    pub initial: f64,
    pub alpha: f64,
    /// An ant multiplies each value that it uses by the first number, and adds the second.
    pub local: (f64, f64),
    /// The share of every value that evaporates after a tour.
    pub rate: f64,
    pub deposit: Deposit,
}

/// What the best line so far adds after a tour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Deposit {
    /// Deng et al., eqs. 9 and 11 to 13. The rate decays once `patience` tours bring nothing.
    Balance { lambda: f64, patience: usize, decay: f64, least_rate: f64 },
    /// Sabuncuoglu et al., eqs. 3 and 4, with the second trail of eqs. 6 and 7.
    Stations { q: f64 },
    /// Sabuncuoglu et al., eqs. 9 and 10, and `full` more at full stations by eqs. 14 and 15.
    Reward { q: f64, full: f64 },
}

/// A colony's trails, and the state of their update.
pub struct Pheromone {
    pub update: Update,
    pub trail: Trail,
    /// The second trail, T2: how often the shortest lines have put each task at each station.
    pub tally: Trail,
    /// The fewest stations of any replication: `Optimal` in eq. 10 of Sabuncuoglu et al.
    pub record: u32,
    /// What this tour will add to `tally`, the hashes of the lines behind it, and their length.
    pending: (Trail, HashTable<u64>, u32),
    /// The end from which the trails count stations.
    end: End,
    cycle: Time,
    memory: usize,
    /// The best line's figures at the last tour, and the tours for which they have stood.
    standstill: ((u32, f64), usize),
}

impl Pheromone {
    pub fn new(update: Update, end: End, cycle: Time, memory: usize) -> Self {
        let initial = match update {
            Update::None => 1.0,
            Update::MaxMin(MaxMin { initial, .. }) | Update::System(System { initial, .. }) => {
                initial
            }
        };
        Self {
            update,
            trail: Trail::new(initial),
            tally: Trail::new(0.0),
            record: u32::MAX,
            pending: (Trail::new(0.0), HashTable::new(), u32::MAX),
            end,
            cycle,
            memory,
            standstill: ((u32::MAX, 0.0), 0),
        }
    }

    /// The local update. An ant reads no cell again once it has used it, so the update can wait
    /// for the end of its line. `best` has seen that line.
    pub fn after_ant(&mut self, ant: &Scored, best: &Scored) {
        let Update::System(System { local: (kept, added), deposit, .. }) = self.update else {
            return;
        };
        for (station, task, _) in ant.cells(self.end) {
            self.trail.change(station, task, |value| (kept * value + added).max(FAINTEST));
        }
        if matches!(deposit, Deposit::Stations { .. }) && ant.stations() == best.stations() {
            self.count(ant);
        }
        self.keep_to_memory();
    }

    /// Counts a shortest line once a tour, however many ants build it.
    fn count(&mut self, ant: &Scored) {
        let (counts, seen, stations) = &mut self.pending;
        if std::mem::replace(stations, ant.stations()) != ant.stations() {
            counts.reset(0.0);
        }
        let key = |(station, task, _)| bits::key(u64::from(station) << 32 | u64::from(task));
        let hash = ant.cells(self.end).map(key).fold(0, |hash, key| hash ^ key);
        if seen.find(hash, |&other| other == hash).is_none() {
            seen.insert_unique(hash, hash, |&hash| hash);
            ant.cells(self.end).for_each(|(at, task, _)| counts.change(at, task, |n| n + 1.0));
        }
    }

    /// The global update, from the tour's best line, if it has one, and the best line so far.
    pub fn after_tour(&mut self, tour: &Scored, best: &Scored) {
        match self.update {
            _ if !best.exists() => {}
            Update::None => {}
            Update::MaxMin(rule) => {
                self.max_min(rule, if tour.exists() { tour } else { best }, best)
            }
            Update::System(mut system) => {
                self.adapt(&mut system, best);
                self.update = Update::System(system);
                self.reinforce(system, best);
            }
        }
        self.keep_to_memory();
    }

    /// Blum et al., eq. 11; Huo et al., steps 3 and 4.
    fn max_min(&mut self, rule: MaxMin, teacher: &Scored, best: &Scored) {
        let trail = &mut self.trail;
        let before = rule.late_reset.then(|| rule.convergence(trail, best));
        trail.change_first(teacher.stations(), |value| (1.0 - rule.rate) * value);
        for (station, task, _) in teacher.cells(self.end) {
            trail.change(station, task, |value| value + rule.rate);
        }
        trail.change_first(teacher.stations(), |value| value.clamp(rule.least, rule.most));
        if before.unwrap_or_else(|| rule.convergence(trail, best)) < rule.reset_below {
            trail.reset(rule.initial);
        }
    }

    /// Deng et al., eq. 13.
    fn adapt(&mut self, system: &mut System, best: &Scored) {
        let (last, tours) = self.standstill;
        let now = (best.stations(), best.second);
        self.standstill = (now, if now == last { tours + 1 } else { 0 });
        if let Deposit::Balance { patience, decay, least_rate, .. } = system.deposit
            && self.standstill.1 >= patience
        {
            system.rate = (decay * system.rate).max(least_rate.min(system.rate));
        }
    }

    fn reinforce(&mut self, system: System, best: &Scored) {
        let stations = f64::from(best.stations());
        let (everywhere, when_full) = match system.deposit {
            Deposit::Balance { lambda, .. } => {
                let rate = best.loads.iter().sum::<Time>() as f64 / (stations * self.cycle as f64);
                (system.rate * (lambda * rate - best.second).max(system.initial), 0.0)
            }
            Deposit::Stations { q } => (system.rate * q / stations, 0.0),
            Deposit::Reward { q, full } => (q * (f64::from(self.record) / stations).min(1.0), full),
        };
        self.trail.change_all(|value| ((1.0 - system.rate) * value).max(FAINTEST));
        for (station, task, load) in best.cells(self.end) {
            let more = everywhere + if load == self.cycle { when_full } else { 0.0 };
            self.trail.change(station, task, |value| value + more);
        }
        let (counts, seen, _) = &mut self.pending;
        self.tally.add(counts);
        counts.reset(0.0);
        seen.clear();
    }

    /// Starts afresh when the trails outgrow their share of the memory.
    fn keep_to_memory(&mut self) {
        if self.trail.bytes() + self.tally.bytes() + self.pending.0.bytes() > self.memory {
            self.restart();
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.update, self.end, self.cycle, self.memory);
    }
}
