use crate::model::bits::{self, Matrix};
use crate::model::{Model, Side, Task, Time};

/// The order in which tasks are tried. The kernel keeps its sets by rank, so the next task to try
/// is a set's lowest bit.
#[derive(Debug, Clone)]
pub struct Ranking {
    /// By rank.
    pub task: Vec<Task>,
    /// By task.
    pub rank: Vec<u32>,
    /// Row r holds the ranks whose time, shifted right by `shift`, is at most r.
    fitting: Matrix,
    shift: u32,
    longest: Time,
    /// By task: the ranks that cannot be placed without it.
    pub(super) blocked: Option<Matrix>,
}

impl Ranking {
    /// Tries `order[0]` first.
    pub fn new(model: &Model, order: Vec<Task>) -> Self {
        let tasks = model.tasks();
        let mut rank = vec![0; tasks];
        order.iter().zip(0..).for_each(|(&task, at)| rank[task as usize] = at);
        let longest = model.time.iter().copied().max().unwrap_or(0);
        let rows = (4 * tasks).min(1024) as Time;
        let shift = (0..).find(|shift| longest >> shift < rows).unwrap_or(0);
        let last = (longest >> shift) as u32;
        let mut fitting = Matrix::new(last as usize + 1, tasks);
        model
            .time
            .iter()
            .zip(&rank)
            .for_each(|(time, &rank)| bits::insert(fitting.row_mut((time >> shift) as u32), rank));
        (0..last).for_each(|row| fitting.merge(row + 1, row));
        Self { task: order, rank, fitting, shift, longest, blocked: None }
    }

    pub fn by_number(model: &Model) -> Self {
        Self::new(model, (0..model.tasks() as Task).collect())
    }

    /// Highest price first.
    pub fn by_price(model: &Model, prices: &[f32]) -> Self {
        let mut order: Vec<Task> = (0..model.tasks() as Task).collect();
        order.sort_unstable_by(|&a, &b| {
            prices[b as usize].total_cmp(&prices[a as usize]).then(a.cmp(&b))
        });
        Self::new(model, order)
    }

    /// Prepares for enumeration that looks ahead, filling from `side`. On a U-line a task can
    /// also come from the other end, so leaving one out blocks nothing.
    pub fn with_look_ahead(mut self, model: &Model, side: Side) -> Self {
        if !model.u_line && model.cheap_closure().is_some() {
            self.blocked = Some(model.graph.reach(side, |task| self.rank[task as usize]));
        }
        self
    }

    /// Every rank whose time is at most `room`, and a few that are slightly longer.
    #[inline]
    pub fn fitting(&self, room: Time) -> &[u64] {
        self.fitting.row((room.min(self.longest) >> self.shift) as u32)
    }
}
