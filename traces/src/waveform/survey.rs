//! Looks at a stretch of samples to find the port voltage, its polarity and scale, and how noisy the channels are.

use super::channels::{Tap, Wiring};
use super::happening::{Stage, What};
use super::noise::{self, Noise, average, quantile, quantum};
use super::options::{Band, Limits};
use super::samples::Sample;
use super::sequence::Decoder;
use super::signal::{Current, Setup};

/// What a voltage may be multiplied by, when a scope was not told of its probe or was told wrongly.
const PROBE_MISMATCHES: [f64; 2] = [10.0, 0.1];

/// How much a signal looks like PoE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// A steady voltage that could be a powered port.
    Powered,
    /// Edges in the order of a sequence.
    Sequence,
    /// A class event, with a mark or power, each at its proper level. Only this proves a scale.
    Proven,
}

struct Trial {
    tap: Tap,
    mismatch: Option<f64>,
    likeness: Likeness,
    /// When the first thing happened.
    first: f64,
}

pub(super) struct Survey<'a> {
    samples: &'a [Sample],
    limits: Limits,
    interval: f64,
}

impl<'a> Survey<'a> {
    /// Needs a few samples.
    pub fn new(samples: &'a [Sample], limits: Limits) -> Option<Self> {
        let interval = quantile(samples.windows(2).map(|pair| pair[1].time - pair[0].time).collect(), 0.5)?;
        Some(Self { samples, limits, interval })
    }

    /// How to decode the samples, if they show PoE that begins no later than `deadline`.
    pub fn setup(&self, wiring: &Wiring, deadline: f64, warnings: &mut Vec<String>) -> Option<Setup> {
        let mismatches = if wiring.is_scale_given { &[][..] } else { &PROBE_MISMATCHES };
        let mut trials = Vec::new();
        for &tap in &wiring.voltages {
            for mismatch in [None].into_iter().chain(mismatches.iter().copied().map(Some)) {
                trials.extend([1.0, -1.0].into_iter().filter_map(|sign| self.trial(tap, sign, mismatch)));
            }
        }
        let best = trials.iter().rev().max_by_key(|trial| trial.likeness).filter(|best| best.first <= deadline)?;
        let name = wiring.name(best.tap);
        if let Some(other) = trials.iter().find(|other| other.tap.channel != best.tap.channel) {
            let other = wiring.name(other.tap);
            warnings.push(format!("{name} is read as the port voltage, but {other} may be too; choose with --voltage"));
        } else if best.likeness == Likeness::Powered && wiring.voltages.len() > 1 {
            warnings.push(format!("{name} is read as the port voltage by its level alone; confirm with --voltage"));
        }
        if let Some(factor) = best.mismatch {
            warnings.push(format!(
                "{name} has the shape of PoE once multiplied by {factor}, and is read so; check the probe's setting"
            ));
        }
        let mut setup = self.trial_setup(best.tap);
        let volts = self.values(best.tap);
        setup.noise.quantum = quantum(&volts);
        setup.clipped_at = self.clipping(&volts, setup.noise);
        if let Some(ceiling) = setup.clipped_at {
            warnings.push(format!("{name} is clipped at {ceiling:.1} V, so that level is not measured"));
        }
        if let Some(tap) = wiring.current(best.tap, warnings) {
            setup.current = self.current(tap, &volts);
            if setup.current.is_none() {
                warnings
                    .push(format!("{} shows no current while the port has voltage, and is not read", wiring.name(tap)));
            }
        }
        Some(setup)
    }

    fn trial(&self, tap: Tap, sign: f64, mismatch: Option<f64>) -> Option<Trial> {
        let limits = &self.limits;
        let tap = Tap { gain: tap.gain * sign * mismatch.unwrap_or(1.0), ..tap };
        let count_above =
            |level: f64| self.samples.iter().filter(|sample| sample.values[tap.channel] * tap.gain > level).count();
        let high = count_above(limits.class_floor());
        if high < 2 || 2 * count_above(1.5 * limits.port.max) > high {
            return None;
        }
        let mut decoder = Decoder::new(self.trial_setup(tap));
        self.samples.iter().for_each(|sample| decoder.push(sample));
        decoder.finish();
        let found = decoder.take();
        let has = |wanted: fn(&What) -> bool| found.iter().any(|happening| wanted(&happening.what));
        let has_level = |wanted: Stage, band: Band, share: f64| {
            found.iter().any(|happening| {
                matches!(happening.what, What::Voltage(stage, level)
                    if stage == wanted && band.roughly_holds(level.mean, share) && level.tolerance < level.mean / 4.0)
            })
        };
        let likeness = if has_level(Stage::Class, limits.class, 0.1)
            && (has_level(Stage::Mark, limits.mark, 0.1) || has_level(Stage::Power, limits.port, 0.1))
        {
            Likeness::Proven
        } else if mismatch.is_some() {
            return None;
        } else if has(|what| matches!(what, What::DetectDone | What::ClassEvent { .. } | What::MarkEvent)) {
            Likeness::Sequence
        } else if has_level(Stage::Power, limits.port, 0.25) {
            Likeness::Powered
        } else {
            return None;
        };
        Some(Trial { tap, mismatch, likeness, first: found.first()?.time() })
    }

    fn trial_setup(&self, voltage: Tap) -> Setup {
        let volts = self.values(voltage);
        let top = volts.iter().copied().fold(f64::MIN, f64::max);
        // A clipped stretch has no noise.
        let unclipped: Vec<_> = volts.into_iter().filter(|&volts| volts < top).collect();
        let noise = noise::measure(&unclipped, self.interval);
        Setup { limits: self.limits, interval: self.interval, voltage, noise, clipped_at: None, current: None }
    }

    /// The greatest value, if a noisy signal sticks to it.
    fn clipping(&self, volts: &[f64], noise: Noise) -> Option<f64> {
        let top = volts.iter().copied().fold(f64::MIN, f64::max);
        let longest = volts.split(|&volts| volts < top).map(<[f64]>::len).max()?;
        let is_stuck = longest >= 50 && longest as f64 * self.interval >= self.limits.shortest_step;
        (is_stuck && noise.sigma >= (noise.quantum / 2.0).max(top / 2000.0)).then_some(top - 1e-3)
    }

    /// Finds the current's zero and direction. `None` if it does not follow the voltage at all.
    fn current(&self, tap: Tap, volts: &[f64]) -> Option<Current> {
        const ENOUGH: usize = 20;
        let (limits, amps) = (&self.limits, self.values(tap));
        let amps_at = |low: f64, high: f64| -> Vec<f64> {
            amps.iter().zip(volts).filter(|(_, volts)| (low..high).contains(volts)).map(|(&amps, _)| amps).collect()
        };
        // A load's ripple is not the channel's noise.
        let unpowered = amps_at(f64::MIN, limits.power_floor());
        let quiet = if unpowered.len() >= ENOUGH { &unpowered } else { &amps };
        let noise = Noise { quantum: quantum(&amps), ..noise::measure(quiet, self.interval) };
        let zero =
            Some(amps_at(f64::MIN, limits.reset.max)).filter(|idle| idle.len() >= ENOUGH).and_then(|mut idle| {
                let median = quantile(idle.clone(), 0.5)?;
                idle.retain(|amps| (amps - median).abs() <= noise.tolerance(1) + noise.quantum);
                Some(average(&idle))
            });
        let loaded = amps_at(limits.class_floor(), f64::MAX);
        let flow = average(&loaded) - zero.unwrap_or(0.0);
        let tolerance = Noise { sigma: noise.sigma, ..Noise::default() }.tolerance(loaded.len());
        let (tap, zero) = (Tap { gain: tap.gain * flow.signum(), ..tap }, zero.map(|zero| zero * flow.signum()));
        (flow.abs() > tolerance + limits.hold.min / 20.0).then_some(Current { tap, zero, noise })
    }

    fn values(&self, tap: Tap) -> Vec<f64> {
        self.samples.iter().map(|sample| sample.values[tap.channel] * tap.gain).collect()
    }
}
