//! The notes under a state diagram: when it is active, what its helper names stand for, and what it leaves out.

use poecheck_spec::{Action, Diagram, Effect, Expiry, Figure, Range, Spec, Timer};
use rustc_hash::FxHashSet;

use super::line::{Line, Mark, printed_actions};

/// The notes for a diagram whose states and arcs have these lines.
pub(super) fn notes<'a>(spec: &Spec, diagram: &Diagram, lines: impl Iterator<Item = &'a Line>) -> Vec<Line> {
    let active = diagram.active.iter().map(|active| Line::expression(&format!("Active if {}", active.text)));
    let mut notes: Vec<Line> = active.collect();
    notes.extend(spec.timers.iter().map(|timer| Line::expression(&timer_note(spec, timer)).defining(&timer.name)));
    let lists = diagram.states.iter().map(|state| &state.actions).chain(diagram.arcs().map(|arc| &arc.actions));
    let mut called = FxHashSet::default();
    for actions in lists {
        let calls =
            actions.iter().enumerate().filter(|(_, call)| call.effect == Effect::Call && called.insert(&call.text));
        notes.extend(calls.map(|(index, _)| function_note(&actions[Action::extent(actions, index)])));
    }
    let definitions = spec.definitions.iter();
    notes.extend(
        definitions.map(|own| Line::expression(&format!("{} is {}", own.name, own.value.text)).defining(&own.name)),
    );
    for formula in &spec.formulas {
        let arguments: Vec<&str> = formula.arguments.iter().map(|(name, _)| name.as_str()).collect();
        let meaning = if formula.about.is_empty() { &formula.text } else { &formula.about };
        let text = format!("{}({}): {meaning}", formula.name, arguments.join(", "));
        notes.push(Line::new(&text, Mark::Plain).defining(&formula.name));
    }
    for input in spec.inputs().map(|id| &spec[id]) {
        let about = if input.about.is_empty() { String::new() } else { format!(": {}", input.about) };
        notes.push(
            Line::new(&format!("{} (set by the scenario){about}", input.name), Mark::Plain).defining(&input.name),
        );
    }
    if !diagram.abstracts.is_empty() {
        notes.push(Line::new(&format!("Simplified: {}", diagram.abstracts), Mark::Plain));
    }
    needed(&notes, lines)
}

/// The general notes, and those on a name that the lines use, directly or through another note.
pub(super) fn needed<'a>(notes: &[Line], lines: impl Iterator<Item = &'a Line>) -> Vec<Line> {
    let mut used: FxHashSet<String> = lines.flat_map(Line::names).map(str::to_owned).collect();
    let mut kept = vec![false; notes.len()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (note, kept) in notes.iter().zip(&mut kept) {
            if !*kept && note.subject.as_ref().is_none_or(|name| used.contains(name)) {
                used.extend(note.names().map(str::to_owned));
                (*kept, grew) = (true, true);
            }
        }
    }
    notes.iter().zip(kept).filter(|(_, kept)| *kept).map(|(note, _)| note.clone()).collect()
}

/// `call` is a call with its body.
fn function_note(call: &[Action]) -> Line {
    let name = call[0].text.trim_end_matches("()").trim_end();
    let lines = printed_actions(&call[1..call.len() - 1]);
    let joined = |text: fn(&Line) -> &str| {
        let mut body = String::new();
        for (index, line) in lines.iter().enumerate() {
            let follows = index > 0 && lines[index - 1].depth == line.depth;
            body.extend([if follows { "; " } else { " " }, text(line)]);
        }
        format!("{name} does{}", if body.is_empty() { " nothing" } else { &body })
    };
    Line { printed: joined(|line| &line.printed), ..Line::expression(&joined(|line| &line.text)).defining(name) }
}

fn timer_note(spec: &Spec, timer: &Timer) -> String {
    let parameter = &spec[timer.parameter];
    let (lead, end) = match timer.expiry {
        Expiry::Within => ("", ""),
        Expiry::AtMin => ("", ".min"),
        Expiry::AtMax => ("", ".max"),
        Expiry::ByMin => ("by ", ".min"),
    };
    let show = |range: Range| {
        let used = match timer.expiry {
            Expiry::Within => range,
            Expiry::AtMin | Expiry::ByMin => Range { max: range.min, ..range },
            Expiry::AtMax => Range { min: range.max, ..range },
        };
        used.show(parameter.dimension)
    };
    let mut note = format!("{}: {lead}{}{end}", timer.name, parameter.name);
    if let Figure::Range { main, cases } = &parameter.figure {
        note += &format!(", {}", show(*main));
        note.extend(cases.iter().map(|case| format!("; {} if {}", show(case.over(*main)), case.when.text)));
    }
    note
}
