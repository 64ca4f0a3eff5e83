use crate::model::{Lists, Model, Side, Task, Time, bits};

/// By side and task: the fewest station copies from the task's own to the far end of the line.
pub type Spans = [Vec<u32>; 2];

/// How far a partial line has come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Mark {
    /// Station copies closed from the front and from the back.
    pub depth: [u32; 2],
    /// Stations closed from the front, whatever their copies.
    pub position: u32,
    /// Moves made, and moves now certain because a task's old station is closed.
    pub moves: u32,
}

impl Mark {
    #[inline]
    pub fn cost(self) -> u32 {
        self.depth[0] + self.depth[1]
    }
}

/// A model at one cycle time, to be fitted on at most `target` station copies.
///
/// Numbered stations count from the front, so filling from the back lays out exactly `target`.
#[derive(Debug)]
pub struct Frame<'m> {
    pub model: &'m Model,
    pub cycle: Time,
    pub target: u32,
    pub max_moves: u32,
    /// A lower bound on copies from the tasks' windows; above `target` if one is empty.
    pub least: u32,
    /// By side and task: the most copies that may be closed before the task's station.
    pub latest: [Vec<u32>; 2],
    /// The inverse of `latest`.
    pub(super) due: [Lists; 2],
    /// The tasks by last station. Only parallel stations need it, as they tell copies from numbers.
    pub(super) due_at: Lists,
}

impl<'m> Frame<'m> {
    /// A frame that excludes no line, for filling from the front, or from either side where no
    /// rule names stations.
    pub fn loose(model: &'m Model, cycle: Time, max_moves: u32) -> Self {
        Self::new(model, cycle, model.horizon(), max_moves, None)
    }

    pub fn new(
        model: &'m Model,
        cycle: Time,
        target: u32,
        max_moves: u32,
        spans: Option<&Spans>,
    ) -> Self {
        let span =
            |side: Side, task: Task| spans.map_or(1, |spans| spans[side as usize][task as usize]);
        let mut frame = Self {
            model,
            cycle,
            target,
            max_moves,
            least: target + 1,
            latest: Default::default(),
            due: Default::default(),
            due_at: Lists::default(),
        };
        let Some([first, last]) = frame.windows(span) else { return frame };
        let tasks = 0..model.tasks() as Task;
        frame.least = tasks
            .clone()
            .map(|task| first[task as usize] + span(Side::Front, task))
            .max()
            .unwrap_or(1);
        if model.max_parallel == 1 {
            frame.latest = [last, first.iter().map(|first| target - 1 - first).collect()];
        } else {
            frame.latest = Side::BOTH
                .map(|side| tasks.clone().map(|task| target - span(side, task)).collect());
            if model.is_positional() {
                frame.due_at = Lists::new(last.iter().copied().zip(0..));
            }
        }
        frame.due =
            frame.latest.each_ref().map(|latest| Lists::new(latest.iter().copied().zip(0..)));
        frame
    }

    /// Each task's first and last station, or `None` if some task has none.
    fn windows(&self, span: impl Fn(Side, Task) -> u32) -> Option<[Vec<u32>; 2]> {
        let model = self.model;
        let (mut first, mut last) = (vec![0; model.tasks()], vec![0; model.tasks()]);
        // Stations of a U-line do not follow the arcs, and without numbers the spans say it all.
        let arcs = |side, task| {
            if model.is_positional() && !model.u_line { model.graph.next(side, task) } else { &[] }
        };
        let gap = |a: Task, b: Task| {
            let room = self.cycle * Time::from(model.max_parallel);
            u32::from(
                model.time[a as usize] + model.time[b as usize] > room
                    || model.apart.of(a).contains(&b),
            )
        };
        for task in model.graph.order(Side::Front) {
            let own = if model.max_parallel == 1 { span(Side::Back, task) - 1 } else { 0 };
            let station = arcs(Side::Back, task)
                .iter()
                .fold(own, |own, &before| own.max(first[before as usize] + gap(before, task)));
            first[task as usize] = model
                .allowed
                .get(task as usize)
                .map_or(Some(station), |set| set.first_from(station))?;
        }
        for task in model.graph.order(Side::Back) {
            self.target.checked_sub(span(Side::Back, task))?;
            let mut station = self.target.checked_sub(span(Side::Front, task))?;
            for &after in arcs(Side::Front, task) {
                station = station.min(u32::checked_sub(last[after as usize], gap(task, after))?);
            }
            let station = model
                .allowed
                .get(task as usize)
                .map_or(Some(station), |set| set.last_until(station))?;
            last[task as usize] = (station >= first[task as usize]).then_some(station)?;
        }
        Some([first, last])
    }

    pub fn is_possible(&self) -> bool {
        self.least <= self.target
    }

    /// The mark of the empty line. Tasks whose old stations lie past the target must move.
    pub fn origin(&self) -> Mark {
        let residents = &self.model.residents;
        let moves = (self.target..residents.keys()).map(|old| residents.of(old).len() as u32).sum();
        Mark { moves, ..Mark::default() }
    }

    /// The stations, by number, that may still be filled.
    #[inline]
    pub fn open_stations(&self, mark: Mark) -> std::ops::Range<u32> {
        mark.position..self.target - mark.depth[1]
    }

    /// The number of the station that `side` fills next.
    #[inline]
    pub fn next_station(&self, mark: Mark, side: Side) -> u32 {
        if side == Side::Front { mark.position } else { self.target - 1 - mark.depth[1] }
    }

    /// Whether, for every depth, the unplaced work that is due by then fits before it.
    pub fn is_on_schedule(&self, placed: &[u64], mark: Mark, side: Side) -> bool {
        let (due, done) = (&self.due[side as usize], mark.depth[side as usize]);
        let mut room = 0;
        (done..due.keys().min(self.target - mark.cost() + done)).all(|depth| {
            let unplaced = due.of(depth).iter().filter(|&&task| !bits::has(placed, task));
            // A station that starts at this depth may run on for all its copies.
            room += self.cycle - unplaced.map(|&task| self.model.time[task as usize]).sum::<Time>();
            room + self.cycle * Time::from(self.model.max_parallel - 1) >= 0
        })
    }

    /// A lower bound on further moves: each open station must shed its excess of old tasks.
    pub fn evictions(&self, placed: &[u64], mark: Mark) -> u32 {
        let (model, open) = (self.model, self.open_stations(mark));
        let shed = |old: u32| {
            let mut room = self.cycle * Time::from(model.max_parallel);
            let shortest_first = model.residents.of(old).chunk_by(|a, b| a == b).rev();
            let evicted =
                shortest_first.filter(|same| !bits::has(placed, same[0])).filter(|same| {
                    !model.allows(same[0], old) || {
                        room -= model.time[same[0] as usize];
                        room < 0
                    }
                });
            evicted.count() as u32
        };
        (open.start..open.end.min(model.residents.keys())).map(shed).sum()
    }
}
