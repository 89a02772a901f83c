//! Judges a log: the whole of it, each port in it, and each view of a port.

pub(super) mod average;
pub(super) mod log;
pub(super) mod order;
pub(super) mod port;
pub(super) mod view;
