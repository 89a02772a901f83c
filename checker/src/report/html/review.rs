//! A review as a page.

use super::check::counterexample;
use super::page::{Html, Page, Tone};
use crate::analysis::budget::BudgetReport;
use crate::analysis::review::{Change, Edit, ReviewReport};
use crate::report::cause;
use crate::report::picture::Drawing;
use crate::report::review_outline::headline::{Entry, conclusion, entries, rest, title};
use crate::report::review_outline::{Block, Finding, RULED_OUT, blocks, scope};

/// `drawings` have the proposal's changes marked.
pub(crate) fn review(report: &ReviewReport, drawings: &[Drawing], budgets: &[(&str, BudgetReport)]) -> String {
    let settings = report.settings.iter().map(|setting| format!(", with {setting}"));
    let subtitle: String = std::iter::once(report.title.clone()).chain(settings).collect();
    let title = format!("Review of {}", title(report));
    let mut page = Page::new(&title, subtitle.trim_start_matches(", "), report.outcome().into(), &conclusion(report));
    let entry = |Entry { effect, outcome, what, lines }: &Entry| {
        vec![Html::badge((*outcome).into(), effect), Html::prose(what), Html::prose(&cause::joined(lines))]
    };
    page.table(&["Effect", "On", "What it means"], entries(report).iter().map(entry));
    page.paragraph(&rest(report));
    page.paragraph(&report.about);

    let mut first_run = true;
    for block in blocks(report) {
        match block {
            Block::Heading(heading) => page.heading(&heading),
            Block::Paragraph(text) => page.paragraph(&text),
            Block::Table(rows) => {
                let headings: Vec<&str> = rows[0].iter().map(String::as_str).collect();
                page.table(&headings, rows[1..].iter().map(|row| row.iter().map(Html::text).collect()));
            }
            Block::Changes(changes) => page.table(&["Edit", "Item", "Before", "After"], changes.iter().map(change)),
            Block::Finding(own) => {
                let tone = Tone::from(own.outcome);
                let open = tone == Tone::Bad || (own.run.is_some() && first_run);
                first_run &= own.run.is_none();
                page.section(None, Html::badge(tone, &own.title), open, |page| finding(page, &own));
            }
            Block::Folded { count, lists } => {
                page.section(None, Html::text(count), false, |page| lists.iter().for_each(|own| page.paragraph(own)));
            }
        }
    }
    page.diagrams(drawings, |_| true);
    page.margins(budgets);
    page.paragraph(&scope(report));
    page.finish()
}

fn finding(page: &mut Page, finding: &Finding<'_>) {
    let notes = finding.notes.iter().map(|(label, note)| (*label, Html::prose(note)));
    page.facts(notes.chain(finding.cause.map(|found| ("cause", Html::prose(&cause::paragraph(found))))));
    if let Some(run) = finding.run {
        if finding.is_ruled_out {
            page.paragraph(RULED_OUT);
        }
        counterexample(page, run);
    }
}

fn change(change: &Change) -> Vec<Html> {
    let tone = match change.edit {
        Edit::Added => Tone::Good,
        Edit::Changed => Tone::Caution,
        Edit::Removed => Tone::Bad,
    };
    let facet = Html::text(change.facet.as_deref().unwrap_or_default());
    let item = Html::text(change.kind).and(Html::code(&change.name)).and(facet).and(Html::aside(&change.location));
    let [before, after] = [&change.before, &change.after].map(|text| text.as_ref().map(Html::code).unwrap_or_default());
    vec![Html::badge(tone, change.edit), item, before, after]
}
