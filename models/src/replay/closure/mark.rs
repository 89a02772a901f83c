//! What a log can show of a step.

use smallvec::SmallVec;

use crate::replay::fact::StateKey;
use crate::{ClockSet, Code};

/// A set of marks, one bit for each index into the graph's marks.
pub(crate) type Marks = u128;
pub(crate) type NodeId = u32;
/// Whose mark it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Observation(usize),
    State(StateKey),
}

/// A step or a situation that a log can show.
#[derive(Debug)]
pub(crate) struct Mark {
    pub owner: Owner,
    pub becomes: Option<Code>,
    pub from: Option<Code>,
    pub during: Option<Code>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Edge {
    /// It has no marks if it is settled.
    pub to: NodeId,
    /// The [`crate::Run::timer`] of a clocked run.
    pub expired: Option<u8>,
    pub started: ClockSet,
    /// The marks of the reaction that this edge ends.
    pub shown: Marks,
    /// Indices into the graph's arcs.
    pub arcs: SmallVec<[u16; 8]>,
}
