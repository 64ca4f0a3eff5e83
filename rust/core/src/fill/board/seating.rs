use crate::model::Task;

/// All tasks in one array, grouped by station, so that a station's members are a slice.
#[derive(Debug, Clone)]
pub(super) struct Seating {
    task: Vec<Task>,
    /// By task: its place in `task`.
    seat: Vec<u32>,
    /// By station, and one more: where its tasks begin.
    start: Vec<u32>,
}

impl Seating {
    pub fn new(tasks: usize, stations: usize) -> Self {
        Self { task: vec![0; tasks], seat: vec![0; tasks], start: vec![0; stations + 1] }
    }

    /// Seats each task at its station.
    pub fn arrange(&mut self, stations: impl Iterator<Item = u32> + Clone) {
        self.start.fill(0);
        stations.clone().for_each(|station| self.start[station as usize] += 1);
        (1..self.start.len()).for_each(|station| self.start[station] += self.start[station - 1]);
        for (task, station) in (0..).zip(stations) {
            let seat = &mut self.start[station as usize];
            *seat -= 1;
            (self.task[*seat as usize], self.seat[task as usize]) = (task, *seat);
        }
    }

    #[inline]
    pub fn of(&self, station: u32) -> &[Task] {
        &self.task[self.start[station as usize] as usize..self.start[station as usize + 1] as usize]
    }

    #[inline]
    pub fn exchange(&mut self, a: Task, b: Task) {
        self.task.swap(self.seat[a as usize] as usize, self.seat[b as usize] as usize);
        self.seat.swap(a as usize, b as usize);
    }

    /// Hands a task over each border between two stations.
    #[inline]
    pub fn shift(&mut self, task: Task, from: u32, to: u32) {
        for border in from as usize + 1..to as usize + 1 {
            self.start[border] -= 1;
            self.exchange(task, self.task[self.start[border] as usize]);
        }
        for border in (to as usize + 1..from as usize + 1).rev() {
            self.exchange(task, self.task[self.start[border] as usize]);
            self.start[border] += 1;
        }
    }
}
