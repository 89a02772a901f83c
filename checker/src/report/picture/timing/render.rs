//! A timing diagram as SVG.
//!
//! Whatever stands on the time axis is placed in percent of an inner `svg`, so a page zooms and pans by changing that
//! element's `width` and `x`, and text keeps its size. Each label carries its whole text for the page to fit anew.

use poecheck_spec::{Dimension, Escaped};
use rustc_hash::FxHashSet;

use super::axis::Axis;
use super::canvas::{Canvas, MARGIN, WIDTH, name};
use super::shorten::Label;
use super::{DOUBT, Timing, Track, TrackKind};
use crate::analysis::place::Side;
use crate::report::picture::svg::{GREEN, GREY, INK, LINE, RED, open, text_width};
use crate::report::put;

const LANE: i32 = 20;

pub(crate) fn timing_svg(timing: &Timing) -> String {
    let names = timing.tracks.iter().map(|track| text_width(&name(timing, track))).max().unwrap_or(0);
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

impl Canvas<'_> {
    fn headings(&mut self) {
        let timing = self.timing;
        let colour = |forbidden| if forbidden { RED } else { GREEN };
        self.ticks(
            timing.windows.iter().map(|window| (window.from, &*window.label, colour(window.forbidden))).collect(),
        );
        self.ticks(timing.flags.iter().map(|flag| (flag.column, &*flag.label, RED)).collect());
    }

    fn lane(&mut self, track: &Track) {
        let (timing, y) = (self.timing, self.y);
        self.gutter(&name(timing, track), y + 13, INK);
        let (fill, stroke) = match (track.kind, track.side) {
            (TrackKind::States, Side::Pse) => ("#8fbdf5", "#5b8fd0"),
            (TrackKind::States, Side::Pd) => ("#fbbf7c", "#d19250"),
            _ => ("#c5ccd3", "#8c959f"),
        };
        let texts: FxHashSet<&str> = timing.spans(track).map(|(.., value)| &*value.text).collect();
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
            let label = if track.kind == TrackKind::Events {
                Label::plain(&value.text)
            } else {
                Label::among(&value.text, texts.iter().copied())
            };
            self.label(&label, (from, to), y + 13, false, INK);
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
                self.label(
                    &Label::plain(&Dimension::Time.show(rounded(lasts))),
                    (column, column + 1),
                    y + 12,
                    true,
                    GREY,
                );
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
