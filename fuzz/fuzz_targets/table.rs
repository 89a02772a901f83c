//! Event tables: CSV and JSON Lines.

#![no_main]

use poecheck_traces::{InputFormat, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let format = if data.iter().take(64).any(|&byte| byte == b'{') { InputFormat::JsonLines } else { InputFormat::Csv };
    poecheck_fuzz::read_as(format, data, ReadOptions::default());
});
