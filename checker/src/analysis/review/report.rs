//! The result of a review.

use std::fmt;

use serde::Serialize;

use crate::analysis::check::{Counterexample, Micros, Shortfall, StoppedBy, Verdict};
use crate::analysis::compare::{Change, MarginMoves, PropertyChange, TraceFlips};
use crate::analysis::outcome::Outcome;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReviewReport {
    pub proposal: String,
    pub title: String,
    pub about: String,
    /// The name of the spec that it is compared with.
    pub base: String,
    pub settings: Vec<String>,
    /// The families and input values that the scenarios were narrowed to.
    pub narrowed_to: Vec<String>,
    pub complete: bool,
    pub stopped_by: Option<StoppedBy>,
    /// The scenarios of all the specs compared, and how many of them differed enough to need a search.
    pub scenarios: u64,
    pub searched: u64,
    /// Whether any diagram is a reconstruction.
    pub reconstructed: bool,
    pub changes: Vec<Change>,
    pub properties: Vec<PropertyChange>,
    /// Empty if mixed fleets were not checked.
    pub fleets: Vec<FleetReport>,
    /// `None` if slack was not compared.
    pub slack: Option<SlackMoves>,
    /// `None` if the budget was not compared.
    pub margins: Option<MarginMoves>,
    /// `None` if no log was given.
    pub traces: Option<TraceFlips>,
    /// Each as a clause.
    pub regressions: Vec<String>,
}

impl ReviewReport {
    pub fn outcome(&self) -> Outcome {
        match (self.regressions.is_empty(), self.complete) {
            (false, _) => Outcome::Fail,
            (_, false) => Outcome::Inconclusive,
            _ => Outcome::Pass,
        }
    }
}

/// A link of which one end has adopted the proposal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Fleet {
    OldPseNewPd,
    NewPseOldPd,
}

impl fmt::Display for Fleet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::OldPseNewPd => "an old PSE with a new PD",
            Self::NewPseOldPd => "a new PSE with an old PD",
        })
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FleetReport {
    pub fleet: Fleet,
    /// Which of the two specs it behaves like in every scenario, if either.
    pub same_as: Option<Stage>,
    /// The properties that do not hold here as they do after the change.
    pub properties: Vec<FleetProperty>,
    /// The properties that name something which only the other end's part of the proposal brings.
    pub left_out: Vec<String>,
    /// Why it could not be searched.
    pub error: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Stage {
    Before,
    After,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FleetProperty {
    pub id: String,
    pub before: Option<Verdict>,
    pub after: Option<Verdict>,
    pub mixed: Verdict,
    /// Whether it held before and is violated here.
    pub regression: bool,
    pub shortfall: Option<Shortfall>,
    pub counterexample: Option<Counterexample>,
}

/// How the slack of timer bounds moves.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct SlackMoves {
    /// The parameters whose timing the change touches.
    pub parameters: Vec<String>,
    /// The properties that one of those limits.
    pub properties: Vec<String>,
    /// The properties that the change affects, but whose scenarios are too large to go through unasked.
    pub skipped: Vec<String>,
    pub moves: Vec<SlackMove>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct SlackMove {
    pub property: String,
    pub parameter: String,
    /// `None` where the property does not depend on the bound, or does not hold.
    pub before: Option<Room>,
    pub after: Option<Room>,
}

/// How far a bound can move outward.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Room {
    #[serde(rename = "value_ms")]
    pub value: Micros,
    /// `None` if it can move all the way.
    #[serde(rename = "slack_ms")]
    pub slack: Option<Micros>,
}
