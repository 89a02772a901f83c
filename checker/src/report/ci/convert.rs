//! The findings of each kind of result.

use poecheck_spec::LintLevel;

use super::{Finding, Findings, Status};
use crate::analysis::check::{CheckReport, PropertyReport, StoppedBy, Verdict};
use crate::analysis::gate::{self, GateReport};
use crate::analysis::lint::LintReport;
use crate::analysis::place::Place;
use crate::report::{cause, text};

/// Rendered text without its styles.
pub(super) fn plain(styled: &str) -> String {
    crate::report::plain(styled).trim_end().to_owned()
}

impl From<&CheckReport> for Findings {
    fn from(report: &CheckReport) -> Self {
        let mut items: Vec<Finding> = report.properties.iter().map(Finding::from).collect();
        for warning in report.coverage.iter().flat_map(|coverage| &coverage.warnings) {
            let problem = if warning.reached { "is reached, but marked `unreached`" } else { "is never reached" };
            items.push(Finding {
                name: warning.item.clone(),
                place: Some(warning.location.clone()),
                ..Finding::new(Status::Warning, "coverage", format!("{} {problem}", warning.item))
            });
        }
        items.extend(report.warnings.iter().map(|warning| {
            let message = text::check::warning(warning);
            let found = Finding::new(Status::Warning, "model", &message);
            Finding { name: message, place: Some(warning.location.clone()), ..found }
        }));
        items.extend(report.stopped_by.map(Finding::from));
        Self { command: "check", subject: report.spec.clone(), summary: plain(&text::check::summary(report)), items }
    }
}

impl From<&PropertyReport> for Finding {
    fn from(property: &PropertyReport) -> Self {
        let status = match property.verdict {
            _ if property.unexpected => Status::Failed,
            Verdict::Holds => Status::Passed,
            Verdict::Violated | Verdict::Vacuous => Status::Note,
            Verdict::Inconclusive => Status::Inconclusive,
        };
        let mut detail = property.reason.as_ref().map_or(String::new(), |reason| format!("reason: {reason}\n"));
        if let Some(counterexample) = property.counterexample.as_ref().filter(|_| property.unexpected) {
            detail += &plain(&text::timeline::render(counterexample));
        }
        let why = property.cause.as_ref().map_or(String::new(), |found| format!(" Cause: {}", cause::paragraph(found)));
        let message = format!("{}: {}{why}", text::check::verdict(property), property.says);
        Self { detail, place: Some(property.location.clone()), ..Self::new(status, &property.id, message) }
    }
}

impl From<&LintReport> for Findings {
    fn from(report: &LintReport) -> Self {
        let items = report.lints.iter().map(|found| {
            let lint = &found.lint;
            let status = match lint.level {
                _ if found.fails => Status::Failed,
                LintLevel::Note => Status::Note,
                _ => Status::Warning,
            };
            Finding {
                name: format!("{} {}", lint.code, lint.subject),
                place: Some((&lint.location).into()),
                related: lint.related.iter().map(|other| (other.into(), "see also".to_owned())).collect(),
                ..Finding::new(status, lint.code.name(), &lint.message)
            }
        });
        let summary = plain(&text::lint::summary(report));
        Self { command: "lint", subject: report.spec.clone(), summary, items: items.collect() }
    }
}

impl From<&GateReport> for Findings {
    fn from(report: &GateReport) -> Self {
        let objections = report.groups().into_iter().map(|group| {
            let objection = group[0];
            let (status, lead) = if objection.accepted { (Status::Note, "accepted: ") } else { (Status::Failed, "") };
            let timeline = objection.counterexample.as_ref().map_or(String::new(), text::timeline::render);
            let edits = objection.edits.iter().skip(1).map(|edit| (edit.location.clone(), "also edited".to_owned()));
            Finding {
                name: format!("{} {}", objection.kind, objection.name),
                detail: plain(&(text::gate::edits(objection) + &timeline + &text::gate::consequences(&group, false))),
                place: Some(objection.location.clone()),
                related: objection.item.iter().map(|item| (item.clone(), "the item".to_owned())).chain(edits).collect(),
                ..Finding::new(status, objection.kind.to_string(), format!("{lead}{}", objection.message))
            }
        });
        let judged = report.changes.iter().filter(|own| own.ruling.finding <= gate::Finding::Judged).map(|own| {
            let status = if text::gate::is_figure(own) { Status::Note } else { Status::Passed };
            Finding {
                name: format!("{} {}", own.change.kind, own.change.name),
                place: Some(own.change.location.clone()),
                ..Finding::new(status, "judged", text::gate::ruling(own))
            }
        });
        let notes = report.notes.iter().map(|note| Finding::new(Status::Note, "note", note));
        let top = Place { file: report.entry.clone(), line: 1, column: 1 };
        let general = notes.chain(report.stopped_by.map(Finding::from));
        let general = general.map(|own| Finding { place: Some(top.clone()), ..own });
        let items = objections.chain(judged).chain(general).collect();
        Self { command: "gate", subject: report.spec.clone(), summary: plain(&text::gate::summary(report)), items }
    }
}

impl From<StoppedBy> for Finding {
    fn from(by: StoppedBy) -> Self {
        Self::new(
            Status::Inconclusive,
            "complete-search",
            format!("the search was stopped {}", text::check::stopped(by)),
        )
    }
}
