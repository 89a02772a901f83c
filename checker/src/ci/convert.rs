//! The findings of each kind of result.

use anstream::adapter::strip_str;
use poecheck_spec::LintLevel;

use super::{Finding, Findings, Status};
use crate::check::{CheckReport, PropertyReport, Verdict};
use crate::lint::LintReport;
use crate::render::{check_text, lint_text, timeline_text};

/// Rendered text without its styles.
fn plain(styled: &str) -> String {
    strip_str(styled).to_string().trim_end().to_owned()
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
        if let Some(by) = report.stopped_by {
            let message = format!("the search was stopped {}", check_text::stopped(by));
            items.push(Finding::new(Status::Inconclusive, "complete-search", message));
        }
        Self { command: "check", subject: report.spec.clone(), summary: plain(&check_text::summary(report)), items }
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
            detail += &plain(&timeline_text::render(counterexample));
        }
        let message = format!("{}: {}", check_text::verdict(property), property.says);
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
        let summary = plain(&lint_text::summary(report));
        Self { command: "lint", subject: report.spec.clone(), summary, items: items.collect() }
    }
}
