//! Timestamps as logs write them, and the clock that makes one time line of them.

mod clock;
mod stamp;

pub(crate) use clock::Clock;
pub use clock::DateOrder;
pub(crate) use stamp::{Date, Stamp, after_terminal_stamp, last_in, whole};

pub(crate) const SECOND: i64 = 1_000_000;
pub(crate) const HOUR: i64 = 3600 * SECOND;
pub(crate) const DAY: i64 = 24 * HOUR;
