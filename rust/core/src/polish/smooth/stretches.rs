use super::measure::Peak;
use crate::local::{Assignment, Change};
use crate::model::{Task, Time};
use crate::restrictions::{Restrictions, Variant};

/// Which stretches of a sequence of tasks may be a station. Places lie between the tasks.
#[derive(Debug, Default)]
pub struct Stretches {
    /// By place: the work before it.
    time: Vec<Time>,
    /// The same for each further capacity.
    sizes: Vec<Vec<Time>>,
    /// By task: the place before it.
    place: Vec<usize>,
    /// By place, or empty without groups: whether a group has tasks before and after it.
    within_group: Vec<bool>,
}

impl Stretches {
    pub fn read<V: Variant>(&mut self, assignment: &Assignment<V>, tasks: &[Task]) {
        let Restrictions { capacities, zoning, .. } = assignment.rules();
        let add_up = |sums: &mut Vec<Time>, row: &[Time]| {
            sums.resize(tasks.len() + 1, 0);
            (0..tasks.len()).for_each(|at| sums[at + 1] = sums[at] + row[tasks[at] as usize]);
        };
        add_up(&mut self.time, &assignment.instance.time);
        if V::IS_PLAIN {
            return;
        }
        self.sizes.resize(capacities.len(), Vec::new());
        self.sizes.iter_mut().zip(capacities.iter()).for_each(|(sums, it)| add_up(sums, &it.size));
        self.place.resize(tasks.len(), 0);
        tasks.iter().enumerate().for_each(|(at, &task)| self.place[task as usize] = at);
        self.within_group.clear();
        self.within_group.resize(if zoning.groups.is_empty() { 0 } else { tasks.len() }, false);
        for members in (0..zoning.groups.keys()).map(|group| zoning.groups.of(group)) {
            let places = members.iter().map(|&task| self.place[task as usize]);
            if let Some((first, last)) = places.clone().min().zip(places.max()) {
                self.within_group[first + 1..=last].fill(true);
            }
        }
    }

    pub fn load(&self, from: u32, to: u32) -> Time {
        self.time[to as usize] - self.time[from as usize]
    }

    /// Whether a station may end at a place, if those after it hold at most `later`.
    pub fn may_cut(&self, place: usize, later: Time) -> bool {
        self.time[self.time.len() - 1] - self.time[place] <= later
            && self.within_group.get(place) != Some(&true)
    }

    /// For a station's possible ends, in rising order: its earliest beginning from `origin` on.
    pub fn open<V: Variant>(
        &self,
        assignment: &Assignment<V>,
        station: u32,
        peak: Peak,
        origin: usize,
    ) -> impl FnMut(&[Task], usize) -> usize {
        let (rules, copies) = (assignment.rules(), assignment.copies(station));
        let (limit, mut begin, mut seen) = (peak.limit(copies), origin, origin);
        move |tasks, end| {
            while !V::IS_PLAIN && seen < end {
                let task = tasks[seen];
                let enemies = rules.zoning.enemies(task).iter().map(|&it| self.place[it as usize]);
                begin = enemies.filter(|&at| at < seen).fold(begin, |begin, at| begin.max(at + 1));
                seen += 1;
                if !rules.allowed.allows(task, station)
                    || assignment.added_moves(Change::shift(task, station)) > 0
                {
                    begin = seen;
                }
            }
            let rooms = rules.capacities.rooms(assignment.cycle, copies);
            let mut shorten = |sums: &[Time], room: Time| {
                while sums[end] - sums[begin] > room {
                    begin += 1;
                }
            };
            shorten(&self.time, limit);
            self.sizes.iter().zip(rooms).for_each(|(sums, room)| shorten(sums, room));
            begin
        }
    }
}
