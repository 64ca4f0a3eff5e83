use crate::model::Task;

type Cell = (Task, f64);

/// One station's values: most tasks share one, and the others are listed in order.
#[derive(Debug, Clone)]
pub struct Row {
    pub usual: f64,
    pub cells: Vec<Cell>,
}

/// The pheromone τ for each station and task.
///
/// A full table of the largest line would take gigabytes, yet a task only ever visits a few
/// stations. So only cells that differ from the rest of their row are kept, which loses nothing.
#[derive(Debug, Clone)]
pub struct Trail {
    rows: Vec<Row>,
    /// Stands for every station past `rows`.
    beyond: Row,
}

impl Trail {
    pub fn new(value: f64) -> Self {
        Self { rows: Vec::new(), beyond: Row { usual: value, cells: Vec::new() } }
    }

    pub fn reset(&mut self, value: f64) {
        for row in self.rows.iter_mut().chain([&mut self.beyond]) {
            row.usual = value;
            row.cells.clear();
        }
    }

    pub fn bytes(&self) -> usize {
        let row = |row: &Row| size_of::<Row>() + row.cells.capacity() * size_of::<Cell>();
        self.rows.iter().map(row).sum()
    }

    pub fn row(&self, station: u32) -> &Row {
        self.rows.get(station as usize).unwrap_or(&self.beyond)
    }

    pub fn get(&self, station: u32, task: Task) -> f64 {
        let Row { usual, cells } = self.row(station);
        cells.binary_search_by_key(&task, |cell| cell.0).map_or(*usual, |at| cells[at].1)
    }

    fn reach(&mut self, stations: u32) -> &mut [Row] {
        if self.rows.len() < stations as usize {
            self.rows.resize(stations as usize, self.beyond.clone());
        }
        &mut self.rows[..stations as usize]
    }

    /// Changes one value.
    #[inline]
    pub fn change(&mut self, station: u32, task: Task, change: impl Fn(f64) -> f64) {
        let Row { usual, cells } = &mut self.reach(station + 1)[station as usize];
        match cells.binary_search_by_key(&task, |cell| cell.0) {
            Ok(at) => cells[at].1 = change(cells[at].1),
            // A pull towards the usual value may miss it by a rounding error.
            Err(_) if (change(*usual) - *usual).abs() <= 1e-12 * *usual => {}
            Err(at) => cells.insert(at, (task, change(*usual))),
        }
    }

    /// Changes every value of the first stations.
    pub fn change_first(&mut self, stations: u32, change: impl Fn(f64) -> f64) {
        for Row { usual, cells } in self.reach(stations) {
            *usual = change(*usual);
            cells.retain_mut(|(_, value)| {
                *value = change(*value);
                value != usual
            });
        }
    }

    pub fn change_all(&mut self, change: impl Fn(f64) -> f64) {
        self.change_first(self.rows.len() as u32, &change);
        self.beyond.usual = change(self.beyond.usual);
    }

    /// Adds a trail whose usual values are 0.
    pub fn add(&mut self, other: &Self) {
        for (station, row) in (0..).zip(&other.rows) {
            for &(task, more) in &row.cells {
                self.change(station, task, |value| value + more);
            }
        }
    }

    /// The mean of a measure over the values of the first stations.
    pub fn mean(&self, stations: u32, tasks: usize, measure: impl Fn(f64) -> f64) -> f64 {
        let sum = |station| {
            let Row { usual, cells } = self.row(station);
            let listed: f64 = cells.iter().map(|cell| measure(cell.1)).sum();
            listed + (tasks - cells.len()) as f64 * measure(*usual)
        };
        (0..stations).map(sum).sum::<f64>() / (f64::from(stations) * tasks as f64)
    }
}
