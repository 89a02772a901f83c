//! A check as a page.

use std::cmp::Reverse;

use super::page::{Html, Page, Tone};
use crate::analysis::budget::BudgetReport;
use crate::analysis::check::{CheckReport, Counterexample, PropertyReport, Verdict};
use crate::analysis::words::{count, counted};
use crate::report::picture::{Drawing, Focus, run_timing, state_svg};
use crate::report::{cause, text};

/// With more properties than this that have no finding, they are folded away so that the findings stay in sight.
const UNFOLDED: usize = 12;

pub(crate) fn check(report: &CheckReport, drawings: &[Drawing], budgets: &[(&str, BudgetReport)]) -> String {
    let settings = report.settings.iter().map(|setting| format!(", with {setting}"));
    let subtitle: String = std::iter::once(report.title.clone()).chain(settings).collect();
    let summary = crate::report::plain(&text::check::summary(report));
    let title = format!("Check of {}", report.spec);
    let mut page = Page::new(&title, subtitle.trim_start_matches(", "), report.outcome().into(), summary.trim_end());

    let mut properties: Vec<&PropertyReport> = report.properties.iter().collect();
    properties.sort_by_key(|property| {
        (!property.unexpected, property.verdict != Verdict::Violated, Reverse(property.verdict as u8))
    });
    let has_finding = |property: &&PropertyReport| property.unexpected || property.verdict == Verdict::Violated;
    let row = |property: &&PropertyReport| {
        let id = Html::code(&property.id);
        vec![
            badge(property),
            if has_finding(property) { id.link(&anchor(&property.id)) } else { id },
            match &property.cause {
                Some(found) => Html::text(&property.says).and(Html::aside(cause::sentence(found))),
                None => Html::text(&property.says),
            },
        ]
    };
    let headings = ["Verdict", "Property", "Claim"];
    let (findings, others) =
        properties.split_at(properties.iter().take_while(|property| has_finding(property)).count());
    if others.len() <= UNFOLDED {
        page.table(&headings, properties.iter().map(row));
    } else {
        page.table(&headings, findings.iter().map(row));
        for alike in others.chunk_by(|a, b| a.verdict == b.verdict) {
            let summary =
                Html::text(count(alike.len() as u64)).and(Html::text(format!("with the verdict {}", alike[0].verdict)));
            page.section(None, summary, false, |page| page.table(&headings, alike.iter().map(row)));
        }
    }

    properties.retain(has_finding);
    if !properties.is_empty() {
        page.heading("Findings");
    }
    for (index, property) in properties.into_iter().enumerate() {
        let summary = badge(property).and(Html::code(&property.id));
        let open = index == 0 || property.unexpected;
        page.section(Some(&anchor(&property.id)), summary, open, |page| finding(page, property));
    }

    page.margins(budgets);
    page.heading("What was searched");
    page.preformatted(text::check::scope(report).trim_start_matches('\n'));
    page.diagrams(drawings, |_| drawings.len() == 1);
    page.finish()
}

fn anchor(property: &str) -> String {
    format!("property-{property}")
}

fn badge(property: &PropertyReport) -> Html {
    let tone = match property.verdict {
        _ if property.unexpected => Tone::Bad,
        Verdict::Holds => Tone::Good,
        _ => Tone::Caution,
    };
    Html::badge(tone, text::check::verdict(property))
}

fn finding(page: &mut Page, property: &PropertyReport) {
    let scenarios = counted(property.scenarios, "scenario");
    let found = match property.verdict {
        Verdict::Violated => format!("Violated in {} of {scenarios}.", count(property.violating_scenarios)),
        Verdict::Vacuous => format!("What it speaks of never happens in its {scenarios}."),
        _ => format!("The spec expects a violation, and its {scenarios} have none."),
    };
    let mut facts = vec![("Found", Html::text(found)), ("Written at", Html::code(&property.location))];
    facts.extend(property.cause.iter().map(|found| ("Cause", Html::prose(&cause::paragraph(found)))));
    facts.extend(property.clause.iter().map(|clause| ("Clause", Html::text(clause))));
    facts.extend(property.reason.iter().map(|reason| ("Reason", Html::text(reason))));
    let shortfall = property.shortfall.as_ref();
    facts
        .extend(shortfall.map(|most| ("Shortfall", Html::text(format!("up to {}, in {}", most.value, most.scenario)))));
    page.facts(facts);
    property.counterexample.iter().for_each(|found| counterexample(page, found));
}

pub(super) fn counterexample(page: &mut Page, counterexample: &Counterexample) {
    run_timing(counterexample).iter().for_each(|timing| page.timing(timing));
    let values: Vec<String> = counterexample.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let mut facts = vec![("Broken", Html::prose(&counterexample.broke))];
    facts.extend((!values.is_empty()).then(|| ("With", Html::code(values.join(", ")))));
    facts.push(("Scenario", Html::text(&counterexample.scenario)));
    facts.push(("Reproduce", Html::code(&counterexample.reproduce)));
    page.facts(facts);
    if counterexample.end.is_some() {
        let steps = text::timeline::render(counterexample);
        page.section(None, Html::text("Every step"), false, |page| page.preformatted(&steps));
        let drawings = Focus::drawings(counterexample);
        let summary = Html::text("The way through the state diagrams");
        page.section(None, summary, true, |page| page.figures(drawings.iter().map(state_svg)));
    }
}
