//! The result of a check. Values are written with their units, and times are in milliseconds when serialised.

use std::fmt;
use std::sync::Arc;

use poecheck_models::{ConcreteRun, Cut, Scenario};
use serde::{Serialize, Serializer};

use super::cause::Cause;
use super::micros::Micros;
use crate::analysis::outcome::Outcome;
use crate::analysis::place::{Place, Side};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CheckReport {
    pub spec: String,
    pub title: String,
    /// The user's `--set`s.
    pub settings: Vec<String>,
    /// Whether every selected scenario was searched to its end.
    pub complete: bool,
    /// Why not.
    pub stopped_by: Option<StoppedBy>,
    pub scenarios: u64,
    pub states: u64,
    pub properties: Vec<PropertyReport>,
    pub families: Vec<FamilyReport>,
    pub matrices: Vec<MatrixReport>,
    /// Given only after a complete search of every scenario.
    pub coverage: Option<Coverage>,
    pub warnings: Vec<Warning>,
    /// The diagrams that are reconstructions.
    pub reconstructed: Vec<String>,
    /// Whether the spec has powers, which a search draws from listed values.
    pub corner_powers: bool,
}

impl CheckReport {
    pub fn outcome(&self) -> Outcome {
        if self.properties.iter().any(|property| property.unexpected) {
            Outcome::Fail
        } else if self.complete {
            Outcome::Pass
        } else {
            Outcome::Inconclusive
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum StoppedBy {
    MaxStates,
    Timeout,
    Memory,
    FailFast,
}

impl From<Cut> for StoppedBy {
    fn from(cut: Cut) -> Self {
        match cut {
            Cut::States => Self::MaxStates,
            Cut::Time => Self::Timeout,
            Cut::Memory => Self::Memory,
            Cut::Stopped => Self::FailFast,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Holds,
    Violated,
    Vacuous,
    Inconclusive,
}

impl Verdict {
    /// A violation counts even if the search was cut short; nothing else does.
    pub fn of(violated: bool, complete: bool, triggered: bool) -> Self {
        match (violated, complete, triggered) {
            (true, ..) => Self::Violated,
            (_, false, _) => Self::Inconclusive,
            (.., true) => Self::Holds,
            (.., false) => Self::Vacuous,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Holds => "holds",
            Self::Violated => "violated",
            Self::Vacuous => "vacuous",
            Self::Inconclusive => "inconclusive",
        })
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct PropertyReport {
    pub id: String,
    pub says: String,
    pub clause: Option<String>,
    pub location: Place,
    pub verdict: Verdict,
    /// `holds` or `violated`.
    pub expected: Verdict,
    /// Whether the verdict contradicts the spec. An inconclusive one never does.
    pub unexpected: bool,
    /// Why the spec expects a violation.
    pub reason: Option<String>,
    /// Whether the selection left out some of its scenarios.
    pub partial: bool,
    pub scenarios: u64,
    pub violating_scenarios: u64,
    pub shortfall: Option<Shortfall>,
    /// Why it is violated, once [`super::explain`] has been asked.
    pub cause: Option<Cause>,
    pub counterexample: Option<Counterexample>,
}

/// A family and a value for each input that it lists.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct ScenarioName {
    pub family: String,
    #[serde(serialize_with = "as_map")]
    pub inputs: Vec<(String, String)>,
}

impl ScenarioName {
    pub fn of(scenario: &Scenario) -> Self {
        let spec = &*scenario.spec;
        let inputs = scenario.inputs.iter().map(|&(id, value)| (spec[id].name.clone(), spec.show(spec[id].ty, value)));
        Self { family: spec[scenario.family].name.clone(), inputs: inputs.collect() }
    }

    /// The arguments that select it.
    pub fn arguments(&self) -> Vec<String> {
        let inputs = self.inputs.iter().map(|(name, value)| format!("{name}={}", value.replace(' ', "")));
        let inputs = inputs.flat_map(|input| ["--where".to_owned(), input]);
        ["--scenario".to_owned(), self.family.clone()].into_iter().chain(inputs).collect()
    }
}

impl fmt::Display for ScenarioName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs: Vec<String> = self.inputs.iter().map(|(name, value)| format!("{name}={value}")).collect();
        if inputs.is_empty() {
            out.write_str(&self.family)
        } else {
            write!(out, "{}: {}", self.family, inputs.join(", "))
        }
    }
}

/// The greatest value of a property's `shortfall`, and the first scenario that has it.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Shortfall {
    pub value: String,
    /// The same in watts, seconds or whatever the SI unit is.
    pub si: f64,
    pub scenario: ScenarioName,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Counterexample {
    pub scenario: ScenarioName,
    /// Empty for a `reachable` property, which no single run refutes.
    pub steps: Vec<TimelineStep>,
    /// For an endless loop, the index of the first of the steps that repeat.
    pub loop_from: Option<usize>,
    /// When the property is broken.
    #[serde(rename = "end_ms")]
    pub end: Option<Micros>,
    /// Which part of the property broke, as a sentence.
    pub broke: String,
    /// What that part read at the end.
    #[serde(serialize_with = "as_map")]
    pub values: Vec<(String, String)>,
    /// A command that shows it again.
    pub reproduce: String,
    /// The property, in the spec of the run.
    #[serde(skip)]
    pub property: poecheck_spec::PropertyId,
    /// The run behind `steps`.
    #[serde(skip)]
    pub run: Option<Arc<ConcreteRun>>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct TimelineStep {
    #[serde(rename = "time_ms")]
    pub time: Micros,
    pub side: Side,
    #[serde(flatten)]
    pub event: TimelineEvent,
    /// The variables that change, but for `hidden` ones.
    #[serde(serialize_with = "as_map")]
    pub changes: Vec<(String, String)>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
pub(crate) enum TimelineEvent {
    /// The first states' actions have run.
    Start,
    Enter {
        diagram: String,
        state: String,
        location: Place,
    },
    Expire {
        diagram: String,
        timer: String,
    },
}

/// What was quantified over in one family.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct FamilyReport {
    pub name: String,
    pub about: String,
    /// The values that occur in the selected scenarios.
    #[serde(serialize_with = "as_map")]
    pub inputs: Vec<(String, Vec<String>)>,
    pub only: Option<String>,
    /// Its own settings, but for those that the user's replace.
    pub settings: Vec<String>,
    pub scenarios: u64,
    pub states: u64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MatrixReport {
    pub name: String,
    pub about: String,
    pub shows: String,
    pub row_inputs: Vec<String>,
    pub column_inputs: Vec<String>,
    /// The values of the row inputs, for each row.
    pub rows: Vec<Vec<String>>,
    pub columns: Vec<Vec<String>>,
    /// By row and column, the values shown; `None` where no scenario falls.
    pub cells: Vec<Vec<Option<Vec<String>>>>,
    pub complete: bool,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Coverage {
    pub states: Tally,
    pub arcs: Tally,
    pub warnings: Vec<CoverageWarning>,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Tally {
    pub total: u64,
    pub reached: u64,
    /// Not reached, with a reason in the spec.
    pub explained: u64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CoverageWarning {
    /// `state pse.IDLE` or `arc pse.IDLE -> START`.
    pub item: String,
    /// True if it is reached although marked `unreached`; false if it is neither.
    pub reached: bool,
    pub location: Place,
}

/// Something that can make a verdict say less than it seems to.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Warning {
    /// As in `pse.IDLE -> START`.
    pub arc: String,
    pub location: Place,
    #[serde(flatten)]
    pub problem: Problem,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "code", rename_all = "kebab-case")]
pub(crate) enum Problem {
    /// The arc is part of an endless loop in zero time, so no property is tested on what would come later.
    TimeStops { scenario: ScenarioName },
    /// The arc reads a variable that keeps its initial value, since no diagram that assigns it is active.
    VariableNeverSet { variable: String, value: String, families: Vec<String> },
}

fn as_map<S: Serializer, V: Serialize>(pairs: &[(String, V)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}
