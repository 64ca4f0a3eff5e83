use super::propagation;
use crate::model::{ENDS, End, Front, Instance, Lists, Task, Time, bits};
use crate::restrictions::Caps;
use crate::run::Rng;
use crate::station::Relaxation;

/// By end and task: the fewest station copies from the task's own to the far end of the line.
pub type HeadsTails = [Vec<u32>; 2];

/// How far a partial line has come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Frontier {
    /// Station copies closed from the front and from the back.
    pub depth: [u32; 2],
    /// Stations closed from the front, whatever their copies.
    pub position: u32,
    /// Moves made, and moves now certain because a task's old station is closed.
    pub moves: u32,
}

impl Frontier {
    pub fn cost(self) -> u32 {
        self.depth[0] + self.depth[1]
    }
}

/// The stations at which each task can stand, in lines of at most `target` station copies.
///
/// Numbered stations count from the front, so filling from the back lays out exactly `target`.
#[derive(Debug)]
pub struct StationWindows<'m> {
    pub instance: &'m Instance,
    pub cycle: Time,
    pub relaxed: Relaxation<'m>,
    pub target: u32,
    pub caps: Caps,
    /// A lower bound on copies from the tasks' windows; above `target` if one is empty.
    pub least: u32,
    /// By end and task: the most copies that may be closed before the task's station.
    pub latest: [Vec<u32>; 2],
    /// By task: twice the middle of the stops that it can have.
    pub middle: Vec<u32>,
    /// The inverse of `latest`.
    pub(super) due: [Lists; 2],
    /// The tasks by last station. Only parallel stations need it, as they tell copies from numbers.
    pub(super) due_at: Lists,
}

impl<'m> StationWindows<'m> {
    /// Windows that exclude no line, for filling from the front, or from either end where no
    /// rule names stations.
    pub fn loose(instance: &'m Instance, cycle: Time, caps: Caps) -> Self {
        Self::new(&instance.stations.relax(instance, cycle), instance.horizon(), caps, None)
    }

    pub fn new(
        relaxed: &Relaxation<'m>,
        target: u32,
        caps: Caps,
        heads_tails: Option<&HeadsTails>,
    ) -> Self {
        Self::with_legs(relaxed, target, caps, heads_tails, None)
    }

    /// For heuristics on a U-line with pins: narrower windows, for a guess at each pin's leg. A pin
    /// gives deadlines to other tasks only once its leg is known.
    pub fn with_guessed_legs(&self, rng: &mut Rng) -> Option<Self> {
        let has_legs = self.instance.u_line && !self.instance.rules.allowed.is_empty();
        let guessed = has_legs
            .then(|| Self::with_legs(&self.relaxed, self.target, self.caps, None, Some(rng)));
        guessed.filter(Self::is_possible)
    }

    fn with_legs(
        relaxed: &Relaxation<'m>,
        target: u32,
        caps: Caps,
        heads_tails: Option<&HeadsTails>,
        legs: Option<&mut Rng>,
    ) -> Self {
        let Relaxation { instance, cycle, .. } = *relaxed;
        let span = |end: End, task: Task| {
            heads_tails.map_or(1, |heads_tails| heads_tails[end as usize][task as usize])
        };
        let mut windows = Self {
            instance,
            cycle,
            relaxed: relaxed.clone(),
            target,
            caps,
            least: target + 1,
            latest: Default::default(),
            middle: Vec::new(),
            due: Default::default(),
            due_at: Lists::default(),
        };
        let Some([first, last, middle]) = propagation::windows(relaxed, target, heads_tails, legs)
        else {
            return windows;
        };
        windows.middle = middle;
        let tasks = 0..instance.tasks() as Task;
        windows.least =
            tasks.clone().map(|task| first[task as usize] + span(Front, task)).max().unwrap_or(1);
        if instance.max_parallel == 1 {
            windows.latest = [last, first.iter().map(|first| target - 1 - first).collect()];
        } else {
            windows.latest =
                ENDS.map(|end| tasks.clone().map(|task| target - span(end, task)).collect());
            if instance.is_positional() {
                windows.due_at = Lists::new(last.iter().copied().zip(0..));
            }
        }
        windows.due =
            windows.latest.each_ref().map(|latest| Lists::new(latest.iter().copied().zip(0..)));
        windows
    }

    pub fn is_possible(&self) -> bool {
        self.least <= self.target
    }

    /// The frontier of the empty line. Tasks whose old stations lie past the target must move.
    pub fn origin(&self) -> Frontier {
        let residents = &self.instance.rules.old.residents;
        let moves = (self.target..residents.keys()).map(|old| residents.of(old).len() as u32).sum();
        Frontier { moves, ..Frontier::default() }
    }

    /// The stations, by number, that may still be filled.
    pub fn open_stations(&self, frontier: Frontier) -> std::ops::Range<u32> {
        frontier.position..self.target - frontier.depth[1]
    }

    /// The number of the station that `end` fills next.
    pub fn next_station(&self, frontier: Frontier, end: End) -> u32 {
        if end == Front { frontier.position } else { self.target - 1 - frontier.depth[1] }
    }

    /// Whether a partial line may yet keep to its tasks' last stations and to the cap on moves.
    pub fn may_complete(&self, placed: &[u64], frontier: Frontier, end: End) -> bool {
        self.is_on_schedule(placed, frontier, end)
            && frontier.moves + self.evictions(placed, frontier) <= self.caps.moves
    }

    /// Whether, for every depth, the unplaced work that is due by then fits before it.
    fn is_on_schedule(&self, placed: &[u64], frontier: Frontier, end: End) -> bool {
        let (due, done) = (&self.due[end as usize], frontier.depth[end as usize]);
        let depths = done..due.keys().min(self.target - frontier.cost() + done);
        // A station that starts at some depth may run on for all its copies.
        let rows = self.relaxed.rows(1).zip(self.relaxed.rows(self.instance.max_parallel));
        rows.into_iter().all(|((size, room), (_, widest))| {
            let (mut left, size) = (widest - room, |task: Task| size[task as usize]);
            depths.clone().all(|depth| {
                let mut unplaced =
                    due.of(depth).iter().copied().filter(|&it| !bits::has(placed, it));
                left += room - unplaced.clone().map(size).sum::<Time>();
                let before = widest + Time::from(depth - done) * room;
                left >= 0
                    && (!self.instance.u_line
                        || unplaced.all(|it| self.is_in_reach(it, placed, size, before)))
            })
        })
    }

    /// Whether a task of a U-line fits into `room` with all that lies between it and one end.
    fn is_in_reach(
        &self,
        task: Task,
        placed: &[u64],
        size: impl Fn(Task) -> Time,
        room: Time,
    ) -> bool {
        let is_pinned = !self.instance.rules.allowed.is_anywhere(task);
        let Some(closure) = is_pinned.then(|| self.instance.closure()).flatten() else {
            return true;
        };
        let between =
            |end| bits::difference(closure.after(end, task), placed).map(&size).sum::<Time>();
        ENDS.into_iter().any(|end| size(task) + between(end) <= room)
    }

    /// A lower bound on the moves of any line; `u32::MAX` if there is none.
    pub fn least_moves(&self) -> u32 {
        if !self.is_possible() {
            return u32::MAX;
        }
        self.origin().moves + self.evictions(&vec![0; self.instance.words()], self.origin())
    }

    /// A lower bound on further moves. Each open station loses its old tasks that may no longer
    /// stand there, and then the fewest that bring it within every capacity.
    fn evictions(&self, placed: &[u64], frontier: Frontier) -> u32 {
        let (old, open) = (&self.instance.rules.old, self.open_stations(frontier));
        let (mut staying, mut sizes) = (Vec::new(), Vec::new());
        let shed = |station: u32| {
            let mut banished = 0;
            staying.clear();
            // A merged task is listed once for each of its parts that stood here.
            for same in old.residents.of(station).chunk_by(|a, b| a == b).rev() {
                match same[0] {
                    task if bits::has(placed, task) => {}
                    task if self.may_hold(task, station) => staying.push(task as usize),
                    _ => banished += same.len(),
                }
            }
            let evicted = |(size, room): (&[Time], Time)| {
                let excess = staying.iter().map(|&task| size[task]).sum::<Time>() - room;
                sizes.clear();
                sizes.extend(staying.iter().filter(|_| excess > 0).map(|&task| size[task]));
                sizes.sort_unstable();
                let left = sizes
                    .iter()
                    .rev()
                    .scan(excess, |left, size| Some(std::mem::replace(left, *left - size)));
                left.take_while(|&left| left > 0).count()
            };
            let rows = self.relaxed.rows(self.instance.max_parallel.min(self.target));
            (banished + rows.map(evicted).max().unwrap_or(0)) as u32
        };
        (open.start..open.end.min(old.residents.keys())).map(shed).sum()
    }

    /// Whether a task is allowed at a station, and that lies within its window.
    fn may_hold(&self, task: Task, station: u32) -> bool {
        let [last, from_back] = self.latest.each_ref().map(|latest| latest[task as usize]);
        let in_window = station <= last && station + from_back + 1 >= self.target;
        self.instance.rules.allowed.allows(task, station)
            && (in_window || self.instance.max_parallel > 1 && station < self.target)
    }
}
