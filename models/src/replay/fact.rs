//! An event of a log, in the spec's terms.

use poecheck_spec::{EventId, VariableId};
use smallvec::SmallVec;

/// The value of each of an event's fields, in the spec's order.
pub type Values = SmallVec<[Option<i64>; 5]>;

/// Where in the input something stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin {
    /// Which of several merged files, counted from 0.
    pub source: usize,
    pub line: u64,
}

/// The states that a logged state name can mean; see [`crate::Catalog::state_key`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateKey(pub(crate) usize);

/// What happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum What {
    Event(EventId),
    /// A diagram enters, or is in, a state.
    State(StateKey),
}

/// One logged event. Times are in microseconds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub what: What,
    pub values: Values,
    pub time: i64,
    /// It happened within this much of `time`.
    pub uncertainty: i64,
    pub origin: Origin,
}

impl Fact {
    pub(crate) fn earliest(&self) -> i64 {
        self.time - self.uncertainty
    }

    pub(crate) fn latest(&self) -> i64 {
        self.time + self.uncertainty
    }
}

/// A value that the user gives an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub input: VariableId,
    pub value: i64,
    /// The one port that it is for.
    pub port: Option<usize>,
}
