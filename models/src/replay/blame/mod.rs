//! Finds the simplest fault that explains a log which no run explains.

pub(super) mod charge;
pub(super) mod search;
pub(super) mod sequence;
pub(super) mod suspects;
