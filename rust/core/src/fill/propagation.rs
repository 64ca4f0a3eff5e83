//! Narrows each task's window of stations by its heads and tails, and by the tasks that are pinned.

use rand::RngExt;

use super::HeadsTails;
use crate::model::{Back, ENDS, End, Front, Instance, Lists, Task, Time, bits};
use crate::run::Rng;
use crate::station::Relaxation;

const MOST_ROUNDS: usize = 8;
/// The most work on testing whether every stretch of stations holds the tasks confined to it.
const MOST_WORK: usize = 5_000_000;

/// A product passes the stops of a line in order: its stations, and on a U-line each of them again
/// on the way back. So the precedences hold between stops on both layouts.
struct Propagation<'a> {
    instance: &'a Instance,
    target: u32,
    stops: u32,
    /// For the time and each further capacity: the sizes, and the most that a station holds.
    rows: Vec<(&'a [Time], Time)>,
    /// By end and task: the fewest stops between that end and the task.
    before: [Vec<u32>; 2],
    /// By station: the tasks that can stand nowhere else.
    fixed: Lists,
    /// By task: the first and the last station that all of its group can have.
    shared: Vec<(u32, u32)>,
}

/// By task: its first and last station, and twice the middle of its stops.
pub type Windows = [Vec<u32>; 3];

/// The windows in lines of `target` stations, or `None` if there is no line. With a random stream,
/// the pinned tasks of a U-line get likely legs, and the windows hold for those alone.
pub fn windows(
    relaxed: &Relaxation,
    target: u32,
    spans: Option<&HeadsTails>,
    legs: Option<&mut Rng>,
) -> Option<Windows> {
    let instance = relaxed.instance;
    let mut before = ENDS.map(|end| match spans {
        Some(spans) => spans[end.opposite() as usize].iter().map(|span| span - 1).collect(),
        None => vec![0; instance.tasks()],
    });
    if instance.max_parallel > 1 {
        // Heads count copies, which say nothing of a station's number.
        before[Front as usize].iter().all(|&head| head < target).then_some(())?;
        before[Front as usize].fill(0);
    }
    let stops = if instance.u_line { 2 * target } else { target };
    let rows = relaxed.rows(instance.max_parallel).collect();
    let shared = vec![
        (0, target.checked_sub(1)?);
        if instance.is_positional() || !instance.rules.allowed.is_empty() {
            instance.tasks()
        } else {
            0
        }
    ];
    let mut state =
        Propagation { instance, target, stops, rows, before, fixed: Lists::NONE, shared };
    if instance.rules.allowed.is_empty() {
        // Without numbered stations, heads and tails say all that the arcs do.
        if instance.is_positional() {
            ENDS.into_iter().try_for_each(|end| state.push(end, false))?;
        }
        return state.stations();
    }
    state.settle()?;
    if let Some(rng) = legs {
        state.guess_legs(rng)?;
        state.settle()?;
    }
    state.stations().filter(|windows| state.holds(windows))
}

impl Propagation<'_> {
    fn settle(&mut self) -> Option<()> {
        for _ in 0..MOST_ROUNDS {
            let old = (self.before.clone(), self.shared.clone());
            ENDS.into_iter().try_for_each(|end| self.push(end, true))?;
            let [first, last, _] = self.stations()?;
            for (task, shared) in (0..).zip(&mut self.shared) {
                let group = self.instance.rules.zoning.with_group(task).map(|it| it as usize);
                *shared =
                    group.fold(*shared, |all, it| (all.0.max(first[it]), all.1.min(last[it])));
            }
            let fixed =
                (0..).zip(first.iter().zip(&last)).filter(|(_, (first, last))| first == last);
            let fixed = Lists::new(fixed.map(|(task, (&station, _))| (station, task)));
            if std::mem::replace(&mut self.fixed, fixed) == self.fixed
                && (&old.0, &old.1) == (&self.before, &self.shared)
            {
                break;
            }
        }
        Some(())
    }

    /// A task that is pinned or in a group goes on the way out if fewer tasks precede it than
    /// follow it. The clearest cases are decided first, and settle others.
    fn guess_legs(&mut self, rng: &mut Rng) -> Option<()> {
        let (instance, noise) = (self.instance, 2.0 * rng.random::<f32>().powi(2));
        let (closure, rules) = (instance.closure()?, &instance.rules);
        let lean = |task: Task| {
            let [after, before] =
                ENDS.map(|end| (3.0 + bits::count(closure.after(end, task)) as f32).ln());
            (after - before + noise * rng.random_range(-1.0..1.0), task as usize)
        };
        let pinned = (0..instance.tasks() as Task)
            .filter(|&it| !rules.allowed.is_anywhere(it) || rules.zoning.group(it).is_some());
        let mut pinned: Vec<_> = pinned.map(lean).collect();
        pinned.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        for (lean, task) in pinned.into_iter().take(MOST_WORK / 10 / instance.tasks()) {
            if self.before.iter().all(|before| before[task] < self.target) {
                let far = if lean > 0.0 { Back } else { Front };
                let old = self.before.clone();
                [far, far.opposite()].into_iter().find_map(|far| {
                    self.before.clone_from(&old);
                    self.before[far as usize][task] = self.target;
                    self.push(far, false).and_then(|()| self.stations())
                })?;
            }
        }
        Some(())
    }

    fn stations(&self) -> Option<Windows> {
        let (allowed, top) = (&self.instance.rules.allowed, self.target - 1);
        let fold = |stop: u32| if stop <= top { stop } else { self.stops - 1 - stop };
        let window = |(task, (&first, &from_back)): (Task, (&u32, &u32))| {
            let last = (self.stops - 1).checked_sub(from_back).filter(|&last| last >= first)?;
            let highest = if first > top { fold(first) } else { last.min(top) };
            let highest =
                self.shared.get(task as usize).map_or(highest, |shared| shared.1.min(highest));
            Some((fold(first).min(fold(last)), allowed.last_until(task, highest)?, first + last))
        };
        let windows = (0..).zip(self.before[0].iter().zip(&self.before[1])).map(window);
        windows.collect::<Option<(Vec<_>, Vec<_>, Vec<_>)>>().map(Into::into)
    }

    /// The first stop from `stop` on, counted from `end`, at which a task may stand.
    fn next_open(&self, end: End, task: Task, mut stop: u32) -> Option<u32> {
        let (rules, top) = (&self.instance.rules, self.target - 1);
        let (lowest, highest) = self.shared[task as usize];
        loop {
            let is_rising = if self.instance.u_line { stop <= top } else { end == Front };
            let rising =
                || rules.allowed.first_from(task, stop.max(lowest)).filter(|&it| it <= highest);
            let station;
            (stop, station) = match is_rising.then(rising).flatten() {
                Some(station) => (station, station),
                None if is_rising && !self.instance.u_line => return None,
                None => {
                    let station = rules
                        .allowed
                        .last_until(task, highest.min((self.stops - 1).checked_sub(stop)?))
                        .filter(|&it| it >= lowest)?;
                    (self.stops - 1 - station, station)
                }
            };
            let others = self.fixed.of(station).iter().copied().filter(|&other| other != task);
            let all = others.clone().chain([task]);
            let fits = |(size, room): &(&[Time], Time)| {
                all.clone().map(|it| size[it as usize]).sum::<Time>() <= *room
            };
            if self.rows.iter().all(fits)
                && rules.welcome(task, station, |enemy| others.clone().any(|other| other == enemy))
                && rules.machines.kinds_of(all).len() as u32 <= rules.machines.per_station
            {
                return Some(stop);
            }
            stop += 1;
        }
    }

    /// Moves each task away from an end as far as the tasks between demand: by the arcs, and
    /// `by_work` also by the sizes of all of them.
    fn push(&mut self, end: End, by_work: bool) -> Option<()> {
        let instance = self.instance;
        let closure = by_work.then(|| instance.closure()).flatten();
        let mut by_stop = Vec::<(u32, Task)>::new();
        for task in instance.graph.order(end) {
            let before = &self.before[end as usize];
            let after = |&other: &Task| {
                let overfill = |(size, room): &(&[Time], Time)| {
                    size[other as usize] + size[task as usize] > *room
                };
                let are_apart = instance.rules.zoning.enemies(task).contains(&other);
                before[other as usize] + u32::from(are_apart || self.rows.iter().any(overfill))
            };
            let mut stop = instance
                .graph
                .next(end.opposite(), task)
                .iter()
                .map(after)
                .fold(before[task as usize], u32::max);
            for &(size, room) in self.rows.iter().filter(|row| closure.is_some() && row.1 > 0) {
                let leaders =
                    closure.map_or(&[][..], |closure| closure.after(end.opposite(), task));
                let in_turn = by_stop.iter().filter(|it| bits::has(leaders, it.1));
                let done = in_turn.fold(0, |done: Time, it| {
                    done.max(Time::from(it.0) * room) + size[it.1 as usize]
                });
                stop = stop
                    .max(((done + size[task as usize] - 1).max(0) / room).min(self.stops.into())
                        as u32);
            }
            let stop = self.next_open(end, task, stop)?;
            self.before[end as usize][task as usize] = stop;
            if closure.is_some() {
                by_stop.insert(by_stop.partition_point(|it| it.0 <= stop), (stop, task));
            }
        }
        Some(())
    }

    /// Whether every stretch of stations has room for the tasks that can stand only there.
    fn holds(&self, [first, last, _]: &Windows) -> bool {
        let mut tasks: Vec<_> = (0..first.len()).collect();
        tasks.sort_unstable_by_key(|&task| last[task]);
        let mut beginnings = first.clone();
        beginnings.sort_unstable();
        beginnings.dedup();
        beginnings.iter().take(MOST_WORK / tasks.len()).all(|&from| {
            self.rows.iter().all(|&(size, room)| {
                let mut sum = 0;
                tasks.iter().filter(|&&task| first[task] >= from).all(|&task| {
                    sum += size[task];
                    last[task] >= from && sum <= room.saturating_mul((last[task] - from + 1).into())
                })
            })
        })
    }
}
