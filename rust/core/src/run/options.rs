use std::collections::BTreeMap;
use std::time::Duration;

use crate::model::{Error, MAX_STATIONS, MAX_TOTAL, Time};

/// What to optimise. Station counts are counts of copies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Objective {
    /// SALBP-1: the fewest stations at a cycle time.
    Stations { cycle: Time },
    /// SALBP-F: any line within both figures.
    Feasibility { cycle: Time, stations: u32 },
    /// SALBP-2: the shortest cycle time on at most so many stations.
    CycleTime { stations: u32 },
    /// SALBP-E: the least product of stations and cycle time.
    Efficiency { fewest: u32, most: u32 },
}

impl Objective {
    /// The cycle time, where it is given.
    pub(crate) fn cycle(self) -> Option<Time> {
        match self {
            Self::Stations { cycle } | Self::Feasibility { cycle, .. } => Some(cycle),
            _ => None,
        }
    }

    pub(crate) fn validate(self) -> Result<(), Error> {
        let time = |cycle| Error::unless_within("the cycle time", cycle, 1, MAX_TOTAL);
        let count = |count: u32, least: u32| {
            Error::unless_within(
                "the number of stations",
                count.into(),
                least.into(),
                MAX_STATIONS.into(),
            )
        };
        match self {
            Self::Stations { cycle } => time(cycle),
            Self::Feasibility { cycle, stations } => time(cycle).and(count(stations, 1)),
            Self::CycleTime { stations } => count(stations, 1),
            Self::Efficiency { fewest, most } => count(fewest, 1).and(count(most, fewest)),
        }
    }
}

/// The ends from which stations may be filled. A line that cannot be reversed runs forward.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Both,
    Forward,
    Reverse,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Smooth {
    Off,
    /// Bounded by work.
    Quick,
    /// May use the time left.
    Full,
}

#[derive(Debug, Clone)]
pub struct Options {
    pub method: String,
    /// The method's own parameters, where they differ from its defaults.
    pub parameters: BTreeMap<String, f64>,
    pub direction: Direction,
    pub smooth: Smooth,
    pub time_limit: Duration,
    /// With a limit on iterations, the line depends only on the options and never on the clock.
    pub iterations: Option<u64>,
    pub threads: usize,
    pub seed: u64,
    /// Bytes.
    pub memory_limit: usize,
    /// Each task's station on a line to start from. It is ignored unless it is valid.
    pub start: Option<Vec<u32>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: "auto".into(),
            parameters: BTreeMap::new(),
            direction: Direction::Both,
            smooth: Smooth::Off,
            time_limit: Duration::from_secs(10),
            iterations: None,
            threads: 1,
            seed: 0,
            memory_limit: 1 << 30,
            start: None,
        }
    }
}
