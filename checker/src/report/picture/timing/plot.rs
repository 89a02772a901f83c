//! The voltages, currents and powers of a timing diagram.

use poecheck_spec::{Dimension, Escaped};

use super::canvas::{Canvas, MARGIN, WIDTH, name};
use super::shorten::Label;
use super::{Shortfall, Track, TrackKind};
use crate::report::picture::svg::{BLUE, GREY, LINE, RED, text_width};
use crate::report::put;

const SERIES: [&str; 6] = [BLUE, "#c2570c", "#7b3fc4", "#0b7d76", "#b0287a", GREY];
const DASHES: [&str; 3] = ["none", "none", "6 3"];
/// The pixels that a shortfall is given where its plot would leave it fewer.
const SHORTFALL: i32 = 22;

impl Canvas<'_> {
    pub fn plot(&mut self, dimension: Dimension) {
        let timing = self.timing;
        let tracks: Vec<&Track> =
            timing.tracks.iter().filter(|track| track.kind == TrackKind::Plot(dimension)).collect();
        let mut levels: Vec<_> = tracks.iter().flat_map(|track| timing.spans(track)).collect();
        let shortfall = timing.shortfall.filter(|own| own.dimension == dimension);
        let Some(most) = levels.iter().map(|span| span.2.level).chain(shortfall.map(|own| own.high)).max() else {
            return;
        };
        let (least, most) =
            (levels.iter().map(|span| span.2.level).chain(shortfall.map(|own| own.low)).fold(0, i64::min), most.max(1));
        let colours = || tracks.iter().zip(SERIES.iter().cycle().zip(DASHES.iter().cycle()));

        let mut x = self.left;
        self.y += 4;
        for (track, (colour, dashes)) in colours() {
            let (name, style) = (name(timing, track), format!("stroke=\"{colour}\" stroke-dasharray=\"{dashes}\""));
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
                self.rule(dimension, level, y);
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
        let has_room = |own: &Shortfall| y_of(own.low) - y_of(own.high) >= 2 * LINE + 4;
        self.readings(&tracks, y_of);
        self.y = base + 5;
        match shortfall {
            // The reading of the lower level stands in the band too, so the label needs a row of its own above it.
            Some(own) if has_room(&own) => self.band(own, y_of(own.high), y_of(own.low)),
            Some(own) => self.magnified(own, &tracks),
            None => {}
        }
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
                self.label(&Label::plain(&value.text), (from, to), y - 4, true, SERIES[index % SERIES.len()]);
            }
        }
    }

    /// The band between what is needed and what there is, in the last column.
    fn band(&mut self, shortfall: Shortfall, top: i32, bottom: i32) {
        let last = self.timing.columns.len();
        let area = self.rectangle(last - 1, last, top, bottom - top);
        put!(self.moving, "<rect class=\"shortfall\" {area} fill=\"{RED}\" fill-opacity=\".25\"/>");
        let text = format!("{} short", shortfall.dimension.show(shortfall.high - shortfall.low));
        self.label(&Label::plain(&text), (last - 1, last), top + LINE, true, RED);
    }

    /// The levels around a small shortfall again, on a scale of their own.
    fn magnified(&mut self, shortfall: Shortfall, tracks: &[&Track]) {
        let Shortfall { dimension, low, high } = shortfall;
        self.y += 4;
        self.gutter("magnified", self.y + 11, GREY);
        let top = self.y + 2 * LINE;
        let y_of = |level: i64| top + (f64::from(SHORTFALL) * (high - level) as f64 / (high - low) as f64) as i32;
        for level in [high, low] {
            self.rule(dimension, level, y_of(level));
        }
        self.band(shortfall, top, top + SHORTFALL);
        for (track, colour) in tracks.iter().zip(SERIES.iter().cycle()) {
            for (from, to, value) in self.timing.spans(track).filter(|span| (low..=high).contains(&span.2.level)) {
                let (x, end, y) = (self.at(from), self.at(to), y_of(value.level));
                let style = format!("stroke=\"{colour}\" stroke-width=\"2\"");
                put!(self.moving, "<line x1=\"{x}\" x2=\"{end}\" y1=\"{y}\" y2=\"{y}\" {style}/>");
            }
        }
        self.y = top + SHORTFALL + 8;
    }

    /// A level of the scale.
    fn rule(&mut self, dimension: Dimension, level: i64, y: i32) {
        self.gutter(&dimension.show(level), y + 4, GREY);
        put!(self.moving, "<line x2=\"100%\" y1=\"{y}\" y2=\"{y}\" stroke=\"#e4e8ec\"/>");
    }
}
