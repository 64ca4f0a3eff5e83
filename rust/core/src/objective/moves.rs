use super::capped_repair::CappedRepair;
use super::move_bounds::MoveBounds;
use super::{ObjectiveSearch, Session, Solution};
use crate::polish::Repair;
use crate::run::{self, Budget, Objective};

/// A slice of annealing is this fraction of the work so far, within the limits below.
const SLICES: i64 = 4;
const SLICE_PER_TASK: i64 = 2000;
const LONGEST_SLICE: i64 = 12_000_000;
/// Shorter slices do not repay starting a thread.
const SHARED_SLICE: i64 = 1_000_000;
/// While the first objective is open, the bound on moves gets one turn in so many.
const SELDOM: u64 = 4;

/// The second objective when rebalancing: the fewest moves among lines as good as the best.
/// Annealing lowers the moves, and the method raises their bound.
pub(super) struct Moves<'m> {
    objective: Objective,
    best: Option<Solution>,
    /// The first objective's value that `bounds` was made for.
    value: i64,
    bounds: MoveBounds<'m>,
    /// One for each thread.
    repairs: Vec<Repair<'m>>,
    capped_repair: CappedRepair<'m>,
    steps: u64,
    spent: i64,
}

impl<'m> Moves<'m> {
    pub fn new(objective: Objective) -> Self {
        let (bounds, repairs, capped_repair) = Default::default();
        Self { objective, best: None, value: 0, bounds, repairs, capped_repair, steps: 0, spent: 0 }
    }

    /// A new search takes short steps, which long slices between them would starve.
    pub fn shorten_slices(&mut self) {
        self.spent /= 4;
    }

    /// Starts afresh if the first objective has a better line.
    fn follow(&mut self, session: &Session<'m>, primary: &dyn ObjectiveSearch<'m>) {
        let Some(first) = primary.best() else { return };
        let improved =
            first.value < self.value && !matches!(self.objective, Objective::Feasibility { .. });
        if self.best.is_none() || improved {
            self.bounds = MoveBounds::new(session.instance, self.objective, first);
            self.best = Some(Solution { line: first.line.clone().forward(), ..*first });
            (self.value, self.spent) = (first.value, 0);
            self.repairs.clear();
        }
    }

    /// Looks for fewer moves, and tells whether work remains.
    pub fn step(
        &mut self,
        session: &mut Session<'m>,
        primary: &mut dyn ObjectiveSearch<'m>,
    ) -> bool {
        let shortest = SLICE_PER_TASK * session.instance.tasks() as i64;
        let slice = (self.spent / SLICES).max(shortest).min(LONGEST_SLICE);
        (self.steps, self.spent) = (self.steps + 1, self.spent + slice);
        // The first slice is wanted even when the time is up: a first line ignores the moves.
        let monitor = Some(session.monitor).filter(|_| self.steps > 1);
        let budget = || monitor.map_or(Budget::regardless(slice), |on| Budget::new(on, slice));
        if !primary.is_proved() {
            self.capped_repair.step(session, self.objective, primary, &mut budget());
        }
        self.follow(session, primary);
        if !self.is_open(session) {
            return false;
        }
        let threads = if slice < SHARED_SLICE { 1 } else { session.options.threads };
        self.anneal(session, threads, budget);
        let due = primary.is_proved() || primary.is_spent() || self.steps.is_multiple_of(SELDOM);
        if due && self.is_open(session) && !session.is_over() {
            let moves = self.moves(session);
            if let Some((line, stations)) = self.bounds.step(
                session,
                moves,
                slice * if session.instance.has_provable_moves() { 4 } else { 1 },
            ) {
                self.best = Solution::new(session.instance, self.objective, line, stations);
            }
        }
        self.best.iter().for_each(|best| primary.offer(best.clone()));
        self.follow(session, primary);
        self.is_open(session)
    }

    fn anneal(
        &mut self,
        session: &Session<'m>,
        threads: usize,
        budget: impl Fn() -> Budget<'m> + Sync,
    ) {
        let (instance, moves) = (session.instance, self.moves(session));
        let open: Vec<_> = self.bounds.open(moves).collect();
        self.repairs.retain(|repair| open.contains(&(repair.cycle, repair.copies)));
        while self.repairs.len() < threads.max(open.len()) {
            let lacks = |shape: &&_| !self.repairs.iter().any(|r| (r.cycle, r.copies) == **shape);
            let &(cycle, copies) = open.iter().find(lacks).unwrap_or(&open[0]);
            let rng = run::rng(session.options.seed ^ self.steps, !(self.repairs.len() as u64));
            self.repairs.push(Repair::new(instance, (cycle, copies), session.caps, rng));
        }
        self.repairs.rotate_left(threads);
        let known = self.best.as_ref().map(|best| &best.line);
        let found = run::side_by_side(self.repairs.iter_mut().take(threads).collect(), |repair| {
            Some((repair.run(known, moves - 1, &mut budget())?, repair.copies))
        });
        let fewest = found.into_iter().flatten().min_by_key(|(line, _)| line.moves(instance));
        if let Some((line, copies)) = fewest {
            self.best = Solution::new(instance, self.objective, line, copies);
        }
    }

    fn moves(&self, session: &Session) -> u32 {
        self.best.as_ref().map_or(0, |best| best.line.moves(session.instance))
    }

    fn is_open(&self, session: &Session) -> bool {
        self.bounds.open(self.moves(session)).next().is_some()
    }

    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    /// No line that is as good as `best` has fewer moves.
    pub fn bound(&self, best: &Solution) -> u32 {
        // A better efficiency may come with station counts that have not been looked at.
        let is_new =
            best.value < self.value && matches!(self.objective, Objective::Efficiency { .. });
        if is_new { 0 } else { self.bounds.bound() }
    }
}
