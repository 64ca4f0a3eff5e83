use crate::local::{Assignment, accepts, below};
use crate::model::{Line, Task, Time};
use crate::restrictions::General;
use crate::run::{Budget, Rng};

/// The work of one proposal.
const STEP: usize = 50;
/// The temperatures, in moves.
const HOT: f64 = 0.35;
const COLD: f64 = 0.17;
/// Over a whole cooling, a price may rise by e to the first power here, and fall by the second.
const RISE: f64 = 16.0;
const FALL: f64 = 1.0;
/// Any overload counts as this many mean task times more, so that a slight one does not linger.
const SURCHARGE: f64 = 0.3;
/// What it is worth, in moves, that a station keeps its operator.
const STAYING: f64 = 0.3;

/// One cooling. The energy is the moves plus each station's overload at a price of its own, which
/// rises while the station is overloaded and falls while it is not.
pub struct Annealer<'m> {
    assignment: Assignment<'m, General>,
    /// Copies that no station has.
    spare: u32,
    /// By station.
    excess: Vec<Time>,
    price: Vec<f64>,
    overloaded: u32,
    /// What each machine too many costs.
    machine_price: f64,
    /// Tasks that began beside one from which they must be kept apart.
    clashing: Vec<Task>,
    /// What each sweep does to the price of a station with room, and of an overloaded one.
    drift: [f64; 2],
    surcharge: f64,
    temperature: f64,
    cooling: f64,
    sweeps_left: i64,
}

impl<'m> Annealer<'m> {
    /// At the first `price`, an overload of one mean task time costs so many moves.
    pub fn new(
        mut assignment: Assignment<'m, General>,
        copies: u32,
        length: i64,
        price: f64,
    ) -> Self {
        assignment.guards_machines = false;
        let (instance, stations) = (assignment.instance, 0..assignment.count());
        let mut used: u32 = stations.clone().map(|station| assignment.copies(station)).sum();
        let mut paralleled: Vec<_> =
            stations.clone().filter(|&at| assignment.copies(at) > 1).collect();
        paralleled.sort_by_key(|&station| -assignment.room(station));
        for &station in paralleled.iter().cycle() {
            if used <= copies {
                break;
            } else if assignment.copies(station) > 1 {
                assignment.set_copies(station, assignment.copies(station) - 1);
                used -= 1;
            }
        }
        let excess: Vec<_> = stations.map(|station| assignment.excess(station)).collect();
        let clashes = |&task: &Task| !assignment.is_welcome(task, assignment.station(task), task);
        let typical = (instance.total as f64 / instance.tasks() as f64).max(1.0);
        let sweeps = (length / (STEP * instance.tasks()) as i64).max(1);
        Self {
            spare: copies - used,
            overloaded: excess.iter().filter(|&&excess| excess > 0).count() as u32,
            price: vec![price / typical; excess.len()],
            excess,
            machine_price: price,
            clashing: (0..instance.tasks() as Task).filter(clashes).collect(),
            drift: [(-FALL / sweeps as f64).exp(), (RISE / sweeps as f64).exp()],
            surcharge: SURCHARGE * typical,
            temperature: HOT,
            cooling: (COLD / HOT).powf(1.0 / sweeps as f64),
            sweeps_left: sweeps,
            assignment,
        }
    }

    pub fn is_over(&self) -> bool {
        self.sweeps_left == 0
    }

    /// Returns the last valid line met with fewer than `bar` moves, lowering `bar` with each.
    pub fn advance(&mut self, bar: &mut u32, rng: &mut Rng, budget: &mut Budget) -> Option<Line> {
        let (instance, mut found) = (self.assignment.instance, None);
        let step =
            if instance.is_sum() && instance.rules.machines.is_empty() { STEP } else { 4 * STEP };
        let work =
            step * instance.tasks() + instance.graph.arcs() + instance.rules.zoning.apart.len();
        while !self.is_over() && *bar > 0 {
            for _ in 0..instance.tasks() {
                let is_sound = self.overloaded == 0 && self.assignment.overuse() == 0;
                if is_sound && self.assignment.moves() < *bar && self.is_apart() {
                    let (line, Assignment { cycle, caps, .. }) =
                        (self.assignment.line(), &self.assignment);
                    budget.spend(instance.tasks());
                    if caps.staff < u32::MAX && !line.keeps(instance, *cycle, *caps) {
                        self.sweeps_left = 0;
                        return found;
                    }
                    (*bar, found) = (self.assignment.moves(), Some(line));
                }
                self.propose(rng);
            }
            if instance.shortcuts().appraises {
                (0..self.assignment.count()).for_each(|station| self.try_operator(station, rng));
            } else if instance.max_parallel > 1 {
                (0..self.assignment.count()).for_each(|station| self.bid_for_copy(station, rng));
            }
            for (price, &excess) in self.price.iter_mut().zip(&self.excess) {
                *price *= self.drift[usize::from(excess > 0)];
            }
            self.machine_price *= self.drift[usize::from(self.assignment.overuse() > 0)];
            self.temperature *= self.cooling;
            self.sweeps_left -= 1;
            if !budget.spend(work) {
                break;
            }
        }
        found
    }

    fn is_apart(&mut self) -> bool {
        let assignment = &self.assignment;
        let is_parted =
            |&mut task: &mut Task| assignment.is_welcome(task, assignment.station(task), task);
        while self.clashing.pop_if(is_parted).is_some() {}
        self.clashing.is_empty()
    }

    fn charge(&self, station: u32, excess: Time) -> f64 {
        let surcharge = if excess > 0 { self.surcharge } else { 0.0 };
        self.price[station as usize] * (excess as f64 + surcharge)
    }

    fn rise(&self, stations: [u32; 2], excess: [Time; 2]) -> f64 {
        let rise = |at: usize| {
            self.charge(stations[at], excess[at])
                - self.charge(stations[at], self.excess[stations[at] as usize])
        };
        rise(0) + rise(1)
    }

    fn note(&mut self, stations: [u32; 2], excess: [Time; 2]) {
        for (station, excess) in stations.into_iter().zip(excess) {
            let old = std::mem::replace(&mut self.excess[station as usize], excess);
            self.overloaded = self.overloaded + u32::from(excess > 0) - u32::from(old > 0);
        }
    }

    fn propose(&mut self, rng: &mut Rng) {
        let (assignment, instance) = (&self.assignment, self.assignment.instance);
        let mut task = below(rng, instance.tasks() as u32);
        // A task that is at home in a station with room seldom gains by leaving.
        let at = assignment.station(task);
        if self.excess[at as usize] == 0 && instance.rules.old.homes.of(task) == [at] {
            task = below(rng, instance.tasks() as u32);
        }
        let from = assignment.station(task);
        let is_vacated = |&&home: &&u32| home != from && home < assignment.count();
        let home = instance
            .rules
            .old
            .homes
            .of(task)
            .first()
            .filter(is_vacated)
            .filter(|_| below(rng, 10) == 0);
        let home = home.and_then(|&home| assignment.stop_in(task, home));
        let Some(stop) = home.or_else(|| assignment.random_stop(task, rng)) else { return };
        let Some(change) = assignment.random_change(task, stop, rng) else { return };
        let to = assignment.station_at(stop);
        if from == to {
            return self.assignment.apply(change);
        }
        let (moves, excess) = (assignment.added_moves(change), assignment.excess_after(change));
        let escapes = !self.clashing.is_empty() && !assignment.is_welcome(task, from, task);
        let machines =
            f64::from(assignment.overuse_after(change)) - f64::from(assignment.overuse());
        let rise = f64::from(moves) + self.machine_price * machines + self.rise([from, to], excess);
        if escapes || accepts(rise, self.temperature, rng) {
            self.assignment.apply(change);
            self.note([from, to], excess);
        }
    }

    /// A station tries a random other operator, who may be spare or at work.
    fn try_operator(&mut self, station: u32, rng: &mut Rng) {
        let (model, old) = (&self.assignment.instance.stations, self.assignment.staffing(station));
        let new = below(rng, model.staffings() - 1);
        let is_staffed = old < model.staffings() - 1;
        let Some(other) = is_staffed.then(|| self.assignment.restaff(station, new)).flatten()
        else {
            return;
        };
        let cost = |at, staffing| f64::from(model.staff_cost(at, staffing));
        let swap = |at, from, to| cost(at, to) - cost(at, from);
        let mut rise = STAYING * swap(station, old, new);
        let excess = [station, other].map(|at| self.assignment.excess(at));
        rise += match other == station {
            true => self.rise([station; 2], excess) / 2.0,
            false => self.rise([station, other], excess) + STAYING * swap(other, new, old),
        };
        if accepts(rise, self.temperature, rng) {
            self.note([station, other], excess);
        } else {
            self.assignment.restaff(station, old);
        }
    }

    /// An overloaded station asks for a spare copy, or for one of a random station's.
    fn bid_for_copy(&mut self, station: u32, rng: &mut Rng) {
        let (assignment, donor) = (&mut self.assignment, below(rng, self.excess.len() as u32));
        let (own, donors) = (assignment.copies(station), assignment.copies(donor));
        if self.excess[station as usize] == 0
            || own == assignment.instance.max_parallel
            || donor == station
        {
            return;
        }
        let spared = u32::from(self.spare > 0);
        if donors + spared == 1 {
            return;
        }
        let overuse = assignment.overuse();
        assignment.set_copies(station, own + 1);
        assignment.set_copies(donor, donors + spared - 1);
        let excess = [assignment.excess(station), assignment.excess(donor)];
        let machines = f64::from(assignment.overuse()) - f64::from(overuse);
        let rise = self.rise([station, donor], excess) + self.machine_price * machines;
        if accepts(rise, self.temperature, rng) {
            self.note([station, donor], excess);
            self.spare -= spared;
        } else {
            self.assignment.set_copies(station, own);
            self.assignment.set_copies(donor, donors);
        }
    }
}
