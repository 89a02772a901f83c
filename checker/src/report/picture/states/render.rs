//! A state diagram as SVG.

use super::layout::{Area, HEADING, Layout, MARGIN, Text, Wire};
use super::notes::needed;
use super::{Drawing, Line, Mark};
use crate::report::picture::svg::{GREY, INK, LINE, open, text_width};
use crate::report::put;
use poecheck_spec::Escaped;

/// The whole diagram, with its sheets one under the other.
pub(crate) fn state_svg(drawing: &Drawing) -> String {
    let sheets = sheets(drawing);
    let width = sheets.iter().map(|sheet| sheet.width).max().unwrap_or(0);
    let (mut body, mut top) = (String::new(), 0);
    for sheet in &sheets {
        if top > 0 {
            put!(body, "<path d=\"M0 {top}H{width}\" stroke=\"{GREY}\" stroke-width=\"3\"/>");
        }
        put!(body, "<g class=\"sheet\" transform=\"translate(0 {top})\">\n{}</g>", sheet.body);
        top += sheet.height;
    }
    format!("{}{body}</svg>\n", open("states", width, top, &drawing.title))
}

/// Each sheet as a picture of its own.
pub(crate) fn sheet_svgs(drawing: &Drawing) -> Vec<String> {
    let svg =
        |sheet: Sheet| format!("{}{}</svg>\n", open("states", sheet.width, sheet.height, &drawing.title), sheet.body);
    sheets(drawing).into_iter().map(svg).collect()
}

struct Sheet {
    body: String,
    width: i32,
    height: i32,
}

fn sheets(drawing: &Drawing) -> Vec<Sheet> {
    let layouts = Layout::sheets(drawing);
    let sheet = |(number, layout): (usize, &Layout)| {
        let mut body = String::new();
        layout.boxes.iter().for_each(|(state, area, actions)| state_box(&mut body, drawing, *state, *area, actions));
        layout.wires.iter().for_each(|line| wire(&mut body, drawing, layout, line));
        let part = if layouts.len() == 1 { String::new() } else { format!(" (sheet {number} of {})", layouts.len()) };
        let (width, height) = caption(&mut body, drawing, layout, &part);
        Sheet { body, width, height }
    };
    (1..).zip(&layouts).map(sheet).collect()
}

fn struck(mark: Mark) -> &'static str {
    if mark == Mark::Removed { " text-decoration=\"line-through\"" } else { "" }
}

fn text(out: &mut String, text: &Text) {
    for (row, line) in (0..).zip(&text.lines) {
        let (x, y, (ink, paper)) = (text.area.x, text.area.y + LINE * row, line.mark.colours());
        if line.mark == Mark::Added {
            let width = text_width(&line.text);
            put!(out, "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{LINE}\" fill=\"{paper}\"/>");
        }
        let fill = if line.mark.is_plain() { String::new() } else { format!(" fill=\"{ink}\"") };
        put!(out, "<text x=\"{x}\" y=\"{}\"{fill}{}>{}</text>", y + 11, struck(line.mark), Escaped(&line.text));
    }
}

fn stroke(mark: Mark) -> String {
    let width = if matches!(mark, Mark::Plain | Mark::Uncovered) { 1 } else { 2 };
    format!("stroke=\"{}\" stroke-width=\"{width}\"", mark.colours().0)
}

fn state_box(out: &mut String, drawing: &Drawing, state: usize, area: Area, actions: &Text) {
    let (state, Area { x, y, width, height }) = (&drawing.states[state], area);
    let (name, (ink, paper), stroke) = (Escaped(&state.name), state.mark.colours(), stroke(state.mark));
    put!(out, "<g class=\"state\" data-state=\"{}.{name}\">", Escaped(&drawing.name));
    let remarks: Vec<&str> = [state.mark.word(), &state.about].into_iter().filter(|text| !text.is_empty()).collect();
    if !remarks.is_empty() {
        put!(out, "<title>{}</title>", Escaped(remarks.join(": ")));
    }
    put!(out, "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\" {stroke}/>");
    put!(out, "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{HEADING}\" fill=\"{paper}\" {stroke}/>");
    let style = format!("text-anchor=\"middle\" font-weight=\"bold\" fill=\"{ink}\"{}", struck(state.mark));
    put!(out, "<text x=\"{}\" y=\"{}\" {style}>{name}</text>", x + width / 2, y + 14);
    text(out, actions);
    put!(out, "</g>");
}

fn wire(out: &mut String, drawing: &Drawing, layout: &Layout, wire: &Wire) {
    let arc = wire.arc.map(|arc| &drawing.arcs[arc]);
    let mark = arc.map_or(Mark::Plain, |arc| arc.mark);
    let ink = mark.colours().0;
    let [.., before, (x, y)] = wire.points[..] else { return };
    let (dx, dy) = ((x - before.0).signum(), (y - before.1).signum());
    // The line stops at the base of the arrowhead.
    let base = (x - 8 * dx, y - 8 * dy);
    let points = wire.points[..wire.points.len() - 1].iter().chain([&base]).map(|(x, y)| format!("{x},{y}"));
    let dashes = if arc.is_some_and(|arc| arc.may) { " stroke-dasharray=\"5 3\"" } else { "" };
    let points = points.collect::<Vec<_>>().join(" ");
    put!(out, "<polyline points=\"{points}\" fill=\"none\" {}{dashes}/>", stroke(mark));
    let fill = if arc.is_some_and(|arc| arc.from.is_none()) { "#fff" } else { ink };
    let wings = format!("{},{} {},{}", base.0 - 3 * dy, base.1 - 3 * dx, base.0 + 3 * dy, base.1 + 3 * dx);
    put!(out, "<polygon points=\"{x},{y} {wings}\" fill=\"{fill}\" stroke=\"{ink}\"/>");
    text(out, &wire.label);
    if let Some((Area { x, y, width, height }, state)) = wire.tag {
        let (name, half) = (Escaped(&drawing.states[state].name), height / 2);
        put!(out, "<g class=\"tag\" data-to=\"{}.{name}\">", Escaped(&drawing.name));
        let outline = format!("M{x} {y}h{}l6 {half}l-6 {half}H{x}z", width - 6);
        put!(out, "<path d=\"{outline}\" fill=\"#fff\" stroke=\"{ink}\"/>");
        let text = Escaped(&layout.tags[state]);
        put!(out, "<text x=\"{}\" y=\"{}\" fill=\"{ink}\">{text}</text></g>", x + 5, y + 12);
    }
}

/// Writes the title, the key and the notes that a sheet needs under it, and gives the size of the whole.
fn caption(out: &mut String, drawing: &Drawing, layout: &Layout, part: &str) -> (i32, i32) {
    let mut width = layout.width.max(640);
    let most = ((width - 2 * MARGIN) / 7 - 2).min(150) as usize;
    let mut y = layout.height + 8;
    put!(out, "<path d=\"M{MARGIN} {}H{}\" stroke=\"#d0d7de\"/>", layout.height, width - MARGIN);
    let mut paragraph = |out: &mut String, style: &str, lines: &[Line]| {
        let block = Text::new(MARGIN, y, lines, Mark::Plain, most);
        put!(out, "<g {style}>");
        text(out, &block);
        put!(out, "</g>");
        (width, y) = (width.max(block.area.right() + MARGIN), block.area.bottom() + 4);
    };
    let plain = |text: &str| Line::new(text, Mark::Plain);
    paragraph(out, "font-weight=\"bold\"", &[plain(&format!("{}{part}", drawing.title))]);
    paragraph(out, &format!("fill=\"{INK}\""), &[plain(&drawing.caption)]);
    if let Some(colouring) = &drawing.colouring {
        let marks = [Mark::Added, Mark::Changed, Mark::Removed, Mark::Covered, Mark::Uncovered];
        let mut lines = vec![plain(&format!("{colouring}:"))];
        lines.extend(marks.into_iter().filter(|&mark| drawing.has(mark)).map(|mark| Line::new(mark.word(), mark)));
        if lines.len() == 1 {
            lines[0].text += " none";
        }
        paragraph(out, "class=\"key\"", &lines);
    }
    let key = [
        (layout.wires.iter().any(|wire| wire.tag.is_some()), "A tag leads to the state that it names."),
        (drawing.arcs.iter().any(|arc| arc.from.is_none()), "An open arrow leaves any state."),
        (drawing.arcs.iter().any(|arc| arc.may), "A dashed arc may be taken, but need not be."),
    ];
    let key: Vec<&str> = key.iter().filter(|(used, _)| *used).map(|(_, text)| *text).collect();
    let mut notes = vec![plain(&key.join(" "))];
    notes.extend(needed(&drawing.notes, drawing.lines(|state| layout.boxes.iter().any(|placed| placed.0 == state))));
    paragraph(out, &format!("fill=\"{GREY}\""), &notes);
    (width, y + MARGIN - 4)
}
