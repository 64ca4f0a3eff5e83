use super::{Error, Task, Time, Work};

pub const MAX_TASKS: usize = 20_000;
pub const MAX_ARCS: usize = 1_000_000;
pub const MAX_STATIONS: u32 = 20_000;
pub const MAX_PARALLEL: u32 = 16;
/// The largest sum of a row, cycle time or limit. Times the most station copies that the other
/// limits permit (340,000) it still fits an `i64`.
pub const MAX_TOTAL: Time = 10_000_000_000_000;

/// Tasks and the rules that a line must keep. Tasks and stations count from 0.
#[derive(Debug, Clone, Default)]
pub struct Problem {
    /// Rows that must each fit the cycle time. Row 0 guides the search and is the one levelled.
    pub times: Vec<Vec<Time>>,
    pub arcs: Vec<(Task, Task)>,
    /// The reverse instance: `arcs`, each turned round.
    pub reverse_arcs: Vec<(Task, Task)>,
    pub u_line: bool,
    /// Further capacities: the tasks' sizes, and the limit at a station whatever its copies.
    pub sizes: Vec<(Vec<Time>, Time)>,
    pub together: Vec<(Task, Task)>,
    pub apart: Vec<(Task, Task)>,
    /// Task, first and last station. A task with no entry may go anywhere.
    pub allowed: Vec<(Task, u32, u32)>,
    /// The most copies of one station; a station of k copies has k cycles of capacity.
    pub max_parallel: u32,
    /// Each task's station on the old line, or empty when not rebalancing.
    pub current: Vec<Option<u32>>,
    pub max_moves: Option<u32>,
    pub machines: Machines,
    pub work: Work,
}

/// The machines that tasks need. Kinds count from 0.
#[derive(Debug, Clone, Default)]
pub struct Machines {
    /// Each task with a kind that it needs.
    pub needs: Vec<(Task, u32)>,
    /// The most kinds at one station.
    pub per_station: Option<u32>,
    /// A kind, and the most station copies that may hold it.
    pub stock: Vec<(u32, u32)>,
    /// Whether the machines needed in all are the last thing to minimise.
    pub fewest: bool,
}

impl Problem {
    /// A straight line with no further rules.
    pub fn new(times: Vec<Time>, arcs: Vec<(Task, Task)>) -> Self {
        let reverse_arcs = arcs.iter().map(|&(from, to)| (to, from)).collect();
        Self { times: vec![times], arcs, reverse_arcs, max_parallel: 1, ..Self::default() }
    }

    pub fn tasks(&self) -> usize {
        self.times.first().map_or(0, Vec::len)
    }

    /// Whether tasks that must share a station can be merged into one. On a U-line they may stand
    /// on different legs, and where order matters other tasks may come between them.
    pub(crate) fn merges(&self) -> bool {
        !self.u_line
            && matches!(self.work, Work::Sum | Work::Variable { .. } | Work::Operators { .. })
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let tasks = self.tasks();
        let within = Error::unless_within;
        let length = |what, found| {
            if found == tasks { Ok(()) } else { Err(Error::Length { what, found, tasks }) }
        };
        let task = |task: Task| within("a task's position", task.into(), 0, tasks as i64 - 1);
        let station = |station: u32| {
            within("a station's position", station.into(), 0, i64::from(MAX_STATIONS) - 1)
        };

        within("the number of tasks", tasks as i64, 1, MAX_TASKS as i64)?;
        within("the copies of a station", self.max_parallel.into(), 1, MAX_PARALLEL.into())?;
        for row in self.times.iter().chain(self.sizes.iter().map(|(row, _)| row)) {
            length("a row of times or sizes", row.len())?;
            row.iter().try_for_each(|&size| within("a time or size", size, 0, MAX_TOTAL))?;
            within("the sum of times or sizes", row.iter().sum(), 0, MAX_TOTAL)?;
        }
        self.sizes.iter().try_for_each(|&(_, limit)| within("a limit", limit, 0, MAX_TOTAL))?;
        for pairs in [&self.arcs, &self.reverse_arcs, &self.together, &self.apart] {
            within("the number of task pairs", pairs.len() as i64, 0, MAX_ARCS as i64)?;
            pairs.iter().try_for_each(|&(a, b)| task(a).and(task(b)))?;
        }
        for &(which, first, last) in &self.allowed {
            task(which)?;
            station(first)?;
            within("the end of a station range", last.into(), first.into(), u32::MAX.into())?;
        }
        self.validate_work()?;
        self.machines.needs.iter().try_for_each(|need| task(need.0))?;
        if !self.current.is_empty() {
            length("the old line", self.current.len())?;
            self.current.iter().flatten().try_for_each(|&old| station(old))?;
        } else if self.max_moves.is_some() {
            return Err(Error::Unsupported("a cap on moves needs an old line".into()));
        }
        Ok(())
    }
}
