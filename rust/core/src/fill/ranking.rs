use crate::model::{Instance, Task, Time};

/// The order in which tasks are tried. The kernel keeps the available tasks by rank, so the next
/// to try is the lowest bit.
#[derive(Debug, Clone)]
pub struct Ranking {
    /// By rank.
    pub task: Vec<Task>,
    /// By task.
    pub rank: Vec<u32>,
    /// By task; not negative.
    pub price: Vec<f32>,
    /// By word of ranks: the shortest time in it or before it.
    shortest: Vec<Time>,
}

impl Ranking {
    /// Tries `order[0]` first. No task has a price.
    pub fn new(instance: &Instance, order: Vec<Task>) -> Self {
        let mut rank = vec![0; instance.tasks()];
        order.iter().zip(0..).for_each(|(&task, at)| rank[task as usize] = at);
        let shortest = order.chunks(64).scan(Time::MAX, |least, word| {
            *least =
                word.iter().fold(*least, |least, &task| least.min(instance.time[task as usize]));
            Some(*least)
        });
        Self { shortest: shortest.collect(), task: order, rank, price: vec![0.0; instance.tasks()] }
    }

    /// The leading words of ranks in which no task fits `room`.
    pub(super) fn too_long(&self, room: Time) -> usize {
        self.shortest.partition_point(|&time| time > room)
    }

    /// Longest first.
    pub fn by_time(instance: &Instance) -> Self {
        Self::by_price(instance, &instance.time.iter().map(|&it| it as f32).collect::<Vec<_>>())
    }

    /// Highest price first.
    pub fn by_price(instance: &Instance, prices: &[f32]) -> Self {
        let price: Vec<_> = prices.iter().map(|price| price.max(0.0)).collect();
        // The bits of a positive float sort as it does.
        let key = |(price, task): (&f32, u64)| u64::from(!price.abs().to_bits()) << 32 | task;
        let mut keys: Vec<_> = price.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        Self { price, ..Self::new(instance, keys.into_iter().map(|key| key as Task).collect()) }
    }
}
