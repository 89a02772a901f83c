//! A review as a Markdown page for a ballot comment. A spec's text stays text.

use crate::analysis::outcome::Outcome;
use crate::analysis::review::{Change, ReviewReport, Status};
use crate::report::markdown::{self, code, inline};
use crate::report::review_outline::{Block, blocks, conclusion, scope};
use crate::report::{put, text};

pub(crate) fn render(report: &ReviewReport) -> String {
    let mut out = format!("# Review of {} against {}\n", inline(&report.proposal), inline(&report.base));
    let settings =
        if report.settings.is_empty() { String::new() } else { format!("With {}.", report.settings.join(", ")) };
    for prose in [&report.title, &report.about, &settings].into_iter().filter(|prose| !prose.is_empty()) {
        put!(out, "\n{}", inline(prose));
    }
    put!(out, "\n**Result: {}.**", inline(&conclusion(report)));
    let fixed = report.properties.iter().filter(|own| own.status == Status::Fixed);
    let points = report.regressions.iter().map(|regression| format!("- Regression: {}.\n", inline(regression)));
    let points: String = points.chain(fixed.map(|own| format!("- Fixed: {}.\n", inline(&own.id)))).collect();
    if !points.is_empty() {
        out += &format!("\n{points}");
    }
    for block in blocks(report) {
        put!(out);
        match block {
            Block::Heading(heading) => put!(out, "## {}", inline(&heading)),
            Block::Paragraph(paragraph) => put!(out, "{}", inline(&paragraph)),
            Block::Table(rows) => out += &table(rows.iter().map(|row| row.iter().map(|cell| inline(cell)).collect())),
            Block::Changes(changes) => {
                let heading = ["edit", "item", "before", "after"].map(str::to_owned).to_vec();
                out += &table([heading].into_iter().chain(changes.iter().map(change)));
            }
            Block::Finding { title, outcome, notes, run } => {
                put!(out, "### {}", inline(&title));
                let gap = if notes.is_empty() { "" } else { "\n" };
                out += gap;
                out.extend(notes.iter().map(|(label, note)| format!("- {label}: {}\n", inline(note))));
                match run {
                    Some(run) if outcome == Outcome::Fail => {
                        let timeline = anstream::adapter::strip_str(&text::timeline::render(run)).to_string();
                        put!(out, "\n{}", markdown::block(&timeline));
                    }
                    Some(run) => {
                        put!(out, "- scenario: {}", inline(&run.scenario.to_string()));
                        put!(out, "- reproduce: {}", code(&run.reproduce));
                    }
                    None => {}
                }
            }
        }
    }
    put!(out, "\n---\n\n{}", inline(&scope(report)));
    out
}

fn change(change: &Change) -> Vec<String> {
    let cell = |own: &str| code(own).replace('|', "\\|");
    let facet = change.facet.as_ref().map_or(String::new(), |facet| format!(", {}", inline(facet)));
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
