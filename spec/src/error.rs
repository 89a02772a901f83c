//! What is wrong with a spec, where, and how to mend it.

use std::fmt;

use crate::Location;

pub(crate) type Result<T, E = SpecError> = std::result::Result<T, E>;

/// A fault in a spec, or in a name or value given for one. It displays with the offending line and a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpecError(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    message: String,
    help: Option<String>,
    place: Option<(Location, Excerpt)>,
}

/// A line of a file with a part of it marked. It displays as the numbered line over a row of carets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub text: String,
    /// Counted from 1.
    pub line: u32,
    /// In characters, counted from 1.
    pub column: u32,
    /// How many characters are marked.
    pub width: usize,
}

impl SpecError {
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Parts { message: message.into(), help: None, place: None }))
    }

    /// "unknown KIND `name`", with the nearest candidate, or all of them if they are few.
    pub fn unknown<S: AsRef<str>>(kind: &str, name: &str, candidates: impl IntoIterator<Item = S>) -> Self {
        Self::new(format!("unknown {kind} `{name}`")).suggesting(name, candidates)
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn suggesting<S: AsRef<str>>(self, name: &str, candidates: impl IntoIterator<Item = S>) -> Self {
        let candidates: Vec<S> = candidates.into_iter().collect();
        match nearest(name, &candidates) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None if (1..=24).contains(&candidates.len()) => self.with_help(format!("expected {}", one_of(&candidates))),
            None => self,
        }
    }

    /// Gives it a place, unless it has one.
    pub(crate) fn placed(mut self, place: impl FnOnce() -> (Location, Excerpt)) -> Self {
        self.0.place.get_or_insert_with(place);
        self
    }

    /// `None` for a fault that lies in no file, such as an unknown name on the command line.
    pub fn location(&self) -> Option<&Location> {
        self.0.place.as_ref().map(|(location, _)| location)
    }

    pub fn excerpt(&self) -> Option<&Excerpt> {
        self.0.place.as_ref().map(|(_, excerpt)| excerpt)
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The likely fix.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for SpecError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", printable(self.message()))?;
        if let Some(help) = self.help() {
            write!(f, "; {}", printable(help))?;
        }
        match &self.0.place {
            Some((location, excerpt)) => write!(f, "\n  --> {location}\n{excerpt}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for SpecError {}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 140;
        let before = self.column.saturating_sub(1) as usize;
        let skipped = if before > SHOWN - 30 { before - 60 } else { 0 };
        let shown: String = self.text.chars().skip(skipped).take(SHOWN).collect();
        let head = if skipped > 0 { "…" } else { "" };
        let tail = if self.text.chars().count() > skipped + SHOWN { "…" } else { "" };
        let indent = before - skipped + head.chars().count();
        let carets = "^".repeat(self.width.clamp(1, SHOWN - (before - skipped)));
        let number = format!("{:>4}", self.line);
        writeln!(f, "{number} | {head}{}{tail}", printable(&shown))?;
        write!(f, "{} | {}{carets}", " ".repeat(number.len()), " ".repeat(indent))
    }
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// "`a`, `b` or `c`"
pub(crate) fn one_of<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut names: Vec<String> = names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect();
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
}

/// The candidate that `name` is most likely a misspelling of, if any is close.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    let name = name.to_lowercase();
    let tolerated = (name.chars().count() / 3).max(1);
    let distance = |candidate: &str| {
        let comparable = name.len() <= 200 && candidate.len().abs_diff(name.len()) <= 2 * tolerated;
        comparable.then(|| strsim::osa_distance(&name, &candidate.to_lowercase())).filter(|&d| d <= tolerated)
    };
    let close = candidates.into_iter().filter_map(|candidate| Some((distance(candidate.as_ref())?, candidate)));
    close.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate.as_ref().to_owned())
}
