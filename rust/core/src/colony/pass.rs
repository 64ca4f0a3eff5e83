//! One pass along the line: Huo et al., step 2, and Blum et al., algorithm 4.

use rand::Rng as _;

use super::{Attractiveness, Budgets, Pheromone, Scored, Selector, TieBreak};
use crate::beam::{Beam, Node, Parent};
use crate::bounds::stations_for;
use crate::fill::{Filler, Frontier, StationWindows};
use crate::model::{Back, End, Instance, Time, bits};
use crate::station::{Job, OpenStation};

/// Which partial lines are dropped, by their stations plus the bound on the rest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pruning {
    None,
    /// Those that must end longer than the best line.
    Longer,
    /// Those that cannot end shorter.
    NotShorter,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BeamShape {
    /// The partial lines kept at each station.
    pub width: usize,
    /// The ways in which each one's next station is filled.
    pub extensions: usize,
    pub pruning: Pruning,
}

impl BeamShape {
    pub const ANT: Self = Self { width: 1, extensions: 1, pruning: Pruning::None };
}

pub fn bytes_per_node(windows: &StationWindows) -> usize {
    Beam::<Rest>::bytes_per_node(
        windows.instance,
        stations_for(windows.relaxed.total, windows.relaxed.room),
    )
}

/// What a partial line has not placed: tasks, time, and size in the first further capacity.
#[derive(Debug, Clone, Copy, Default)]
struct Rest {
    tasks: usize,
    time: Time,
    space: Time,
}

/// What a pass works with.
pub struct Pass<'a, 'm, S> {
    pub end: End,
    pub filler: &'a mut Filler<'m, S>,
    pub attraction: &'a mut Attractiveness,
    pub selector: &'a mut Selector,
    pub pheromone: &'a Pheromone,
    pub tie_break: TieBreak,
    /// The stations of the best line so far.
    pub best: u32,
}

/// A pass that can pause between any two fillings of a station.
pub struct SampledPass<'m> {
    shape: BeamShape,
    /// The best complete line of the pass.
    pub found: Scored,
    complete: Scored,
    beam: Beam<'m, Rest>,
    /// The node being extended, and how often it has been; `None` between passes.
    at: Option<(usize, usize)>,
    depth: u32,
    /// Breaks ties at random, and in the same way for the same station.
    salt: u64,
    tasks: Vec<Job>,
}

impl<'m> SampledPass<'m> {
    pub fn new(instance: &'m Instance, shape: BeamShape) -> Self {
        let (found, complete, at, depth, salt, tasks) = Default::default();
        let beam = Beam::new(instance, shape.width, 1);
        Self { shape, found, complete, beam, at, depth, salt, tasks }
    }

    pub fn is_under_way(&self) -> bool {
        self.at.is_some()
    }

    /// Begins a pass or goes on with it, and tells whether it has ended.
    pub fn run<S: OpenStation<'m>>(
        &mut self,
        pass: &mut Pass<'_, 'm, S>,
        budgets: &mut Budgets,
    ) -> bool {
        let StationWindows { instance, ref relaxed, .. } = *pass.filler.windows();
        if !self.is_under_way() {
            let space = instance.rules.capacities.first().map_or(0, |it| it.size.iter().sum());
            let data = Rest { tasks: instance.tasks(), time: relaxed.total, space };
            self.beam.start(Node { data, ..Node::default() });
            self.found.forget();
            (self.at, self.depth, self.salt) = (Some((0, 0)), 0, pass.selector.rng.next_u64());
            budgets.spend(4 * instance.tasks() + pass.attraction.enter(pass.pheromone, 0));
        }
        while let Some((index, round)) = self.at {
            let Some((parent, node, state)) = self.beam.parent(index) else {
                // After a complete line, no other could be as short.
                self.at = (!self.found.exists() && self.beam.advance()).then_some((0, 0));
                self.depth += 1;
                budgets.spend(
                    index * (60 + instance.words())
                        + pass.attraction.enter(pass.pheromone, self.depth),
                );
                continue;
            };
            if !budgets.remains() {
                return false;
            } else if round == 0 {
                budgets.spend(10 * pass.filler.seek(state));
            }
            self.extend(pass, budgets, (parent, node), (index, round));
        }
        true
    }

    /// Fills a node's next station once more. Each staffing gets the shape's extensions.
    fn extend<S: OpenStation<'m>>(
        &mut self,
        pass: &mut Pass<'_, 'm, S>,
        budgets: &mut Budgets,
        (parent, node): (Parent, Node<Rest>),
        (index, mut round): (usize, usize),
    ) {
        let (instance, extensions) = (pass.filler.windows().instance, self.shape.extensions);
        let mut frontier = None;
        self.tasks.clear();
        if !pass.filler.open(node.frontier, (round / extensions) as u32) {
            round += extensions - 1;
        } else {
            if round % extensions == 0 {
                budgets.spend(pass.selector.survey(pass.filler, pass.attraction));
            }
            frontier = pass.selector.fill(pass.filler, pass.attraction, &mut self.tasks, budgets);
        }
        let ends = frontier.is_some() && self.tasks.len() == node.data.tasks;
        match frontier {
            Some(frontier) if ends => self.finish(pass, index, frontier, budgets),
            Some(frontier) => self.admit(pass, parent, node.data, frontier),
            None => {}
        }
        // After a node's last filling, the next `seek` undoes only what it must.
        if ends || round + 1 == extensions * instance.stations.staffings() as usize {
            self.at = Some((index + 1, 0));
        } else {
            self.at = Some((index, round + 1));
            self.tasks.iter().rev().for_each(|job| pass.filler.unplace(job.task));
        }
    }

    /// Makes the filled station a child, unless its bound rules it out. Children rank by the bound
    /// on the rest, then by the room left in the station. One that repeats a station is dropped.
    fn admit<S: OpenStation<'m>>(
        &mut self,
        pass: &mut Pass<'_, 'm, S>,
        parent: Parent,
        rest: Rest,
        frontier: Frontier,
    ) {
        let StationWindows { instance, cycle, ref relaxed, .. } = *pass.filler.windows();
        let sum =
            |size: &[Time]| self.tasks.iter().map(|job| size[job.task as usize]).sum::<Time>();
        let (time, rooms) = (sum(&relaxed.time), pass.filler.rooms());
        let mut data =
            Rest { tasks: rest.tasks - self.tasks.len(), time: rest.time - time, ..rest };
        // Eq. 9 of both papers, with ceilings.
        let mut bound = stations_for(data.time, relaxed.room).max(1);
        if let Some(space) = instance.rules.capacities.first() {
            data.space -= sum(&space.size);
            bound = bound.max(stations_for(data.space, space.room(cycle, 1).max(1)));
        }
        let hopeless = match self.shape.pruning {
            Pruning::None => false,
            Pruning::Longer => frontier.cost() + bound > pass.best,
            Pruning::NotShorter => frontier.cost() + bound >= pass.best,
        };
        if hopeless {
            return;
        }
        let limits = instance.rules.capacities.rooms(cycle, 1);
        let spare = limits.zip(rooms).map(|(limit, &room)| room as f64 / limit.max(1) as f64);
        let slack = (relaxed.room - time) as f64 / relaxed.room as f64 + spare.sum::<f64>();
        let key = bits::key(Job::key(&self.tasks) ^ self.salt);
        let rank = f64::from(bound) + slack / (2 + rooms.len()) as f64 + key as f64 * 1e-28;
        let (layer, load) = (self.beam.layer(1), pass.filler.load(&self.tasks, frontier, 0.0));
        layer.push(Node { score: -rank, key, frontier, data }, parent, self.depth, load);
        layer.end_family();
    }

    /// Scores the line that the filled station completes.
    fn finish<S: OpenStation<'m>>(
        &mut self,
        pass: &mut Pass<'_, 'm, S>,
        parent: usize,
        frontier: Frontier,
        budgets: &mut Budgets,
    ) {
        let StationWindows { instance, cycle, .. } = *pass.filler.windows();
        self.complete.forget();
        let line = &mut self.complete.line;
        line.reversed = pass.end == Back;
        line.assign(instance, self.depth, pass.filler.load(&self.tasks, frontier, 0.0).jobs);
        self.beam.write(parent, line);
        self.complete.judge(instance, cycle, pass.tie_break);
        self.found.improve(&self.complete);
        budgets.spend(4 * instance.tasks());
    }
}
