//! The poecheck spec language: state diagrams, parameters, properties and observations as data.
//!
//! This crate is internal to `poecheck`, which pins its exact version.

mod model;

pub use model::*;
