//! The result of a budget proof. Powers are in watts.

use std::fmt;

use poecheck_models::{Extreme, OperatingPoint, Powers};
use poecheck_spec::BudgetCase;
use serde::Serialize;

use crate::analysis::outcome::Outcome;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct BudgetReport {
    pub spec: String,
    pub settings: Vec<String>,
    /// A shortfall no greater than this counts as none.
    pub tolerance_w: f64,
    /// Whether every case is decided.
    pub complete: bool,
    pub changes: Vec<ChangeReport>,
    pub figures: Vec<FigureReport>,
}

impl BudgetReport {
    /// Each case with the change that it belongs to.
    pub fn cases(&self) -> impl Iterator<Item = (&ChangeReport, &CaseReport)> {
        self.changes.iter().flat_map(|change| change.cases.iter().map(move |case| (change, case)))
    }

    pub fn outcome(&self) -> Outcome {
        match (self.cases().any(|(_, case)| case.unexpected), self.complete) {
            (true, _) => Outcome::Fail,
            (_, false) => Outcome::Inconclusive,
            _ => Outcome::Pass,
        }
    }
}

/// The cases of one change of the channel.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ChangeReport {
    pub name: String,
    pub about: String,
    /// Why the spec expects some cases to fall short.
    pub reason: Option<String>,
    pub cases: Vec<CaseReport>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CaseReport {
    #[serde(flatten)]
    pub case: BudgetCase,
    pub verdict: Cover,
    /// `covered` or `short`.
    pub expected: Cover,
    /// Whether the verdict contradicts the spec. An inconclusive one never does.
    pub unexpected: bool,
    /// The least and the greatest of each, at the measurement.
    pub pd_w: [f64; 2],
    pub volts: [f64; 2],
    pub ohms: [f64; 2],
    /// The least allocation minus need: the worst shortfall, if it is negative. `None` for an overloaded case.
    pub least: Option<Extreme>,
    /// The most waste.
    pub most: Option<Extreme>,
    /// A load that the channel cannot carry.
    pub overload: Option<OperatingPoint>,
    /// The powers over the range of PD power, at the least voltage and the greatest resistance.
    #[serde(skip)]
    pub curve: Vec<Powers>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cover {
    /// Proved for every point of the ranges.
    Covered,
    /// Refuted by a point.
    Short,
    /// The channel cannot carry some load of the range.
    Overloaded,
    Inconclusive,
}

impl fmt::Display for Cover {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A number that the spec works out from its figures.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct FigureReport {
    pub name: String,
    pub about: String,
    /// The value of `n`, for a figure with rows.
    pub row: Option<i64>,
    /// With its unit.
    pub value: String,
    /// The same in the SI unit; a ratio as a fraction. `None` if it has no real value.
    pub si: Option<f64>,
}
