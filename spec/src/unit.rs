//! The one table of units, for specs and for logs.

use crate::Dimension::{self, Current, Power, Ratio, Resistance, Time, Voltage};

/// A unit, worth `size` times ten to the `shift` of its dimension's base unit.
#[derive(Debug)]
pub struct Unit {
    pub symbol: &'static str,
    pub dimension: Dimension,
    pub size: i64,
    pub shift: i32,
    /// What else logs call it, in lower case.
    spellings: &'static [&'static str],
    /// In a spec's expression a unit's symbol is a reserved word, so specs have fewer units than logs.
    in_specs: bool,
}

static UNITS: [Unit; 19] = [
    Unit::new("us", Time, 1, &["\u{b5}s", "\u{3bc}s", "usec", "micros", "microseconds"]),
    Unit::new("ms", Time, 1_000, &["msec", "millis", "milliseconds"]),
    Unit::new("s", Time, 1_000_000, &["sec", "secs", "seconds"]),
    Unit::new("min", Time, 60_000_000, &["minutes"]),
    Unit::new("mW", Power, 1, &["milliwatts"]),
    Unit::new("W", Power, 1_000, &["watts"]),
    Unit::new("uA", Current, 1, &["\u{b5}a", "\u{3bc}a"]),
    Unit::new("mA", Current, 1_000, &[]),
    Unit::new("A", Current, 1_000_000, &["amps"]),
    Unit::new("mV", Voltage, 1, &[]),
    Unit::new("V", Voltage, 1_000, &["volts"]),
    Unit::new("mohm", Resistance, 1, &["m\u{3c9}"]),
    Unit::new("ohm", Resistance, 1_000, &["ohms", "\u{3c9}"]),
    Unit::new("kohm", Resistance, 1_000_000, &["kohms", "k\u{3c9}"]),
    Unit::new("%", Ratio, 10_000, &[]),
    Unit { shift: -3, ..Unit::new("ns", Time, 1, &["nanoseconds"]) },
    Unit { in_specs: false, ..Unit::new("h", Time, 3_600_000_000, &["hours"]) },
    Unit { in_specs: false, ..Unit::new("kW", Power, 1_000_000, &[]) },
    Unit { in_specs: false, ..Unit::new("Mohm", Resistance, 1_000_000_000, &["m\u{3c9}"]) },
];

impl Unit {
    const fn new(symbol: &'static str, dimension: Dimension, size: i64, spellings: &'static [&'static str]) -> Self {
        Self { symbol, dimension, size, shift: 0, spellings, in_specs: true }
    }

    /// The units that an error offers. `ns` is read, but is finer than any figure.
    pub(crate) fn of_specs() -> impl Iterator<Item = &'static Self> {
        UNITS.iter().filter(|unit| unit.in_specs && unit.shift == 0)
    }

    pub fn of_logs() -> impl Iterator<Item = &'static Self> {
        UNITS.iter().filter(|unit| unit.dimension != Ratio)
    }

    /// A spec writes the symbol exactly.
    pub(crate) fn in_a_spec(name: &str) -> Option<&'static Self> {
        let name = name.replace(['\u{b5}', '\u{3bc}'], "u").replace(['\u{3a9}', '\u{2126}'], "ohm");
        UNITS.iter().find(|unit| unit.in_specs && unit.symbol == name)
    }

    /// A log may spell a unit out, in any letter case. Case matters only between `mohm` and `Mohm`.
    pub fn in_a_log(name: &str) -> Option<&'static Self> {
        if let Some(unit) = Self::of_logs().find(|unit| unit.symbol == name) {
            return Some(unit);
        }
        let lower = name.to_lowercase();
        let spelt = |unit: &&Self| unit.symbol.eq_ignore_ascii_case(&lower) || unit.spellings.contains(&&*lower);
        let mut units = Self::of_logs().filter(spelt);
        match (units.next()?, units.next()) {
            (only, None) => Some(only),
            (milli, Some(_)) if name.starts_with('m') => Some(milli),
            // All in capitals, it could be either.
            (_, mega) => mega.filter(|_| name != "MOHM"),
        }
    }
}
