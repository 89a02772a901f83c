//! Markdown, for a job summary or a comment: a table with the gravest first, then the details.

use std::cmp::Reverse;

use super::{Findings, Status};
use crate::report::markdown::{block, inline};
use crate::report::put;

pub(crate) fn markdown(findings: &Findings) -> String {
    let mut out = format!("## poecheck {}: {}\n\n", findings.command, inline(&findings.subject));
    put!(out, "Result: {}", inline(&findings.summary));
    let mut items: Vec<_> = findings.items.iter().collect();
    items.sort_by_key(|item| Reverse(item.status));
    if !items.is_empty() {
        put!(out, "\n| Status | Name | Finding | Where |\n|---|---|---|---|");
    }
    for item in &items {
        let stress = if item.status == Status::Failed { "**" } else { "" };
        let place = item.place.as_ref().map_or(String::new(), |place| inline(&place.to_string()));
        let (status, name, message) = (item.status.word(), inline(&item.name), inline(&item.message));
        put!(out, "| {stress}{status}{stress} | {name} | {message} | {place} |");
    }
    for item in items.iter().filter(|item| item.status > Status::Note) {
        let body = item.body();
        if !body.is_empty() {
            put!(out, "\n### {}\n\n{}", inline(&item.name), block(&body));
        }
    }
    out
}
