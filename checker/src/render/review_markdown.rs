//! A review as a Markdown page for a ballot comment. A spec's text stays text.

use super::review_outline::{Block, blocks, conclusion, scope};
use super::{put, timeline_text};
use crate::outcome::Outcome;
use crate::review::{Change, ReviewReport, Status};

pub(crate) fn render(report: &ReviewReport) -> String {
    let mut out = format!("# Review of {} against {}\n", text(&report.proposal), text(&report.base));
    let settings =
        if report.settings.is_empty() { String::new() } else { format!("With {}.", report.settings.join(", ")) };
    for prose in [&report.title, &report.about, &settings].into_iter().filter(|prose| !prose.is_empty()) {
        put!(out, "\n{}", text(prose));
    }
    put!(out, "\n**Result: {}.**", text(&conclusion(report)));
    let fixed = report.properties.iter().filter(|own| own.status == Status::Fixed);
    let points = report.regressions.iter().map(|regression| format!("- Regression: {}.\n", text(regression)));
    let points: String = points.chain(fixed.map(|own| format!("- Fixed: {}.\n", text(&own.id)))).collect();
    if !points.is_empty() {
        out += &format!("\n{points}");
    }
    for block in blocks(report) {
        put!(out);
        match block {
            Block::Heading(heading) => put!(out, "## {}", text(&heading)),
            Block::Paragraph(paragraph) => put!(out, "{}", text(&paragraph)),
            Block::Table(rows) => out += &table(rows.iter().map(|row| row.iter().map(|cell| text(cell)).collect())),
            Block::Changes(changes) => {
                let heading = ["edit", "item", "before", "after"].map(str::to_owned).to_vec();
                out += &table([heading].into_iter().chain(changes.iter().map(change)));
            }
            Block::Finding { title, outcome, notes, run } => {
                put!(out, "### {}", text(&title));
                let gap = if notes.is_empty() { "" } else { "\n" };
                out += gap;
                out.extend(notes.iter().map(|(label, note)| format!("- {label}: {}\n", text(note))));
                match run {
                    Some(run) if outcome == Outcome::Fail => {
                        let timeline = anstream::adapter::strip_str(&timeline_text::render(run)).to_string();
                        let fence = "`".repeat(longest_run(&timeline).max(2) + 1);
                        put!(out, "\n{fence}text\n{timeline}{fence}");
                    }
                    Some(run) => {
                        put!(out, "- scenario: {}", text(&run.scenario.to_string()));
                        put!(out, "- reproduce: {}", code(&run.reproduce));
                    }
                    None => {}
                }
            }
        }
    }
    put!(out, "\n---\n\n{}", text(&scope(report)));
    out
}

fn change(change: &Change) -> Vec<String> {
    let cell = |own: &str| code(own).replace('|', "\\|");
    let facet = change.facet.as_ref().map_or(String::new(), |facet| format!(", {}", text(facet)));
    let [before, after] = [&change.before, &change.after].map(|own| own.as_deref().map(cell).unwrap_or_default());
    vec![change.edit.to_string(), format!("{} {}{facet}", change.kind, cell(&change.name)), before, after]
}

fn table(rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut out = String::new();
    for (index, row) in rows.enumerate() {
        put!(out, "| {} |", row.join(" | "));
        if index == 0 {
            put!(out, "|{}", "---|".repeat(row.len()));
        }
    }
    out
}

/// One line in which nothing is markup. An underscore inside a word is none.
fn text(plain: &str) -> String {
    let chars: Vec<char> = plain.split_whitespace().collect::<Vec<_>>().join(" ").chars().collect();
    let is_word = |at: Option<usize>| at.and_then(|at| chars.get(at)).is_some_and(|c| c.is_alphanumeric());
    let mut out = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let is_markup = match c {
            '_' => !(is_word(at.checked_sub(1)) && is_word(Some(at + 1))),
            '-' | '+' | '=' => at == 0 && chars.get(1).is_some_and(|next| !next.is_alphanumeric()),
            _ => "\\`*[]<>|#&~$@".contains(c),
        };
        out.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
    out
}

fn code(plain: &str) -> String {
    let fence = "`".repeat(longest_run(plain) + 1);
    let pad = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", plain.replace(['\n', '\r'], " "))
}

fn longest_run(plain: &str) -> usize {
    plain.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
