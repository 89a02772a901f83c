//! What can happen unseen between two logged events: the discrete steps first, and then the zones along them.

pub(super) mod graph;
pub(super) mod independence;
pub(super) mod mark;
pub(super) mod paths;
pub(super) mod plan;
pub(super) mod propagate;
pub(super) mod reaction;
pub(super) mod start;
