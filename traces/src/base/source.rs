//! What a source of events states about itself. A replay reads this, and never the name of a format.

use poecheck_spec::Dimension;

use super::error::Problem;
use super::record::{Directive, Micros, Name, Tolerance, Value};

const MILLION: i64 = 1_000_000;

/// What one source would have seen, at some point of its stream. Each of its directives changes one part from there
/// on, and a [`Directive::Gap`] marks a place where it has lost lines whatever it otherwise states.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    /// The events that it logs every time they happen. `None` if it does not say: then they are those that occur in it.
    pub records: Option<Vec<Name>>,
    /// Whether any line may be missing with no word of it, as in syslog.
    pub lossy: bool,
    /// If it polls, an event came up to this long before its timestamp, besides the uncertainty. The events of one
    /// poll are then in the order of the registers, not of time.
    pub polled_every: Option<Micros>,
    pub tolerance: Tolerance,
}

impl Source {
    /// Takes in a directive. False if it is not one that describes the source.
    pub fn update(&mut self, directive: &Directive) -> bool {
        match directive {
            Directive::Records(events) => self.records = Some(events.clone()),
            &Directive::Lossy(lossy) => self.lossy = lossy,
            &Directive::PolledEvery(period) => self.polled_every = Some(period).filter(|period| period.0 > 0),
            &Directive::Tolerance(tolerance) => self.tolerance = tolerance,
            _ => return false,
        }
        true
    }

    /// The directives that turn `before` into this one, `records` aside.
    pub(crate) fn changes_from(&self, before: &Self) -> impl Iterator<Item = Directive> + use<> {
        let period = self.polled_every.unwrap_or_default();
        let changes = [
            (self.lossy != before.lossy).then_some(Directive::Lossy(self.lossy)),
            (self.polled_every != before.polled_every).then_some(Directive::PolledEvery(period)),
            (self.tolerance != before.tolerance).then_some(Directive::Tolerance(self.tolerance)),
        ];
        changes.into_iter().flatten()
    }
}

impl Tolerance {
    /// How far this reading may be off, in its own smallest unit. It is 0 for a value that is no level.
    pub fn of(&self, reading: &Value) -> i64 {
        let (offset, size) = match *reading {
            Value::Millivolts(size) => (self.millivolts, size),
            Value::Microamps(size) => (self.microamps, size),
            Value::Milliwatts(size) => (self.milliwatts, size),
            Value::Milliohms(size) => (self.milliohms, size),
            Value::Number(_) | Value::Micros(_) | Value::Word(_) => return 0,
        };
        let share = u128::from(size.unsigned_abs()) * u128::from(self.gain_ppm.unsigned_abs());
        let share = share.div_ceil(MILLION.unsigned_abs().into());
        offset.saturating_add(share.try_into().unwrap_or(i64::MAX))
    }

    /// Sets one part, as in `power=0.5W` or `gain=2%`.
    pub(crate) fn set(&mut self, key: &str, value: &Value) -> Result<(), Problem> {
        const KEYS: [&str; 5] = ["voltage", "current", "power", "resistance", "gain"];
        match (key, value) {
            ("voltage", &Value::Millivolts(size @ 0..)) => self.millivolts = size,
            ("current", &Value::Microamps(size @ 0..)) => self.microamps = size,
            ("power", &Value::Milliwatts(size @ 0..)) => self.milliwatts = size,
            ("resistance", &Value::Milliohms(size @ 0..)) => self.milliohms = size,
            ("gain", Value::Word(word)) if let Ok(share @ 0..=MILLION) = Dimension::Ratio.parse(word) => {
                self.gain_ppm = share;
            }
            _ if KEYS.contains(&key) => {
                return Err(Problem::new(format!("`{value}` is no tolerance of {key}"))
                    .with_fix("write it as 0.2V, 1mA, 0.5W, 500ohm or, for the gain, 2%"));
            }
            _ => return Err(Problem::new(format!("unknown tolerance `{key}`")).suggesting(key, &KEYS)),
        }
        Ok(())
    }

    /// The parts that are not zero, as [`set`](Self::set) takes them.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (Name, Value)> + use<> {
        let gain = Value::Word(Dimension::Ratio.show(self.gain_ppm).replace(' ', "").into());
        let parts = [
            ("voltage", self.millivolts, Value::Millivolts(self.millivolts)),
            ("current", self.microamps, Value::Microamps(self.microamps)),
            ("power", self.milliwatts, Value::Milliwatts(self.milliwatts)),
            ("resistance", self.milliohms, Value::Milliohms(self.milliohms)),
            ("gain", self.gain_ppm, gain),
        ];
        parts.into_iter().filter(|(_, size, _)| *size != 0).map(|(key, _, value)| (key.into(), value))
    }
}
