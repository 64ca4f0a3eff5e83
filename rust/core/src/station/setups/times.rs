use hashbrown::HashTable;

use crate::model::{Task, Time, bits};

/// Up to this many tasks, every setup is worked out once and kept in a table.
const TABLED_TASKS: usize = 400;

type Pair = (Task, Task, Time);

/// The time between two tasks: what is given for the pair, plus what their columns charge.
#[derive(Debug)]
pub struct SetupTimes {
    /// Forward, and from a station's last task back to its first.
    pub pairs: [HashTable<Pair>; 2],
    changeovers: Vec<(Vec<u32>, Time)>,
    walks: Vec<Vec<Time>>,
    tasks: usize,
    table: Vec<[Time; 2]>,
}

fn key(from: Task, to: Task) -> u64 {
    bits::key(u64::from(from) << 32 | u64::from(to))
}

impl SetupTimes {
    pub fn new(
        tasks: usize,
        pairs: [&[Pair]; 2],
        changeovers: &[(Vec<u32>, Time)],
        walks: &[Vec<Time>],
    ) -> Self {
        let pairs = pairs.map(|pairs| {
            let mut table = HashTable::<Pair>::new();
            for &(from, to, time) in pairs.iter().filter(|pair| pair.2 > 0) {
                let is_same = |it: &Pair| (it.0, it.1) == (from, to);
                let entry = table.entry(key(from, to), is_same, |it| key(it.0, it.1));
                entry.or_insert((from, to, 0)).into_mut().2 += time;
            }
            table
        });
        let (changeovers, walks) = (changeovers.to_vec(), walks.to_vec());
        let mut times = Self { pairs, changeovers, walks, tasks, table: Vec::new() };
        let rows = 0..if tasks <= TABLED_TASKS { tasks as Task } else { 0 };
        let cells = rows.clone().flat_map(|from| rows.clone().map(move |to| (from, to)));
        times.table =
            cells.map(|(from, to)| [false, true].map(|it| times.of(from, to, it))).collect();
        times
    }

    pub fn is_tabled(&self) -> bool {
        !self.table.is_empty()
    }

    /// From one task to the next or, if `back`, from a station's last to its first.
    #[inline]
    pub fn of(&self, from: Task, to: Task, back: bool) -> Time {
        match self.table.get(from as usize * self.tasks + to as usize) {
            Some(cell) => cell[usize::from(back)],
            None => self.worked_out(from, to, back),
        }
    }

    fn worked_out(&self, from: Task, to: Task, back: bool) -> Time {
        let (a, b) = (from as usize, to as usize);
        let changes = self.changeovers.iter().filter(|(class, _)| class[a] != class[b]);
        let walks = self.walks.iter().map(|position| (position[a] - position[b]).abs());
        let given =
            self.pairs[usize::from(back)].find(key(from, to), |it| (it.0, it.1) == (from, to));
        changes.map(|it| it.1).chain(walks).chain(given.map(|it| it.2)).sum()
    }

    /// No setup takes longer.
    pub fn longest(&self) -> Time {
        let span =
            |row: &Vec<Time>| row.iter().max().unwrap_or(&0) - row.iter().min().unwrap_or(&0);
        let given = self.pairs.iter().flatten().map(|pair| pair.2).max();
        self.changeovers.iter().map(|it| it.1).chain(self.walks.iter().map(span)).chain(given).sum()
    }
}
