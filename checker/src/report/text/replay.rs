//! A replay, for people.

use super::check::Detail;
use crate::analysis::check::Micros;
use crate::analysis::place::Side;
use crate::analysis::replay::{
    Conformance, FileNote, FileReport, NoteKind, PortReport, ReplayReport, TimingRow, Violation,
};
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

/// How many findings, files, ports, notes and timings a short report lists. It counts the others.
const MOST_FINDINGS: usize = 10;
const MOST_PORTS: usize = 8;
const MOST_NOTES: usize = 5;
const MOST_LISTED: usize = 3;
const MOST_TIMINGS: usize = 12;

pub(crate) fn render(report: &ReplayReport, violations: Violations, detail: Detail) -> String {
    let mut out = format!("{}\n\n", summary(report));
    out += &findings(report, violations, detail);
    out += &sources(report, detail);
    out += &timings(&report.timings, detail);
    if report.ports.iter().all(|port| port.verdict == Conformance::Inconclusive) && report.not_judged.is_empty() {
        return out;
    }
    put!(out);
    if !report.not_judged.is_empty() {
        out += &wrap("Read but not judged: ", &tame(&report.not_judged.join(" ")));
    }
    match detail {
        Detail::All => out += &evidence(report),
        Detail::Unexpected => {
            let states: usize = report.coverage.iter().map(|diagram| diagram.states.len()).sum();
            let (rules, states) = (counted(report.no_evidence.len() as u64, "rule"), counted(states as u64, "state"));
            put!(out, "No evidence on {rules}; {states} covered for certain. --verbose lists them.");
        }
    }
    if report.reconstructed {
        put!(out, "The diagrams are reconstructions, not the standard's figures.");
    }
    out
}

/// How many of a list are shown.
fn most(detail: Detail, in_short: usize) -> usize {
    if detail == Detail::All { usize::MAX } else { in_short }
}

/// The violations, and then the warnings. A short report gives each port's first before any port's second.
fn findings(report: &ReplayReport, violations: Violations, detail: Detail) -> String {
    let mut out = String::new();
    let ports = || report.ports.iter();
    let violations = ports().filter(|_| violations == Violations::Print).map(|port| &port.violations[..]).collect();
    let warnings = ports().map(|port| &port.warnings[..]).collect();
    let kinds: [(&str, _, Vec<&[Violation]>); 2] = [("violation", BAD, violations), ("warning", CAUTION, warnings)];
    for (noun, style, by_port) in kinds {
        let mut all: Vec<(usize, &Violation)> = by_port.into_iter().flat_map(|own| own.iter().enumerate()).collect();
        let hidden = all.len().saturating_sub(most(detail, MOST_FINDINGS));
        if hidden > 0 {
            all.sort_by_key(|(nth, _)| *nth);
            all.truncate(MOST_FINDINGS);
        }
        all.iter().for_each(|(_, found)| put!(out, "{}", breach(&format!("{style}{noun}{style:#}"), found)));
        if hidden > 0 {
            put!(out, "--verbose lists {}.\n", counted(hidden as u64, &format!("more {noun}")));
        }
    }
    out
}

/// Each file with its notes and its ports. Of many, a short report lists only those with something to say.
pub(crate) fn sources(report: &ReplayReport, detail: Detail) -> String {
    let mut out = String::new();
    let lists_all = report.ports.len().max(report.files.len()) <= most(detail, MOST_PORTS);
    let stands_out =
        |port: &&PortReport| lists_all || port.verdict != Conformance::Conforms || !port.warnings.is_empty();
    let mut quiet_files = 0;
    for file in &report.files {
        let own = || report.ports.iter().filter(|port| port.file == file.file);
        let shown: Vec<&PortReport> = own().filter(stands_out).collect();
        if !lists_all && report.files.len() > 1 && shown.is_empty() && file.notes.is_empty() {
            quiet_files += 1;
            continue;
        }
        out += &self::file(file, detail);
        let listed = most(detail, if report.ports.len() == 1 { MOST_LISTED } else { 0 });
        shown.iter().for_each(|port| out += &self::port(port, listed));
        let quiet = own().count() - shown.len();
        if quiet > 0 {
            put!(out, "  {} with nothing to report", counted(quiet as u64, "conforming port"));
        }
    }
    if quiet_files > 0 {
        put!(out, "{} with nothing to report", counted(quiet_files, "more file"));
    }
    out
}

/// A short report keeps the rows that are violated, and as many others as there is room for.
fn timings(rows: &[TimingRow], detail: Detail) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let mut room = most(detail, MOST_TIMINGS).saturating_sub(rows.iter().filter(|row| row.violated).count());
    let shown = rows.iter().filter(|row| row.violated || room.checked_sub(1).map(|left| room = left).is_some());
    let heading = ["parameter", "count", "least", "greatest", "±", "min", "max", ""].map(str::to_owned).to_vec();
    let cells: Vec<Vec<String>> = [heading].into_iter().chain(shown.map(timing)).collect();
    let hidden = rows.len() + 1 - cells.len();
    let more = if hidden > 0 { format!(" (and {hidden} more that are ok)") } else { String::new() };
    format!("\n{STRONG}Measured timings{STRONG:#}{more}\n{}", table(&cells))
}

/// The rules that were tested and that were not, and the states that were covered.
fn evidence(report: &ReplayReport) -> String {
    let mut out = String::new();
    for (lead, names) in [("Tested: ", &report.tested), ("No evidence on: ", &report.no_evidence)] {
        if !names.is_empty() {
            out += &wrap(lead, &names.join(" "));
        }
    }
    if !report.coverage.is_empty() {
        put!(out, "\n{STRONG}Covered for certain{STRONG:#}");
    }
    for diagram in &report.coverage {
        let (states, arcs) = (diagram.states.len(), diagram.arcs.len());
        let counts = format!("{states} of {} states, {arcs} of {} arcs", diagram.states_total, diagram.arcs_total);
        out += &wrap(&format!("  {}: ", diagram.diagram), &format!("{counts}: {}", diagram.states.join(" ")));
    }
    out + "\n"
}

pub(crate) fn summary(report: &ReplayReport) -> String {
    let violations: usize = report.ports.iter().map(|port| port.violations.len()).sum();
    let warnings: usize = report.ports.iter().map(|port| port.warnings.len()).sum();
    let mut parts =
        vec![format!("{} on {}", counted(report.events, "event"), counted(report.ports.len() as u64, "port"))];
    let counts = [(violations, "violation"), (warnings, "warning"), (report.errors.len(), "unreadable file")];
    parts.extend(counts.into_iter().filter(|(n, _)| *n > 0).map(|(number, noun)| counted(number as u64, noun)));
    let rules = counted((report.tested.len() + report.no_evidence.len()) as u64, "rule");
    format!("{}: {}; {} of {rules} tested", verdict(report.verdict), parts.join(", "), report.tested.len())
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

fn file(file: &FileReport, detail: Detail) -> String {
    let mut out = format!("{STRONG}{}{STRONG:#}: {}, {}, ", file.file, file.format, counted(file.events, "event"));
    if file.unmatched > 0 {
        out += &format!("{} not matched, ", counted(file.unmatched, "line"));
    }
    put!(out, "judged by {}", file.spec);
    // What was asked for by name, and why there is no verdict, are never left out.
    let mut room = most(detail, MOST_NOTES);
    let always = |note: &FileNote| matches!(note.kind, NoteKind::Unmatched | NoteKind::Inconclusive);
    let shown: Vec<&FileNote> = file
        .notes
        .iter()
        .filter(|note| always(note) || room.checked_sub(1).map(|left| room = left).is_some())
        .collect();
    for note in &shown {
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
    let hidden = file.more_notes + (file.notes.len() - shown.len()) as u64;
    if hidden > 0 {
        put!(out, "  and {}", counted(hidden, "more note"));
    }
    out
}

fn port(port: &PortReport, most_listed: usize) -> String {
    let mut out =
        format!("  port {}: {}, {}\n", tame(&port.port), verdict(port.verdict), counted(port.events, "event"));
    if port.more > 0 {
        put!(out, "    {} more violations and warnings are not listed", count(port.more));
    }
    for listed in port.listed.iter().take(most_listed) {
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
    let hidden = port.more_listed + port.listed.len().saturating_sub(most_listed) as u64;
    if hidden > 0 && most_listed > 0 {
        put!(out, "    and {} more", count(hidden));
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
