//! Timestamps as logs write them, and the clock that makes one time line of them.

mod clock;
mod stamp;

pub(crate) use clock::Clock;
pub use clock::DateOrder;
pub(crate) use stamp::{DAY, Date, SECOND, Stamp, after_terminal_stamp, last_in, whole};
