//! `list` and `explain` as text.

use crate::analysis::catalog::{Explained, Explanation, Kind, Listing};
use crate::report::{STRONG, put, wrap};

/// The widest that a column of names or values grows.
const COLUMN: usize = 37;

pub(crate) fn listing(listing: &Listing) -> String {
    let mut sections = Vec::new();
    for entries in listing.entries.chunk_by(|a, b| a.kind == b.kind) {
        let kind = entries[0].kind;
        let mut out = match kind {
            Kind::Spec | Kind::Lint => format!("{STRONG}Built-in {}{STRONG:#}\n", kind.plural()),
            _ => format!("{STRONG}The {} of {}{STRONG:#}\n", kind.plural(), listing.spec),
        };
        let cells: Vec<(String, &str)> = entries
            .iter()
            .map(|entry| match kind {
                Kind::Property if entry.value.is_empty() => (String::new(), entry.about.as_str()),
                Kind::Property => ("violated".to_owned(), entry.about.as_str()),
                Kind::Parameter => {
                    let confidence = entry.confidence.unwrap_or_default();
                    (format!("{:22}  {confidence}", entry.value), entry.about.as_str())
                }
                _ => (entry.value.clone(), entry.about.as_str()),
            })
            .collect();
        let names = entries.iter().map(|entry| entry.name.chars().count()).max().unwrap_or(0).min(COLUMN);
        let values = cells.iter().map(|(value, _)| value.chars().count()).max().unwrap_or(0).min(COLUMN);
        for (entry, (value, about)) in entries.iter().zip(&cells) {
            out += &wrap(&format!("  {:names$}  {value:values$}  ", entry.name), about);
        }
        sections.push(out);
    }
    if sections.is_empty() { format!("{} has none\n", listing.spec) } else { sections.join("\n") }
}

pub(crate) fn explanation(explanation: &Explanation) -> String {
    explanation.entries.iter().map(explained).collect::<Vec<_>>().join("\n")
}

fn explained(Explained { entry, used_by }: &Explained) -> String {
    let value = if entry.value.is_empty() { String::new() } else { format!(": {}", entry.value) };
    let mut out = format!("{} {STRONG}{}{STRONG:#}{value}\n", entry.kind.noun(), entry.name);
    if !entry.about.is_empty() {
        out += &wrap("  ", &entry.about);
    }
    entry.location.iter().for_each(|place| put!(out, "  --> {place}"));
    let provenance = [
        ("clause", entry.clause.clone()),
        ("confidence", entry.confidence.map(|confidence| confidence.to_string())),
        ("source", entry.source.clone()),
    ];
    let provenance = provenance.into_iter().filter_map(|(label, text)| Some((label, text?)));
    let uses = used_by.iter().map(|used| ("used by", format!("{} ({})", used.item, used.location)));
    let mut above = "";
    for (label, text) in entry.facts.iter().cloned().chain(provenance).chain(uses) {
        let shown = if label == above { String::new() } else { format!("{label}:") };
        out += &wrap(&format!("  {shown:12}"), &text);
        above = label;
    }
    out
}
