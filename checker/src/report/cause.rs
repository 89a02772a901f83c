//! A cause in sentences, for every format.

use crate::analysis::check::{Blame, Cause, Culprit, Micros, Remedy};
use crate::report::wrap;

/// The most edits that are named.
const MOST_EDITS: usize = 3;

/// What is needed, and then what supports that. Each is plain text, to stand on a line of its own.
pub(crate) fn lines(cause: &Cause) -> Vec<String> {
    let mut lines = answer(cause);
    if let Blame::Logic { arcs, timing_untried, .. } = &cause.blame {
        let arcs: Vec<String> = arcs.iter().map(placed).collect();
        lines.extend((!arcs.is_empty()).then(|| format!("The run gets there by {}.", arcs.join(", then "))));
        lines.extend(timing_untried.then(|| "Not every timing bound was tried.".to_owned()));
    }
    lines.extend(edits(cause, placed));
    lines
}

/// The first of those lines, which say what is needed and by how much it is missed.
pub(crate) fn answer(cause: &Cause) -> Vec<String> {
    match &cause.blame {
        Blame::Timing { remedies, partial } => {
            let scope = if *partial { " in the scenarios selected" } else { "" };
            let mut lines = Vec::new();
            for remedy in Remedy::one_per_rule(remedies) {
                let passes = if remedies.len() == 1 { format!(" {}", passes(remedy, scope)) } else { String::new() };
                lines.extend([remedy.rule.needs.clone(), format!("{}{passes}", figures(remedy))]);
            }
            if remedies.len() > 1 {
                let all: Vec<String> = remedies.iter().map(setting).collect();
                lines.push(format!("Together, {} pass{scope}.", all.join(" and ")));
            }
            lines
        }
        Blame::Logic { against, .. } => {
            [cause.needs.clone()].into_iter().chain(against.iter().map(|own| format!("In this run, {own}."))).collect()
        }
    }
}

/// The edits that the run depends on, as a sentence without their places.
pub(super) fn suspects(cause: &Cause) -> Option<String> {
    edits(cause, |edit| edit.item.clone())
}

fn edits(cause: &Cause, show: fn(&Culprit) -> String) -> Option<String> {
    let (named, rest) = cause.edits.split_at(cause.edits.len().min(MOST_EDITS));
    let more = (!rest.is_empty()).then(|| format!("{} more", rest.len()));
    let all: Vec<String> = named.iter().map(show).chain(more).collect();
    Some(match all.split_last()? {
        (only, []) => format!("The run depends on the change to {only}."),
        (last, others) => format!("The run depends on the changes to {} and {last}.", others.join(", ")),
    })
}

/// The answer on one line.
pub(crate) fn sentence(cause: &Cause) -> String {
    joined(&answer(cause))
}

/// All the lines on one.
pub(crate) fn paragraph(cause: &Cause) -> String {
    joined(&lines(cause))
}

/// Lines as sentences on one line.
pub(super) fn joined(lines: &[String]) -> String {
    let ended = |line: &String| if line.ends_with('.') { line.clone() } else { format!("{line}.") };
    lines.iter().map(ended).collect::<Vec<_>>().join(" ")
}

/// All the lines under the label `cause:`, as a finding's other notes are laid out in a terminal.
pub(crate) fn text(cause: &Cause) -> String {
    let lead = |index| if index == 0 { "  cause:     " } else { "             " };
    lines(cause).iter().enumerate().map(|(index, line)| wrap(lead(index), line)).collect()
}

fn figures(remedy: &Remedy) -> String {
    let by = match remedy.rule.spare {
        None => String::new(),
        Some(Micros(0)) => ": a tie, which can go either way".to_owned(),
        Some(spare) => format!(": {} {}", Micros(-spare.0), if remedy.rule.caps { "over" } else { "short" }),
    };
    format!("{}{by}.", remedy.rule.against)
}

fn setting(remedy: &Remedy) -> String {
    let along = remedy.along.iter().map(|bound| format!(" = {bound}"));
    format!("{}{} = {}", remedy.bound, along.collect::<String>(), remedy.passes)
}

fn passes(remedy: &Remedy, scope: &str) -> String {
    let Remedy { rule, bound, passes, fails, .. } = remedy;
    if !remedy.onward || passes.0 == 0 {
        return format!("{} passes{scope}, and {fails} does not.", setting(remedy));
    }
    let subject = if rule.needs.starts_with(&format!("{bound} must")) { "value" } else { bound };
    let (range, towards) = match (passes > fails, rule.strict) {
        (true, true) => (format!("above {fails}"), "up"),
        (true, false) => (format!("of {passes} or more"), "up"),
        (false, true) => (format!("below {fails}"), "down"),
        (false, false) => (format!("of {passes} or less"), "down"),
    };
    let until = remedy.until.map_or(String::new(), |end| format!(", {towards} to {end}"));
    format!("Any {subject} {range} passes{scope}{until}.")
}

fn placed(Culprit { item, sets, location }: &Culprit) -> String {
    match &sets[..] {
        [] => format!("{item} ({location})"),
        _ => format!("{item} ({location}), which sets {}", sets.join(" and ")),
    }
}
