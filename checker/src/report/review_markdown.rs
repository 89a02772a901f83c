//! A review as a Markdown page for a ballot comment. A spec's text stays text.

use crate::analysis::outcome::Outcome;
use crate::analysis::review::{Change, ReviewReport};
use crate::report::markdown::{self, code, inline};
use crate::report::review_outline::headline::{Entry, conclusion, entries, rest, title};
use crate::report::review_outline::{Block, Finding, RULED_OUT, blocks, scope};
use crate::report::text::check::Detail;
use crate::report::{cause, plain, put, text};

pub(crate) fn render(report: &ReviewReport, detail: Detail) -> String {
    let mut out = format!("# Review of {}\n", inline(&title(report)));
    let settings =
        if report.settings.is_empty() { String::new() } else { format!("With {}.", report.settings.join(", ")) };
    let paragraph = |prose: &str| if prose.is_empty() { String::new() } else { format!("\n{}\n", inline(prose)) };
    out.extend([paragraph(&report.title), paragraph(&settings)]);
    put!(out, "\n**Result: {}.**", inline(&conclusion(report)));
    let entry = |Entry { effect, what, lines, .. }: &Entry| {
        format!("- **{effect}:** {}\n", inline(&cause::joined(&[std::slice::from_ref(what), lines].concat())))
    };
    let entries: String = entries(report).iter().map(entry).collect();
    if !entries.is_empty() {
        out += &format!("\n{entries}");
    }
    out.extend([paragraph(&rest(report)), paragraph(&report.about)]);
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
            Block::Finding(own) => out += &finding(&own, detail),
            Block::Folded { lists, .. } if detail == Detail::All => put!(out, "{}", inline(&lists.join(" "))),
            Block::Folded { count, .. } => put!(out, "{}", inline(&count)),
        }
    }
    put!(out, "\n---\n\n{}", inline(&scope(report)));
    out
}

fn finding(finding: &Finding<'_>, detail: Detail) -> String {
    let mut out = format!("### {}\n\n", inline(&finding.title));
    out.extend(finding.notes.iter().map(|(label, note)| format!("- {label}: {}\n", inline(note))));
    out.extend(finding.cause.map(|found| format!("- cause: {}\n", inline(&cause::paragraph(found)))));
    let Some(run) = finding.run else { return out };
    if finding.outcome == Outcome::Fail || detail == Detail::All {
        let timeline = plain(&text::timeline::render(run));
        out.extend(finding.is_ruled_out.then(|| format!("\n{RULED_OUT}\n")));
        put!(out, "\n{}", markdown::block(&timeline));
    } else if finding.is_ruled_out {
        put!(out, "- a run that it rules out: {}", code(&run.reproduce));
    } else {
        put!(out, "- scenario: {}", inline(&run.scenario.to_string()));
        put!(out, "- reproduce: {}", code(&run.reproduce));
    }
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
