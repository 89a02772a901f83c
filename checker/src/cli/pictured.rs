//! `--format`, for the commands whose results can also be pictures.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::format::ReportFormat;
use super::output;
use crate::analysis::budget::{BudgetReport, BudgetRequest, budget};
use crate::analysis::check::CheckReport;
use crate::analysis::error::Error;
use crate::analysis::replay::ReplayReport;
use crate::analysis::review::{Proposal, ReviewReport};
use crate::analysis::subject::Subject;
use crate::report::html;
use crate::report::picture::vcd;
use crate::report::picture::{Drawing, changes, log_timings, run_timing, timing_svg};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Picture {
    /// One self-contained page
    Html,
    /// A timing diagram of the first violation
    Svg,
    /// The first counterexample as a Value Change Dump
    Vcd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pictured {
    Report(ReportFormat),
    Picture(Picture),
}

impl Pictured {
    /// Reads every report format, and these pictures.
    pub fn parser(pictures: &[Picture]) -> impl TypedValueParser<Value = Self> + use<> {
        let reports = ReportFormat::value_variants().iter().filter_map(ValueEnum::to_possible_value);
        PossibleValuesParser::new(reports.chain(pictures.iter().filter_map(ValueEnum::to_possible_value))).try_map(
            |name| match ReportFormat::from_str(&name, true) {
                Ok(format) => Ok(Self::Report(format)),
                Err(_) => Picture::from_str(&name, true).map(Self::Picture),
            },
        )
    }
}

/// A budget for its plots, which need no proof.
fn curves(subject: &Subject) -> Result<BudgetReport, Error> {
    budget(subject, &BudgetRequest { most_boxes: 0, ..BudgetRequest::default() })
}

pub(super) fn print_check(picture: Picture, subject: &Subject, report: &CheckReport) -> Result<(), Error> {
    if picture == Picture::Html {
        // Margins bear on the properties that can fall short by an amount.
        let mut properties = report.properties.iter().filter_map(|property| subject.spec.property_named(&property.id));
        let budgets = match properties.any(|id| subject.spec[id].shortfall.is_some()) {
            true => vec![("Need against margin", curves(subject)?)],
            false => Vec::new(),
        };
        return output::print(&html::check(report, &Drawing::all(&subject.spec), &budgets));
    }
    let runs = report.properties.iter().filter_map(|property| {
        let counterexample = property.counterexample.as_ref()?;
        Some((property, counterexample, counterexample.run.as_deref()?))
    });
    let Some((property, counterexample, run)) = runs.clone().min_by_key(|(property, ..)| !property.unexpected) else {
        output::note("note: no run violates a property, so nothing is written");
        return Ok(());
    };
    if runs.count() > 1 {
        output::note(&format!("note: this is the counterexample to {}; choose another with --property", property.id));
    }
    output::print(&match picture {
        Picture::Vcd => vcd(&property.id, run),
        _ => run_timing(counterexample).as_ref().map(timing_svg).unwrap_or_default(),
    })
}

pub(super) fn print_review(proposal: &Proposal, report: &ReviewReport) -> Result<(), Error> {
    let mut drawings = changes(&proposal.before.spec, &proposal.after.spec);
    drawings.retain(Drawing::is_changed);
    let mut budgets = Vec::new();
    if report.margins.as_ref().is_some_and(|moves| !moves.cases.is_empty()) {
        for (name, subject) in [("Before", &proposal.before), ("After", &proposal.after)] {
            budgets.push((name, curves(subject)?));
        }
    }
    output::print(&html::review(report, &drawings, &budgets))
}

pub(super) fn print_replay(picture: Picture, report: &ReplayReport) -> Result<(), Error> {
    if picture == Picture::Html {
        let mut drawings = Drawing::replayed(report);
        drawings.retain(|drawing| report.coverage.iter().any(|covered| covered.diagram == drawing.name));
        return output::print(&html::replay(report, &drawings));
    }
    let port = report.ports.iter().min_by_key(|port| (port.violations.is_empty(), port.timeline.is_empty()));
    let Some((port, timing)) = port.and_then(|port| Some((port, log_timings(port).into_iter().next()?))) else {
        output::note("note: there is no event to draw, so nothing is written");
        return Ok(());
    };
    if report.ports.len() > 1 {
        output::note(&format!("note: this is port {:?}; `--format html` shows them all", port.port));
    }
    output::print(&timing_svg(&timing))
}
