//! A state diagram as DOT, as Mermaid, and as plain text.

use super::{Drawing, Line, Mark};
use crate::report::picture::svg::wrapped;
use crate::report::{put, wrap};
use poecheck_spec::Escaped;

const WRAP: usize = 42;

/// Each wrapped piece of the lines, with its mark.
fn pieces(lines: &[Line]) -> impl Iterator<Item = (String, Mark)> {
    lines.iter().flat_map(|line| line.rows(WRAP).map(|piece| (piece, line.mark)))
}

fn remark(mark: Mark) -> String {
    if mark.is_plain() { String::new() } else { format!(" ({})", mark.word()) }
}

fn caption(drawing: &Drawing) -> String {
    let colouring = drawing.colouring.as_ref().map_or(String::new(), |colouring| format!(" {colouring}."));
    format!("{}. {}{colouring}", drawing.title, drawing.caption)
}

fn note_rows(drawing: &Drawing) -> impl Iterator<Item = String> {
    drawing.notes.iter().flat_map(|note| wrapped(&(note.printed.clone() + &remark(note.mark)), 100))
}

/// Text inside one of Graphviz's HTML-like labels, where `\N` and its kin still expand.
fn dot_text(text: &str) -> String {
    Escaped(text).to_string().replace('\\', "\\\\")
}

fn dot_lines(lines: &[Line]) -> String {
    let line = |(text, mark): (String, Mark)| match (dot_text(&text), mark.colours().0) {
        (text, _) if mark.is_plain() => format!("{text}<br align=\"left\"/>"),
        (text, ink) if mark == Mark::Removed => {
            format!("<font color=\"{ink}\"><s>{text}</s></font><br align=\"left\"/>")
        }
        (text, ink) => format!("<font color=\"{ink}\">{text}</font><br align=\"left\"/>"),
    };
    pieces(lines).map(line).collect()
}

pub(crate) fn dot(drawing: &Drawing) -> String {
    let mut out = format!("digraph \"{}\" {{\n", drawing.name);
    let rows = wrapped(&caption(drawing), 100).into_iter().chain(note_rows(drawing));
    let caption: String = rows.map(|row| dot_text(&row) + "<br align=\"left\"/>").collect();
    put!(out, "  graph [fontname=monospace, fontsize=11, label=<{caption}>];");
    put!(out, "  node [fontname=monospace, fontsize=11, shape=plain];\n  edge [fontname=monospace, fontsize=10];");
    for (index, state) in drawing.states.iter().enumerate() {
        let (name, (ink, paper)) = (dot_text(&state.name), state.mark.colours());
        let table =
            format!("<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"4\" color=\"{ink}\">");
        let heading = format!("<tr><td bgcolor=\"{paper}\"><b>{name}</b></td></tr>");
        let actions = format!("<tr><td align=\"left\">{}</td></tr>", dot_lines(&state.actions));
        put!(out, "  s{index} [label=<{table}{heading}{actions}</table>>];");
    }
    put!(out, "  begin [label=BEGIN];\n  begin -> s0;");
    for (index, arc) in drawing.arcs.iter().enumerate() {
        let (label, ink) = (dot_lines(&arc.label), arc.mark.colours().0);
        let style = format!("color=\"{ink}\"{}", if arc.may { ", style=dashed" } else { "" });
        match arc.from {
            Some(from) => put!(out, "  s{from} -> s{} [label=<{label}>, {style}];", arc.to),
            None => put!(out, "  g{index} [label=<{label}>];\n  g{index} -> s{} [arrowhead=empty, {style}];", arc.to),
        }
    }
    out + "}\n"
}

/// Text inside quotes, with whatever Mermaid, Markdown or HTML could act on written as an entity code.
fn mermaid_text(text: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || " _.,!=()/⇐←≤≥≠".contains(c);
    text.chars().map(|c| if plain(c) { c.to_string() } else { format!("#{};", u32::from(c)) }).collect()
}

fn mermaid_lines(lines: &[Line]) -> Vec<String> {
    pieces(lines).map(|(text, mark)| mermaid_text(&(text + &remark(mark)))).collect()
}

pub(crate) fn mermaid(drawing: &Drawing) -> String {
    let mut out = "flowchart TD\n  begin([BEGIN]) --> s0\n".to_owned();
    for (index, state) in drawing.states.iter().enumerate() {
        let actions: String = mermaid_lines(&state.actions).iter().map(|line| format!("<br/>{line}")).collect();
        put!(out, "  s{index}[\"<b>{}</b>{actions}\"]", mermaid_text(&state.name));
        if !state.mark.is_plain() {
            let (ink, paper) = state.mark.colours();
            put!(out, "  style s{index} fill:{paper},stroke:{ink},color:{ink}");
        }
    }
    for (index, arc) in drawing.arcs.iter().enumerate() {
        let from = arc.from.map_or(format!("g{index}([any state])"), |from| format!("s{from}"));
        let (arrow, label) = (if arc.may { "-.->" } else { "-->" }, mermaid_lines(&arc.label).join("<br/>"));
        put!(out, "  {from} {arrow}|\"{label}\"| s{}", arc.to);
        if !arc.mark.is_plain() {
            put!(out, "  linkStyle {} stroke:{}", index + 1, arc.mark.colours().0);
        }
    }
    let rows: Vec<String> =
        [caption(drawing)].into_iter().chain(note_rows(drawing)).map(|row| mermaid_text(&row)).collect();
    put!(out, "  caption[\"{}\"]\n  style caption fill:none,stroke:none", rows.join("<br/>"));
    out
}

pub(crate) fn outline(drawing: &Drawing) -> String {
    let mut out = wrap("", &caption(drawing));
    let marked = |line: &Line| format!("{}{}", line.text, remark(line.mark));
    let arcs = |out: &mut String, from: Option<usize>| {
        for arc in drawing.arcs.iter().filter(|arc| arc.from == from) {
            let (to, urgency) = (&drawing.states[arc.to].name, if arc.may { "may" } else { "when" });
            let label: Vec<String> = arc.label.iter().map(marked).collect();
            *out += &wrap(&format!("  -> {to}{} {urgency} ", remark(arc.mark)), &label.join(" "));
        }
    };
    if drawing.arcs.iter().any(|arc| arc.from.is_none()) {
        put!(out, "\nfrom any state");
        arcs(&mut out, None);
    }
    for (index, state) in drawing.states.iter().enumerate() {
        put!(out, "\n{}{}", state.name, remark(state.mark));
        state.actions.iter().for_each(|action| out += &wrap(&"  ".repeat(1 + action.depth.min(12)), &marked(action)));
        arcs(&mut out, Some(index));
    }
    if !drawing.notes.is_empty() {
        put!(out);
    }
    drawing.notes.iter().for_each(|note| out += &wrap("", &marked(note)));
    out
}
