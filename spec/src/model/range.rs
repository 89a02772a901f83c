//! What a quantity measures, and ranges of quantities.

/// What a quantity measures. Inside, each is a whole number of its base unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    /// A whole number with no unit.
    Number,
    /// Microseconds.
    Time,
    /// Milliwatts.
    Power,
    /// Microamperes.
    Current,
    /// Millivolts.
    Voltage,
    /// Milliohms.
    Resistance,
    /// Millionths, written as a percentage.
    Ratio,
}

impl Dimension {
    /// How many base units make one SI unit.
    pub fn per_si_unit(self) -> i64 {
        match self {
            Self::Number => 1,
            Self::Power | Self::Voltage | Self::Resistance => 1_000,
            Self::Time | Self::Current | Self::Ratio => 1_000_000,
        }
    }
}

/// A closed range in base units. A single value has `min == max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Range {
    pub min: Option<i64>,
    pub max: Option<i64>,
}

/// One end of a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    Min,
    Max,
}

impl Range {
    pub fn end(self, end: End) -> Option<i64> {
        match end {
            End::Min => self.min,
            End::Max => self.max,
        }
    }
}
