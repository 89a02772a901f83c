//! Text logs: the built-in mappings and every form of timestamp.

#![no_main]

use poecheck_traces::{InputFormat, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| poecheck_fuzz::read_as(InputFormat::Log, data, ReadOptions::default()));
