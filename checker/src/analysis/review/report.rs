//! The result of a review.

use std::fmt;

use serde::Serialize;

use crate::analysis::check::{Cause, Counterexample, Micros, Shortfall, StoppedBy, Verdict};
use crate::analysis::compare::{Change, MarginMoves, PropertyChange, TraceFlips};
use crate::analysis::outcome::Outcome;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReviewReport {
    pub proposal: String,
    pub title: String,
    /// What it breaks, fixes and newly leaves open, the gravest first.
    pub summary: Vec<Point>,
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
    /// Whether the summary speaks of a property.
    pub fn mentions(&self, id: &str) -> bool {
        self.summary.iter().any(|point| point.topic == Topic::Property && point.name == id)
    }

    pub fn outcome(&self) -> Outcome {
        match (self.regressions.is_empty(), self.complete) {
            (false, _) => Outcome::Fail,
            (_, false) => Outcome::Inconclusive,
            _ => Outcome::Pass,
        }
    }
}

/// One thing that a proposal does.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Point {
    pub effect: Effect,
    pub regression: bool,
    pub topic: Topic,
    /// A property's id, a change of the channel, or a log.
    pub name: String,
    pub says: Option<String>,
    /// The pairings in which it has the effect. Empty where that is not known, or has no meaning.
    pub pairings: Vec<Pairing>,
    pub shortfall: Option<String>,
    pub shortfall_before: Option<String>,
    /// What else there is to know, as a clause.
    pub note: Option<String>,
    /// Why the proposal expects the violation.
    pub reason: Option<String>,
    pub cause: Option<Cause>,
}

impl Point {
    pub(super) fn new(effect: Effect, regression: bool, topic: Topic, name: &str) -> Self {
        Self {
            effect,
            regression,
            topic,
            name: name.to_owned(),
            says: None,
            pairings: Vec::new(),
            shortfall: None,
            shortfall_before: None,
            note: None,
            reason: None,
            cause: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Effect {
    Broken,
    Worsened,
    /// A property has no earlier verdict to go by, and lacks the one that the proposal expects.
    Failed,
    Removed,
    Weakened,
    Fixed,
    Improved,
    /// The proposal adds a property that it expects to be violated.
    LeftOpen,
}

impl fmt::Display for Effect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LeftOpen => out.pad("left open"),
            _ => out.pad(&format!("{self:?}").to_lowercase()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Topic {
    Property,
    Budget,
    Log,
}

/// Which ends of a link have adopted the proposal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Pairing {
    #[serde(rename = "new-pse-new-pd")]
    BothNew,
    OldPseNewPd,
    NewPseOldPd,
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
    /// The properties that are broken here, or whose verdict or shortfall is not as with both ends new.
    pub properties: Vec<FleetProperty>,
    /// The properties that speak of something which only a new device at the old end would have.
    pub left_out: Vec<String>,
    /// Why it could not be searched.
    pub error: Option<String>,
    /// The properties that fare just as they did before the change.
    #[serde(skip)]
    pub as_before: Vec<String>,
}

impl FleetReport {
    /// What is particular to a property here, if anything is.
    pub fn property(&self, id: &str) -> Option<&FleetProperty> {
        self.properties.iter().find(|own| own.id == id)
    }

    /// `None` if the property was not judged here.
    pub fn verdict(&self, property: &PropertyChange) -> Option<Verdict> {
        let is_judged = self.error.is_none() && !self.left_out.contains(&property.id);
        self.property(&property.id).map(|own| own.mixed).or(property.after).filter(|_| is_judged)
    }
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
    pub cause: Option<Cause>,
    pub counterexample: Option<Counterexample>,
}

impl FleetProperty {
    /// Whether it is a regression that the spec with both ends new does not have.
    pub fn is_broken_only_here(&self) -> bool {
        self.regression && self.after != Some(self.mixed)
    }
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
