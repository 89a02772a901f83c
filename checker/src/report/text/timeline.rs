//! A counterexample as a timeline: the PSE on the left, the PD on the right, and the link across both.

use crate::analysis::check::{Counterexample, Micros, TimelineEvent, TimelineStep};
use crate::analysis::place::Side;
use crate::report::layout::fill;
use crate::report::{BAD, STRONG, put, wrap};

const COLUMN: usize = 50;
/// Where the link's steps begin: astride the two columns.
const LINK_INDENT: usize = 30;

/// The scenario, the timeline, what broke and how to see it again, each line indented by two.
pub(crate) fn render(counterexample: &Counterexample) -> String {
    let mut out = wrap("  scenario:  ", &counterexample.scenario.to_string());
    if let Some(end) = counterexample.end {
        put!(out);
        out += &timeline(counterexample, end);
        put!(out);
    }
    out += &wrap("  broken:    ", &counterexample.broke);
    let values: Vec<String> = counterexample.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    for (index, line) in fill(listed(&values).iter().map(String::as_str), 2 * COLUMN).iter().enumerate() {
        put!(out, "  {:11}{line}", if index == 0 { "with:" } else { "" });
    }
    put!(out, "  reproduce: {}", counterexample.reproduce);
    out
}

fn timeline(counterexample: &Counterexample, end: Micros) -> String {
    let steps = &counterexample.steps;
    let two_sided = steps.iter().any(|step| step.side != Side::Link);
    let stamp = |time: Micros| format!("{}.{:03}", time.0 / 1000, time.0 % 1000);
    let margin = stamp(end).len().max(7);
    let heading = if two_sided { format!("  {:COLUMN$}  PD", "PSE") } else { String::new() };
    let mut out = format!("  {STRONG}{:>margin$}{heading}{STRONG:#}\n", "time/ms");
    let mut shown = None;
    let mut row = |out: &mut String, time: Micros, indent: usize, text: &str| {
        let stamp = if shown.replace(time) == Some(time) { String::new() } else { stamp(time) };
        put!(out, "  {stamp:>margin$}  {:indent$}{text}", "");
    };
    for (index, step) in steps.iter().enumerate() {
        if counterexample.loop_from == Some(index) {
            row(&mut out, step.time, 0, &format!("{BAD}the loop:{BAD:#}"));
        }
        let (indent, lead, width) = match step.side {
            Side::Pse => (0, "", COLUMN),
            Side::Pd => (COLUMN + 2, "", COLUMN),
            Side::Link if two_sided => (LINK_INDENT, "~ ", COLUMN),
            Side::Link => (0, "", 2 * COLUMN),
        };
        for (index, line) in fill(pieces(step).iter().map(String::as_str), width - 2).iter().enumerate() {
            row(&mut out, step.time, indent, &format!("{lead}{}{line}", if index == 0 { "" } else { "  " }));
        }
    }
    put!(out, "  {:>margin$}  {BAD}violated{BAD:#}", stamp(end));
    out
}

fn pieces(step: &TimelineStep) -> Vec<String> {
    let head = match &step.event {
        TimelineEvent::Start => "at the start".to_owned(),
        TimelineEvent::Enter { diagram, state, .. } => format!("{diagram}.{STRONG}{state}{STRONG:#}"),
        TimelineEvent::Expire { timer, .. } => format!("({timer} done)"),
    };
    let changes: Vec<String> = step.changes.iter().map(|(name, value)| format!("{name}={value}")).collect();
    let head = if changes.is_empty() { head } else { head + ":" };
    std::iter::once(head).chain(listed(&changes)).collect()
}

/// The items with a comma after all but the last.
fn listed(items: &[String]) -> Vec<String> {
    items
        .iter()
        .enumerate()
        .map(|(at, item)| format!("{item}{}", if at + 1 < items.len() { "," } else { "" }))
        .collect()
}
