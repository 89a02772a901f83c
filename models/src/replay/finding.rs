//! What following a log gives. Times are in microseconds.

use std::collections::{BTreeMap, BTreeSet};

use poecheck_spec::{Confidence, DiagramId, ParameterId, Provenance, Range, Severity, Side, VariableId};

use super::fact::{Fact, Origin, What};
use crate::ArcRef;

/// A broken rule.
#[derive(Clone, Debug)]
pub struct Breach {
    pub origin: Origin,
    pub time: i64,
    pub severity: Severity,
    /// Parameter names, property ids and rule names. Where several can each explain the log, the likeliest is first.
    pub rules: Vec<String>,
    pub side: Side,
    /// What was seen and what was allowed.
    pub message: String,
    pub provenance: Provenance,
    pub window: Option<Window>,
    /// For a timer, how long it ran.
    pub timing: Option<(ParameterId, Timing)>,
    /// See [`poecheck_spec::Rule::rank`].
    pub rank: Option<u8>,
}

impl Breach {
    pub(crate) const LOST_LINES: &str = "lost-lines";

    /// A violation of a rule that the engine itself checks.
    pub(crate) fn of_the_diagrams(fact: &Fact, rule: &str, side: Side, message: String) -> Self {
        Self {
            origin: fact.origin,
            time: fact.time,
            severity: Severity::Violation,
            rules: vec![rule.to_owned()],
            side,
            message,
            provenance: Provenance { confidence: Confidence::Reconstructed, ..Provenance::default() },
            window: None,
            timing: None,
            rank: None,
        }
    }

    /// The warning that takes its place where lines that the source has lost would explain the log.
    pub(crate) fn excused_by_lost_lines(self) -> Self {
        Self {
            severity: Severity::Warning,
            rules: vec![Self::LOST_LINES.to_owned()],
            side: Side::Link,
            message: format!(
                "lines seem to be missing here; if none is, {} is broken: {}",
                self.rules[0], self.message
            ),
            timing: None,
            ..self
        }
    }
}

/// What the states that explain a port's log have in common.
#[derive(Clone, Debug, Default)]
pub struct Situation {
    /// The states that each diagram can be in. A diagram that is still in its first state for certain is left out.
    pub states: Vec<(DiagramId, Vec<usize>)>,
    /// The variables and inputs that have one value.
    pub values: Vec<(VariableId, i64)>,
}

/// When a timer should have expired, on the log's clock.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// The event that started it.
    pub since: Origin,
    pub started: i64,
    pub allowed: Range,
}

/// The peak of a sliding average, in the readings' base unit.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    /// An index into the spec's averages.
    pub average: usize,
    pub origin: Origin,
    pub low: i64,
    /// `None` where the readings are too far apart to bound it.
    pub high: Option<i64>,
}

/// Something to report about a port.
#[derive(Clone, Debug)]
pub enum Remark {
    Breach(Breach),
    /// Later events have ruled out some explanations of the violation that was reported there with those rules.
    Revised {
        origin: Origin,
        rules: Vec<String>,
        breach: Breach,
    },
    Peak(Peak),
    /// What was known just after an event for which that was asked.
    After(Origin, What, Situation),
    /// A stretch of the log that could not be judged, and why.
    Gap(Origin, String),
}

/// The least and greatest duration measured for one range of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    pub count: u64,
    pub least: i64,
    pub greatest: i64,
    /// The most by which any of them can be off.
    pub uncertainty: i64,
    pub allowed: Range,
}

/// What the log as a whole has shown.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// By parameter and allowed range. A duration that breaks a limit is in its [`Breach`] instead.
    pub timings: BTreeMap<(ParameterId, Option<i64>, Option<i64>), Timing>,
    /// The rules that the log has put to the test.
    pub tested: BTreeSet<String>,
    /// Arcs that every explanation of the log takes.
    pub arcs: BTreeSet<ArcRef>,
    /// The states that those arcs leave or enter.
    pub states: BTreeSet<(DiagramId, usize)>,
}
