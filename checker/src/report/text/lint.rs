//! Lints as text.

use crate::analysis::lint::LintReport;
use crate::analysis::outcome::Outcome;
use crate::analysis::words::counted;
use crate::report::{BAD, CAUTION, GOOD, put};

pub(crate) fn render(report: &LintReport) -> String {
    let mut out = String::new();
    for found in &report.lints {
        let (lint, style) = (&found.lint, if found.fails { BAD } else { CAUTION });
        put!(out, "{style}{}[{}]{style:#}: {}\n  --> {}", lint.level, lint.code, lint.message, lint.location);
        found.excerpt.iter().for_each(|excerpt| put!(out, "{excerpt}"));
        lint.related.iter().for_each(|other| put!(out, "  see also {other}"));
        put!(out);
    }
    put!(out, "{}: {}", report.spec, summary(report));
    if let Some(first) = report.lints.first() {
        put!(out, "`poecheck explain {}` says what a code means and what to do.", first.lint.code);
    }
    out
}

pub(crate) fn summary(report: &LintReport) -> String {
    let style = match report.outcome() {
        Outcome::Fail => BAD,
        _ if report.warnings > 0 => CAUTION,
        _ => GOOD,
    };
    let hidden = report.errors + report.warnings + report.notes > report.lints.len() as u64;
    let (errors, warnings) = (counted(report.errors, "error"), counted(report.warnings, "warning"));
    let hint = if hidden { " (--notes lists them)" } else { "" };
    format!("{style}{errors}, {warnings}{style:#}, {}{hint}", counted(report.notes, "note"))
}
