//! A gate as text.

use crate::analysis::compare::{Kind, Witness};
use crate::analysis::gate::{EditedLines, Finding, GateReport, Objection, RuledChange};
use crate::analysis::outcome::Outcome;
use crate::analysis::words::{command_line, counted, listed};
use crate::report::{BAD, CAUTION, GOOD, STRONG, cause, put, text, wrap};

/// The most lines shown of each side of an edit.
const LINES: usize = 4;
/// The most changes listed, figures aside, unless all are asked for.
const CHANGES: usize = 8;

/// `verbose` gives every consequence of a cause, and every change.
pub(crate) fn render(report: &GateReport, verbose: bool) -> String {
    let mut out = format!("{STRONG}{}{STRONG:#} against {}\n{}\n", report.spec, report.base, summary(report));
    let mut timelines = 0;
    for group in report.groups() {
        let objection = group[0];
        put!(out, "\n{}  --> {}", wrap(&lead(objection), &objection.message), objection.location);
        out += &edits(objection);
        if let Some(item) = objection.item.as_ref().filter(|item| **item != objection.location) {
            put!(out, "  item:      {item}");
        }
        out.extend(objection.cause.as_ref().map(cause::text));
        match &objection.counterexample {
            Some(counterexample) if timelines == 0 => out += &text::timeline::render(counterexample),
            Some(counterexample) => put!(out, "  reproduce: {}", counterexample.reproduce),
            None => {}
        }
        timelines += usize::from(objection.counterexample.is_some());
        out += &consequences(&group, verbose);
    }
    let rest = passed(report, verbose) + &report.notes.iter().map(|note| wrap("note: ", note)).collect::<String>();
    if !rest.is_empty() {
        out += &format!("\n{rest}");
    }
    // A long report is read from its end.
    if !report.objections.is_empty() {
        put!(out, "\n{}", summary(report));
    }
    out
}

fn lead(objection: &Objection) -> String {
    match objection.accepted {
        true => format!("{CAUTION}accepted{CAUTION:#}: "),
        false => format!("{BAD}{}{BAD:#}: ", objection.kind),
    }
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

/// What follows the first objection of a cause: a trace that shows it, the other objections, and how to accept them.
pub(crate) fn consequences(group: &[&Objection], verbose: bool) -> String {
    let mut out = group.iter().find_map(|own| own.witness.as_ref()).map_or(String::new(), witness);
    for akin in group[1..].chunk_by(|a, b| !verbose && (a.kind, a.accepted) == (b.kind, b.accepted)) {
        let names: Vec<String> = akin.iter().map(|own| format!("`{}`", own.name)).collect();
        let said = if let [only] = akin { only.message.clone() } else { listed(&names) };
        out += &wrap(&format!("  also {}", lead(akin[0])), &said);
    }
    out + &remedy(group)
}

fn witness(Witness { trace, before, after, finding }: &Witness) -> String {
    let change = match before == after {
        true => "has other warnings than in the base".to_owned(),
        false => format!("goes from \"{}\" to \"{}\"", before.word(), after.word()),
    };
    let finding = finding.as_ref().map_or(String::new(), |finding| format!(" ({finding})"));
    let lines = trace.lines().filter(|line| !line.starts_with('#') && !line.starts_with("@spec"));
    lines.fold(wrap("  shown by:  ", &format!("this synthetic trace, which {change}{finding}")), |out, line| {
        out + "               " + line + "\n"
    })
}

/// Nothing if some objection has to be mended.
fn remedy(group: &[&Objection]) -> String {
    let mut open: Vec<&Objection> = group.iter().copied().filter(|own| !own.accepted).collect();
    if open.is_empty() || open.iter().any(|own| own.accept.is_empty()) {
        return String::new();
    }
    let option = |names: &str| command_line(&["--accept".to_owned(), names.to_owned()]);
    if let [only] = open[..] {
        return format!(
            "  if meant:  {}\n",
            only.accept.iter().map(|name| option(name)).collect::<Vec<_>>().join(" or ")
        );
    }
    let mut names = Vec::new();
    while let Some(&first) = open.first() {
        let lifts = |name: &&String| open.iter().filter(|own| own.accept.contains(name)).count();
        let name = first.accept.iter().rev().max_by_key(lifts).expect("each can be accepted");
        open.retain(|own| !own.accept.contains(name));
        names.push(name.as_str());
    }
    format!("  if meant:  {}\n", option(&names.join(",")))
}

/// The changes that no objection is about, each with what judged it.
fn passed(report: &GateReport, verbose: bool) -> String {
    let mut all: Vec<&RuledChange> =
        report.changes.iter().filter(|own| own.ruling.finding <= Finding::Judged).collect();
    all.dedup_by_key(|own| (&own.change.name, &own.ruling.why));
    let (mut out, mut others) = (String::new(), 0);
    for own in all {
        others += usize::from(!is_figure(own));
        if verbose || is_figure(own) || others <= CHANGES {
            let lead = if own.ruling.finding == Finding::Same { "harmless: " } else { "judged: " };
            out += &wrap(lead, &format!("{} ({})", ruling(own), own.change.location));
        }
    }
    if !verbose && others > CHANGES {
        put!(out, "and {}, which --verbose lists", counted((others - CHANGES) as u64, "more change"));
    }
    out
}

pub(crate) fn is_figure(own: &RuledChange) -> bool {
    own.change.kind == Kind::Parameter && own.ruling.finding == Finding::Judged
}

/// A change with what judged it, as a sentence.
pub(crate) fn ruling(own: &RuledChange) -> String {
    let RuledChange { change, ruling } = own;
    if is_figure(own) {
        return ruling.why.clone();
    }
    let names: Vec<String> = ruling.by.iter().map(|name| format!("`{name}`")).collect();
    let by = if names.is_empty() { String::new() } else { format!(", by {}", listed(&names)) };
    format!("the {} {} `{}`{by}: {}", change.edit, change.kind, change.name, ruling.why)
}

pub(crate) fn summary(report: &GateReport) -> String {
    if report.new {
        return format!(
            "{GOOD}passed{GOOD:#}: the base has no such spec, so nothing was compared; `poecheck check` judges it"
        );
    }
    if report.unchanged && report.objections.is_empty() {
        return format!("{GOOD}passed{GOOD:#}: the spec says what it said in the base, so nothing was searched");
    }
    let groups = report.groups();
    let accepted = groups.iter().filter(|group| group[0].accepted).count();
    let mut parts = vec![match report.outcome() {
        Outcome::Fail => format!("{BAD}failed{BAD:#}: {}", counted((groups.len() - accepted) as u64, "objection")),
        Outcome::Inconclusive => format!("{CAUTION}inconclusive{CAUTION:#}: no objection so far"),
        Outcome::Pass => format!("{GOOD}passed{GOOD:#}: no objection"),
    }];
    parts.extend((accepted > 0).then(|| format!("{accepted} accepted")));
    let properties =
        if report.properties == 1 { "1 property".to_owned() } else { format!("{} properties", report.properties) };
    let (changes, traces) = (counted(report.changes.len() as u64, "change"), counted(report.traces, "recorded trace"));
    parts.push(match report.changes.len() {
        _ if report.unchanged => "the spec itself is unchanged".to_owned(),
        0 => "only names, wording and spelling differ, so the meaning is the same".to_owned(),
        _ => format!("{changes}, {properties} and {traces}"),
    });
    parts.extend(report.stopped_by.map(|by| format!("search stopped {}", text::check::stopped(by))));
    parts.join("; ")
}
