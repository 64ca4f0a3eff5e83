use super::{BeamShape, Priority, Selection, TieBreak, Update};

/// A method, as a choice of parts.
#[derive(Debug, Clone, PartialEq)]
pub struct Algorithm {
    pub priority: Priority,
    /// Whether each iteration draws the priority's weights anew.
    pub random_weights: bool,
    pub selection: Selection,
    pub shape: BeamShape,
    pub tie_break: TieBreak,
    pub update: Update,
    /// The passes of an iteration, in each direction.
    pub ants: usize,
    /// Whether the method solves the reverse instance as well.
    pub both_ways: bool,
    /// The iterations after which a colony has finished.
    pub tours: u64,
    /// The iterations after which the trail is forgotten, with the line that taught it.
    pub replication: Option<u64>,
    /// The work after which a colony has finished, once the iteration ends.
    pub work: i64,
    /// The method that gives the first best line, and the priority's weights.
    pub opening: Option<Box<Algorithm>>,
}

impl Algorithm {
    /// One line, by always taking the task of the highest priority that fits.
    pub fn rule(priority: Priority) -> Self {
        Self {
            priority,
            random_weights: false,
            selection: Selection::InOrder,
            shape: BeamShape::ANT,
            tie_break: TieBreak::None,
            update: Update::None,
            ants: 1,
            both_ways: false,
            tours: 1,
            replication: None,
            work: i64::MAX,
            opening: None,
        }
    }

    /// Line after line until the run stops.
    pub fn repeated(priority: Priority, selection: Selection) -> Self {
        Self { selection, tours: u64::MAX, ..Self::rule(priority) }
    }
}
