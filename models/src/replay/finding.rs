//! What following a log gives. Times are in microseconds.

use std::collections::{BTreeMap, BTreeSet};

use poecheck_spec::{DiagramId, ParameterId, Provenance, Range, Severity, Side};

use super::fact::Origin;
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
    /// By parameter and allowed range.
    pub timings: BTreeMap<(ParameterId, Option<i64>, Option<i64>), Timing>,
    /// The rules that the log has put to the test.
    pub tested: BTreeSet<String>,
    /// Arcs that every explanation of the log takes.
    pub arcs: BTreeSet<ArcRef>,
    /// The states that those arcs leave or enter.
    pub states: BTreeSet<(DiagramId, usize)>,
}
