//! A review as text.

use crate::report::Style;

use crate::analysis::check::Counterexample;
use crate::analysis::outcome::Outcome;
use crate::analysis::review::{Change, Edit, ReviewReport};
use crate::report::review_outline::{Block, blocks, conclusion, scope};
use crate::report::text::check::Detail;
use crate::report::{BAD, CAUTION, GOOD, STRONG, WIDTH, put, table, text, wrap};

fn style(outcome: Outcome) -> Style {
    match outcome {
        Outcome::Pass => GOOD,
        Outcome::Inconclusive => CAUTION,
        Outcome::Fail => BAD,
    }
}

/// With [`Detail::Unexpected`], only regressions have their timelines.
pub(crate) fn render(report: &ReviewReport, detail: Detail) -> String {
    let title = if report.title.is_empty() { String::new() } else { format!(": {}", report.title) };
    let mut out = format!("{STRONG}{}{STRONG:#} against {}{title}\n", report.proposal, report.base);
    if !report.settings.is_empty() {
        out += &wrap("with ", &report.settings.join(", "));
    }
    for block in blocks(report) {
        match block {
            Block::Heading(text) => put!(out, "\n{STRONG}{text}{STRONG:#}"),
            Block::Paragraph(text) => out += &wrap("  ", &text),
            Block::Table(rows) => out += &table(&rows),
            Block::Changes(changes) => out.extend(changes.iter().map(change)),
            Block::Finding { title, outcome, notes, run } => {
                let style = style(outcome);
                put!(out, "\n{style}{title}{style:#}");
                out.extend(notes.iter().map(|(label, text)| wrap(&format!("  {:11}", format!("{label}:")), text)));
                out.extend(run.map(|run| match outcome == Outcome::Fail || detail == Detail::All {
                    true => text::timeline::render(run),
                    false => brief(run),
                }));
            }
        }
    }
    put!(out);
    out += &wrap("", &scope(report));
    out.extend(report.regressions.iter().map(|regression| wrap(&format!("{BAD}regression{BAD:#}: "), regression)));
    let style = style(report.outcome());
    out + &format!("{style}{}{style:#}\n", conclusion(report))
}

fn brief(run: &Counterexample) -> String {
    wrap("  scenario:  ", &run.scenario.to_string())
        + &wrap("  broken:    ", &run.broke)
        + "  timeline:  add --verbose\n"
}

fn change(change: &Change) -> String {
    let facet = change.facet.as_ref().map_or(String::new(), |facet| format!(", {facet}"));
    let style = if change.edit == Edit::Removed { CAUTION } else { Style::new() };
    let head = format!("{} {}{facet}", change.kind, change.name);
    let mut out = format!("  {style}{:7}{style:#}  {head}  ({})\n", change.edit, change.location);
    match (&change.before, &change.after) {
        (Some(before), Some(after)) if before.len() + after.len() < WIDTH / 2 => {
            put!(out, "{:11}{before}  =>  {after}", "")
        }
        (before, after) => {
            out.extend(before.iter().map(|text| wrap("         - ", text)));
            out.extend(after.iter().map(|text| wrap("         + ", text)));
        }
    }
    out
}

#[cfg(test)]
mod tests;
