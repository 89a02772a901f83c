//! A review as text.

use crate::report::Style;

use crate::analysis::outcome::Outcome;
use crate::analysis::review::{Change, Edit, ReviewReport};
use crate::report::review_outline::headline::{Entry, conclusion, entries, rest, title};
use crate::report::review_outline::{Block, Finding, RULED_OUT, blocks, scope};
use crate::report::text::check::Detail;
use crate::report::{BAD, CAUTION, GOOD, STRONG, WIDTH, cause, put, table, text, wrap};

fn style(outcome: Outcome) -> Style {
    match outcome {
        Outcome::Pass => GOOD,
        Outcome::Inconclusive => CAUTION,
        Outcome::Fail => BAD,
    }
}

/// With [`Detail::Unexpected`], only regressions have their timelines, and what is unchanged is a count.
pub(crate) fn render(report: &ReviewReport, detail: Detail) -> String {
    let about = if report.title.is_empty() { String::new() } else { format!(": {}", report.title) };
    let mut out = format!("{STRONG}{}{STRONG:#}{about}\n", title(report));
    if !report.settings.is_empty() {
        out += &wrap("with ", &report.settings.join(", "));
    }
    let style = style(report.outcome());
    let conclusion = format!("{style}{}{style:#}\n", conclusion(report));
    out += &conclusion;
    put!(out);
    out.extend(entries(report).iter().map(entry));
    out += &wrap("", &rest(report));
    for block in blocks(report) {
        match block {
            Block::Heading(text) => put!(out, "\n{STRONG}{text}{STRONG:#}"),
            Block::Paragraph(text) => out += &wrap("  ", &text),
            Block::Table(rows) => out += &table(&rows),
            Block::Changes(changes) => out.extend(changes.iter().map(change)),
            Block::Finding(own) => out += &finding(&own, detail),
            Block::Folded { lists, .. } if detail == Detail::All => out.extend(lists.iter().map(|own| wrap("  ", own))),
            Block::Folded { count, .. } => out += &wrap("  ", &format!("{count} --verbose lists them.")),
        }
    }
    put!(out);
    out + &wrap("", &scope(report)) + &conclusion
}

fn entry(Entry { effect, outcome, what, lines }: &Entry) -> String {
    let style = style(*outcome);
    let head = wrap(&format!("{style}{:11}{style:#}", format!("{effect}:")), what);
    lines.iter().fold(head, |out, line| out + &wrap(&" ".repeat(13), line))
}

fn finding(finding: &Finding<'_>, detail: Detail) -> String {
    let style = style(finding.outcome);
    let mut out = format!("\n{style}{}{style:#}\n", finding.title);
    let note = |label: &str, text: &str| wrap(&format!("  {:11}", format!("{label}:")), text);
    out.extend(finding.notes.iter().map(|(label, text)| note(label, text)));
    out.extend(finding.cause.map(cause::text));
    let Some(run) = finding.run else { return out };
    match (finding.outcome == Outcome::Fail || detail == Detail::All, finding.is_ruled_out) {
        (true, true) => out + &note("before", RULED_OUT) + &text::timeline::render(run),
        (true, false) => out + &text::timeline::render(run),
        (false, true) => out + &note("timeline", "add --verbose for a run that the change rules out"),
        (false, false) if run.end.is_none() => out + &note("scenario", &run.scenario.to_string()),
        (false, false) => out + &note("scenario", &run.scenario.to_string()) + &note("timeline", "add --verbose"),
    }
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
