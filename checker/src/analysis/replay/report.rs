//! The result of judging logs. Times are on each log's own clock.

use std::sync::Arc;

use poecheck_models::{ArcRef, Timing};
use poecheck_spec::{Confidence, DiagramId, EventId, ParameterId, Spec, Type};
use serde::Serialize;

use crate::analysis::check::Micros;
use crate::analysis::outcome::Outcome;
use crate::analysis::place::Side;

/// What a log, or a port in it, comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Conformance {
    /// Some run of the model explains it.
    Conforms,
    /// It holds nothing to judge, or a part of it could not be judged.
    Inconclusive,
    /// No run of the model explains it, whatever the true times within each timestamp's uncertainty.
    Violates,
}

impl Conformance {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Conforms => "conforms",
            Self::Inconclusive => "inconclusive",
            Self::Violates => "violates",
        }
    }

    pub(crate) fn outcome(self) -> Outcome {
        match self {
            Self::Conforms => Outcome::Pass,
            Self::Inconclusive => Outcome::Inconclusive,
            Self::Violates => Outcome::Fail,
        }
    }

    /// The gravest of several; inconclusive if there are none.
    pub(crate) fn of_all(verdicts: impl IntoIterator<Item = Self>) -> Self {
        verdicts.into_iter().max_by_key(|verdict| verdict.outcome()).unwrap_or(Self::Inconclusive)
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReplayReport {
    pub verdict: Conformance,
    pub events: u64,
    pub files: Vec<FileReport>,
    pub ports: Vec<PortReport>,
    /// The least and greatest measured value of each timer.
    pub timings: Vec<TimingRow>,
    /// The rules that nothing in the logs has put to the test.
    pub no_evidence: Vec<String>,
    /// The others.
    pub tested: Vec<String>,
    /// The fields that the logs give and that nothing in the spec reads, each as `event.field`.
    pub not_judged: Vec<String>,
    /// For each diagram that the logs have certainly moved.
    pub coverage: Vec<DiagramCoverage>,
    /// Whether any diagram is a reconstruction.
    pub reconstructed: bool,
    /// The files that could not be read, each as its error.
    pub errors: Vec<String>,
    /// The spec of the first log, and the states and arcs of it that are covered.
    #[serde(skip)]
    pub covered: Option<Covered>,
}

#[derive(Clone, Debug)]
pub(crate) struct Covered {
    pub spec: Arc<Spec>,
    pub states: Vec<(DiagramId, usize)>,
    pub arcs: Vec<ArcRef>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FileReport {
    pub file: String,
    pub format: String,
    pub spec: String,
    /// Merged files share one.
    pub verdict: Conformance,
    pub events: u64,
    /// How many lines matched no pattern.
    pub unmatched: u64,
    pub notes: Vec<FileNote>,
    /// How many further notes are not listed.
    pub more_notes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum NoteKind {
    /// The file is damaged, or something in it is passed over.
    Warning,
    /// The device did something odd that breaks no modelled rule.
    Finding,
    Unmatched,
    /// Why something could not be judged.
    Inconclusive,
    /// Something worked out from the log.
    Measured,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FileNote {
    pub kind: NoteKind,
    /// 0 for the whole file.
    pub line: u64,
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct PortReport {
    pub port: String,
    pub file: String,
    pub verdict: Conformance,
    pub events: u64,
    pub violations: Vec<Violation>,
    /// What is legal but worth a look.
    pub warnings: Vec<Violation>,
    /// How many further violations and warnings are not listed.
    pub more: u64,
    /// The events that the spec has listed, such as power-ups.
    pub listed: Vec<Listed>,
    pub more_listed: u64,
    /// Empty unless asked for.
    #[serde(skip)]
    pub timeline: Vec<Moment>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Violation {
    #[serde(skip)]
    pub port: String,
    pub file: String,
    /// The line of a text file, or the frame of a capture.
    pub line: u64,
    #[serde(rename = "time_ms")]
    pub time: Micros,
    /// Parameter names, property ids and rule names. Where several would each explain it, the likeliest is first.
    pub rules: Vec<String>,
    /// Who is at fault.
    pub side: Side,
    /// What was seen and what was allowed.
    pub message: String,
    pub clause: Option<String>,
    pub confidence: Confidence,
    /// Whether the rule rests on a figure that no source confirms.
    pub unconfirmed: bool,
    /// For a timer, when it should have ended.
    pub window: Option<Window>,
    /// For a timer, how long it ran.
    #[serde(skip)]
    pub timing: Option<(ParameterId, Timing)>,
    /// A port keeps only one of its warnings that have a rank.
    #[serde(skip)]
    pub rank: Option<u8>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Window {
    /// The event that it is counted from.
    pub file: String,
    pub line: u64,
    #[serde(rename = "started_ms")]
    pub started: Micros,
    #[serde(rename = "earliest_ms")]
    pub earliest: Option<Micros>,
    #[serde(rename = "latest_ms")]
    pub latest: Option<Micros>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Listed {
    #[serde(skip)]
    pub kind: EventId,
    pub name: String,
    pub file: String,
    pub line: u64,
    #[serde(rename = "time_ms")]
    pub time: Micros,
    /// The event and its fields.
    pub event: String,
    /// What is declared or inferred of the two ends, as in `pse.type=4`.
    pub known: Vec<String>,
}

/// A logged event, and what was known after it.
#[derive(Clone, Debug)]
pub(crate) struct Moment {
    pub line: u64,
    pub time: Micros,
    /// The event and its fields.
    pub event: String,
    /// The event's fields and the variables that are known and not hidden: name, type and value in base units.
    pub values: Vec<(String, Type, i64)>,
    /// Each diagram that may be active, with its side and the states that it can be in.
    pub states: Vec<(String, Side, Vec<String>)>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct TimingRow {
    pub parameter: String,
    pub about: String,
    pub count: u64,
    #[serde(rename = "least_ms")]
    pub least: Micros,
    #[serde(rename = "greatest_ms")]
    pub greatest: Micros,
    #[serde(rename = "uncertainty_ms")]
    pub uncertainty: Micros,
    #[serde(rename = "min_ms")]
    pub min: Option<Micros>,
    #[serde(rename = "max_ms")]
    pub max: Option<Micros>,
    pub unconfirmed: bool,
    /// Whether one of these durations is a violation.
    pub violated: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct DiagramCoverage {
    pub diagram: String,
    pub states: Vec<String>,
    pub states_total: usize,
    /// Each as `FROM -> TO`.
    pub arcs: Vec<String>,
    pub arcs_total: usize,
}
