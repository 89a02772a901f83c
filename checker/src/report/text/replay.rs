//! A replay, for people.

use crate::analysis::check::Micros;
use crate::analysis::place::Side;
use crate::analysis::replay::{Conformance, FileReport, NoteKind, PortReport, ReplayReport, TimingRow, Violation};
use crate::analysis::words::{count, counted};
use crate::report::{BAD, CAUTION, GOOD, STRONG, put, table, wrap};

/// A log's clock shows a time of day or a date from this many microseconds on, which is not worth printing as seconds.
const WALL_CLOCK: i64 = 100_000_000_000;

/// Whether the violations have already been printed as they were found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Violations {
    Print,
    Printed,
}

pub(crate) fn render(report: &ReplayReport, violations: Violations) -> String {
    let mut out = String::new();
    for port in &report.ports {
        let violations = port.violations.iter().filter(|_| violations == Violations::Print);
        violations.for_each(|found| put!(out, "{}", violation(found)));
        port.warnings.iter().for_each(|found| put!(out, "{}", breach(&format!("{CAUTION}warning{CAUTION:#}"), found)));
    }
    out += &sources(report);
    if !report.timings.is_empty() {
        put!(out, "\n{STRONG}Measured timings{STRONG:#}");
        let heading = ["parameter", "count", "least", "greatest", "±", "min", "max", ""].map(str::to_owned).to_vec();
        out += &table(&[heading].into_iter().chain(report.timings.iter().map(timing)).collect::<Vec<_>>());
    }
    if !report.coverage.is_empty() {
        put!(out, "\n{STRONG}Covered for certain{STRONG:#}");
    }
    for diagram in &report.coverage {
        let (states, arcs) = (diagram.states.len(), diagram.arcs.len());
        let counts = format!("{states} of {} states, {arcs} of {} arcs", diagram.states_total, diagram.arcs_total);
        out += &wrap(&format!("  {}: ", diagram.diagram), &format!("{counts}: {}", diagram.states.join(" ")));
    }
    if report.ports.iter().any(|port| port.verdict != Conformance::Inconclusive) {
        put!(out);
        if !report.no_evidence.is_empty() {
            out += &wrap("No evidence on: ", &report.no_evidence.join(" "));
        }
        if report.reconstructed {
            put!(out, "The diagrams are reconstructions, not the standard's figures.");
        }
    }
    put!(out, "\n{}", summary(report));
    out
}

/// Each file with its notes and its ports.
pub(crate) fn sources(report: &ReplayReport) -> String {
    let mut out = String::new();
    for file in &report.files {
        out += &self::file(file);
        report.ports.iter().filter(|port| port.file == file.file).for_each(|port| out += &self::port(port));
    }
    out
}

pub(crate) fn summary(report: &ReplayReport) -> String {
    let violations: usize = report.ports.iter().map(|port| port.violations.len()).sum();
    let warnings: usize = report.ports.iter().map(|port| port.warnings.len()).sum();
    let mut parts =
        vec![format!("{} on {}", counted(report.events, "event"), counted(report.ports.len() as u64, "port"))];
    let counts = [(violations, "violation"), (warnings, "warning"), (report.errors.len(), "unreadable file")];
    parts.extend(counts.into_iter().filter(|(n, _)| *n > 0).map(|(number, noun)| counted(number as u64, noun)));
    format!("{}: {}", verdict(report.verdict), parts.join(", "))
}

fn verdict(verdict: Conformance) -> String {
    let style = match verdict {
        Conformance::Conforms => GOOD,
        Conformance::Inconclusive => CAUTION,
        Conformance::Violates => BAD,
    };
    format!("{style}{}{style:#}", verdict.word())
}

/// Text from a log, with nothing in it that a terminal acts on.
fn tame(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && c != '\t' { char::REPLACEMENT_CHARACTER } else { c }).collect()
}

pub(crate) fn violation(found: &Violation) -> String {
    breach(&format!("{BAD}violation{BAD:#}"), found)
}

/// What was seen and allowed, with the clause.
pub(crate) fn statement(found: &Violation) -> String {
    found.clause.as_ref().map_or(found.message.clone(), |clause| format!("{} ({clause})", found.message))
}

/// Who is at fault, to follow a port's name.
pub(crate) fn blamed(side: Side) -> &'static str {
    match side {
        Side::Pse => " (PSE)",
        Side::Pd => " (PD)",
        Side::Link => "",
    }
}

fn breach(heading: &str, found: &Violation) -> String {
    let side = blamed(found.side);
    let mut out = format!("{heading}: {}, port {}{side}\n", found.rules.join(", "), tame(&found.port));
    put!(out, "  --> {}:{}", found.file, found.line);
    out += &wrap("  ", &statement(found));
    if let Some(window) = &found.window {
        put!(out, "  counted from {}:{}", window.file, window.line);
    }
    if found.unconfirmed {
        put!(out, "  {CAUTION}this rule rests on an unconfirmed figure{CAUTION:#}");
    }
    out
}

fn file(file: &FileReport) -> String {
    let mut out = format!("{STRONG}{}{STRONG:#}: {}, {}, ", file.file, file.format, counted(file.events, "event"));
    if file.unmatched > 0 {
        out += &format!("{} not matched, ", counted(file.unmatched, "line"));
    }
    put!(out, "judged by {}", file.spec);
    for note in &file.notes {
        let kind = match note.kind {
            NoteKind::Warning => "warning",
            NoteKind::Finding => "finding",
            NoteKind::Unmatched => "unmatched",
            NoteKind::Inconclusive => "inconclusive",
            NoteKind::Measured => "measured",
        };
        let place = if note.line == 0 { String::new() } else { format!(", line {}", note.line) };
        put!(out, "  {kind}{place}: {}", tame(&note.text));
    }
    if file.more_notes > 0 {
        put!(out, "  and {} more notes", count(file.more_notes));
    }
    out
}

fn port(port: &PortReport) -> String {
    let mut out =
        format!("  port {}: {}, {}\n", tame(&port.port), verdict(port.verdict), counted(port.events, "event"));
    if port.more > 0 {
        put!(out, "    {} more violations and warnings are not listed", count(port.more));
    }
    for listed in &port.listed {
        let time = listed.time.0;
        let at = if time.abs() < WALL_CLOCK { format!(" at {:.3} s", time as f64 / 1e6) } else { String::new() };
        let place = if listed.file == port.file {
            format!("line {}", listed.line)
        } else {
            format!("{}:{}", listed.file, listed.line)
        };
        let known = if listed.known.is_empty() { String::new() } else { format!(" ({})", listed.known.join(" ")) };
        put!(out, "    {}{at}, {place}: {}{known}", listed.name, tame(&listed.event));
    }
    if port.more_listed > 0 {
        put!(out, "    and {} more", count(port.more_listed));
    }
    out
}

fn timing(row: &TimingRow) -> Vec<String> {
    let limit = |limit: Option<Micros>| limit.map_or("-".to_owned(), |limit| limit.to_string());
    let result = if row.violated { format!("{BAD}violated{BAD:#}") } else { "ok".to_owned() };
    let result = if row.unconfirmed { format!("{result} (limits unconfirmed)") } else { result };
    let measured = [row.least, row.greatest, row.uncertainty].map(|time| time.to_string());
    [row.parameter.clone(), count(row.count)]
        .into_iter()
        .chain(measured)
        .chain([limit(row.min), limit(row.max), result])
        .collect()
}
