use super::Filler;
use crate::model::{Side, Task, Time, bits};

/// A sampled menu takes every task until it has this many, and this many stations' worth of work.
const PLENTY: (usize, Time) = (192, 16);
pub(super) const NONE: u32 = u32::MAX;

/// A task that could join the open station. On a U-line a task can be on the menu from both ends.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Item {
    pub time: Time,
    /// The shortest and the total time of this item and the later ones.
    pub least: Time,
    pub total: Time,
    /// Its size in the first further capacity, and the least among this item and the later ones.
    pub size: Time,
    pub least_size: Time,
    pub price: f32,
    /// The least time that a unit of price takes, among this item and the later ones.
    pub pace: f32,
    pub task: Task,
    /// The items after this one and before `end` all need it.
    pub end: u32,
    /// The item that made it available, if it was not from the start.
    parent: u32,
    pub side: Side,
    /// No later item holds the same task.
    pub last_chance: bool,
}

impl Item {
    #[inline]
    pub fn is_root(&self) -> bool {
        self.parent == NONE
    }
}

#[derive(Debug, Clone, Copy)]
struct Link {
    item: u32,
    /// How many of the neighbours that the task waits for are on the menu.
    met: u32,
    parent: u32,
    /// At least this much time goes to the task's unplaced predecessors.
    head: Time,
}

const UNLINKED: Link = Link { item: NONE, met: 0, parent: NONE, head: 0 };

/// The tasks that fit a freshly opened station together with all that they wait for, each after
/// those. A blank item ends the list.
#[derive(Debug, Default)]
pub(super) struct Menu {
    pub items: Vec<Item>,
    /// By task: from the filler's side and, on a U-line, from the other.
    links: [Vec<Link>; 2],
    touched: Vec<Task>,
    /// By rank: the tasks that may go on the menu next.
    pending: Vec<u64>,
    released: Vec<Task>,
}

impl Menu {
    /// With `chained`, a task's followers come right after it; otherwise the order is by rank as
    /// far as precedence allows. With `sampled`, a very long menu is thinned. Returns the work done.
    pub fn build<const RICH: bool>(
        &mut self,
        filler: &Filler<RICH>,
        chained: bool,
        sampled: bool,
    ) -> usize {
        let ends = 1 + usize::from(filler.is_u_line());
        for links in &mut self.links[..ends] {
            links.resize(filler.model.tasks(), UNLINKED);
            self.touched.iter().for_each(|&task| links[task as usize] = UNLINKED);
        }
        self.touched.clear();
        self.items.clear();
        self.pending.clone_from(&filler.ready);
        let (mut word, mut offered, mut work) = (0, 0, self.pending.len());
        while word < self.pending.len() {
            let task = match self.released.pop() {
                Some(task) => task,
                None if self.pending[word] == 0 => {
                    word += 1;
                    continue;
                }
                None => {
                    let bits = self.pending[word];
                    let thin = sampled
                        && self.items.len() > PLENTY.0
                        && offered > PLENTY.1 * filler.room();
                    self.pending[word] = if thin { 0 } else { bits & (bits - 1) };
                    filler.ranking.task[word * 64 + bits.trailing_zeros() as usize]
                }
            };
            offered += filler.model.time[task as usize];
            for end in 0..ends {
                work += self.add(filler, task, end);
            }
            if !chained {
                for task in self.released.drain(..) {
                    let rank = filler.ranking.rank[task as usize];
                    bits::insert(&mut self.pending, rank);
                    word = word.min(rank as usize / 64);
                }
            }
        }
        self.summarise();
        work
    }

    /// Lists a task if it can be reached from that end, and releases its followers.
    #[inline]
    fn add<const RICH: bool>(&mut self, filler: &Filler<RICH>, task: Task, end: usize) -> usize {
        let (model, at) = (filler.model, task as usize);
        let (side, waiting) =
            (if end == 0 { filler.side } else { filler.side.opposite() }, &filler.waiting[end]);
        let Link { item, met, parent, mut head } = self.links[end][at];
        if RICH && (item != NONE || met < waiting[at]) {
            return 2;
        }
        if filler.is_u_line() {
            // A task that is available anyway releases nothing by coming from the other end.
            let twin = self.links[1 - end][at].item;
            if filler.waiting[1 - end][at] == 0 && (end == 1 || met > 0) {
                return 2;
            } else if twin != NONE && head + model.time[at] <= filler.room() {
                self.items[twin as usize].last_chance = false;
            }
        }
        if met > 1
            && let Some(closure) = model.cheap_closure()
        {
            head = bits::difference(closure.after(side.opposite(), task), &filler.placed)
                .map(|before| model.time[before as usize])
                .sum();
        }
        let (time, item) = (model.time[at], self.items.len() as u32);
        if head + time > filler.room() || RICH && !model.allows(task, filler.rules.station) {
            return 6;
        }
        self.items.push(Item {
            time,
            size: model.extra.first().filter(|_| RICH).map_or(0, |extra| extra.size[at]),
            price: filler.ranking.price[at],
            task,
            parent,
            side,
            last_chance: true,
            ..Item::default()
        });
        self.links[end][at].item = item;
        self.touched.push(task);
        let followers = model.graph.next(side, task);
        for &next in followers {
            let link = &mut self.links[end][next as usize];
            if link.met == 0 {
                self.touched.push(next);
            }
            (link.met, link.parent, link.head) = (link.met + 1, item, link.head.max(head + time));
            if link.met == waiting[next as usize]
                && link.head + model.time[next as usize] <= filler.room()
                && !bits::has(&filler.placed, next)
            {
                self.released.push(next);
            }
        }
        24 + 6 * followers.len()
    }

    fn summarise(&mut self) {
        let count = self.items.len();
        self.items.push(Item {
            time: -1,
            least: Time::MAX,
            size: -1,
            least_size: Time::MAX,
            pace: f32::MAX,
            parent: NONE,
            ..Item::default()
        });
        for at in (0..count).rev() {
            let mut end = at + 1;
            while self.items[end].parent == at as u32 {
                end = self.items[end].end as usize;
            }
            let (later, item) = (self.items[at + 1], &mut self.items[at]);
            (item.end, item.least, item.total) =
                (end as u32, later.least.min(item.time), later.total + item.time);
            item.least_size = later.least_size.min(item.size);
            item.pace = later.pace.min(item.time as f32 / item.price.max(1e-20));
        }
    }

    /// The task's items.
    #[inline]
    pub fn positions<const RICH: bool>(&self, task: Task) -> [u32; 2] {
        let other = self.links[1].get(task as usize).filter(|_| RICH);
        [self.links[0][task as usize].item, other.map_or(NONE, |link| link.item)]
    }
}
