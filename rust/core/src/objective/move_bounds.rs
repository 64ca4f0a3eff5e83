use super::{Session, Solution};
use crate::fill::StationWindows;
use crate::model::{Instance, Line, Time};
use crate::restrictions::Caps;
use crate::run::{Goal, Objective, Search};

/// A question that is answered within so much work is followed by a bolder one.
const QUICK: i64 = 3_000_000;

#[derive(Debug, Clone, Copy)]
struct LineSize {
    cycle: Time,
    stations: u32,
    /// Proved: no line of this size has fewer moves.
    least: u32,
}

/// The pairs of cycle time and station count that are as good as one solution, with a bound on the
/// moves of each. The bound rises by asking the method for a line with so few moves: a tight cap is
/// quick to refute, so a run that is cut short still has a bound to show.
#[derive(Default)]
pub(super) struct MoveBounds<'m> {
    sizes: Vec<LineSize>,
    /// The open question, its line size.
    question: Option<(Box<dyn Search + 'm>, usize)>,
    /// How far above the bound the next cap lies.
    stride: u32,
}

impl<'m> MoveBounds<'m> {
    pub fn new(instance: &Instance, objective: Objective, solution: &Solution) -> Self {
        let least_moves = |instance: &Instance, cycle, stations| {
            StationWindows::new(
                &instance.stations.relax(instance, cycle),
                stations,
                Caps::NONE,
                None,
            )
            .least_moves()
        };
        let size = |(cycle, stations)| LineSize {
            cycle,
            stations,
            least: least_moves(instance, cycle, stations),
        };
        let sizes = solution.sizes(instance, objective).into_iter().map(size).collect();
        Self { sizes, ..Self::default() }
    }

    pub fn bound(&self) -> u32 {
        self.sizes.iter().map(|size| size.least).min().unwrap_or(0)
    }

    /// The cycle times and station counts at which to look for fewer than `moves`.
    pub fn open(&self, moves: u32) -> impl Iterator<Item = (Time, u32)> {
        let open = self.sizes.iter().filter(move |size| size.least < moves);
        open.map(|size| (size.cycle, size.stations))
    }

    /// Does about so much work on the lowest bound. Returns any line met with fewer than `moves`,
    /// and its station count.
    pub fn step(
        &mut self,
        session: &mut Session<'m>,
        moves: u32,
        work: i64,
    ) -> Option<(Line, u32)> {
        let question = self.question.take().filter(|old| old.0.incumbent().goal.caps.moves < moves);
        let (mut search, at) = question.or_else(|| {
            let (at, size) = self.sizes.iter().enumerate().min_by_key(|(_, size)| size.least)?;
            let caps = Caps { moves: (size.least + self.stride).min(moves - 1), ..session.caps };
            Some((session.start(Goal::within(size.cycle, size.stations, caps), 1), at))
        })?;
        let until = search.work().saturating_add(work);
        session.advance(&mut *search, u64::MAX);
        while search.work() < until && !search.incumbent().is_settled() && !session.is_over() {
            session.advance(&mut *search, u64::MAX);
        }
        let (incumbent, size) = (search.incumbent(), &mut self.sizes[at]);
        if let Some(line) = incumbent.line.clone() {
            self.stride -= self.stride / 2 * u32::from(!session.instance.has_provable_moves());
            return Some((line.forward(), size.stations));
        } else if incumbent.is_settled() {
            size.least = incumbent.goal.caps.moves + 1;
            self.stride = match search.work() < QUICK {
                true => (2 * self.stride + 1).min(moves / 8),
                // The last cap is in reach, and those before it would each cost nearly as much.
                false if session.instance.has_provable_moves() => moves,
                false => 0,
            };
        } else {
            self.question = Some((search, at));
        }
        None
    }
}
