//! A timing diagram being drawn from the top, and the pieces of text that its parts share.

use poecheck_spec::Escaped;

use super::axis::{Axis, PADDING};
use super::shorten::Label;
use super::{Timing, Track};
use crate::report::picture::svg::{LINE, text_width, wrapped};
use crate::report::put;

pub(super) const WIDTH: i32 = 1060;
pub(super) const MARGIN: i32 = 14;
/// The most cells of a track's name.
const NAME: usize = 32;

pub(super) struct Canvas<'a> {
    pub timing: &'a Timing,
    pub axis: Axis,
    /// Where the time axis begins.
    pub left: i32,
    pub y: i32,
    /// What stays in place.
    pub fixed: String,
    /// What moves with the time axis.
    pub moving: String,
}

/// A track's name, shortened if it is long.
pub(super) fn name(timing: &Timing, track: &Track) -> String {
    Label::among(&track.name, timing.tracks.iter().map(|other| &*other.name)).fitted(text_width(&"x".repeat(NAME)))
}

impl Canvas<'_> {
    pub fn at(&self, column: usize) -> String {
        format!("{:.3}%", self.axis.percent(column))
    }

    pub fn span(&self, from: usize, to: usize) -> String {
        format!("data-span=\"{:.3} {:.3}\"", self.axis.percent(from), self.axis.percent(to))
    }

    pub fn rectangle(&self, from: usize, to: usize, y: i32, height: i32) -> String {
        let width = self.axis.percent(to) - self.axis.percent(from);
        format!("x=\"{}\" y=\"{y}\" width=\"{width:.3}%\" height=\"{height}\"", self.at(from))
    }

    pub fn paragraph(&mut self, text: &str, style: &str) {
        for line in wrapped(text, ((WIDTH - 2 * MARGIN) / 7) as usize) {
            put!(self.fixed, "<text x=\"{MARGIN}\" y=\"{}\" {style}>{}</text>", self.y + 11, Escaped(line));
            self.y += LINE + 1;
        }
    }

    pub fn gutter(&mut self, text: &str, y: i32, fill: &str) {
        let x = self.left - 6;
        put!(self.fixed, "<text x=\"{x}\" y=\"{y}\" text-anchor=\"end\" fill=\"{fill}\">{}</text>", Escaped(text));
    }

    /// A label inside a span, shortened to fit it. If flags divide the span, it stands in the widest part.
    pub fn label(&mut self, label: &Label<'_>, (from, to): (usize, usize), y: i32, whole: bool, fill: &str) {
        let flags = self.timing.flags.iter().map(|flag| flag.column).filter(|&column| from < column && column < to);
        let edges: Vec<usize> = std::iter::once(from).chain(flags).chain([to]).collect();
        let width = |part: &[usize]| self.axis.percent(part[1]) - self.axis.percent(part[0]);
        let Some(&[from, to]) = edges.windows(2).max_by(|a, b| width(a).total_cmp(&width(b))) else { return };
        let room = self.axis.room(from, to);
        let shown = if whole && text_width(label.text) > room { String::new() } else { label.fitted(room) };
        let class = if whole { "whole" } else { "fit" };
        let place = format!("x=\"{}\" dx=\"{PADDING}\" y=\"{y}\" {}", self.at(from), self.span(from, to));
        let mut data = format!("data-text=\"{}\"", Escaped(label.text));
        if !label.tails.is_empty() {
            let tails: Vec<String> = label.tails.iter().map(|(least, tail)| format!("{least}:{tail}")).collect();
            data += &format!(" data-shared=\"{}\" data-tails=\"{}\"", label.shared, Escaped(tails.join(" ")));
        }
        put!(self.moving, "<text class=\"{class}\" {place} fill=\"{fill}\" {data}>{}</text>", Escaped(shown));
    }

    /// A row of labels that begin at columns. Those that would overlap an earlier one are left empty.
    pub fn ticks<'a>(&mut self, mut labels: Vec<(usize, &'a str, &'a str)>) {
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
}
