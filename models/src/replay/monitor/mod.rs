//! Judges a log: the whole of it, each port in it, and each view of a port.

mod average;
mod inputs;
pub(super) mod log;
mod order;
mod port;
mod queue;
mod setup;
mod shared;
mod situation;
mod totals;
mod view;
