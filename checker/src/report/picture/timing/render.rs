//! A timing diagram as SVG.
//!
//! Whatever stands on the time axis is placed in percent of an inner `svg`, so a page zooms and pans by changing that
//! element's `width` and `x`, and text keeps its size. Each label carries its whole text for the page to fit anew.

use poecheck_spec::Dimension;

use super::axis::{Axis, PADDING};
use super::{DOUBT, Timing, Track, TrackKind};
use crate::analysis::place::Side;
use crate::report::picture::svg::{BLUE, GREEN, GREY, INK, LINE, RED, open, text_width, wrapped};
use crate::report::put;
use poecheck_spec::Escaped;

const WIDTH: i32 = 1060;
const MARGIN: i32 = 14;
const LANE: i32 = 20;
/// The most cells of a track's name.
const NAME: usize = 32;
const SERIES: [&str; 6] = [BLUE, "#c2570c", "#7b3fc4", "#0b7d76", "#b0287a", GREY];
const DASHES: [&str; 3] = ["none", "none", "6 3"];

struct Canvas<'a> {
    timing: &'a Timing,
    axis: Axis,
    /// Where the time axis begins.
    left: i32,
    y: i32,
    /// What stays in place.
    fixed: String,
    /// What moves with the time axis.
    moving: String,
}

pub(crate) fn timing_svg(timing: &Timing) -> String {
    let names = timing.tracks.iter().map(|track| text_width(&name(track))).max().unwrap_or(0);
    let left = MARGIN + names.max(70) + 8;
    let width = WIDTH - left - MARGIN;
    let (axis, fixed, moving) = (Axis::new(&timing.columns, width), String::new(), String::new());
    let mut canvas = Canvas { timing, axis, left, y: MARGIN - 4, fixed, moving };
    canvas.paragraph(&timing.title, "font-weight=\"bold\"");
    canvas.paragraph(&timing.subtitle, "");
    canvas.y += 4;
    let top = canvas.y;
    canvas.headings();
    [Dimension::Voltage, Dimension::Current, Dimension::Power].into_iter().for_each(|dimension| canvas.plot(dimension));
    canvas.y += 6;
    timing.tracks.iter().filter(|track| !matches!(track.kind, TrackKind::Plot(_))).for_each(|track| canvas.lane(track));
    let (behind, before) = canvas.overlays(top);
    canvas.times();
    let bottom = canvas.y;
    canvas.y += 6;
    timing.notes.iter().for_each(|note| canvas.paragraph(note, ""));
    let scale = "Time is not to scale, and durations are rounded. Grey marks on the axis are steps that take no time.";
    canvas.paragraph(scale, &format!("fill=\"{GREY}\""));

    let mut out = open("timing", WIDTH, canvas.y + MARGIN - 4, &timing.title);
    put!(out, "<svg class=\"view\" x=\"{left}\" width=\"{width}\" height=\"{bottom}\">");
    put!(out, "<svg class=\"pan\" x=\"0\" width=\"{width}\" height=\"{bottom}\" data-top=\"{top}\">");
    out + &behind + &canvas.moving + &before + "</svg></svg>\n" + &canvas.fixed + "</svg>\n"
}

/// To three significant digits.
fn rounded(micros: i64) -> i64 {
    let unit = 10_i64.pow(micros.ilog10().saturating_sub(2));
    micros.saturating_add(unit / 2) / unit * unit
}

fn name(track: &Track) -> String {
    if track.name.chars().count() <= NAME {
        track.name.clone()
    } else {
        track.name.chars().take(NAME).chain(['…']).collect()
    }
}

impl Canvas<'_> {
    fn at(&self, column: usize) -> String {
        format!("{:.3}%", self.axis.percent(column))
    }

    fn span(&self, from: usize, to: usize) -> String {
        format!("data-span=\"{:.3} {:.3}\"", self.axis.percent(from), self.axis.percent(to))
    }

    fn rectangle(&self, from: usize, to: usize, y: i32, height: i32) -> String {
        let width = self.axis.percent(to) - self.axis.percent(from);
        format!("x=\"{}\" y=\"{y}\" width=\"{width:.3}%\" height=\"{height}\"", self.at(from))
    }

    fn paragraph(&mut self, text: &str, style: &str) {
        for line in wrapped(text, ((WIDTH - 2 * MARGIN) / 7) as usize) {
            put!(self.fixed, "<text x=\"{MARGIN}\" y=\"{}\" {style}>{}</text>", self.y + 11, Escaped(line));
            self.y += LINE + 1;
        }
    }

    fn gutter(&mut self, text: &str, y: i32, fill: &str) {
        let x = self.left - 6;
        put!(self.fixed, "<text x=\"{x}\" y=\"{y}\" text-anchor=\"end\" fill=\"{fill}\">{}</text>", Escaped(text));
    }

    /// A label inside a span, shortened to fit it. If flags divide the span, it stands in the widest part.
    fn label(&mut self, text: &str, (from, to): (usize, usize), y: i32, whole: bool, fill: &str) {
        let flags = self.timing.flags.iter().map(|flag| flag.column).filter(|&column| from < column && column < to);
        let edges: Vec<usize> = std::iter::once(from).chain(flags).chain([to]).collect();
        let width = |part: &[usize]| self.axis.percent(part[1]) - self.axis.percent(part[0]);
        let Some(&[from, to]) = edges.windows(2).max_by(|a, b| width(a).total_cmp(&width(b))) else { return };
        let (class, shown) = (if whole { "whole" } else { "fit" }, self.axis.fitted(text, from, to, whole));
        let place = format!("x=\"{}\" dx=\"{PADDING}\" y=\"{y}\" {}", self.at(from), self.span(from, to));
        let (text, shown) = (Escaped(text), Escaped(shown));
        put!(self.moving, "<text class=\"{class}\" {place} fill=\"{fill}\" data-text=\"{text}\">{shown}</text>");
    }

    /// A row of labels that begin at columns. Those that would overlap an earlier one are left empty.
    fn ticks<'a>(&mut self, mut labels: Vec<(usize, &'a str, &'a str)>) {
        if labels.is_empty() {
            return;
        }
        labels.sort_by_key(|label| label.0);
        let mut taken = 0;
        put!(self.moving, "<g class=\"ticks\">");
        for (column, text, fill) in labels {
            let shown = Escaped(if self.axis.claim(text, column, &mut taken) { text } else { "" });
            let place = format!("x=\"{}\" dx=\"{PADDING}\" y=\"{}\"", self.at(column), self.y + 11);
            put!(self.moving, "<text {place} fill=\"{fill}\" data-text=\"{}\">{shown}</text>", Escaped(text));
        }
        put!(self.moving, "</g>");
        self.y += LINE + 1;
    }

    fn headings(&mut self) {
        let timing = self.timing;
        let colour = |forbidden| if forbidden { RED } else { GREEN };
        self.ticks(
            timing.windows.iter().map(|window| (window.from, &*window.label, colour(window.forbidden))).collect(),
        );
        self.ticks(timing.flags.iter().map(|flag| (flag.column, &*flag.label, RED)).collect());
    }

    fn plot(&mut self, dimension: Dimension) {
        let timing = self.timing;
        let tracks: Vec<&Track> =
            timing.tracks.iter().filter(|track| track.kind == TrackKind::Plot(dimension)).collect();
        let mut levels: Vec<_> = tracks.iter().flat_map(|track| timing.spans(track)).collect();
        let Some(most) = levels.iter().map(|span| span.2.level).max() else { return };
        let (least, most) = (levels.iter().map(|span| span.2.level).fold(0, i64::min), most.max(1));
        let colours = || tracks.iter().zip(SERIES.iter().cycle().zip(DASHES.iter().cycle()));

        let mut x = self.left;
        self.y += 4;
        for (track, (colour, dashes)) in colours() {
            let (name, style) = (name(track), format!("stroke=\"{colour}\" stroke-dasharray=\"{dashes}\""));
            if x + 22 + text_width(&name) > WIDTH - MARGIN {
                (x, self.y) = (self.left, self.y + LINE);
            }
            put!(self.fixed, "<path d=\"M{x} {}h{}v{LINE}H{x}z\" fill=\"#fff\"/>", self.y, text_width(&name) + 22);
            put!(self.fixed, "<path d=\"M{x} {}h16\" stroke-width=\"2\" {style}/>", self.y + 7);
            put!(
                self.fixed,
                "<text x=\"{}\" y=\"{}\" fill=\"{colour}\">{}</text>",
                x + 20,
                self.y + 11,
                Escaped(&name)
            );
            x += text_width(&name) + 38;
        }
        let height = if dimension == Dimension::Power { 72 } else { 56 };
        let base = self.y + 2 * LINE + 3 + height;
        let y_of = |level: i64| base - (f64::from(height) * (level - least) as f64 / (most - least) as f64) as i32;

        // The scale shows the levels that occur, the latest first, as far as there is room.
        levels.sort_by_key(|span| std::cmp::Reverse(span.0));
        let mut used: Vec<i32> = Vec::new();
        for level in [most, 0].into_iter().chain(levels.iter().map(|span| span.2.level)) {
            let y = y_of(level);
            if used.iter().all(|other| other.abs_diff(y) >= 13) {
                used.push(y);
                self.gutter(&dimension.show(level), y + 4, GREY);
                put!(self.moving, "<line x2=\"100%\" y1=\"{y}\" y2=\"{y}\" stroke=\"#e4e8ec\"/>");
            }
        }
        for (track, (colour, dashes)) in colours() {
            let style = format!("stroke=\"{colour}\" stroke-width=\"2\" stroke-dasharray=\"{dashes}\"");
            put!(self.moving, "<g data-track=\"{}\" {style}>", Escaped(&track.name));
            let mut before = None;
            for (from, to, value) in timing.spans(track) {
                let (x, end, y, span) = (self.at(from), self.at(to), y_of(value.level), self.span(from, to));
                if let Some((_, old)) = before.replace((to, y)).filter(|&(ended, _)| ended == from) {
                    put!(self.moving, "<line x1=\"{x}\" x2=\"{x}\" y1=\"{old}\" y2=\"{y}\"/>");
                }
                let title = format!("<title>{}</title>", Escaped(&value.text));
                put!(self.moving, "<line x1=\"{x}\" x2=\"{end}\" y1=\"{y}\" y2=\"{y}\" {span}>{title}</line>");
            }
            put!(self.moving, "</g>");
        }
        self.readings(&tracks, y_of);
        self.y = base + 5;
    }

    /// Writes each value above its line, up to the next edge in the plot, unless another line is in the way.
    fn readings(&mut self, tracks: &[&Track], y_of: impl Fn(i64) -> i32) {
        let timing = self.timing;
        let spans =
            tracks.iter().enumerate().flat_map(|(index, track)| timing.spans(track).map(move |span| (index, span)));
        let spans: Vec<_> = spans.collect();
        for &(index, (from, to, value)) in spans.iter().filter(|(_, span)| span.2.level != 0) {
            let y = y_of(value.level);
            let others = spans.iter().filter(|(other, span)| *other != index && span.0 < to && from < span.1);
            let in_the_way = others.clone().any(|&(other, (start, _, value))| {
                let above = y - y_of(value.level);
                start <= from && ((1..=LINE).contains(&above) || (above == 0 && other < index))
            });
            let to = others.flat_map(|(_, span)| [span.0, span.1]).filter(|&edge| edge > from).fold(to, usize::min);
            if !in_the_way {
                self.label(&value.text, (from, to), y - 4, true, SERIES[index % SERIES.len()]);
            }
        }
    }

    fn lane(&mut self, track: &Track) {
        let (timing, y) = (self.timing, self.y);
        self.gutter(&name(track), y + 13, INK);
        let (fill, stroke) = match (track.kind, track.side) {
            (TrackKind::States, Side::Pse) => ("#8fbdf5", "#5b8fd0"),
            (TrackKind::States, Side::Pd) => ("#fbbf7c", "#d19250"),
            _ => ("#c5ccd3", "#8c959f"),
        };
        let states = if track.kind == TrackKind::States { " data-states=\"\"" } else { "" };
        put!(self.moving, "<g data-track=\"{}\"{states}>", Escaped(&track.name));
        for (from, to, value) in timing.spans(track) {
            let (area, span, title) =
                (self.rectangle(from, to, y + 1, LANE - 3), self.span(from, to), Escaped(&value.text));
            if track.kind == TrackKind::Events {
                let x = self.at(from);
                put!(self.moving, "<rect {area} {span} fill-opacity=\"0\"><title>{title}</title></rect>");
                put!(self.moving, "<line x1=\"{x}\" x2=\"{x}\" y1=\"{y}\" y2=\"{}\" stroke=\"{INK}\"/>", y + LANE - 2);
            } else {
                let opacity = if value.text.starts_with(DOUBT) { 0.08 } else { 0.35 };
                let style = format!("fill=\"{fill}\" fill-opacity=\"{opacity}\" stroke=\"{stroke}\"");
                put!(self.moving, "<rect {area} {span} {style}><title>{title}</title></rect>");
            }
            self.label(&value.text, (from, to), y + 13, false, INK);
        }
        put!(self.moving, "</g>");
        self.y += LANE;
    }

    /// What lies behind the tracks, and what lies before them.
    fn overlays(&self, top: i32) -> (String, String) {
        let (mut behind, mut before) = (String::new(), String::new());
        for window in &self.timing.windows {
            let area = self.rectangle(window.from, window.to, top, self.y - top);
            let (fill, title) = (if window.forbidden { RED } else { "#2da44e" }, Escaped(&window.label));
            let style = format!("fill=\"{fill}\" fill-opacity=\".13\" stroke=\"{fill}\" stroke-opacity=\".3\"");
            put!(behind, "<rect class=\"window\" {area} {style}><title>{title}</title></rect>");
        }
        // A flag begins below the labels of the windows, which it would cross.
        let top = top + if self.timing.windows.is_empty() { 0 } else { LINE + 1 };
        for flag in &self.timing.flags {
            let (x, y) = (self.at(flag.column), self.y);
            let style = format!("stroke=\"{RED}\" stroke-width=\"2\"");
            put!(before, "<line class=\"flag\" x1=\"{x}\" x2=\"{x}\" y1=\"{top}\" y2=\"{y}\" {style}/>");
        }
        (behind, before)
    }

    fn times(&mut self) {
        let (columns, y) = (&self.timing.columns, self.y + 2);
        self.gutter("lasts", y + 12, GREY);
        put!(self.moving, "<g data-track=\"time\">");
        for (column, &start) in columns.iter().enumerate() {
            let lasts = columns.get(column + 1).map(|end| end.saturating_sub(start));
            let (area, span) = (self.rectangle(column, column + 1, y, 16), self.span(column, column + 1));
            let (fill, time) = (if lasts == Some(0) { "#c5ccd3" } else { "#fff" }, Dimension::Time.show(start));
            put!(self.moving, "<rect {area} {span} fill=\"{fill}\" stroke=\"#aab2bb\"><title>{time}</title></rect>");
            if let Some(lasts) = lasts.filter(|&lasts| lasts > 0) {
                self.label(&Dimension::Time.show(rounded(lasts)), (column, column + 1), y + 12, true, GREY);
            }
        }
        put!(self.moving, "</g>");
        self.y = y + 18;
        self.gutter("from", self.y + 11, INK);
        let ends = (0..columns.len()).filter(|&column| columns.get(column + 1) != Some(&columns[column]));
        let times: Vec<(usize, String)> = ends.map(|column| (column, Dimension::Time.show(columns[column]))).collect();
        self.ticks(times.iter().map(|(column, time)| (*column, time.as_str(), INK)).collect());
    }
}
