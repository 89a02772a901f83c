//! What the decoder finds, and how it is written as events.

use super::measure::{Level, When};
use crate::base::record::{DEFAULT_PORT, Event, Fields, Micros, Value};
use crate::base::value::MAX_MAGNITUDE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Class,
    Mark,
    Inrush,
    Power,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum What {
    DetectDone,
    ClassEvent { amps: Option<f64> },
    ClassDrop,
    MarkEvent,
    ClassReset,
    PowerUp,
    PowerOff,
    Voltage(Stage, Level),
    Current(Stage, Level),
    Draw { watts: f64 },
    MpsAbsent,
    MpsPresent,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Happening {
    pub when: When,
    pub what: What,
}

impl What {
    pub fn at(self, when: When) -> Happening {
        Happening { when, what: self }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::DetectDone => "detect_done",
            Self::ClassEvent { .. } => "class_event",
            Self::ClassDrop => "class_drop",
            Self::MarkEvent => "mark_event",
            Self::ClassReset => "class_reset",
            Self::PowerUp => "power_up",
            Self::PowerOff => "power_off",
            Self::Voltage(..) | Self::Current(..) => "level",
            Self::Draw { .. } => "draw",
            Self::MpsAbsent => "mps_absent",
            Self::MpsPresent => "mps_present",
        }
    }

    fn fields(self) -> Fields {
        // A magnitude is never negative, whatever noise makes of zero, and never more than a trace can hold.
        let whole = |value: f64, per_unit: f64| ((value * per_unit).round() as i64).clamp(0, MAX_MAGNITUDE);
        let margin = |level: Level, per_unit| MAX_MAGNITUDE.min(whole(level.tolerance, per_unit) + 1);
        let kind = |stage| {
            let word = match stage {
                Stage::Class => "class",
                Stage::Mark => "mark",
                Stage::Inrush => "inrush",
                Stage::Power => "power",
            };
            ("kind", Value::Word(word.into()))
        };
        let fields = match self {
            Self::ClassEvent { amps: Some(amps) } => vec![("current", Value::Microamps(whole(amps, 1e6)))],
            Self::Voltage(stage, level) => vec![
                kind(stage),
                ("voltage", Value::Millivolts(whole(level.mean, 1e3))),
                ("tolerance", Value::Millivolts(margin(level, 1e3))),
            ],
            Self::Current(stage, level) => vec![
                kind(stage),
                ("current", Value::Microamps(whole(level.mean, 1e6))),
                ("current_tolerance", Value::Microamps(margin(level, 1e6))),
            ],
            Self::Draw { watts } => {
                vec![("power", Value::Milliwatts(whole(watts, 1e3))), ("at", Value::Word("pse".into()))]
            }
            _ => vec![],
        };
        fields.into_iter().map(|(key, value)| (key.into(), value)).collect()
    }
}

impl Happening {
    pub fn time(&self) -> f64 {
        self.when.earliest.midpoint(self.when.latest)
    }

    /// Stamped at its middle, or at `not_before` if that is later; the uncertainty covers all of `when` either way.
    pub fn event(&self, not_before: Micros) -> Event {
        let time = micros(self.time()).max(not_before);
        Event {
            time,
            uncertainty: Micros(time.0 - micros(self.when.earliest).0 + 1),
            port: DEFAULT_PORT,
            kind: self.what.name().into(),
            fields: self.what.fields(),
            line: self.when.line,
            source: 0,
        }
    }
}

pub(super) fn micros(seconds: f64) -> Micros {
    Micros((seconds * 1e6).round() as i64)
}
