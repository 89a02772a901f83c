//! What every format builds on. Nothing here imports a format.
//!
//! Bytes (`bytes`) become lines (`text`). A format turns them into the records of `record`, and hands them to the
//! `Sink` of `sink`, which keeps each port's time in order. `value`, `time`, `fields`, `directive` and `json` read the
//! notation that formats share, and `vocabulary` holds the spec's events. `source` is what a file states about
//! how far it can be trusted.

pub mod bytes;
pub mod directive;
pub mod error;
pub mod fields;
pub mod json;
pub mod newest_first;
pub mod options;
pub mod record;
pub mod sink;
pub mod source;
pub mod text;
pub mod time;
pub mod value;
pub mod vocabulary;
