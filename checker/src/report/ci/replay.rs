//! The findings of a replay.

use super::{Finding, Findings, Status};
use crate::analysis::place::Place;
use crate::analysis::replay::{Conformance, NoteKind, ReplayReport, Violation};
use crate::report::text;

fn place(file: &str, line: u64) -> Place {
    Place { file: file.to_owned(), line: u32::try_from(line.max(1)).unwrap_or(u32::MAX), column: 1 }
}

fn finding(status: Status, found: &Violation) -> Finding {
    let unconfirmed = if found.unconfirmed { "; this rule rests on an unconfirmed figure" } else { "" };
    let message = format!("port {}: {}{unconfirmed}", found.port, text::replay::statement(found));
    let since = found.window.iter().map(|window| (place(&window.file, window.line), "counted from".to_owned()));
    Finding {
        name: format!("{}: port {}: {}", found.file, found.port, found.rules.join(", ")),
        place: Some(place(&found.file, found.line)),
        related: since.collect(),
        ..Finding::new(status, &found.rules[0], message)
    }
}

impl From<&ReplayReport> for Findings {
    fn from(report: &ReplayReport) -> Self {
        let mut items = Vec::new();
        for port in &report.ports {
            items.extend(port.violations.iter().map(|found| finding(Status::Failed, found)));
            items.extend(port.warnings.iter().map(|found| finding(Status::Warning, found)));
            if port.verdict == Conformance::Conforms {
                let passed = Finding::new(Status::Passed, "conformance", format!("port {} conforms", port.port));
                items.push(Finding { name: format!("{}: port {}", port.file, port.port), ..passed });
            }
        }
        for (file, note) in report.files.iter().flat_map(|file| file.notes.iter().map(move |note| (&file.file, note))) {
            let status = match note.kind {
                NoteKind::Inconclusive => Status::Inconclusive,
                NoteKind::Warning | NoteKind::Finding => Status::Warning,
                NoteKind::Unmatched | NoteKind::Measured => Status::Note,
            };
            let (name, place) = (format!("{file}: input"), Some(place(file, note.line)));
            items.push(Finding { name, place, ..Finding::new(status, "input", &note.text) });
        }
        items.extend(report.errors.iter().map(|error| Finding::new(Status::Failed, "unreadable", error)));
        let subject = match &report.files[..] {
            [only] => only.file.clone(),
            files => format!("{} logs", files.len()),
        };
        Self { command: "replay", subject, summary: crate::report::plain(&text::replay::summary(report)), items }
    }
}
