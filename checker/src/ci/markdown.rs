//! Markdown, for a job summary or a comment: a table with the gravest first, then the details.

use std::cmp::Reverse;

use super::{Findings, Status, printable};
use crate::render::put;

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
        let body = printable(&item.body());
        if !body.is_empty() {
            let longest = body.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            put!(out, "\n### {}\n\n{fence}text\n{body}\n{fence}", inline(&item.name));
        }
    }
    out
}

/// Text that stays text inside a line or a table cell.
fn inline(text: &str) -> String {
    let mut out = String::new();
    for c in printable(text).chars() {
        match c {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            '\n' | '\t' => out.push(' '),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '@' => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}
