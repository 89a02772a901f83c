//! Which channels may be the port's voltage and current, going by their names and units.

use super::cells::Unit;
use super::layout::Channel;
use super::options::WaveformOptions;
use crate::base::error::Problem;

/// A channel, and what to multiply it by to give volts or amperes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tap {
    pub channel: usize,
    pub gain: f64,
}

pub(super) struct Wiring {
    channels: Vec<Channel>,
    /// The signal decides among these.
    pub voltages: Vec<Tap>,
    pub is_scale_given: bool,
    named_current: Option<usize>,
    amps_per_volt: Option<f64>,
}

impl Wiring {
    pub fn new(channels: &[Channel], options: &WaveformOptions) -> Result<Self, Problem> {
        for (name, factor) in [("--amps-per-volt", options.amps_per_volt), ("--probe-scale", options.probe_scale)] {
            if let Some(factor) = factor.filter(|factor| !(1e-9..=1e9).contains(&factor.abs())) {
                return Err(Problem::new(format!("{name} cannot be {factor}")));
            }
        }
        let named = |name: &Option<String>| name.as_deref().map(|name| find(channels, name)).transpose();
        let (named_voltage, named_current) = (named(&options.voltage)?, named(&options.current)?);
        if let Some(Channel { name, unit, .. }) = named_current.map(|index| &channels[index]) {
            if named_voltage == named_current {
                return Err(Problem::new(format!("channel {name} is named as both the voltage and the current")));
            }
            if matches!(unit, Unit::Volts(_)) && options.amps_per_volt.is_none() {
                return Err(Problem::new(format!("the current channel {name} is in volts"))
                    .with_fix("give the probe's gain with --amps-per-volt"));
            }
        }
        let mut voltages = Vec::new();
        for (channel, Channel { name, unit, .. }) in channels.iter().enumerate() {
            let size = match unit {
                _ if Some(channel) == named_current || named_voltage.is_some_and(|named| named != channel) => continue,
                Unit::Amperes(_) if named_voltage.is_some() => {
                    return Err(Problem::new(format!("the voltage channel {name} is in amperes")));
                }
                Unit::Amperes(_) => continue,
                Unit::Volts(size) => *size,
                _ => 1.0,
            };
            voltages.push(Tap { channel, gain: size * options.probe_scale.unwrap_or(1.0) });
        }
        let (is_scale_given, amps_per_volt) = (options.probe_scale.is_some(), options.amps_per_volt);
        Ok(Self { channels: channels.to_vec(), voltages, is_scale_given, named_current, amps_per_volt })
    }

    pub fn name(&self, tap: Tap) -> &str {
        &self.channels[tap.channel].name
    }

    /// The current channel, once the voltage channel is known. Doubts go to `warnings`.
    pub fn current(&self, voltage: Tap, warnings: &mut Vec<String>) -> Option<Tap> {
        let others: Vec<_> = (0..self.channels.len()).filter(|&index| index != voltage.channel).collect();
        let in_amperes: Vec<_> =
            others.iter().copied().filter(|&index| matches!(self.channels[index].unit, Unit::Amperes(_))).collect();
        let candidates = match self.named_current {
            Some(named) => vec![named],
            None if in_amperes.is_empty() && self.amps_per_volt.is_some() => others,
            None => in_amperes,
        };
        let [channel] = candidates[..] else {
            let names: Vec<_> = candidates.iter().map(|&index| self.channels[index].name.as_str()).collect();
            if !names.is_empty() {
                warnings.push(format!(
                    "any of {} may be the current, so none is read; choose with --current",
                    names.join(", ")
                ));
            } else if self.amps_per_volt.is_some() {
                warnings.push("--amps-per-volt is not used: the file has no second channel".into());
            }
            return None;
        };
        let Channel { name, unit, .. } = &self.channels[channel];
        let gain = match (*unit, self.amps_per_volt) {
            (Unit::Amperes(size), given) => {
                warnings.extend(given.map(|_| format!("--amps-per-volt is not used: {name} is in amperes already")));
                size
            }
            (Unit::Volts(size), Some(gain)) => size * gain,
            (_, Some(gain)) => gain,
            (_, None) => {
                warnings.push(format!("{name} has no unit, and is taken as amperes; otherwise give --amps-per-volt"));
                1.0
            }
        };
        Some(Tap { channel, gain })
    }
}

/// A channel by its name as written, then by its short name, then by its place if no channel has a number.
fn find(channels: &[Channel], name: &str) -> Result<usize, Problem> {
    let short = short_name(name);
    let is_numbered = channels.iter().any(|channel| short_name(&channel.name).parse::<usize>().is_ok());
    let by_place = || short.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < channels.len() && !is_numbered);
    (channels.iter().position(|channel| channel.name.eq_ignore_ascii_case(name)))
        .or_else(|| channels.iter().position(|channel| short_name(&channel.name) == short))
        .or_else(by_place)
        .ok_or_else(|| {
            let names: Vec<_> = channels.iter().map(|channel| channel.name.as_str()).collect();
            Problem::new(format!("the file has no channel `{name}`"))
                .with_fix(format!("its analogue channels are: {}", names.join(", ")))
        })
}

/// `CH1`, `C1`, `Channel 1` and `1` are all `1`; `Channel A (V)` is `a`.
fn short_name(name: &str) -> String {
    let name: String = Unit::in_title(name).0.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    let is_label = |rest: &&str| rest.len() == 1 || rest.parse::<usize>().is_ok();
    let mut short = ["channel", "kanal", "canal", "chan", "ch", "c"].iter().filter_map(|word| name.strip_prefix(word));
    short.find(is_label).unwrap_or(&name).to_owned()
}
