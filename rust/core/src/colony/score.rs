use crate::model::{Back, End, Instance, Line, Task, Time};

/// What decides between lines with the same number of stations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TieBreak {
    None,
    /// More room left in the last station: Huo et al., section 3.3, and Blum et al., eq. 2.
    LastStation,
    /// Deng et al., eq. 3.
    Smoothness,
}

/// A line, as a method judges it. A line of no stations stands for none, and is the worst.
#[derive(Debug, Clone, Default)]
pub struct Scored {
    pub line: Line,
    /// By station of `line`.
    pub loads: Vec<Time>,
    /// The tie-break's value; less is better.
    pub second: f64,
}

impl Scored {
    pub fn new(instance: &Instance, cycle: Time, tie_break: TieBreak, line: Line) -> Self {
        let mut scored = Self { line, ..Self::default() };
        scored.judge(instance, cycle, tie_break);
        scored
    }

    /// Scores `line` afresh.
    pub fn judge(&mut self, instance: &Instance, cycle: Time, tie_break: TieBreak) {
        let Self { line, loads, second } = self;
        loads.clear();
        loads.resize(line.count as usize, 0);
        line.station.iter().zip(&*instance.time).for_each(|(&at, time)| loads[at as usize] += time);
        *second = match tie_break {
            TieBreak::None => 0.0,
            TieBreak::LastStation => {
                let last = if line.reversed { 0 } else { line.count - 1 };
                let further = instance.rules.capacities.iter().map(|extra| {
                    let there = line.station.iter().zip(&extra.size).filter(|pair| *pair.0 == last);
                    let used: Time = there.map(|pair| pair.1).sum();
                    used as f64 / extra.room(cycle, 1).max(1) as f64
                });
                loads[last as usize] as f64 / cycle as f64 + further.sum::<f64>()
            }
            TieBreak::Smoothness => {
                let peak = loads.iter().copied().max().unwrap_or(0);
                let squares: f64 = loads.iter().map(|load| ((peak - load) as f64).powi(2)).sum();
                (squares / f64::from(line.count)).sqrt()
            }
        };
    }

    pub fn exists(&self) -> bool {
        self.line.count > 0
    }

    /// Makes this no line, and keeps its buffers.
    pub fn forget(&mut self) {
        self.line.count = 0;
        self.line.jobs.clear();
    }

    /// `u32::MAX` for no line.
    pub fn stations(&self) -> u32 {
        if self.exists() { self.line.count } else { u32::MAX }
    }

    /// Becomes a copy of `other` if that is better, and tells whether it was.
    pub fn improve(&mut self, other: &Self) -> bool {
        let better =
            other.exists() && (other.stations(), other.second) < (self.stations(), self.second);
        if better {
            self.line.station.clone_from(&other.line.station);
            self.loads.clone_from(&other.loads);
            self.line.jobs.clone_from(&other.line.jobs);
            (self.line.count, self.line.reversed) = (other.line.count, other.line.reversed);
            self.second = other.second;
        }
        better
    }

    /// Each task with its station counted from `end`, and that station's load.
    pub fn cells(&self, end: End) -> impl Iterator<Item = (u32, Task, Time)> {
        let mirrored = self.line.reversed != (end == Back);
        self.line.station.iter().zip(0..).map(move |(&at, task)| {
            (if mirrored { self.line.count - 1 - at } else { at }, task, self.loads[at as usize])
        })
    }
}
