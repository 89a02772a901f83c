//! Finds the simplest fault that explains a log which no run explains.

pub(super) mod search;
pub(super) mod suspects;
