//! Where a log has led in one view, and what it has shown on the way.

pub(super) mod coverage;
pub(super) mod event;
pub(super) mod exact;
pub(super) mod history;
pub(super) mod measure;
pub(super) mod position;
