//! What `poecheck budget` works on.

use super::{Dimension, Location, Term};

/// What `poecheck budget` works on. All terms are in SI units.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    pub rule: Option<MarginRule>,
    /// Empty unless there is a rule.
    pub changes: Vec<ChannelChange>,
    pub figures: Vec<WorkedFigure>,
}

/// A term, and where it is written.
#[derive(Clone, Debug)]
pub struct PlacedTerm {
    pub term: Term,
    pub location: Location,
}

/// How a load becomes a measurement, a need and an allocation.
#[derive(Clone, Debug)]
pub struct MarginRule {
    /// The power at the PSE, of `p, v, r, pairs`.
    pub supplied: PlacedTerm,
    /// What has to be allocated, of `pse, class, pairs, pairs_after, supplied`.
    pub need: PlacedTerm,
    /// The least that is allocated, of `pse, class, pairs, pairs_after, measured`.
    pub allocation: PlacedTerm,
    /// A shortfall no greater than this is none, in milliwatts.
    pub tolerance: i64,
}

/// Something that happens to the channel after the measurement.
#[derive(Clone, Debug)]
pub struct ChannelChange {
    pub name: String,
    pub about: String,
    pub cases: Vec<BudgetCase>,
    /// The least and the greatest PD power, voltage and pairset resistance at the measurement, of `pse, class, pairs`.
    pub ranges: [[PlacedTerm; 2]; 3],
    /// The voltage and the resistance afterwards, of `pse, class, pairs, v, r`; `None` where they stay.
    pub after: [Option<PlacedTerm>; 2],
    /// The test, of `pse, class, pairs`, for the cases that are expected to fall short, and the reason.
    pub short: Option<(PlacedTerm, String)>,
}

/// A PSE Type, an assigned Class, and the pairs powered at the measurement and afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct BudgetCase {
    pub pse_type: i64,
    pub class: i64,
    pub pairs: i64,
    pub pairs_after: i64,
}

/// A number that follows from the spec's figures.
#[derive(Clone, Debug)]
pub struct WorkedFigure {
    pub name: String,
    pub about: String,
    pub dimension: Dimension,
    /// Of `n`.
    pub value: PlacedTerm,
    /// The values of `n`; none for a single figure.
    pub rows: Vec<i64>,
}
