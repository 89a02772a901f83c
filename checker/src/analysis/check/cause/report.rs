//! Why a property is violated, as a result gives it.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::analysis::check::micros::Micros;
use crate::analysis::place::Place;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Cause {
    /// The figures that collide, as `--set` names them, beginning with the one to change.
    pub parameters: Vec<String>,
    /// What has to be true, such as `T_LCE.min must be above T_ACS.max`.
    pub needs: String,
    /// How far apart the two sides are, if they are times. It is 0 for a tie.
    #[serde(rename = "short_by_ms")]
    pub short_by: Option<Micros>,
    #[serde(flatten)]
    pub blame: Blame,
    /// What the run passes through or reads that differs from the spec before, unless a changed bound is to blame.
    pub edits: Vec<Culprit>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Blame {
    Timing {
        /// Made together, these let the property hold. There is seldom more than one.
        remedies: Vec<Remedy>,
        /// Whether they were confirmed in a selection of the property's scenarios only.
        partial: bool,
    },
    Logic {
        /// The two values that a broken comparison has in the run, and their difference.
        against: Option<String>,
        /// The arcs that last changed what the property reads, or the one that broke it, or those of an endless loop.
        arcs: Vec<Culprit>,
        /// Whether the search for a timing to blame was cut short.
        timing_untried: bool,
    },
}

/// An inequality between times.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Rule {
    pub needs: String,
    /// The bounds in it, from left to right.
    pub parameters: Vec<String>,
    /// Its two sides in figures, such as `3500 ms against 75 ms + 3500 ms`.
    pub against: String,
    /// The side that has to be the greater, less the other. `None` if a side has no limit.
    #[serde(rename = "spare_ms")]
    pub spare: Option<Micros>,
    /// Whether a tie breaks it.
    pub strict: bool,
    /// Whether its left side is the one that has to be the lesser.
    #[serde(skip)]
    pub caps: bool,
    #[serde(skip)]
    pub terms: Terms,
}

/// What two rules that say the same have in common, in whatever order their sums are written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    /// Each bound by name, with its multiple, which is negative on the lesser side.
    pub multiples: BTreeMap<String, i64>,
    /// What their sum has to reach, in microseconds.
    pub least: i64,
}

/// A broken rule, and the value of one bound that mends it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Remedy {
    #[serde(flatten)]
    pub rule: Rule,
    pub bound: String,
    /// The nearest value at which a search finds no violation.
    #[serde(rename = "passes_ms")]
    pub passes: Micros,
    /// The microsecond before it, at which a search finds one.
    #[serde(rename = "fails_ms")]
    pub fails: Micros,
    /// Whether every value further on passes too, as far as `until`.
    pub onward: bool,
    /// The other end of the range, if it has one.
    #[serde(rename = "until_ms")]
    pub until: Option<Micros>,
    /// The other ends of the range that it has to pass, which were given the same value.
    pub along: Vec<String>,
}

impl Remedy {
    /// The first of the remedies for each rule. Several bounds can have to move for one.
    pub fn one_per_rule(all: &[Self]) -> impl Iterator<Item = &Self> {
        let is_first = move |index: usize| all[..index].iter().all(|own| own.rule.terms != all[index].rule.terms);
        (0..all.len()).filter(move |&index| is_first(index)).map(move |index| &all[index])
    }
}

/// An item of the spec that has a part in a violation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Culprit {
    /// Such as `arc pse.IDLE -> START` or `parameter P_CLASS`.
    pub item: String,
    /// What an arc changes of what the property reads, such as `allocation = 4 W`.
    pub sets: Vec<String>,
    pub location: Place,
}
