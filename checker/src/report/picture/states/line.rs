//! A line of text in a state diagram, and why it is coloured.

use poecheck_spec::{Action, Effect};
use serde::Serialize;

use crate::report::picture::svg::{AMBER, BLUE, GREEN, GREY, INK, RED, one_line, wrapped};

/// Why a part is coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    #[default]
    Plain,
    Added,
    Changed,
    Removed,
    Covered,
    Uncovered,
}

impl Mark {
    pub(super) fn is_plain(&self) -> bool {
        *self == Self::Plain
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Added => "added",
            Self::Changed => "changed",
            Self::Removed => "removed",
            Self::Covered => "covered",
            Self::Uncovered => "not covered",
        }
    }

    /// The colour of lines and text, and that of a state's heading.
    pub(super) fn colours(self) -> (&'static str, &'static str) {
        match self {
            Self::Plain => (INK, "#eef1f4"),
            Self::Added => (GREEN, "#d3f5dc"),
            Self::Changed => (AMBER, "#fff0b8"),
            Self::Removed => (RED, "#ffe0e0"),
            Self::Covered => (BLUE, "#d6e9ff"),
            Self::Uncovered => (GREY, "#ffffff"),
        }
    }
}

/// An action, a condition or a note.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Line {
    /// As the spec has it.
    pub text: String,
    #[serde(skip_serializing_if = "Mark::is_plain")]
    pub mark: Mark,
    /// With the standard's symbols, such as ⇐ and ≤.
    #[serde(skip)]
    pub printed: String,
    /// The number of `IF`s that it is inside.
    #[serde(skip)]
    pub depth: usize,
    /// The name that a note explains.
    #[serde(skip)]
    pub subject: Option<String>,
    /// Whether its words are names of the spec, and not prose.
    #[serde(skip)]
    pub is_code: bool,
}

impl Line {
    /// Prose.
    pub(super) fn new(text: &str, mark: Mark) -> Self {
        let text = one_line(text);
        Self { printed: text.clone(), text, mark, ..Self::default() }
    }

    pub(super) fn expression(text: &str) -> Self {
        let line = Self::new(text, Mark::Plain);
        Self {
            printed: line.text.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠"), is_code: true, ..line
        }
    }

    /// It becomes the note on a name.
    pub(super) fn defining(self, name: &str) -> Self {
        Self { subject: Some(name.to_owned()), ..self }
    }

    /// An action of an arc stands after a stroke.
    pub(super) fn after_stroke(self) -> Self {
        Self { text: format!("/ {}", self.text), printed: format!("/ {}", self.printed), ..self }
    }

    /// The names that it uses. A timer counts as used by a test of it.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let words = self.text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|_| self.is_code);
        words.map(|word| {
            let tested = word.strip_suffix("_not_done").or(word.strip_suffix("_done"));
            tested.filter(|timer| timer.ends_with("_timer")).unwrap_or(word)
        })
    }

    /// The printed text in pieces of at most `most` cells, each after its indentation.
    pub(super) fn rows(&self, most: usize) -> impl Iterator<Item = String> {
        let indented = |(row, text)| format!("{}{text}", indent(self.depth + usize::from(row > 0)));
        wrapped(&self.printed, most).into_iter().enumerate().map(indented)
    }
}

/// No-break spaces, which SVG and HTML do not collapse.
fn indent(depth: usize) -> String {
    "\u{a0}".repeat(2 * depth.min(12))
}

/// The lines of a state's box.
pub(super) fn printed_actions(actions: &[Action]) -> Vec<Line> {
    let line = |(depth, action): (usize, &Action)| {
        let mut line = Line { depth, ..Line::expression(&action.text) };
        // The `<=` straight after the variable assigns, and any other compares.
        let rest = line.printed.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == ' ');
        if matches!(action.effect, Effect::Assign(..)) && rest.starts_with('≤') {
            line.printed = line.printed.replacen('≤', "⇐", 1);
        }
        line
    };
    Action::typed(actions).into_iter().map(line).collect()
}
