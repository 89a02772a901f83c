//! Results as CI systems take them. Each result converts to [`Findings`], and each format renders those.

mod convert;
mod explanation;
mod github;
mod junit;
mod markdown;
mod replay;
mod review;
mod sarif;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use poecheck_spec::BUILT_IN;

use crate::analysis::place::Place;
pub(crate) use github::github;
pub(crate) use junit::junit;
pub(crate) use markdown::markdown;
pub(crate) use sarif::sarif;

/// What one run of a command found. All text is plain, and may hold anything that a user wrote.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    pub command: &'static str,
    /// The spec or log that was judged.
    pub subject: String,
    /// The result in a line.
    pub summary: String,
    pub items: Vec<Finding>,
}

/// One thing that was judged.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub status: Status,
    /// A stable name for the kind of finding: a property id, a lint code or a rule.
    pub rule: String,
    /// What was judged. It stays the same when lines move.
    pub name: String,
    pub message: String,
    /// Preformatted lines, such as a timeline.
    pub detail: String,
    pub place: Option<Place>,
    /// Further places, each with what stands there.
    pub related: Vec<(Place, String)>,
}

/// The graver status is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Passed,
    Note,
    Warning,
    Inconclusive,
    Failed,
}

impl Status {
    fn word(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Inconclusive => "inconclusive",
            Self::Failed => "failed",
        }
    }
}

impl Findings {
    /// The items' names, with a number after each that repeats. CI systems keep only one result of a name.
    fn distinct_names(&self) -> Vec<String> {
        let (mut taken, mut counts) = (HashSet::new(), HashMap::new());
        let mut distinct = |name: &String| loop {
            let count = counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            let numbered = if *count == 1 { name.clone() } else { format!("{name} ({count})") };
            if taken.insert(numbered.clone()) {
                break numbered;
            }
        };
        self.items.iter().map(|item| distinct(&item.name)).collect()
    }
}

impl Finding {
    /// A finding named after its rule, with no place.
    pub fn new(status: Status, rule: impl Into<String>, message: impl Into<String>) -> Self {
        let (rule, message) = (rule.into(), message.into());
        Self { status, name: rule.clone(), rule, message, detail: String::new(), place: None, related: Vec::new() }
    }

    /// The further places and the detail.
    fn body(&self) -> String {
        let related = self.related.iter().map(|(place, what)| format!("{what}: {place}\n"));
        (related.collect::<String>() + &self.detail).trim_end().to_owned()
    }
}

/// The path of a place's file, from the working directory if it lies inside. `None` if it is in no file on disk.
fn path_of(place: &Place) -> Option<String> {
    if place.file.starts_with(BUILT_IN) || ["", "-", "<stdin>"].contains(&place.file.as_str()) {
        return None;
    }
    let path = Path::new(&place.file);
    let inside = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    let path = inside.or(path.strip_prefix(".").ok()).unwrap_or(path);
    Some(path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
}

#[cfg(test)]
mod tests;
