//! Readers that turn logs, captures and waveforms into one stream of events. They know no diagram.
//!
//! This crate is internal to `poecheck`, which pins its exact version.

mod record;

pub use record::{Directive, Event, Fields, Micros, Name, Note, NoteKind, Record, Start, Value};
