//! Readers that turn logs, captures and waveforms into one stream of events. They know no diagram.
//!
//! This crate is internal to `poecheck`, which pins its exact version.

mod bytes;
mod capture;
mod error;
mod json;
mod mapping;
mod merge;
mod native;
mod reader;
mod record;
mod sink;
mod table;
mod text;
mod time;
mod value;
mod vocabulary;
mod waveform;

pub use bytes::MAX_DECOMPRESSED_BYTES;
pub use error::ReadError;
pub use mapping::BUILT_IN_MAPPINGS;
pub use merge::{Merged, merge};
pub use native::TraceWriter;
pub use reader::{InputFormat, ReadOptions, Reader, open, read};
pub use record::{Directive, Event, Fields, Micros, Name, Note, NoteKind, Record, Start, Value};
pub use sink::MAX_PORTS;
pub use text::{Encoding, MAX_LINE_BYTES};
pub use time::DateOrder;
pub use waveform::{Thresholds, WaveformOptions};
