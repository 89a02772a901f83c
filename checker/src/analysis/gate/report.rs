//! The result of a gate.

use std::fmt;

use serde::Serialize;

use crate::analysis::check::{Cause, Counterexample, StoppedBy};
use crate::analysis::compare::{Change, Rename, Witness};
use crate::analysis::outcome::Outcome;
use crate::analysis::place::Place;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct GateReport {
    pub spec: String,
    /// The spec's first file.
    #[serde(skip)]
    pub entry: String,
    pub base: String,
    /// Whether the base lacks the spec, so that nothing was compared.
    pub new: bool,
    /// Whether only comments and layout differ, so that nothing was searched.
    pub unchanged: bool,
    pub complete: bool,
    pub stopped_by: Option<StoppedBy>,
    /// How many properties and recorded traces were judged.
    pub properties: u64,
    pub traces: u64,
    pub changes: Vec<RuledChange>,
    pub renames: Vec<Rename>,
    pub objections: Vec<Objection>,
    /// What is worth knowing but fails nothing.
    pub notes: Vec<String>,
}

impl GateReport {
    /// The objections by cause, the gravest first. Within a cause, those that are accepted come last.
    pub fn groups(&self) -> Vec<Vec<&Objection>> {
        let mut all: Vec<&Objection> = self.objections.iter().collect();
        all.sort_by_key(|own| (own.group, own.accepted, !own.accept.is_empty()));
        all.chunk_by(|a, b| a.group == b.group).map(<[_]>::to_vec).collect()
    }

    pub fn outcome(&self) -> Outcome {
        match self.objections.iter().any(|objection| !objection.accepted) {
            true => Outcome::Fail,
            false if self.complete => Outcome::Pass,
            false => Outcome::Inconclusive,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RuledChange {
    #[serde(flatten)]
    pub change: Change,
    #[serde(flatten)]
    pub ruling: Ruling,
}

/// What became of a change.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Ruling {
    #[serde(rename = "ruling")]
    pub finding: Finding,
    /// The properties or comparisons that judged it.
    pub by: Vec<String>,
    /// As a clause.
    pub why: String,
}

/// The graver finding is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Finding {
    /// It leaves all that was judged as it was.
    Same,
    Judged,
    /// The search that would judge it failed, or was cut short.
    Undecided,
    Objected,
}

impl Ruling {
    pub(super) fn same(why: &str) -> Self {
        Self { finding: Finding::Same, by: Vec::new(), why: why.to_owned() }
    }

    pub(super) fn judged(by: impl IntoIterator<Item = String>, why: impl Into<String>) -> Self {
        let by: std::collections::BTreeSet<String> = by.into_iter().collect();
        Self { finding: Finding::Judged, by: by.into_iter().collect(), why: why.into() }
    }

    pub(super) fn undecided() -> Self {
        Self { finding: Finding::Undecided, ..Self::same("the search did not run to its end") }
    }

    pub(super) fn objected(why: impl Into<String>) -> Self {
        Self { finding: Finding::Objected, by: Vec::new(), why: why.into() }
    }

    /// The ruling on two things together.
    pub(super) fn and(self, other: Self) -> Self {
        if self.finding != other.finding {
            return if self.finding > other.finding { self } else { other };
        }
        let why = if self.why.contains(&other.why) { self.why } else { format!("{}; {}", self.why, other.why) };
        Self { finding: self.finding, ..Self::judged(self.by.into_iter().chain(other.by), why) }
    }
}

/// A reason to refuse the edit.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Objection {
    pub kind: Ground,
    /// The property, state, arc, trace or linted item.
    pub name: String,
    pub message: String,
    /// The edited line; the item's own, if no edit could be singled out.
    pub location: Place,
    /// Where the item is written, unless it is gone.
    pub item: Option<Place>,
    /// The edits behind it.
    pub edits: Vec<EditedLines>,
    /// The names, any of which accepts it. None does for what has to be mended.
    pub accept: Vec<String>,
    pub accepted: bool,
    pub counterexample: Option<Counterexample>,
    /// Which limits collide. It is sought for the first property that is broken.
    pub cause: Option<Cause>,
    /// A synthetic trace that the two specs judge differently.
    pub witness: Option<Witness>,
    /// Counted from 1. Objections that come from the same edits have the same number.
    pub group: u32,
    /// Whether `edits` are known to bring it about, and are not just the nearest.
    #[serde(skip)]
    pub(super) traced: bool,
    /// A cause that is no edit of the spec.
    #[serde(skip)]
    pub(super) shares: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Ground {
    /// A run meets a fault in the spec, such as a value that a variable cannot take.
    Fault,
    Broken,
    Vacuous,
    /// A property that the spec expects to be violated holds.
    Outdated,
    /// An expected violation has spread or grown.
    Worsened,
    Trace,
    Removed,
    Weakened,
    Lint,
    Unreached,
    /// A figure lets more through, and nothing limits it.
    Relaxed,
    Budget,
    /// Nothing that the gate compares covers the change.
    Unjudged,
}

impl fmt::Display for Ground {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Neighbouring lines that differ from the base.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct EditedLines {
    /// In the working file: the first new line, or where the removed ones stood.
    pub location: Place,
    /// Lines of the base, with their numbers there.
    pub removed: Vec<(u32, String)>,
    pub added: Vec<(u32, String)>,
}

impl Objection {
    /// One that cannot be accepted, at the item's own place.
    pub(super) fn new(kind: Ground, name: &str, message: String, item: Place) -> Self {
        let (name, location, item) = (name.to_owned(), item.clone(), Some(item));
        Self {
            kind,
            name,
            message,
            location,
            item,
            edits: Vec::new(),
            accept: Vec::new(),
            accepted: false,
            counterexample: None,
            witness: None,
            cause: None,
            group: 0,
            traced: false,
            shares: None,
        }
    }

    pub(super) fn acceptable(self) -> Self {
        Self { accept: vec![self.name.clone()], ..self }
    }

    /// Whether one of its edits wrote this line, or with `in_base` took it out.
    pub(super) fn blames(&self, place: &Place, in_base: bool) -> bool {
        let mut edits = self.edits.iter().filter(|edit| edit.location.file == place.file);
        edits.any(|edit| (if in_base { &edit.removed } else { &edit.added }).iter().any(|own| own.0 == place.line))
    }

    /// Points at the edits: at the present location if one of them wrote that line, else at the first.
    pub(super) fn blaming(mut self, mut edits: Vec<EditedLines>) -> Self {
        let Place { file, line, .. } = &self.location;
        match edits.iter().position(|edit| edit.location.file == *file && edit.added.iter().any(|own| own.0 == *line)) {
            Some(index) => edits[..=index].rotate_right(1),
            None => edits.iter().take(1).for_each(|edit| self.location = edit.location.clone()),
        }
        Self { edits, ..self }
    }
}
