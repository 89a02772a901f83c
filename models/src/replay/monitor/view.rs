//! Where one port stands in one view.

use smallvec::SmallVec;

use crate::replay::blame::suspects::Suspects;
use crate::replay::closure::mark::Marks;
use crate::replay::track::coverage::Trail;
use crate::replay::track::history::History;
use crate::replay::track::position::Position;

#[derive(Clone)]
pub(crate) struct ViewMonitor {
    /// An index into the catalog's observers.
    pub observer: usize,
    pub position: Position,
    /// For each file, the marks that it records now, and those that it has recorded ever since the latest event.
    pub recorded: SmallVec<[(Marks, Marks); 1]>,
    pub trail: Trail,
    pub suspects: Suspects,
    pub history: History,
}

impl ViewMonitor {
    pub fn new(observer: usize, idle: bool) -> Self {
        let position = Position::new(idle);
        let history = History::new(position.clone());
        let (recorded, trail, suspects) = Default::default();
        Self { observer, position, recorded, trail, suspects, history }
    }

    /// Makes `position` the present, with no past to look into.
    pub fn jump(&mut self, position: Position) {
        self.history = History::new(position.clone());
        self.position = position;
        (self.trail, self.suspects) = Default::default();
    }
}
