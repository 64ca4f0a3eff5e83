use crate::model::{MAX_TOTAL, Problem, Task, Time, summed};

/// An additive capacity beside the main time.
#[derive(Debug, Clone)]
pub struct Capacity {
    pub size: Vec<Time>,
    /// `None` for a product model's times, which the cycle time limits.
    pub limit: Option<Time>,
}

impl Capacity {
    pub fn room(&self, cycle: Time, copies: u32) -> Time {
        self.limit.unwrap_or(cycle * Time::from(copies))
    }
}

/// The further capacities. A station's state is its `rooms`: what it has left of each. A change to
/// it is a `flow`: given a capacity's sizes, what the station gains.
#[derive(Debug)]
pub struct Capacities(Vec<Capacity>);

impl std::ops::Deref for Capacities {
    type Target = [Capacity];

    fn deref(&self) -> &[Capacity] {
        &self.0
    }
}

impl Capacities {
    pub(super) const NONE: Self = Self(Vec::new());

    pub(super) fn new(problem: &Problem, merged: &[Task]) -> Self {
        let models = problem.times[1..].iter().map(|row| (row, None));
        let rows = models.chain(problem.sizes.iter().map(|(row, limit)| (row, Some(*limit))));
        Self(rows.map(|(row, limit)| Capacity { size: summed(row, merged), limit }).collect())
    }

    /// The rooms of an empty station.
    pub fn rooms(&self, cycle: Time, copies: u32) -> impl Iterator<Item = Time> {
        self.iter().map(move |capacity| capacity.room(cycle, copies))
    }

    pub fn fit(&self, rooms: &[Time], flow: impl Fn(&[Time]) -> Time) -> bool {
        self.iter().zip(rooms).all(|(capacity, &room)| flow(&capacity.size) <= room)
    }

    /// Puts a task into a station, or with `sign` -1 takes it out.
    pub fn charge(&self, rooms: &mut [Time], task: Task, sign: Time) {
        self.iter().zip(rooms).for_each(|(it, room)| *room -= sign * it.size[task as usize]);
    }

    /// The overload after a change, as a time: a limit counts as one cycle. 0 only if all hold.
    #[inline]
    pub fn excess(&self, rooms: &[Time], cycle: Time, flow: impl Fn(&[Time]) -> Time) -> Time {
        let excess = |(capacity, &room): (&Capacity, &Time)| match flow(&capacity.size) - room {
            ..=0 => 0,
            over => {
                let rate = cycle as f64 / capacity.room(cycle, 1).max(1) as f64;
                ((over as f64 * rate) as Time).clamp(1, MAX_TOTAL)
            }
        };
        self.iter().zip(rooms).map(excess).sum()
    }

    /// Whether some product model's work reaches into the station's last copy.
    pub fn fill_last_copy(&self, rooms: &[Time], cycle: Time) -> bool {
        self.iter().zip(rooms).any(|(capacity, &room)| capacity.limit.is_none() && room < cycle)
    }
}
