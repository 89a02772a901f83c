//! Readers that turn logs, captures and waveforms into one stream of events. They know no diagram.
//!
//! This crate is internal to `poecheck`, which pins its exact version.

mod error;
mod record;
mod text;

pub use error::ReadError;
pub use record::{Directive, Event, Fields, Micros, Name, Note, NoteKind, Record, Start, Value};
pub use text::{Encoding, MAX_LINE_BYTES};
