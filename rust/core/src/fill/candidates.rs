use super::Filler;
use crate::model::{End, Task, Time, bits};
use crate::restrictions::Variant;
use crate::station::OpenStation;

/// A list is thinned once it has this many tasks, and this many stations' worth of work.
const PLENTY: (usize, Time) = (192, 16);
pub(super) const NONE: u32 = u32::MAX;

/// A task that could join the open station. On a U-line it can be listed from both ends.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Candidate {
    pub time: Time,
    /// The shortest and the total time of this candidate and the later ones.
    pub least: Time,
    pub total: Time,
    /// Its size in the first further capacity, and the least from this candidate on.
    pub size: Time,
    pub least_size: Time,
    pub price: f32,
    /// The least time that a unit of price takes, from this candidate on.
    pub pace: f32,
    pub task: Task,
    /// The candidates after this one and before `past` all need it.
    pub past: u32,
    /// The candidate that made it available, if it was not from the start.
    parent: u32,
    pub end: End,
    /// No later candidate holds the same task.
    pub last_chance: bool,
}

impl Candidate {
    pub fn is_root(&self) -> bool {
        self.parent == NONE
    }
}

#[derive(Debug, Clone, Copy)]
struct Link {
    item: u32,
    /// How many of the neighbours that the task waits for are on the candidate list.
    met: u32,
    parent: u32,
    /// At least this much time goes to the task's unplaced predecessors.
    head: Time,
}

const UNLINKED: Link = Link { item: NONE, met: 0, parent: NONE, head: 0 };

/// The tasks that fit a freshly opened station together with all that they wait for, each after
/// those. A blank candidate ends the list.
#[derive(Debug, Default)]
pub(super) struct CandidateList {
    pub items: Vec<Candidate>,
    /// By task: from the filler's end and, on a U-line, from the other.
    links: [Vec<Link>; 2],
    touched: Vec<Task>,
    /// By rank: the tasks that may go on the candidate list next.
    pending: Vec<u64>,
    released: Vec<Task>,
}

impl CandidateList {
    /// If `all` loads are wanted, a task's followers come right after it. Otherwise the order is by
    /// rank as far as precedence allows, and a very long list is thinned. Returns the work done.
    pub fn build<'m, S: OpenStation<'m>>(&mut self, filler: &Filler<'m, S>, all: bool) -> usize {
        let legs = 1 + usize::from(filler.is_u_line());
        for links in &mut self.links[..legs] {
            links.resize(filler.instance.tasks(), UNLINKED);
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
                    let thin =
                        !all && self.items.len() > PLENTY.0 && offered > PLENTY.1 * filler.room();
                    self.pending[word] = if thin { 0 } else { bits & (bits - 1) };
                    filler.ranking.task[word * 64 + bits.trailing_zeros() as usize]
                }
            };
            offered += filler.time(task);
            for leg in 0..legs {
                work += self.add(filler, task, leg);
            }
            if !all {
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
    fn add<'m, S: OpenStation<'m>>(
        &mut self,
        filler: &Filler<'m, S>,
        task: Task,
        leg: usize,
    ) -> usize {
        let (instance, at) = (filler.instance, task as usize);
        let (end, waiting) =
            (if leg == 0 { filler.end } else { filler.end.opposite() }, &filler.waiting[leg]);
        let Link { item, met, parent, mut head } = self.links[leg][at];
        if !S::Variant::IS_PLAIN && (item != NONE || met < waiting[at]) {
            return 2;
        }
        if filler.is_u_line() {
            // A task that is available anyway releases nothing by coming from the other end.
            let twin = self.links[1 - leg][at].item;
            if filler.waiting[1 - leg][at] == 0 && (leg == 1 || met > 0) {
                return 2;
            } else if twin != NONE && head + filler.time(task) <= filler.room() {
                self.items[twin as usize].last_chance = false;
            }
        }
        if met > 1
            && let Some(closure) = instance.closure()
        {
            head = bits::difference(closure.after(end.opposite(), task), &filler.placed)
                .map(|before| filler.time(before))
                .sum();
        }
        let (time, item) = (filler.time(task), self.items.len() as u32);
        if head + time > filler.room() || !filler.rules().allowed.allows(task, filler.open.station)
        {
            return 6;
        }
        self.items.push(Candidate {
            time,
            size: filler.rules().capacities.first().map_or(0, |extra| extra.size[at]),
            price: filler.price(task),
            task,
            parent,
            end,
            last_chance: true,
            ..Candidate::default()
        });
        self.links[leg][at].item = item;
        self.touched.push(task);
        let followers = instance.graph.next(end, task);
        for &next in followers {
            let link = &mut self.links[leg][next as usize];
            if link.met == 0 {
                self.touched.push(next);
            }
            (link.met, link.parent, link.head) = (link.met + 1, item, link.head.max(head + time));
            if link.met == waiting[next as usize]
                && link.head + filler.time(next) <= filler.room()
                && !bits::has(&filler.placed, next)
            {
                self.released.push(next);
            }
        }
        24 + 6 * followers.len()
    }

    fn summarise(&mut self) {
        let count = self.items.len();
        self.items.push(Candidate {
            time: -1,
            least: Time::MAX,
            size: -1,
            least_size: Time::MAX,
            pace: f32::MAX,
            parent: NONE,
            ..Candidate::default()
        });
        for at in (0..count).rev() {
            let mut past = at + 1;
            while self.items[past].parent == at as u32 {
                past = self.items[past].past as usize;
            }
            let (later, item) = (self.items[at + 1], &mut self.items[at]);
            (item.past, item.least, item.total) =
                (past as u32, later.least.min(item.time), later.total + item.time);
            item.least_size = later.least_size.min(item.size);
            item.pace = later.pace.min(item.time as f32 / item.price.max(1e-20));
        }
    }

    /// The task's candidates.
    pub fn positions(&self, task: Task, u_line: bool) -> [u32; 2] {
        let item = |leg: usize| self.links[leg][task as usize].item;
        [item(0), if u_line { item(1) } else { NONE }]
    }
}
