//! The generated traces. As JSON, this is the manifest.

use serde::Serialize;

use crate::analysis::check::{Micros, ScenarioName};
use crate::analysis::outcome::Outcome;
use crate::analysis::replay::Conformance;

/// What marks a manifest as ours.
pub(super) const GENERATOR: &str = "poecheck generate";

#[derive(Clone, Debug, Serialize)]
pub(crate) struct GenerateReport {
    pub generator: &'static str,
    pub spec: String,
    pub settings: Vec<String>,
    pub seed: u64,
    /// Whether the search for what can be reached ran to its end.
    pub complete: bool,
    pub arcs: Share,
    pub timer_ends: Share,
    /// Of the timer ends that are covered.
    pub near_misses: Share,
    pub traces: Vec<Trace>,
    pub not_covered: Vec<Omission>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Share {
    pub covered: u64,
    pub total: u64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Trace {
    /// Relative to the manifest.
    pub file: String,
    pub expect: Conformance,
    pub scenario: ScenarioName,
    pub events: u64,
    pub covers: Vec<String>,
    pub miss: Option<Miss>,
    /// By this a later run knows the file for its own.
    pub digest: String,
    #[serde(skip)]
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Miss {
    pub timer: String,
    /// The rule that `replay` names.
    pub parameter: String,
    pub bound: String,
    #[serde(rename = "bound_ms")]
    pub allowed: Micros,
    #[serde(rename = "duration_ms")]
    pub duration: Micros,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Item {
    Arc,
    TimerEnd,
    NearMiss,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Omission {
    pub kind: Item,
    pub name: String,
    pub reason: String,
}

impl GenerateReport {
    pub fn outcome(&self) -> Outcome {
        if self.complete && !self.traces.is_empty() { Outcome::Pass } else { Outcome::Inconclusive }
    }
}
