//! The figures of 802.3 that the waveform reader needs, for its tests and its fuzz target.

use poecheck_traces::{Micros, Thresholds};

pub fn thresholds() -> Thresholds {
    Thresholds {
        reset_millivolts: 0..=2800,
        detect_millivolts: 2800..=10_000,
        mark_millivolts: 7000..=10_000,
        mark_threshold_millivolts: 10_100..=14_500,
        class_millivolts: 15_500..=20_500,
        pd_on_millivolts: 30_000..=42_000,
        port_millivolts: 44_000..=57_000,
        signature_microamps: vec![0..=5000, 8000..=13_000, 16_000..=21_000, 25_000..=31_000, 35_000..=45_000],
        hold_microamps: 4000..=14_000,
        shortest_class_event: Micros(6000),
        inrush: Micros(50_000)..=Micros(75_000),
        longest_power_on_delay: Micros(400_000),
        mps_pulse: Micros(6000),
    }
}
