//! A gate as text.

use crate::analysis::gate::{EditedLines, GateReport, Objection};
use crate::analysis::outcome::Outcome;
use crate::analysis::words::{command_line, counted};
use crate::report::{BAD, CAUTION, GOOD, STRONG, put, text, wrap};

/// The most lines shown of each side of an edit.
const LINES: usize = 4;

pub(crate) fn render(report: &GateReport) -> String {
    let mut out = format!("{STRONG}{}{STRONG:#} against {}\n", report.spec, report.base);
    let mut timelines = 0;
    for (index, objection) in report.objections.iter().enumerate() {
        let lead = match objection.accepted {
            true => format!("{CAUTION}accepted{CAUTION:#}: "),
            false => format!("{BAD}{}{BAD:#}: ", objection.kind),
        };
        put!(out, "\n{}  --> {}", wrap(&lead, &objection.message), objection.location);
        if report.objections[..index].iter().all(|earlier| earlier.edits != objection.edits) {
            out += &edits(objection);
        }
        if let Some(item) = objection.item.as_ref().filter(|item| **item != objection.location) {
            put!(out, "  item:      {item}");
        }
        match &objection.counterexample {
            Some(counterexample) if timelines == 0 => out += &text::timeline::render(counterexample),
            Some(counterexample) => put!(out, "  reproduce: {}", counterexample.reproduce),
            None => {}
        }
        timelines += usize::from(objection.counterexample.is_some());
        out += &remedy(objection);
    }
    put!(out);
    report.notes.iter().for_each(|note| out += &wrap("note: ", note));
    out + &summary(report) + "\n"
}

/// The edits behind an objection, as a diff with line numbers.
pub(crate) fn edits(objection: &Objection) -> String {
    let mut out = String::new();
    for (index, EditedLines { location, removed, added }) in objection.edits.iter().enumerate() {
        if index > 0 {
            put!(out, "  and {location}");
        }
        for (sign, lines) in [('-', removed), ('+', added)] {
            lines.iter().take(LINES).for_each(|(number, line)| put!(out, "{number:>6} {sign} {line}"));
            if lines.len() > LINES {
                put!(out, "       {sign} ({})", counted((lines.len() - LINES) as u64, "more line"));
            }
        }
    }
    out
}

pub(crate) fn remedy(objection: &Objection) -> String {
    let options = objection.accept.iter().map(|name| command_line(&["--accept".to_owned(), name.clone()]));
    match options.collect::<Vec<_>>().join(" or ") {
        options if options.is_empty() || objection.accepted => String::new(),
        options => format!("  if meant:  {options}\n"),
    }
}

pub(crate) fn summary(report: &GateReport) -> String {
    if report.unchanged {
        return format!("{GOOD}passed{GOOD:#}: the spec says what it said in the base, so nothing was searched");
    }
    let accepted = report.objections.iter().filter(|objection| objection.accepted).count();
    let mut parts = vec![match report.outcome() {
        Outcome::Fail => {
            format!("{BAD}failed{BAD:#}: {}", counted((report.objections.len() - accepted) as u64, "objection"))
        }
        Outcome::Inconclusive => format!("{CAUTION}inconclusive{CAUTION:#}: no objection so far"),
        Outcome::Pass => format!("{GOOD}passed{GOOD:#}: no objection"),
    }];
    parts.extend((accepted > 0).then(|| format!("{accepted} accepted")));
    let properties =
        if report.properties == 1 { "1 property".to_owned() } else { format!("{} properties", report.properties) };
    let (changes, traces) = (counted(report.changes.len() as u64, "change"), counted(report.traces, "recorded trace"));
    parts.push(format!("{changes} judged by {properties} and {traces}"));
    parts.extend(report.stopped_by.map(|by| format!("search stopped {}", text::check::stopped(by))));
    parts.join("; ")
}
