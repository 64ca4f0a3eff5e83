//! One pass along the line: Huo et al., step 2, and Blum et al., algorithm 4.

use std::ops::Range;

use hashbrown::HashTable;
use rand::Rng as _;

use super::layer::{Layer, Tree};
use super::{Appeal, Learner, Pace, Picker, Scored, TieBreak};
use crate::bounds::stations_for;
use crate::fill::{Filler, Mark};
use crate::model::{Model, Side, Task, Time, bits};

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
pub struct Shape {
    /// The partial lines kept at each station.
    pub width: usize,
    /// The ways in which each one's next station is filled.
    pub extensions: usize,
    pub pruning: Pruning,
}

impl Shape {
    pub const ANT: Self = Self { width: 1, extensions: 1, pruning: Pruning::None };

    /// Generously, the bytes that each unit of width takes.
    pub fn bytes_per_line(&self, model: &Model, cycle: Time) -> usize {
        let stations = stations_for(model.total, cycle).max(1) as usize;
        let child = 2 * size_of::<Child>() + 32 + 16 * model.tasks().div_ceil(stations);
        16 * model.tasks() + 128 * stations + self.extensions * child
    }
}

/// A partial line's next station.
#[derive(Debug, Clone)]
struct Child {
    /// The bound on the rest, the room left in the station, and a random number. Least is best.
    rank: (u32, u64, u32),
    parent: usize,
    mark: Mark,
    tasks: Range<usize>,
}

/// What a pass works with.
pub struct Pass<'a, 'm, const RICH: bool> {
    pub side: Side,
    pub filler: &'a mut Filler<'m, RICH>,
    pub appeal: &'a mut Appeal,
    pub picker: &'a mut Picker,
    pub learner: &'a Learner,
    pub tie_break: TieBreak,
    /// The stations of the best line so far.
    pub best: u32,
}

/// A pass that can pause between any two fillings of a station.
pub struct Beam {
    pub shape: Shape,
    /// The best complete line of the pass.
    pub found: Scored,
    complete: Scored,
    tree: Tree,
    layer: Layer,
    spare: Layer,
    depth: u32,
    /// The node being extended, and how often it has been.
    at: (usize, usize),
    children: Vec<Child>,
    tasks: Vec<Task>,
    /// The hashes of the children's task sets. A collision would only cost a child.
    seen: HashTable<u64>,
}

impl Beam {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            found: Scored::default(),
            complete: Scored::default(),
            tree: Tree::default(),
            layer: Layer::default(),
            spare: Layer::default(),
            depth: 0,
            at: (0, 0),
            children: Vec::new(),
            tasks: Vec::new(),
            seen: HashTable::new(),
        }
    }

    pub fn is_under_way(&self) -> bool {
        !self.layer.nodes.is_empty()
    }

    /// Begins a pass or goes on with it, and tells whether it has ended.
    pub fn run<const RICH: bool>(&mut self, pass: &mut Pass<RICH>, pace: &mut Pace) -> bool {
        let model = pass.filler.frame().model;
        if !self.is_under_way() {
            self.found.forget();
            self.tree.clear();
            self.layer.begin(model);
            self.depth = 0;
            pace.spend(4 * model.tasks() + pass.appeal.enter(pass.learner, 0));
        }
        while self.is_under_way() {
            while self.at.0 < self.layer.nodes.len() {
                if !pace.remains() {
                    return false;
                }
                self.extend(pass, pace);
            }
            self.select(model);
            let copied = self.layer.nodes.len() * (60 + model.words());
            pace.spend(copied + pass.appeal.enter(pass.learner, self.depth));
        }
        true
    }

    /// Fills the current node's next station once more.
    #[inline]
    fn extend<const RICH: bool>(&mut self, pass: &mut Pass<RICH>, pace: &mut Pace) {
        let (parent, round) = self.at;
        let (model, node) = (pass.filler.frame().model, self.layer.nodes[parent]);
        if round == 0 {
            pace.spend(10 * pass.filler.seek(self.layer.placed(model, parent)));
        }
        pass.filler.open(node.mark, 1);
        if round == 0 {
            pace.spend(pass.picker.survey(pass.filler, pass.appeal));
        }
        let first = self.tasks.len();
        let mark = pass.picker.fill(pass.filler, pass.appeal, &mut self.tasks, pace);
        let ends = mark.is_some() && self.tasks.len() - first == node.unplaced;
        let kept = mark.is_some_and(|mark| !ends && self.admit(pass, mark, first));
        if ends {
            self.finish(pass, first);
            pace.spend(4 * model.tasks());
        }
        // After a node's last filling, the next `seek` undoes only what it must.
        if ends || round + 1 == self.shape.extensions {
            self.at = (parent + 1, 0);
        } else {
            self.at.1 += 1;
            self.tasks[first..].iter().rev().for_each(|&task| pass.filler.unplace(task));
        }
        if !kept {
            self.tasks.truncate(first);
        }
    }

    /// Makes the filled station a child, unless its bound rules it out or another has its tasks.
    #[inline]
    fn admit<const RICH: bool>(&mut self, pass: &mut Pass<RICH>, mark: Mark, first: usize) -> bool {
        let (filler, parent) = (&*pass.filler, self.at.0);
        let (model, cycle) = (filler.frame().model, filler.frame().cycle);
        let left = self.layer.left(model, parent);
        // Eq. 9 of both papers, with ceilings.
        let mut bound = stations_for(left[0] - (cycle - filler.room()), cycle).max(1);
        let mut slack = filler.room() as f64 / cycle as f64;
        for ((extra, left), &room) in model.extra.iter().zip(&left[1..]).zip(filler.rooms()) {
            let limit = extra.room(cycle, 1);
            bound = bound.max(stations_for(left - (limit - room), limit.max(1)));
            slack += room as f64 / limit.max(1) as f64;
        }
        let hopeless = match self.shape.pruning {
            Pruning::None => false,
            Pruning::Longer => mark.cost() + bound > pass.best,
            Pruning::NotShorter => mark.cost() + bound >= pass.best,
        };
        if hopeless {
            return false;
        }
        if self.shape.width > 1 {
            let hash =
                self.tasks[first..].iter().fold(0, |hash, &task| hash ^ bits::key(task.into()));
            if self.seen.find(hash, |&other| other == hash).is_some() {
                return false;
            }
            self.seen.insert_unique(hash, hash, |&hash| hash);
        }
        let rank = (bound, slack.to_bits(), pass.picker.rng.next_u32());
        self.children.push(Child { rank, parent, mark, tasks: first..self.tasks.len() });
        true
    }

    /// Scores the line that the filled station completes.
    fn finish<const RICH: bool>(&mut self, pass: &Pass<RICH>, first: usize) {
        let (frame, line) = (pass.filler.frame(), &mut self.complete.line);
        line.station.resize(frame.model.tasks(), 0);
        (line.count, line.reversed) = (self.depth + 1, pass.side == Side::Back);
        let earlier = self.tree.stations(self.layer.nodes[self.at.0].last);
        for (tasks, at) in
            [&self.tasks[first..]].into_iter().chain(earlier).zip((0..line.count).rev())
        {
            tasks.iter().for_each(|&task| line.station[task as usize] = at);
        }
        self.complete.judge(frame.model, frame.cycle, pass.tie_break);
        self.found.improve(&self.complete);
    }

    /// Keeps the best children as the next layer. After a complete line, none could be as short.
    fn select(&mut self, model: &Model) {
        let width = if self.found.exists() { 0 } else { self.shape.width };
        if self.children.len() > width {
            self.children.select_nth_unstable_by_key(width, |child| child.rank);
            self.children.truncate(width);
        }
        self.children.sort_unstable_by_key(|child| child.rank);
        self.spare.clear();
        for Child { parent, mark, tasks, .. } in self.children.drain(..) {
            let station = (&self.tasks[tasks], mark);
            self.spare.extend(model, (&self.layer, parent), station, &mut self.tree);
        }
        std::mem::swap(&mut self.layer, &mut self.spare);
        self.tasks.clear();
        self.seen.clear();
        (self.depth, self.at) = (self.depth + 1, (0, 0));
    }
}
