use super::gains::Gains;
use super::menu::{Item, Menu, NONE};
use super::sums::Sums;
use super::{Dominance, Filler, Mark};
use crate::model::{Task, Time, bits};

/// The most words of the table of sums.
const LARGEST_TABLE: i64 = 1 << 17;

/// A menu this short is listed sooner than its tables of gains are built.
const SHORT_MENU: usize = 12;

/// Which loads to list.
#[derive(Debug, Clone, Copy)]
pub struct Wanted<'d> {
    pub max_idle: Time,
    /// Only loads to which no task can be added. Valid when minimising stations or moves, but not
    /// when levelling.
    pub maximal: bool,
    /// Only loads that Jackson's rule spares. It is valid where `maximal` is.
    pub dominance: Option<&'d Dominance>,
    /// Every such load is needed, in any order. Otherwise the best-ranked tasks come first, and
    /// among hundreds of available tasks some may be passed over.
    pub all: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// The filler holds a load, which closes to this mark.
    Load(Mark),
    /// The allowance is used up.
    Paused,
    Done,
}

/// A place in the search: the next item, and what the earlier choices imply.
#[derive(Debug, Clone, Copy, Default)]
struct Place {
    at: usize,
    /// The most idle time of any wanted load from here.
    max_idle: Time,
    price: f32,
}

/// Lists the loads of a filler's open station, depth first: each item of the menu in turn is first
/// taken, then left out. Meanwhile the filler's available tasks are not kept up to date.
#[derive(Debug, Default)]
pub struct Loads {
    menu: Menu,
    sums: Sums,
    has_sums: bool,
    /// The table of sums is built once the search has cost as much as the table would.
    work_before_sums: i64,
    /// By time and by the first further capacity. They serve the floor on prices, which time alone
    /// cannot when stations fill up in two ways.
    gains: [Gains; 2],
    has_gains: bool,
    chosen: Vec<Task>,
    /// Where each chosen task was taken.
    trail: Vec<Place>,
    /// `None` when the search must step back.
    place: Option<Place>,
    floor: f32,
}

impl Loads {
    /// Begins with a freshly opened station. Returns the work done.
    pub fn start<const RICH: bool>(&mut self, filler: &Filler<RICH>, wanted: &Wanted) -> usize {
        let mut work = self.menu.build(filler, wanted.all, !wanted.all);
        let size = Sums::size(&self.menu.items, filler.room());
        (self.has_sums, self.work_before_sums) =
            (false, if size > LARGEST_TABLE { i64::MAX } else { size / 2 });
        self.has_gains =
            !wanted.all && !filler.rooms().is_empty() && self.menu.items.len() > SHORT_MENU;
        if self.has_gains {
            self.gains[0].build(&self.menu.items, filler.room(), |item| item.time);
            self.gains[1].build(&self.menu.items, filler.rooms()[0], |item| item.size);
            work += 2 * Gains::size(&self.menu.items) as usize;
        }
        self.chosen.clear();
        self.trail.clear();
        (self.place, self.floor) =
            (Some(Place { at: 0, max_idle: wanted.max_idle, price: 0.0 }), f32::MIN);
        work
    }

    /// The tasks of the current load, in an order in which they became available.
    #[inline]
    pub fn tasks(&self) -> &[Task] {
        &self.chosen
    }

    /// Wants no more loads with more idle time than this.
    pub fn tighten(&mut self, max_idle: Time) {
        self.trail
            .iter_mut()
            .chain(&mut self.place)
            .for_each(|place| place.max_idle = place.max_idle.min(max_idle));
    }

    /// Wants only loads whose prices in the ranking add up to more than this.
    #[inline]
    pub fn set_floor(&mut self, price: f32) {
        self.floor = price;
    }

    /// Moves to the next load, taking the work from `allowance`.
    pub fn next<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        wanted: &Wanted,
        allowance: &mut i64,
    ) -> Step {
        let node_work = if RICH { 30 } else { 16 };
        let mut here = self.place.take();
        loop {
            let mut place = match here {
                Some(place) => place,
                None => {
                    let (Some(task), Some(place)) = (self.chosen.pop(), self.trail.pop()) else {
                        return Step::Done;
                    };
                    filler.charge::<false>(task);
                    here = self.leave_out(filler, wanted, place, true);
                    continue;
                }
            };
            if *allowance <= 0 {
                self.place = here;
                return Step::Paused;
            }
            let (items, [room, space]) = (&self.menu.items, filler.room_and_space());
            if room < items[place.at].least || RICH && space < items[place.at].least_size {
                place.at = items.len() - 1;
            }
            let mut work = node_work;
            while items[place.at].time > room || RICH && items[place.at].size > space {
                (place.at, work) = (items[place.at].end as usize, work + 2);
            }
            *allowance -= work;
            if place.at == items.len() - 1 {
                if let Some(mark) = self.accept(filler, wanted, place, allowance) {
                    return Step::Load(mark);
                }
                here = None;
                continue;
            }
            self.work_before_sums -= work;
            if self.work_before_sums < 0 {
                let room = room
                    + self
                        .chosen
                        .iter()
                        .map(|&task| filler.model.time[task as usize])
                        .sum::<Time>();
                self.sums.build(items, room);
                *allowance -= Sums::size(items, room) / 2;
                (self.has_sums, self.work_before_sums) = (true, i64::MAX);
            }
            let fits = self.fits(filler, place.at);
            here = if fits { self.take(filler, wanted, place) } else { None }
                .or_else(|| self.leave_out(filler, wanted, place, fits));
        }
    }

    /// Empties the station again.
    pub fn abandon<const RICH: bool>(&mut self, filler: &mut Filler<RICH>) {
        self.chosen.drain(..).rev().for_each(|task| filler.charge::<false>(task));
    }

    /// After a pause: the items taken, and then the one that comes next.
    pub fn bookmark(&self) -> impl Iterator<Item = u32> {
        self.trail.iter().chain(&self.place).map(|place| place.at as u32)
    }

    /// After `start` on the same station and ranking: skips all that came before a bookmark.
    pub fn resume<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        wanted: &Wanted,
        bookmark: &[u32],
    ) {
        for (depth, &goal) in bookmark.iter().enumerate() {
            while let Some(place) = self.place.filter(|place| place.at < goal as usize) {
                self.place = self.leave_out(filler, wanted, place, self.fits(filler, place.at));
            }
            let taken = self.place.filter(|_| depth + 1 < bookmark.len());
            let Some(child) = taken.and_then(|place| self.take(filler, wanted, place)) else {
                return;
            };
            self.place = Some(child);
        }
    }

    #[inline]
    fn is_available<const RICH: bool>(filler: &Filler<RICH>, item: &Item) -> bool {
        let placed = |&task: &Task| bits::has(&filler.placed, task);
        item.is_root()
            || filler.model.graph.next(item.side.opposite(), item.task).iter().all(placed)
    }

    #[inline]
    fn fits<const RICH: bool>(&self, filler: &Filler<RICH>, at: usize) -> bool {
        let item = &self.menu.items[at];
        Self::is_available(filler, item)
            && !(filler.is_u_line() && bits::has(&filler.placed, item.task))
            && filler.fits(item.task)
    }

    /// Whether the items from `place` on could make a wanted load.
    #[inline]
    fn is_hopeful<const RICH: bool>(&self, place: Place, [room, space]: [Time; 2]) -> bool {
        if RICH && self.has_gains {
            let gain =
                self.gains[0].at_most(place.at, room).min(self.gains[1].at_most(place.at, space));
            if place.price + gain < self.floor {
                return false;
            }
        }
        let item = &self.menu.items[place.at];
        let idle = if self.has_sums {
            self.sums.least_idle(place.at, room)
        } else if room < item.least {
            room
        } else {
            (room - item.total).max(0)
        };
        idle <= place.max_idle && (room - idle) as f32 >= (self.floor - place.price) * item.pace
    }

    /// The least time gained by swapping an item for a rival that is listed before `before`, is
    /// available and has not been taken.
    #[inline]
    fn rival_gain<const RICH: bool>(
        &self,
        filler: &Filler<RICH>,
        dominance: &Dominance,
        item: &Item,
        most: Time,
        before: usize,
    ) -> Option<Time> {
        let is_open = |rival: Task| {
            let listed = |at: u32| {
                at != NONE
                    && (at as usize) < before
                    && Self::is_available(filler, &self.menu.items[at as usize])
            };
            self.menu.positions::<RICH>(rival).into_iter().any(listed)
                && !bits::has(&filler.placed, rival)
        };
        dominance.gain(filler, item.task, item.side, most, is_open)
    }

    /// The place after taking an item that fits, unless that leads nowhere.
    #[inline]
    fn take<const RICH: bool>(
        &mut self,
        filler: &mut Filler<RICH>,
        wanted: &Wanted,
        place: Place,
    ) -> Option<Place> {
        let item = &self.menu.items[place.at];
        let [room, space] = filler.room_and_space();
        let left @ [room, _] = [room - item.time, space - item.size];
        let mut child = Place { at: place.at + 1, price: place.price + item.price, ..place };
        if !self.is_hopeful::<RICH>(child, left) {
            return None;
        }
        // A rival that has been left out allows only loads too full for the swap. On a U-line it
        // might yet come from the other end, and further capacities might forbid the swap.
        if let Some(dominance) = wanted
            .dominance
            .filter(|_| !RICH || filler.rules.rooms.is_empty() && !filler.is_u_line())
            && let Some(gain) =
                self.rival_gain(filler, dominance, item, place.max_idle.min(room), place.at)
        {
            child.max_idle = gain - 1;
            self.is_hopeful::<RICH>(child, left).then_some(())?;
        }
        filler.charge::<true>(item.task);
        self.chosen.push(item.task);
        self.trail.push(place);
        Some(child)
    }

    /// The place after leaving out an item, unless that leads nowhere.
    #[inline]
    fn leave_out<const RICH: bool>(
        &self,
        filler: &Filler<RICH>,
        wanted: &Wanted,
        mut place: Place,
        fits: bool,
    ) -> Option<Place> {
        let item = &self.menu.items[place.at];
        if fits && wanted.maximal && (!RICH || filler.rules.time_decides(filler.model, item.task)) {
            place.max_idle = place.max_idle.min(item.time - 1);
        }
        place.at = item.end as usize;
        let missed = filler.is_required(item.task)
            && (!RICH || item.last_chance && !bits::has(&filler.placed, item.task));
        (!missed && self.is_hopeful::<RICH>(place, filler.room_and_space())).then_some(place)
    }

    #[inline]
    fn accept<const RICH: bool>(
        &self,
        filler: &Filler<RICH>,
        wanted: &Wanted,
        place: Place,
        allowance: &mut i64,
    ) -> Option<Mark> {
        let (items, idle) = (&self.menu.items, filler.room());
        if idle > place.max_idle
            || place.price <= self.floor
            || self.chosen.is_empty() && !filler.may_stay_empty()
            || !filler.needs_its_copies()
        {
            return None;
        }
        let mark = filler.close()?;
        // Where time alone decides, `max_idle` has already seen to it.
        if RICH && wanted.maximal && !filler.model.is_timed_only() {
            *allowance -= 2 * items.len() as i64;
            let joins = |at: usize| {
                items[at].time <= idle
                    && self.fits(filler, at)
                    && !bits::has(&filler.placed, items[at].task)
                    && filler.rules.is_free(filler.model, items[at].task)
            };
            (!(0..items.len() - 1).any(joins)).then_some(())?;
        }
        *allowance -= 8 * self.chosen.len() as i64;
        let dominated = |dominance| {
            self.trail.iter().any(|taken| {
                self.rival_gain(filler, dominance, &items[taken.at], idle, items.len()).is_some()
            })
        };
        (!wanted.dominance.is_some_and(dominated)).then_some(mark)
    }
}
