//! The native trace format.

#![no_main]

use poecheck_traces::{InputFormat, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| poecheck_fuzz::read_as(InputFormat::Trace, data, ReadOptions::default()));
