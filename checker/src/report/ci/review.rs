//! The findings of a review.

use super::convert::plain;
use super::{Finding, Findings, Status};
use crate::analysis::check::Counterexample;
use crate::analysis::review::{self, PropertyChange, ReviewReport};
use crate::analysis::words::counted;
use crate::report::text;

fn timeline(counterexample: &Option<Counterexample>) -> String {
    counterexample.as_ref().map_or(String::new(), |run| plain(&text::timeline::render(run)))
}

fn property(change: &PropertyChange) -> Finding {
    let status = match change.status {
        _ if change.regression => Status::Failed,
        review::Status::Inconclusive => Status::Inconclusive,
        review::Status::Unchanged => Status::Passed,
        _ => Status::Note,
    };
    let [before, after] =
        [change.before, change.after].map(|verdict| verdict.map_or("absent".to_owned(), |own| own.to_string()));
    let message = format!("{} ({before} before, {after} after): {}", change.status, change.says);
    Finding {
        detail: if change.regression { timeline(&change.counterexample) } else { String::new() },
        place: Some(change.location.clone()),
        related: change.weakenings.iter().map(|own| (own.location.clone(), own.message.clone())).collect(),
        ..Finding::new(status, &change.id, message)
    }
}

impl From<&ReviewReport> for Findings {
    fn from(report: &ReviewReport) -> Self {
        let mut items: Vec<Finding> = report.properties.iter().map(property).collect();
        for fleet in &report.fleets {
            for own in fleet.properties.iter().filter(|own| own.regression && own.after != Some(own.mixed)) {
                items.push(Finding {
                    name: format!("{} for {}", own.id, fleet.fleet),
                    detail: timeline(&own.counterexample),
                    ..Finding::new(Status::Failed, &own.id, format!("{} is broken for {}", own.id, fleet.fleet))
                });
            }
            let unsearched = |error| format!("{} cannot be searched: {error}", fleet.fleet);
            items.extend(
                fleet.error.iter().map(|error| Finding::new(Status::Inconclusive, "mixed-fleet", unsearched(error))),
            );
        }
        for cases in report.margins.iter().flat_map(|margins| margins.cases.chunk_by(|a, b| a.change == b.change)) {
            let worse = cases.iter().filter(|case| case.regression).count() as u64;
            let message = format!("the budget is worse in {} of {}", counted(worse, "case"), cases[0].change);
            let name = format!("budget {}", cases[0].change);
            items.extend((worse > 0).then(|| Finding { name, ..Finding::new(Status::Failed, "budget", message) }));
        }
        items.extend(report.stopped_by.map(Finding::from));
        // A property that the proposal leaves alone is written elsewhere, so a reader is shown the proposal.
        for item in items.iter_mut().filter(|item| item.status == Status::Failed) {
            let edited = |place: &crate::analysis::place::Place| {
                report.changes.iter().any(|change| change.location.file == place.file)
            };
            if let Some(first) = report.changes.first().filter(|_| !item.place.as_ref().is_some_and(edited)) {
                item.related
                    .extend(item.place.replace(first.location.clone()).map(|own| (own, "the property".to_owned())));
            }
        }
        let summary = match report.regressions.len() {
            0 if report.complete => "no regression".to_owned(),
            0 => "inconclusive".to_owned(),
            count => format!("{}: {}", counted(count as u64, "regression"), report.regressions.join("; ")),
        };
        Self { command: "review", subject: report.proposal.clone(), summary, items }
    }
}
