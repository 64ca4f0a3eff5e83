use super::bits::{self, Matrix};
use super::{Error, Task};

/// The end of the line from which stations are filled. `Back` solves the reverse instance.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum End {
    #[default]
    Front = 0,
    Back = 1,
}

use End::{Back, Front};

pub const ENDS: [End; 2] = [Front, Back];

impl End {
    pub fn opposite(self) -> Self {
        if self == Front { Back } else { Front }
    }
}

/// One list of numbers for each key, in a flat buffer. Keys past the end have empty lists.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    pub const NONE: Self = Self { starts: Vec::new(), items: Vec::new() };

    /// Groups `(key, item)` pairs, keeping their order within each key.
    pub fn new(pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let Some(last) = pairs.clone().map(|(key, _)| key as usize).max() else {
            return Self::default();
        };
        let mut starts = vec![0; last + 3];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut items = vec![0; starts[last + 2] as usize];
        for (key, item) in pairs {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        starts.pop();
        Self { starts, items }
    }

    #[inline]
    pub fn of(&self, key: u32) -> &[u32] {
        match self.starts.get(key as usize..key as usize + 2) {
            Some(span) => &self.items[span[0] as usize..span[1] as usize],
            None => &[],
        }
    }

    /// One more than the largest key with an item.
    pub fn keys(&self) -> u32 {
        self.starts.len().saturating_sub(1) as u32
    }

    /// The number of items under all keys.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
}

/// An acyclic precedence graph in both orientations. Repeated arcs are harmless.
#[derive(Debug, Clone)]
pub struct Graph {
    next: [Lists; 2],
    order: Vec<Task>,
    /// By task: its place in `order`.
    rank: Vec<u32>,
}

impl Graph {
    pub fn new(
        tasks: usize,
        arcs: &[(Task, Task)],
        reverse_arcs: &[(Task, Task)],
    ) -> Result<Self, Error> {
        let next = [arcs, reverse_arcs].map(|arcs| Lists::new(arcs.iter().copied()));
        let mut waiting = vec![0u32; tasks];
        arcs.iter().for_each(|&(_, to)| waiting[to as usize] += 1);
        let mut order = Vec::with_capacity(tasks);
        order.extend((0..tasks as Task).filter(|&task| waiting[task as usize] == 0));
        let mut done = 0;
        while let Some(&task) = order.get(done) {
            done += 1;
            for &after in next[0].of(task) {
                waiting[after as usize] -= 1;
                if waiting[after as usize] == 0 {
                    order.push(after);
                }
            }
        }
        if let Some(task) = waiting.iter().position(|&count| count > 0) {
            return Err(Error::Loop(task as Task));
        }
        let key = |a: Task, b: Task| bits::key(u64::from(a) << 32 | u64::from(b));
        let forward = arcs.iter().map(|&(a, b)| key(a, b)).fold(0, u64::wrapping_add);
        let turned = reverse_arcs.iter().map(|&(a, b)| key(b, a)).fold(0, u64::wrapping_add);
        let mut rank = waiting;
        (0..).zip(&order).for_each(|(at, &task)| rank[task as usize] = at);
        if forward == turned { Ok(Self { next, order, rank }) } else { Err(Error::NotReversed) }
    }

    /// The tasks that directly wait for `task` when filling from `end`.
    pub fn next(&self, end: End, task: Task) -> &[Task] {
        self.next[end as usize].of(task)
    }

    /// A number that rises along every arc.
    pub fn rank(&self, task: Task) -> u32 {
        self.rank[task as usize]
    }

    pub fn arcs(&self) -> usize {
        self.next[0].len()
    }

    /// All tasks, each before those that wait for it when filling from `end`.
    pub fn order(&self, end: End) -> impl Iterator<Item = Task> + Clone {
        let last = self.order.len() - 1;
        (0..=last).map(move |at| self.order[if end == Front { at } else { last - at }])
    }

    /// For each task, all that wait for it, directly or not.
    fn reach(&self, end: End) -> Matrix {
        let mut reach = Matrix::new(self.order.len(), self.order.len());
        for task in self.order(end.opposite()) {
            for &after in self.next(end, task) {
                if !bits::has(reach.row(task), after) {
                    bits::insert(reach.row_mut(task), after);
                    reach.merge(task, after);
                }
            }
        }
        reach
    }
}

/// The transitive closure of a graph, in both orientations.
#[derive(Debug, Clone)]
pub struct Closure([Matrix; 2]);

impl Closure {
    pub fn new(graph: &Graph) -> Self {
        Self(ENDS.map(|end| graph.reach(end)))
    }

    /// All tasks that wait for `task` when filling from `end`.
    pub fn after(&self, end: End, task: Task) -> &[u64] {
        self.0[end as usize].row(task)
    }
}
