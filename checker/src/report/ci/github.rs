//! GitHub Actions workflow commands: an annotation for each finding that did not pass.

use std::cmp::Reverse;

use super::{Findings, Status, path_of};
use crate::report::put;
use poecheck_spec::printable;

pub(crate) fn github(findings: &Findings) -> String {
    let mut items: Vec<_> = findings.items.iter().filter(|item| item.status != Status::Passed).collect();
    // GitHub shows only the first few annotations of a step.
    items.sort_by_key(|item| Reverse(item.status));
    let mut out = String::new();
    for item in items {
        let command = match item.status {
            Status::Failed => "error",
            Status::Warning | Status::Inconclusive => "warning",
            Status::Note | Status::Passed => "notice",
        };
        let (mut properties, mut message) = (String::new(), item.message.clone());
        match item.place.as_ref().map(|place| (place, path_of(place))) {
            Some((place, Some(path))) => properties = format!("file={},line={},", property(&path), place.line.max(1)),
            Some((place, None)) => message += &format!(" ({place})"),
            None => {}
        }
        let message = data(format!("{message}\n{}", item.body()).trim_end());
        put!(out, "::{command} {properties}title={}::{message}", property(&item.name));
    }
    let summary = format!("poecheck {} {}: {}", findings.command, findings.subject, findings.summary);
    // The runner also obeys an older form of command, anywhere in a line that is not a command itself.
    put!(out, "{}", printable(&summary).replace('\n', " ").replace("##[", "## ["));
    out
}

fn data(text: &str) -> String {
    printable(text).replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
