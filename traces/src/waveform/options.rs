//! What the user and the spec tell the waveform reader.

use std::ops::RangeInclusive;

use crate::base::error::Problem;
use crate::base::record::Micros;

/// How to read an oscilloscope export. What is left out is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WaveformOptions {
    /// The channel with the port voltage. `CH1`, `1`, `Channel 1` name one channel, as do `Channel A` and `A`.
    pub voltage: Option<String>,
    /// The channel with the port current.
    pub current: Option<String>,
    /// The gain of a current probe or shunt whose channel is in volts.
    pub amps_per_volt: Option<f64>,
    /// What to multiply the voltage channel by, to give volts at the port.
    pub probe_scale: Option<f64>,
    /// A waveform cannot be read without them.
    pub thresholds: Option<Thresholds>,
}

/// The spec's figures that tell one phase from another. Where they depend on the Type, give the widest range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Thresholds {
    /// V_RESET
    pub reset_millivolts: RangeInclusive<i64>,
    /// V_DETECT
    pub detect_millivolts: RangeInclusive<i64>,
    /// V_MARK
    pub mark_millivolts: RangeInclusive<i64>,
    /// V_MARK_TH
    pub mark_threshold_millivolts: RangeInclusive<i64>,
    /// V_CLASS
    pub class_millivolts: RangeInclusive<i64>,
    /// V_ON_PD
    pub pd_on_millivolts: RangeInclusive<i64>,
    /// V_PORT
    pub port_millivolts: RangeInclusive<i64>,
    /// I_CLASS: what a PSE reads as each signature, from signature 0 up.
    pub signature_microamps: Vec<RangeInclusive<i64>>,
    /// I_HOLD
    pub hold_microamps: RangeInclusive<i64>,
    /// T_CEV.min, the shortest step of any sequence. The filters are sized from it.
    pub shortest_class_event: Micros,
    /// T_INRUSH
    pub inrush: RangeInclusive<Micros>,
    /// T_PON.max
    pub longest_power_on_delay: Micros,
    /// T_MPS.min, the shortest pulse that a PSE must take for MPS. Give the longest that any possible Type has.
    pub mps_pulse: Micros,
}

/// A closed range in volts, amperes or seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub min: f64,
    pub max: f64,
}

impl Band {
    fn scaled(range: &RangeInclusive<i64>, unit: f64) -> Self {
        Self { min: *range.start() as f64 * unit, max: *range.end() as f64 * unit }
    }

    /// The value this share of the way from `min` to `max`.
    pub fn at(self, share: f64) -> f64 {
        self.min + share * (self.max - self.min)
    }

    /// Whether `value` is inside, or outside by no more than this share of the nearer end.
    pub fn roughly_holds(self, value: f64, share: f64) -> bool {
        (self.min * (1.0 - share)..=self.max * (1.0 + share)).contains(&value)
    }
}

/// [`Thresholds`], checked, in volts, amperes and seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub reset: Band,
    pub detect: Band,
    pub mark: Band,
    pub mark_threshold: Band,
    pub class: Band,
    pub pd_on: Band,
    pub port: Band,
    pub signature_0: Band,
    /// The narrowest gap between two signatures.
    pub signature_gap: f64,
    pub hold: Band,
    pub shortest_step: f64,
    pub inrush: Band,
    pub power_on_delay: f64,
    pub mps_pulse: f64,
}

impl Limits {
    pub fn new(thresholds: &Thresholds) -> Result<Self, Problem> {
        let volts = |range| Band::scaled(range, 1e-3);
        let seconds = |time: &Micros| time.0 as f64 * 1e-6;
        let signatures: Vec<_> = thresholds.signature_microamps.iter().map(|range| Band::scaled(range, 1e-6)).collect();
        let Some(signature_gap) = signatures.windows(2).map(|pair| pair[1].min - pair[0].max).reduce(f64::min) else {
            return Err(Problem::new("a waveform needs the currents of at least two class signatures from the spec"));
        };
        let limits = Self {
            reset: volts(&thresholds.reset_millivolts),
            detect: volts(&thresholds.detect_millivolts),
            mark: volts(&thresholds.mark_millivolts),
            mark_threshold: volts(&thresholds.mark_threshold_millivolts),
            class: volts(&thresholds.class_millivolts),
            pd_on: volts(&thresholds.pd_on_millivolts),
            port: volts(&thresholds.port_millivolts),
            signature_0: signatures[0],
            signature_gap,
            hold: Band::scaled(&thresholds.hold_microamps, 1e-6),
            shortest_step: seconds(&thresholds.shortest_class_event),
            inrush: Band { min: seconds(thresholds.inrush.start()), max: seconds(thresholds.inrush.end()) },
            power_on_delay: seconds(&thresholds.longest_power_on_delay),
            mps_pulse: seconds(&thresholds.mps_pulse),
        };
        if ![0.0, limits.rest_ceiling(), limits.class_floor(), limits.power_floor()]
            .is_sorted_by(|low, high| low < high)
        {
            return Err(Problem::new("a waveform needs V_RESET, V_MARK_TH and V_ON_PD to rise in that order"));
        }
        if limits.shortest_step <= 0.0 {
            return Err(Problem::new("a waveform needs a shortest class event above 0 ms from the spec"));
        }
        Ok(limits)
    }

    /// Below this, a port that was classifying has been reset.
    pub fn rest_ceiling(&self) -> f64 {
        1.2 * self.reset.max
    }

    /// Parts class events from marks and detection.
    pub fn class_floor(&self) -> f64 {
        self.mark_threshold.at(0.5)
    }

    /// Parts power from class events, and from a detection probe into an open port.
    pub fn power_floor(&self) -> f64 {
        self.pd_on.at(1.0 / 6.0)
    }
}
