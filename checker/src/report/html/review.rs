//! A review as a page.

use super::check::counterexample;
use super::page::{Html, Page, Tone};
use crate::analysis::budget::BudgetReport;
use crate::analysis::review::{Change, Edit, ReviewReport, Status};
use crate::report::picture::Drawing;
use crate::report::review_outline::{Block, blocks, conclusion, scope};

/// `drawings` have the proposal's changes marked.
pub(crate) fn review(report: &ReviewReport, drawings: &[Drawing], budgets: &[(&str, BudgetReport)]) -> String {
    let title = format!("Review of {} against {}", report.proposal, report.base);
    let mut page = Page::new(&title, &report.title, report.outcome().into(), &conclusion(report));
    let regressions =
        report.regressions.iter().map(|text| vec![Html::badge(Tone::Bad, "regression"), Html::prose(text)]);
    let fixed = report.properties.iter().filter(|property| property.status == Status::Fixed);
    let fixed = fixed.map(|own| vec![Html::badge(Tone::Good, "fixed"), Html::code(&own.id).and(Html::text(&own.says))]);
    page.table(&["Verdict", "What"], regressions.chain(fixed));
    page.paragraph(&report.about);
    if !report.settings.is_empty() {
        page.paragraph(&format!("With {}.", report.settings.join(", ")));
    }

    // The outline begins with the changes. Here they follow the verdicts, and stand beside their diagrams.
    let mut blocks = blocks(report);
    let changes = 1 + blocks.iter().skip(1).take_while(|block| !matches!(block, Block::Heading(_))).count();
    blocks.rotate_left(changes);
    let mut first_run = true;
    for block in blocks {
        match block {
            Block::Heading(heading) => page.heading(&heading),
            Block::Paragraph(text) => page.paragraph(&text),
            Block::Table(rows) => {
                let headings: Vec<&str> = rows[0].iter().map(String::as_str).collect();
                page.table(&headings, rows[1..].iter().map(|row| row.iter().map(Html::text).collect()));
            }
            Block::Changes(changes) => page.table(&["Edit", "Item", "Before", "After"], changes.iter().map(change)),
            Block::Finding { title, outcome, notes, run } => {
                let tone = Tone::from(outcome);
                let open = tone == Tone::Bad || (run.is_some() && first_run);
                first_run &= run.is_none();
                page.section(None, Html::badge(tone, title), open, |page| {
                    page.facts(notes.iter().map(|(label, note)| (*label, Html::prose(note))));
                    run.into_iter().for_each(|run| counterexample(page, run));
                });
            }
        }
    }
    page.diagrams(drawings, |_| true);
    page.margins(budgets);
    page.paragraph(&scope(report));
    page.finish()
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
