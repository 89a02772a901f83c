//! A spec compiled for replay: one observer for each view, and what decides which views a port has.

pub(super) mod binding;
pub(super) mod catalog;
pub(super) mod filter;
pub(super) mod profile;
pub(super) mod state_set;
pub(super) mod view;
