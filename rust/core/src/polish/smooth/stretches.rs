use super::measure::Peak;
use crate::fill::Board;
use crate::model::{Task, Time};

/// Which stretches of a sequence of tasks may be a station. Places lie between the tasks.
#[derive(Debug, Default)]
pub struct Stretches {
    /// By place: the work before it.
    time: Vec<Time>,
    /// The same for each further capacity.
    sizes: Vec<Vec<Time>>,
    /// By task: the place before it.
    place: Vec<usize>,
    /// By place, or empty without groups: whether a group has tasks on both sides.
    within_group: Vec<bool>,
}

impl Stretches {
    pub fn read<const RICH: bool>(&mut self, board: &Board<RICH>, tasks: &[Task]) {
        let model = board.model;
        let add_up = |sums: &mut Vec<Time>, row: &[Time]| {
            sums.resize(tasks.len() + 1, 0);
            (0..tasks.len()).for_each(|at| sums[at + 1] = sums[at] + row[tasks[at] as usize]);
        };
        add_up(&mut self.time, &model.time);
        if !RICH {
            return;
        }
        self.sizes.resize(model.extra.len(), Vec::new());
        self.sizes.iter_mut().zip(&model.extra).for_each(|(sums, extra)| add_up(sums, &extra.size));
        self.place.resize(tasks.len(), 0);
        tasks.iter().enumerate().for_each(|(at, &task)| self.place[task as usize] = at);
        self.within_group.clear();
        self.within_group.resize(if model.groups.is_empty() { 0 } else { tasks.len() }, false);
        for members in (0..model.groups.keys()).map(|group| model.groups.of(group)) {
            let places = members.iter().map(|&task| self.place[task as usize]);
            if let Some((first, last)) = places.clone().min().zip(places.max()) {
                self.within_group[first + 1..=last].fill(true);
            }
        }
    }

    #[inline]
    pub fn load(&self, from: u32, to: u32) -> Time {
        self.time[to as usize] - self.time[from as usize]
    }

    /// Whether a station may end at a place, if those after it hold at most `later`.
    #[inline]
    pub fn may_cut(&self, place: usize, later: Time) -> bool {
        self.time[self.time.len() - 1] - self.time[place] <= later
            && self.within_group.get(place) != Some(&true)
    }

    /// For a station's possible ends, in rising order: its earliest beginning from `origin` on.
    #[inline]
    pub fn open<const RICH: bool>(
        &self,
        board: &Board<RICH>,
        station: u32,
        peak: Peak,
        origin: usize,
    ) -> impl FnMut(&[Task], usize) -> usize {
        let (model, copies) = (board.model, board.copies(station));
        let (limit, mut begin, mut seen) = (peak.limit(copies), origin, origin);
        move |tasks, end| {
            while RICH && seen < end {
                let task = tasks[seen];
                let enemies = model.apart.of(task).iter().map(|&enemy| self.place[enemy as usize]);
                begin = enemies.filter(|&at| at < seen).fold(begin, |begin, at| begin.max(at + 1));
                seen += 1;
                if !model.allows(task, station) || board.shift_moves(task, station) > 0 {
                    begin = seen;
                }
            }
            let rooms = model.extra.iter().map(|extra| extra.room(board.cycle, copies));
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
