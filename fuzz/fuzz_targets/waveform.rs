//! Oscilloscope exports, from the layout to the events.

#![no_main]

#[path = "../../traces/tests/it/thresholds.rs"]
mod thresholds;

use poecheck_traces::{InputFormat, ReadOptions, WaveformOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let amps_per_volt = data.len().is_multiple_of(4).then_some(0.1);
    let waveform =
        WaveformOptions { thresholds: Some(thresholds::thresholds()), amps_per_volt, ..WaveformOptions::default() };
    poecheck_fuzz::read_as(InputFormat::Waveform, data, ReadOptions { waveform, ..ReadOptions::default() });
});
