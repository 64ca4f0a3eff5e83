//! The checker for plain lines: precedences and a sum of times, straight or as a U.
//!
//! It reads the times before the search scales them, and shares no code with the search. The Python
//! checker judges every other line, and the Python tests hold this one to the same verdicts.

#![forbid(unsafe_code)]

/// What a line must keep to. Tasks count from 0.
#[derive(Debug, Clone, Copy)]
pub struct Rules<'a> {
    pub times: &'a [i64],
    pub arcs: &'a [(u32, u32)],
    pub u_line: bool,
    pub cycle_time: Option<i64>,
    pub most_stations: Option<u32>,
}

/// A line in the forward direction. Stations count from 0.
#[derive(Debug, Clone)]
pub struct Line {
    pub stations: u32,
    /// The tasks, in the order in which the product meets them.
    pub order: Vec<u32>,
    /// By task.
    pub station: Vec<u32>,
    /// By task: whether it is on a U-line's way back.
    pub returning: Vec<bool>,
}

/// The first rule that a line was found to break.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Violation {
    /// A task is missing, repeated or at no station.
    Tasks,
    /// The order is not that of a walk along the line.
    Route,
    Precedence,
    Overload,
    TooManyStations,
}

/// The figures of a valid line.
#[derive(Debug, Clone)]
pub struct Figures {
    pub loads: Vec<i64>,
    /// The one given, or else the largest load.
    pub cycle_time: i64,
    pub idle_time: i128,
    pub efficiency: f64,
    /// The root of the summed squares of (largest load - load).
    pub smoothness_index: f64,
}

pub fn check(rules: &Rules, line: &Line) -> Result<Figures, Violation> {
    let step = steps(rules, line)?;
    let in_order = |&(first, second): &(u32, u32)| {
        step.get(first as usize).zip(step.get(second as usize)).is_some_and(|(a, b)| a < b)
    };
    if !rules.arcs.iter().all(in_order) {
        return Err(Violation::Precedence);
    }
    if rules.most_stations.is_some_and(|most| line.stations > most) {
        return Err(Violation::TooManyStations);
    }
    let mut loads = vec![0i64; line.stations as usize];
    for (&station, &time) in line.station.iter().zip(rules.times) {
        let load = &mut loads[station as usize];
        *load = load.checked_add(time).ok_or(Violation::Overload)?;
    }
    let largest = loads.iter().copied().max().unwrap_or(0);
    let cycle_time = rules.cycle_time.unwrap_or(largest);
    if largest > cycle_time {
        return Err(Violation::Overload);
    }
    let work: i128 = loads.iter().map(|&load| i128::from(load)).sum();
    let capacity = i128::from(line.stations) * i128::from(cycle_time);
    let squares: i128 = loads.iter().map(|&load| i128::from(largest - load).pow(2)).sum();
    Ok(Figures {
        loads,
        cycle_time,
        idle_time: capacity - work,
        efficiency: if capacity == 0 { 1.0 } else { work as f64 / capacity as f64 },
        smoothness_index: (squares as f64).sqrt(),
    })
}

/// Walks the line as the product does, and returns the step at which it meets each task.
fn steps(rules: &Rules, line: &Line) -> Result<Vec<usize>, Violation> {
    const UNMET: usize = usize::MAX;
    let tasks = rules.times.len();
    if [line.order.len(), line.station.len(), line.returning.len()] != [tasks; 3] {
        return Err(Violation::Tasks);
    }
    let mut step = vec![UNMET; tasks];
    let mut reached = 0;
    for (now, task) in line.order.iter().map(|&task| task as usize).enumerate() {
        if step.get(task) != Some(&UNMET) || line.station[task] >= line.stations {
            return Err(Violation::Tasks);
        }
        step[task] = now;
        let (station, returning) = (u64::from(line.station[task]), line.returning[task]);
        let stop = if returning { 2 * u64::from(line.stations) - 1 - station } else { station };
        if stop < reached || (returning && !rules.u_line) {
            return Err(Violation::Route);
        }
        reached = stop;
    }
    Ok(step)
}
