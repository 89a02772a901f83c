//! The findings of a review.

use super::convert::plain;
use super::{Finding, Findings, Status};
use crate::analysis::check::Counterexample;
use crate::analysis::place::Place;
use crate::analysis::review::{self, Pairing, Point, PropertyChange, ReviewReport, Topic};
use crate::report::review_outline::headline::{conclusion, rest, sentence};
use crate::report::text;

fn timeline(counterexample: Option<&Counterexample>) -> String {
    counterexample.map_or(String::new(), |run| plain(&text::timeline::render(run)))
}

fn at_property(change: &PropertyChange, finding: Finding) -> Finding {
    let related = change.weakenings.iter().map(|own| (own.location.clone(), own.message.clone())).collect();
    Finding { place: Some(change.location.clone()), related, ..finding }
}

/// A property of which the summary says nothing.
fn property(change: &PropertyChange) -> Finding {
    let status = match change.status {
        review::Status::Inconclusive => Status::Inconclusive,
        review::Status::Unchanged => Status::Passed,
        _ => Status::Note,
    };
    let [before, after] =
        [change.before, change.after].map(|verdict| verdict.map_or("absent".to_owned(), |own| own.to_string()));
    let message = format!("{} ({before} before, {after} after): {}", change.status, change.says);
    at_property(change, Finding::new(status, &change.id, message))
}

fn point(report: &ReviewReport, point: &Point) -> Finding {
    let status = if point.regression { Status::Failed } else { Status::Note };
    let of_rule = |rule: &str| Finding::new(status, rule, sentence(point));
    let mut finding = match point.topic {
        Topic::Budget if point.regression => Finding { name: format!("budget {}", point.name), ..of_rule("budget") },
        Topic::Budget => Finding { name: format!("budget {} fixed", point.name), ..of_rule("budget") },
        Topic::Log => Finding { name: point.name.clone(), ..of_rule("log") },
        Topic::Property => of_rule(&point.name),
    };
    if let Some(change) = report.properties.iter().find(|own| point.topic == Topic::Property && own.id == point.name) {
        finding = at_property(change, finding);
        let mut run = change.counterexample.as_ref();
        if let Some(fleet) = report.fleets.iter().find(|own| point.pairings == [Pairing::from(own.fleet)]) {
            finding.name = format!("{} for {}", point.name, fleet.fleet);
            run = fleet.property(&point.name).and_then(|own| own.counterexample.as_ref());
        }
        finding.detail = timeline(run.filter(|_| point.regression));
    }
    if point.regression {
        point_at_edit(report, point, &mut finding);
    }
    finding
}

/// A property that the proposal leaves alone is written elsewhere, so a reader is shown the edit that is to blame, or
/// else the first.
fn point_at_edit(report: &ReviewReport, point: &Point, finding: &mut Finding) {
    let is_edited = |place: &Place| report.changes.iter().any(|change| change.location.file == place.file);
    let blamed =
        point.cause.iter().flat_map(|cause| &cause.parameters).find_map(|bound| {
            report.changes.iter().find(|change| bound.split('.').next() == Some(change.name.as_str()))
        });
    if let Some(edit) = blamed.or(report.changes.first()).filter(|_| !finding.place.as_ref().is_some_and(is_edited)) {
        finding
            .related
            .extend(finding.place.replace(edit.location.clone()).map(|own| (own, "the property".to_owned())));
    }
}

impl From<&ReviewReport> for Findings {
    fn from(report: &ReviewReport) -> Self {
        let mut items: Vec<Finding> = report.summary.iter().map(|own| point(report, own)).collect();
        for fleet in &report.fleets {
            let unsearched = |error| format!("{} cannot be searched: {error}", fleet.fleet);
            items.extend(
                fleet.error.iter().map(|error| Finding::new(Status::Inconclusive, "mixed-fleet", unsearched(error))),
            );
        }
        items.extend(report.stopped_by.map(Finding::from));
        items.extend(report.properties.iter().filter(|own| !report.mentions(&own.id)).map(property));
        let named =
            if report.regressions.is_empty() { String::new() } else { format!(": {}", report.regressions.join("; ")) };
        let summary = format!("{}{named}. {}", conclusion(report), rest(report)).trim_end().to_owned();
        Self { command: "review", subject: report.proposal.clone(), summary, items }
    }
}
