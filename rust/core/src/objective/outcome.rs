use super::Solution;
use crate::model::{Back, Front, Graph, Instance, Line, Task, Time};
use crate::run::Progress;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Status {
    /// Proved, in every aim.
    Optimal,
    Feasible,
    /// Proved.
    Infeasible,
    #[default]
    Unknown,
}

/// What a run found, in the problem's own tasks. Without a line the vectors are empty.
#[derive(Debug, Clone, Default)]
pub struct Outcome {
    pub status: Status,
    /// The tasks in the order in which the product meets them.
    pub order: Vec<Task>,
    /// By task.
    pub station: Vec<u32>,
    /// By task: whether it is on a U-line's way back.
    pub returning: Vec<bool>,
    /// By station.
    pub copies: Vec<u32>,
    /// By station, or empty unless operators differ: who works there, if anyone does.
    pub operator: Vec<Option<u32>>,
    /// By task, or empty unless stations have several workplaces: those that do it, as bits.
    pub workplaces: Vec<u16>,
    /// By task, or empty likewise: when it starts within the cycle.
    pub start: Vec<Time>,
    /// Whether all of the above describe a line of the reverse instance.
    pub reversed: bool,
    pub cycle: Time,
    /// In the objective's unit.
    pub lower_bound: i64,
    pub moves_lower_bound: u32,
    /// With several workplaces: on the operators or, where those are the objective, the stations.
    pub second_bound: u32,
    pub machines_lower_bound: u32,
    pub iterations: u64,
    pub history: Vec<Progress>,
}

impl Outcome {
    /// `graph` is that of the problem's own tasks.
    pub(super) fn set_line(&mut self, instance: &Instance, graph: &Graph, mut solution: Solution) {
        if !instance.is_sum() {
            solution.line = solution.line.forward();
            self.set_jobs(instance, &solution.line);
        }
        (self.cycle, self.reversed) = (solution.cycle, solution.line.reversed);
        self.copies = solution.line.copies(instance, solution.cycle);
        let station =
            instance.merged.iter().map(|&task| solution.line.station[task as usize]).collect();
        let line = Line { station, ..solution.line };
        let stops = line.stops(graph, instance.u_line);
        self.order = graph.order(if line.reversed { Back } else { Front }).collect();
        if instance.shortcuts().is_ordered {
            self.order = line.jobs.iter().map(|job| job.task).collect();
        }
        self.order.sort_by_key(|&task| stops[task as usize]);
        self.returning = stops.iter().map(|&stop| stop >= line.count).collect();
        self.station = line.station;
    }

    fn set_jobs(&mut self, instance: &Instance, line: &Line) {
        let stations = line.jobs_by_station(instance);
        if instance.shortcuts().appraises {
            self.operator = (0..)
                .zip(&stations)
                .map(|(at, jobs)| instance.stations.operator(at, jobs))
                .collect();
        }
        for (job, start) in stations
            .iter()
            .flat_map(|jobs| jobs.iter().zip(instance.stations.starts(instance, jobs)))
        {
            self.workplaces.resize(instance.tasks(), 0);
            self.start.resize(instance.tasks(), 0);
            (self.workplaces[job.task as usize], self.start[job.task as usize]) = (job.by, start);
        }
    }
}
