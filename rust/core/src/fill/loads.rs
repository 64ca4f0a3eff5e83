use super::candidates::{Candidate, CandidateList, NONE};
use super::knapsack::KnapsackTable;
use super::subset_sums::SubsetSums;
use super::{
    Bookmark, Dominance, Filler, Frontier, Load, LoadFilter, LoadSource, PartialLine, Then,
};
use crate::model::{Task, Time, bits};
use crate::restrictions::Variant;
use crate::station::{Job, OpenStation};

/// The most words of the table of subset sums.
const LARGEST_TABLE: i64 = 1 << 17;
/// The loads of so few candidates are listed sooner than their knapsack tables are built.
const FEW_CANDIDATES: usize = 12;

/// A place in the search: the next candidate, and what the earlier choices imply.
#[derive(Debug, Clone, Copy)]
struct Place {
    at: usize,
    /// The most idle time of any wanted load from here.
    max_idle: Time,
    price: f32,
}

/// Lists the loads of a station, depth first: each candidate in turn is first taken, then left
/// out. Meanwhile the filler's available tasks are not kept up to date.
pub struct LoadLister<'m, S> {
    filler: Filler<'m, S>,
    list: CandidateList,
    sums: SubsetSums,
    has_sums: bool,
    /// The table of sums is built once the search has cost as much as the table would.
    work_before_sums: i64,
    /// By time and by the first further capacity. They serve the floor on prices.
    knapsacks: [KnapsackTable; 2],
    has_knapsacks: bool,
    chosen: Vec<Job>,
    /// Where each chosen task was taken.
    path: Vec<Place>,
    floor: f32,
}

impl<'m, S: OpenStation<'m>> LoadSource for LoadLister<'m, S> {
    fn filler(&mut self) -> &mut dyn PartialLine {
        &mut self.filler
    }

    fn list(
        &mut self,
        frontier: Frontier,
        filter: &LoadFilter,
        from: &mut Bookmark,
        allowance: &mut i64,
        visit: &mut dyn FnMut(Load, &mut i64) -> Then,
    ) -> bool {
        if !self.filler.open(frontier, from.staffing) {
            return true;
        }
        let (work, node_work) = (self.start(filter), if S::Variant::IS_PLAIN { 16 } else { 30 });
        let mut here = self.resume(filter, &std::mem::take(&mut from.path));
        loop {
            let Some(mut place) = here.take() else {
                let Some((job, place)) = self.chosen.pop().zip(self.path.pop()) else { break };
                self.filler.remove(job.task);
                here = self.leave_out(filter, place, true);
                continue;
            };
            if *allowance <= 0 {
                from.path.extend(self.path.iter().chain([&place]).map(|place| place.at as u32));
                break;
            }
            let work = node_work + self.skip_oversized(&mut place) + self.filler.take_work();
            *allowance -= work;
            if place.at + 1 < self.list.items.len() {
                self.work_before_sums -= work;
                if self.work_before_sums < 0 {
                    *allowance -= self.build_sums();
                }
                let fits = self.fits(place.at);
                here = if fits { self.take(filter, place) } else { None }
                    .or_else(|| self.leave_out(filter, place, fits));
            } else if let Some(closed) = self.accept(filter, place, allowance) {
                match visit(self.filler.load(&self.chosen, closed, place.price), allowance) {
                    Then::GoOn => {}
                    Then::Above(price) => self.floor = price,
                    Then::Within(idle) => {
                        self.path.iter_mut().for_each(|it| it.max_idle = it.max_idle.min(idle))
                    }
                    Then::Stop => break,
                }
            }
        }
        self.chosen.drain(..).rev().for_each(|job| self.filler.remove(job.task));
        *allowance -= work + self.filler.take_work();
        from.path.is_empty()
    }
}

impl<'m, S: OpenStation<'m>> LoadLister<'m, S> {
    pub fn new(filler: Filler<'m, S>) -> Self {
        let (list, sums, has_sums, work_before_sums) = Default::default();
        let (knapsacks, has_knapsacks, chosen, path, floor) = Default::default();
        Self {
            filler,
            list,
            sums,
            has_sums,
            work_before_sums,
            knapsacks,
            has_knapsacks,
            chosen,
            path,
            floor,
        }
    }

    /// Begins with a freshly opened station. Returns the work done.
    fn start(&mut self, filter: &LoadFilter) -> i64 {
        let mut work = self.list.build(&self.filler, filter.all) as i64;
        let (items, [room, space]) = (&self.list.items, self.filler.room_and_space());
        let size = SubsetSums::size(items, room);
        self.work_before_sums = if size > LARGEST_TABLE { i64::MAX } else { size / 2 };
        self.has_knapsacks = !filter.all && self.uses_knapsacks() && items.len() > FEW_CANDIDATES;
        if self.has_knapsacks {
            self.knapsacks[0].build(items, room, |item| item.time);
            if self.has_space() {
                self.knapsacks[1].build(items, space, |item| item.size);
            }
            work += (1 + i64::from(self.has_space())) * KnapsackTable::size(items);
        }
        self.path.clear();
        (self.has_sums, self.floor) = (false, filter.floor);
        work
    }

    fn has_space(&self) -> bool {
        !self.filler.rooms().is_empty()
    }

    /// Whether prices are so far from times that time alone cannot serve the floor.
    fn uses_knapsacks(&self) -> bool {
        self.has_space() || self.filler.station.prices().is_some()
    }

    fn build_sums(&mut self) -> i64 {
        let taken: Time = self.chosen.iter().map(|job| self.filler.time(job.task)).sum();
        self.sums.build(&self.list.items, self.filler.room() + taken);
        (self.has_sums, self.work_before_sums) = (true, i64::MAX);
        SubsetSums::size(&self.list.items, self.filler.room() + taken) / 2
    }

    /// Goes to a bookmark, which holds the candidates taken and then the one that comes next.
    fn resume(&mut self, filter: &LoadFilter, bookmark: &[u32]) -> Option<Place> {
        let price = self.filler.station.prices().map_or(0.0, |prices| prices.0);
        let mut place = Place { at: 0, max_idle: self.filler.max_idle(filter.max_idle), price };
        for (depth, &goal) in bookmark.iter().enumerate() {
            while place.at < goal as usize {
                place = self.leave_out(filter, place, self.fits(place.at))?;
            }
            match (depth + 1 < bookmark.len()).then(|| self.take(filter, place)).flatten() {
                Some(child) => place = child,
                None => break,
            }
        }
        Some(place)
    }

    /// Passes over the candidates that are larger than what is left, and returns the work done.
    #[inline(always)]
    fn skip_oversized(&self, place: &mut Place) -> i64 {
        let (items, [room, space], mut work) = (&self.list.items, self.filler.room_and_space(), 0);
        if room < items[place.at].least || self.has_space() && space < items[place.at].least_size {
            place.at = items.len() - 1;
        }
        while items[place.at].time > room || self.has_space() && items[place.at].size > space {
            (place.at, work) = (items[place.at].past as usize, work + 2);
        }
        work
    }

    fn is_available(&self, item: &Candidate) -> bool {
        let waits_for = || self.filler.instance.graph.next(item.end.opposite(), item.task).iter();
        item.is_root() || waits_for().all(|&task| bits::has(&self.filler.placed, task))
    }

    #[inline(always)]
    fn fits(&self, at: usize) -> bool {
        let (item, filler) = (&self.list.items[at], &self.filler);
        self.is_available(item)
            && !(filler.is_u_line() && bits::has(&filler.placed, item.task))
            && filler.fits(item.task)
    }

    /// Whether the candidates from `place` on could make a wanted load.
    #[inline]
    fn is_hopeful(&self, place: Place, [room, space]: [Time; 2]) -> bool {
        if self.uses_knapsacks() && self.has_knapsacks {
            let [by_time, by_space] = &self.knapsacks;
            let by_space =
                if self.has_space() { by_space.at_most(place.at, space) } else { f32::MAX };
            let gain = by_time.at_most(place.at, room).min(by_space);
            if place.price + gain < self.floor {
                return false;
            }
        }
        let item = &self.list.items[place.at];
        let idle = match self.has_sums {
            true => self.sums.least_idle(place.at, room),
            false if room < item.least => room,
            false => (room - item.total).max(0),
        };
        idle <= place.max_idle && (room - idle) as f32 >= (self.floor - place.price) * item.pace
    }

    /// The least time, up to `most`, gained by swapping a candidate for a rival that is listed
    /// before `before`, is available and has not been taken.
    #[inline]
    fn rival_gain(&self, rivals: &Dominance, at: usize, most: Time, before: usize) -> Option<Time> {
        let (items, filler) = (&self.list.items, &self.filler);
        let listed = |at: u32| {
            at != NONE && (at as usize) < before && self.is_available(&items[at as usize])
        };
        let is_open = |rival: Task| {
            self.list.positions(rival, filler.is_u_line()).into_iter().any(listed)
                && !bits::has(&filler.placed, rival)
        };
        rivals.gain(filler, &items[at], most, is_open)
    }

    /// The place after taking a candidate that fits, unless that leads nowhere.
    #[inline]
    fn take(&mut self, filter: &LoadFilter, place: Place) -> Option<Place> {
        let (item, [room, space]) = (&self.list.items[place.at], self.filler.room_and_space());
        let left @ [room, _] = [room - item.time, space - item.size];
        let mut child = Place { at: place.at + 1, price: place.price + item.price, ..place };
        self.is_hopeful(child, left).then_some(())?;
        // A rival that has been left out allows only loads too full for the swap. On a U-line it
        // might yet come from the other end, and where time does not decide the swap might not fit.
        if let Some(rivals) = filter.dominance
            && (S::IS_ADDITIVE && !self.has_space() && !self.filler.is_u_line())
            && let Some(gain) =
                self.rival_gain(rivals, place.at, place.max_idle.min(room), place.at)
        {
            child.max_idle = gain - 1;
            self.is_hopeful(child, left).then_some(())?;
        }
        self.filler.add(item.task).then_some(())?;
        self.chosen.push(item.task.into());
        self.path.push(place);
        Some(child)
    }

    /// The place after leaving out a candidate, unless that leads nowhere.
    #[inline(always)]
    fn leave_out(&self, filter: &LoadFilter, mut place: Place, fits: bool) -> Option<Place> {
        let (item, filler) = (&self.list.items[place.at], &self.filler);
        let time_decides = || {
            S::Variant::IS_PLAIN
                || S::IS_ADDITIVE && filler.open.time_decides(filler.rules(), item.task)
        };
        if fits && filter.maximal && time_decides() {
            place.max_idle = place.max_idle.min(item.time - 1);
        }
        place.at = item.past as usize;
        let missed = filler.is_required(item.task)
            && (S::Variant::IS_PLAIN || item.last_chance && !bits::has(&filler.placed, item.task));
        (!missed && self.is_hopeful(place, filler.room_and_space())).then_some(place)
    }

    /// Closes the station if it is a wanted load.
    #[inline]
    fn accept(
        &mut self,
        filter: &LoadFilter,
        last: Place,
        allowance: &mut i64,
    ) -> Option<Frontier> {
        let idle = self.filler.room();
        if idle > last.max_idle
            || last.price <= self.floor
            || self.chosen.is_empty() && !(filter.empty || self.filler.may_stay_empty())
            || !self.filler.needs_its_copies()
        {
            return None;
        }
        let frontier = self.filler.close()?;
        // Where time alone decides, `max_idle` has already seen to it.
        if filter.maximal && !(S::IS_ADDITIVE && self.filler.rules().leave_it_to_time()) {
            *allowance -= 2 * self.list.items.len() as i64;
            let joins = |at: usize| {
                let Candidate { task, time, .. } = self.list.items[at];
                time <= idle && self.fits(at) && self.filler.takes_for_free(task)
            };
            (!(0..last.at).any(joins)).then_some(())?;
        }
        *allowance -= 8 * self.chosen.len() as i64;
        let dominated = |rivals| {
            self.path.iter().any(|taken| self.rival_gain(rivals, taken.at, idle, last.at).is_some())
        };
        (!filter.dominance.is_some_and(dominated)).then_some(frontier)
    }
}
