use super::{Session, Solution};
use crate::model::{Line, Model, Time};
use crate::polish::least_moves;
use crate::run::{Goal, Objective, Search};

/// A question that is answered within so many steps is followed by a bolder one.
const QUICK: u32 = 8;

#[derive(Debug, Clone, Copy)]
struct Shape {
    cycle: Time,
    stations: u32,
    /// Proved: no line of this shape has fewer moves.
    least: u32,
}

/// The pairs of cycle time and station count that are as good as one solution, with a bound on the
/// moves of each. The bound rises by asking the method for a line with so few moves: a tight cap is
/// quick to refute, so a run that is cut short still has a bound to show.
#[derive(Default)]
pub(super) struct Shapes<'m> {
    shapes: Vec<Shape>,
    /// The open question, its shape, and the steps spent on it.
    question: Option<(Box<dyn Search + 'm>, usize, u32)>,
    /// How far above the bound the next cap lies.
    stride: u32,
}

impl<'m> Shapes<'m> {
    pub fn new(model: &Model, objective: Objective, solution: &Solution) -> Self {
        let shape = |cycle, stations: u32| {
            let stations = stations.min(model.horizon());
            Shape { cycle, stations, least: least_moves(model, cycle, stations) }
        };
        let shapes = match objective {
            Objective::Stations { cycle } => vec![shape(cycle, solution.value as u32)],
            Objective::Feasibility { stations, .. } | Objective::CycleTime { stations } => {
                vec![shape(solution.cycle, stations)]
            }
            Objective::Efficiency { fewest, most } => (fewest..=most)
                .filter(|&stations| solution.value % i64::from(stations) == 0)
                .map(|stations| shape(solution.value / i64::from(stations), stations))
                .collect(),
        };
        Self { shapes, ..Self::default() }
    }

    pub fn bound(&self) -> u32 {
        self.shapes.iter().map(|shape| shape.least).min().unwrap_or(0)
    }

    /// The cycle times and station counts at which to look for fewer than `moves`.
    pub fn open(&self, moves: u32) -> impl Iterator<Item = (Time, u32)> {
        let open = self.shapes.iter().filter(move |shape| shape.least < moves);
        open.map(|shape| (shape.cycle, shape.stations))
    }

    /// Works on the lowest bound. Returns any line met with fewer than `moves`, and its shape's
    /// station count.
    pub fn step(&mut self, session: &mut Session<'m>, moves: u32) -> Option<(Line, u32)> {
        let question = self.question.take().filter(|old| old.0.standing().goal.max_moves < moves);
        let (mut search, at, steps) = question.or_else(|| {
            let (at, shape) =
                self.shapes.iter().enumerate().min_by_key(|(_, shape)| shape.least)?;
            let cap = (shape.least + self.stride).min(moves - 1);
            Some((session.start(Goal::within(shape.cycle, shape.stations, cap), 1), at, 0))
        })?;
        session.advance(&mut *search, u64::MAX);
        let (standing, shape) = (search.standing(), &mut self.shapes[at]);
        if let Some(line) = standing.line.clone() {
            self.stride /= 2;
            return Some((line.forward(), shape.stations));
        } else if standing.is_settled() {
            shape.least = standing.goal.max_moves + 1;
            self.stride = if steps < QUICK { (2 * self.stride + 1).min(moves / 8) } else { 0 };
        } else {
            self.question = Some((search, at, steps + 1));
        }
        None
    }
}
