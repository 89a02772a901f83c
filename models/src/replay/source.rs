//! What a source of events states about itself. It is all that a replay knows of where a log came from.

use std::rc::Rc;

use poecheck_spec::{Dimension, EventId};

/// How far a level of this size may be off, in base units.
pub type Tolerance = Rc<dyn Fn(Dimension, i64) -> i64>;

/// One file of a log, at some point of it. Times are in microseconds.
#[derive(Clone, Default)]
pub struct Source {
    /// The events that it logs every time they happen. `None` stands for those that occur in it.
    pub records: Option<Vec<EventId>>,
    /// Whether any line may be missing with no word of it. What a lost line would explain is then a warning.
    pub lossy: bool,
    /// An event came up to this long before its timestamp. It is 0 for a source that does not poll.
    pub polled_every: i64,
    /// `None` if its levels are exact.
    pub tolerance: Option<Tolerance>,
}

impl Source {
    /// How far the middle of an event's possible times lies before its timestamp, and how far they reach from there.
    pub(crate) fn lag(&self) -> i64 {
        (self.polled_every + 1) / 2
    }

    /// Whether two timestamps leave the order of their events open: they are equal, or come from one poll.
    pub(crate) fn is_one_moment(&self, first: i64, second: i64) -> bool {
        first == second || (first - second).abs() < self.lag()
    }
}
