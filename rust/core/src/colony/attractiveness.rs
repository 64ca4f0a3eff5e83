use super::{Pheromone, Update};
use crate::fill::Filler;
use crate::model::{Instance, Task};
use crate::station::OpenStation;

/// How strongly each task is drawn to the station being filled: its trail times its priority.
#[derive(Debug, Clone)]
pub struct Attractiveness {
    /// By end of the graph, then task. Only a U-line has a second end.
    pub priority: Vec<Vec<f64>>,
    /// A task's trail is `usual` plus its `excess`.
    usual: f64,
    excess: Vec<f64>,
    alpha: f64,
    /// For a pass against the trail's direction: the stations of the best line.
    mirror: Option<u32>,
}

impl Attractiveness {
    pub fn new(instance: &Instance) -> Self {
        Self {
            priority: vec![Vec::new(); 1 + usize::from(instance.u_line)],
            usual: 1.0,
            excess: vec![0.0; instance.tasks()],
            alpha: 1.0,
            mirror: None,
        }
    }

    /// Begins a pass. Station k of a `mirror`ed one reads station m + 1 - k of the trail.
    pub fn begin(&mut self, pheromone: &Pheromone, mirror: Option<u32>) {
        self.mirror = mirror;
        match pheromone.update {
            Update::None => return,
            Update::MaxMin(_) => self.usual = 0.0,
            Update::System(system) => self.alpha = system.alpha,
        }
        self.excess.fill(0.0);
    }

    /// Moves on to the next station of the pass, and returns the work done.
    pub fn enter(&mut self, pheromone: &Pheromone, depth: u32) -> usize {
        let trails = [&pheromone.trail, &pheromone.tally];
        let read = match pheromone.update {
            Update::None => return 0,
            // The summation rule, eq. 8: what the earlier stations hold stays in the sum.
            Update::MaxMin(_) => &trails[..1],
            Update::System(_) => {
                for trail in trails.iter().filter(|_| depth > 0) {
                    let cells = &trail.row(depth - 1).cells;
                    cells.iter().for_each(|&(task, _)| self.excess[task as usize] = 0.0);
                }
                self.usual = 0.0;
                &trails[..]
            }
        };
        // Past the length of the best line there is nothing to mirror, and no row.
        let mirrored = |stations: u32| stations.checked_sub(depth + 1).unwrap_or(u32::MAX);
        let mut work = 0;
        for trail in read {
            let row = trail.row(self.mirror.map_or(depth, mirrored));
            self.usual += row.usual;
            for &(task, value) in &row.cells {
                self.excess[task as usize] += value - row.usual;
            }
            work += 2 * row.cells.len();
        }
        work
    }

    /// The numerator of the papers' probabilities, for an available task. One that both ends of a
    /// U-line offer has the higher of its priorities.
    #[inline]
    pub fn of<'m, S: OpenStation<'m>>(&self, filler: &Filler<'m, S>, task: Task) -> f64 {
        let at = task as usize;
        let priority = match &self.priority[..] {
            [front, back] if filler.is_u_line() => {
                let [from_front, from_back] =
                    filler.ends(task).map(|free| f64::from(u8::from(free)));
                (from_front * front[at]).max(from_back * back[at])
            }
            ends => ends[0][at],
        };
        let trail = (self.usual + self.excess[at]).abs();
        priority * if self.alpha == 1.0 { trail } else { trail.powf(self.alpha) }
    }
}
