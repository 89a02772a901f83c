//! Event tables: CSV and JSON Lines, a row an event.

mod columns;
mod csv;
mod json_lines;
mod rows;

pub(crate) use csv::{Csv, is_header};
pub(crate) use json_lines::{JsonLines, is_row};
