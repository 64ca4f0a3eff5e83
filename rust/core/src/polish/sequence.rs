use crate::model::{Front, Instance, Line, Task};

/// A line's tasks in one row, station by station, such that every way of cutting the row into
/// stations keeps the precedences. On a U-line the row runs from the outside in.
#[derive(Debug, Default)]
pub struct Sequence {
    pub tasks: Vec<Task>,
    /// By station, and one more: where its tasks begin.
    pub starts: Vec<usize>,
}

impl Sequence {
    /// The line must run forward.
    pub fn of(instance: &Instance, line: &Line) -> Self {
        let order: Vec<_> = instance.graph.order(Front).collect();
        let mut sequence = Self::default();
        sequence.arrange(&order, &line.stops(&instance.graph, instance.u_line), line.count);
        sequence
    }

    /// Follows a topological `order` within each station, backwards on the way back.
    pub(super) fn arrange(&mut self, order: &[Task], stops: &[u32], count: u32) {
        let station = |stop: u32| stop.min(2 * count - 1 - stop) as usize;
        self.tasks.resize(order.len(), 0);
        self.starts.clear();
        self.starts.resize(count as usize + 1, 0);
        stops.iter().for_each(|&stop| self.starts[station(stop)] += 1);
        (1..self.starts.len()).for_each(|at| self.starts[at] += self.starts[at - 1]);
        for (&out, &back) in order.iter().rev().zip(order) {
            for (task, returning) in [(out, false), (back, true)] {
                let stop = stops[task as usize];
                if (stop >= count) == returning {
                    self.starts[station(stop)] -= 1;
                    self.tasks[self.starts[station(stop)]] = task;
                }
            }
        }
    }

    pub fn station(&self, station: u32) -> &[Task] {
        &self.tasks[self.starts[station as usize]..self.starts[station as usize + 1]]
    }
}
