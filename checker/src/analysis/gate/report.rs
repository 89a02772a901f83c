//! The result of a gate.

use std::fmt;

use serde::Serialize;

use crate::analysis::check::{Counterexample, StoppedBy};
use crate::analysis::compare::Change;
use crate::analysis::outcome::Outcome;
use crate::analysis::place::Place;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct GateReport {
    pub spec: String,
    pub base: String,
    /// Whether only comments and layout differ, so that nothing was searched.
    pub unchanged: bool,
    pub complete: bool,
    pub stopped_by: Option<StoppedBy>,
    /// How many properties and recorded traces were judged.
    pub properties: u64,
    pub traces: u64,
    pub changes: Vec<Change>,
    pub objections: Vec<Objection>,
    /// What is worth knowing but fails nothing.
    pub notes: Vec<String>,
}

impl GateReport {
    pub fn outcome(&self) -> Outcome {
        match self.objections.iter().any(|objection| !objection.accepted) {
            true => Outcome::Fail,
            false if self.complete => Outcome::Pass,
            false => Outcome::Inconclusive,
        }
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
        }
    }

    pub(super) fn acceptable(self) -> Self {
        Self { accept: vec![self.name.clone()], ..self }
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
