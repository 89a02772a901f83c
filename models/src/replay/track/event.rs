//! An event on its way through a monitor, and the orders in which several can have come.

use std::rc::Rc;

use poecheck_spec::Logged;

use crate::replay::closure::graph::Mode;
use crate::replay::closure::mark::Marks;
use crate::replay::closure::paths::Label;
use crate::replay::fact::Fact;
use crate::replay::observer::binding::Matches;
use crate::replay::rule::Context;
use crate::replay::source::Source;

/// An event, with what its place in the log says of it.
#[derive(Clone)]
pub(crate) struct Arrival {
    pub fact: Fact,
    pub matches: Matches,
    pub source: Rc<Source>,
    /// Events of a port whose order is open have the same batch.
    pub batch: u64,
    /// Those with one timestamp, or from one poll, have the same moment. It rises through a file.
    pub moment: u64,
    /// Whether the source has lost lines since the port's previous event.
    pub after_gap: bool,
    /// Whether the caller wants to be told what is known after it.
    pub asked: bool,
}

impl Arrival {
    pub fn must_precede(&self, other: &Self) -> bool {
        let one_file = self.fact.origin.source == other.fact.origin.source;
        if one_file { self.moment < other.moment } else { self.fact.latest() < other.fact.earliest() }
    }
}

/// The events of a batch that can come next, once those that are `done` have come.
pub(crate) fn next_in_order(batch: &[&Arrival], done: &[bool]) -> Vec<usize> {
    let left = || (0..batch.len()).filter(|&index| !done[index]);
    left().filter(|&index| !left().any(|other| batch[other].must_precede(batch[index]))).collect()
}

/// An event as a view sees it.
#[derive(Clone)]
pub(crate) struct Observed {
    pub arrival: Arrival,
    /// None for an event that can come at any time.
    pub marks: Marks,
    /// The marks that cannot have happened unseen since the previous event.
    pub recorded: Marks,
    /// The marks that are first taken not to have. Where nothing is recorded, almost anything can have happened, which
    /// is slow to follow. So the log is first read as if it were complete.
    pub expected: Marks,
    /// The values of the registers that its rules read. `None` for an event whose turn has not come.
    pub recalled: Option<Box<[(Logged, i64)]>>,
}

impl Observed {
    pub fn fact(&self) -> &Fact {
        &self.arrival.fact
    }

    pub fn label(&self, mode: Mode) -> Label {
        Label {
            marks: self.marks,
            any_time: self.marks == 0,
            recorded: self.expected,
            direct: false,
            timely: false,
            mode,
        }
    }

    pub fn context(&self) -> Context<'_> {
        Context { fixed: self.recalled.as_deref().unwrap_or(&[]), ..Context::of(self.fact(), &self.arrival.source) }
    }

    /// Whether more can have happened unseen before it than is first assumed.
    pub fn may_hide_more(&self) -> bool {
        self.expected != self.recorded
    }

    /// The same event, with nothing assumed that its source does not state.
    pub fn as_stated(&self) -> Self {
        Self { expected: self.recorded, ..self.clone() }
    }
}
