//! Readers that turn logs, captures and waveforms into one stream of events. They know no diagram.
//!
//! [`open`] finds a file's format and gives a [`Reader`], an iterator of [`Record`]s; [`merge`] joins several by time.
//! Each format has a folder (`native`, `table`, `mapping`, `capture`, `waveform`) and imports only `base`.
//!
//! This crate is internal to `poecheck`, which pins its exact version.

mod base;
mod capture;
mod mapping;
mod merge;
mod native;
mod reader;
mod sniff;
mod table;
mod waveform;

pub use base::bytes::MAX_DECOMPRESSED_BYTES;
pub use base::error::ReadError;
pub use base::record::{Directive, Event, Fields, Micros, Name, Note, NoteKind, Record, Start, Tolerance, Value};
pub use base::sink::MAX_PORTS;
pub use base::source::Source;
pub use base::text::{Encoding, MAX_LINE_BYTES};
pub use base::time::DateOrder;
pub use base::vocabulary::Vocabulary;
pub use mapping::BUILT_IN_MAPPINGS;
pub use merge::{Merged, merge};
pub use native::TraceWriter;
pub use reader::{ReadOptions, Reader, open, read};
pub use sniff::InputFormat;
pub use waveform::{Thresholds, WaveformOptions};
