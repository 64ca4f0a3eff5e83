//! A revised simplex for the covering LP: the fewest loads, fractions allowed, that hold each task
//! as often as its demand. It keeps the inverse of the basis, so that a new column or a new demand
//! costs a few pivots. Its rounding errors can weaken a bound but not falsify one: see `pricing`.

use crate::model::Task;

const TOLERANCE: f64 = 1e-7;
const LEAST_PIVOT: f64 = 1e-5;

#[derive(Debug, Clone)]
pub struct Simplex {
    rows: usize,
    /// Column `rows + k` is `tasks[starts[k]..starts[k + 1]]`. Column `r < rows` is row r's
    /// surplus.
    starts: Vec<u32>,
    tasks: Vec<Task>,
    inverse: Vec<f64>,
    values: Vec<f64>,
    pub duals: Vec<f64>,
    /// The entering column in terms of the basis, and the leaving row of the inverse.
    end: Vec<f64>,
    pivot_row: Vec<f64>,
    next_to_price: usize,
}

/// Slightly different costs and demands keep the pivots from stalling on ties.
pub fn jitter(index: usize) -> f64 {
    (crate::model::bits::key(index as u64) >> 40) as f64 / (1 << 24) as f64
}

fn cost(load: usize) -> f64 {
    1.0 - 2e-6 * jitter(load)
}

impl Simplex {
    /// Starts with each task in a load of its own.
    pub fn new(rows: usize) -> Self {
        let mut inverse = vec![0.0; rows * rows];
        inverse.iter_mut().step_by(rows + 1).for_each(|diagonal| *diagonal = 1.0);
        Self {
            rows,
            starts: (0..=rows as u32).collect(),
            tasks: (0..rows as Task).collect(),
            inverse,
            values: vec![0.0; rows],
            duals: (0..rows).map(cost).collect(),
            end: vec![0.0; rows],
            pivot_row: vec![0.0; rows],
            next_to_price: 0,
        }
    }

    pub fn loads(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn add_load(&mut self, tasks: &[Task]) {
        self.tasks.extend_from_slice(tasks);
        self.starts.push(self.tasks.len() as u32);
    }

    /// Returns the work done.
    pub fn set_demands(&mut self, demands: &[f64]) -> usize {
        for (value, row) in self.values.iter_mut().zip(self.inverse.chunks_exact(self.rows)) {
            *value = dot(row, demands);
        }
        self.inverse.len() / 4
    }

    #[inline]
    fn product(&self, vector: &[f64], column: usize) -> f64 {
        let Some(load) = column.checked_sub(self.rows) else { return -vector[column] };
        self.tasks[self.starts[load] as usize..self.starts[load + 1] as usize]
            .iter()
            .map(|&task| vector[task as usize])
            .sum()
    }

    fn reduced_cost(&self, column: usize) -> f64 {
        column.checked_sub(self.rows).map_or(0.0, cost) - self.product(&self.duals, column)
    }

    fn express(&mut self, column: usize) {
        for row in 0..self.rows {
            self.end[row] = self.product(&self.inverse[row * self.rows..][..self.rows], column);
        }
    }

    /// Swaps the expressed column into the basis, and returns the work done.
    fn pivot(&mut self, column: usize, leaving: usize) -> usize {
        let (reduced_cost, pivot) = (self.reduced_cost(column), self.end[leaving]);
        let step = self.values[leaving] / pivot;
        let row = &mut self.inverse[leaving * self.rows..][..self.rows];
        row.iter_mut().for_each(|entry| *entry /= pivot);
        self.pivot_row.copy_from_slice(row);
        self.duals
            .iter_mut()
            .zip(&self.pivot_row)
            .for_each(|(dual, entry)| *dual += reduced_cost * entry);
        (self.values[leaving], self.end[leaving]) = (step, 0.0);
        let mut work = 8 * self.rows;
        for ((row, value), &factor) in
            self.inverse.chunks_exact_mut(self.rows).zip(&mut self.values).zip(&self.end)
        {
            if factor.abs() > 1e-11 {
                row.iter_mut()
                    .zip(&self.pivot_row)
                    .for_each(|(entry, pivot)| *entry -= factor * pivot);
                *value -= factor * step;
                work += self.rows / 4;
            }
        }
        work
    }

    /// One pivot towards the optimum from a feasible basis: its work, or `None` at the optimum.
    pub fn primal_step(&mut self) -> Option<usize> {
        let columns = self.rows + self.loads();
        let (mut best, mut priced) = ((-TOLERANCE, None), 0);
        while priced < columns && (best.1.is_none() || priced < 2 * self.rows) {
            self.next_to_price =
                if self.next_to_price + 1 < columns { self.next_to_price + 1 } else { 0 };
            let reduced_cost = self.reduced_cost(self.next_to_price);
            if reduced_cost < best.0 {
                best = (reduced_cost, Some(self.next_to_price));
            }
            priced += 1;
        }
        let column = best.1?;
        self.express(column);
        let ratio = |&row: &usize| (self.values[row].max(0.0) + 1e-10) / self.end[row];
        let leaving = (0..self.rows)
            .filter(|&row| self.end[row] > LEAST_PIVOT)
            .min_by(|a, b| ratio(a).total_cmp(&ratio(b)))?;
        Some(4 * priced + self.pivot(column, leaving))
    }

    /// One pivot towards feasibility from optimal duals: its work, or `None` once feasible.
    pub fn dual_step(&mut self) -> Option<usize> {
        let row = |row: usize| &self.inverse[row * self.rows..][..self.rows];
        let infeasible = (0..self.rows).filter(|&at| self.values[at] < -TOLERANCE);
        let steepness = infeasible.map(|at| (self.values[at].powi(2) / dot(row(at), row(at)), at));
        let (_, leaving) = steepness.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let columns = self.rows + self.loads();
        let mut best = (f64::INFINITY, None);
        for column in 0..columns {
            let slope = -self.product(row(leaving), column);
            if slope > LEAST_PIVOT {
                let ratio = (self.reduced_cost(column).max(0.0) + 1e-10) / slope;
                if ratio < best.0 {
                    best = (ratio, Some(column));
                }
            }
        }
        let column = best.1?;
        self.express(column);
        Some(5 * columns + self.pivot(column, leaving))
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    a.iter().zip(b).for_each(|(a, b)| (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
