//! Timing diagrams: quantities and states over time.
//!
//! Time runs in columns. A column begins at each instant at which something shown changes, and again within an instant
//! whenever a track changes twice, so steps that take no time stay visible and in order.

mod axis;
mod canvas;
mod log;
mod plot;
mod render;
mod run;
mod shorten;

use poecheck_spec::Dimension;

use crate::analysis::place::Side;
pub(crate) use log::log_timings;
pub(crate) use render::timing_svg;
pub(crate) use run::{Focus, run_timing};

/// Begins a value that lists alternatives.
const DOUBT: &str = "? ";

#[derive(Clone, Debug, Default)]
pub(crate) struct Timing {
    pub title: String,
    pub subtitle: String,
    /// When each column begins, in microseconds. The last has no end.
    pub columns: Vec<i64>,
    pub tracks: Vec<Track>,
    pub windows: Vec<Window>,
    /// From left to right.
    pub flags: Vec<Flag>,
    pub shortfall: Option<Shortfall>,
    pub notes: Vec<String>,
}

/// Two levels at the end of a run, of which the property needs the lower to reach the higher.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortfall {
    pub dimension: Dimension,
    pub low: i64,
    pub high: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub name: String,
    pub side: Side,
    pub kind: TrackKind,
    /// Each value with the column from which it stands; `None` while it is not known.
    pub values: Vec<(usize, Option<Value>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TrackKind {
    /// A line in the plot that all quantities of this dimension share.
    Plot(Dimension),
    /// The states of the diagram that the track is named after.
    States,
    Words,
    /// Things that happen and do not last.
    Events,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Value {
    pub text: String,
    /// For a plot, in base units.
    pub level: i64,
}

impl Value {
    fn word(text: &str) -> Self {
        Self { text: text.to_owned(), level: 0 }
    }

    fn quantity(dimension: Dimension, level: i64) -> Self {
        Self { text: dimension.show(level), level }
    }
}

/// A shaded stretch, from the start of one column to the start of another.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    pub from: usize,
    pub to: usize,
    pub label: String,
    /// Whether it is where something must not happen.
    pub forbidden: bool,
}

/// A violation, at the start of a column.
#[derive(Clone, Debug)]
pub(crate) struct Flag {
    pub column: usize,
    pub label: String,
}

impl Timing {
    fn add_track(&mut self, name: &str, side: Side, kind: TrackKind) -> usize {
        self.tracks.push(Track { name: name.to_owned(), side, kind, values: Vec::new() });
        self.tracks.len() - 1
    }

    /// The last column, after beginning one if `time` is later than it.
    fn reach(&mut self, time: i64) -> usize {
        if self.columns.last().is_none_or(|&last| last < time) {
            self.columns.push(time);
        }
        self.columns.len() - 1
    }

    /// Records the values that tracks have after one step. Steps come in order.
    fn step(&mut self, time: i64, mut values: Vec<(usize, Option<Value>)>) {
        values.retain(|(track, value)| {
            let track = &self.tracks[*track];
            track.kind == TrackKind::Events || track.values.last().and_then(|last| last.1.as_ref()) != value.as_ref()
        });
        if values.is_empty() {
            return;
        }
        let last = self.reach(time);
        if values.iter().any(|(track, _)| self.tracks[*track].values.last().is_some_and(|value| value.0 == last)) {
            self.columns.push(self.columns[last]);
        }
        let column = self.columns.len() - 1;
        values.into_iter().for_each(|(track, value)| self.tracks[track].values.push((column, value)));
    }

    /// The column in which an instant ends.
    fn column_at(&self, time: i64) -> usize {
        self.columns.partition_point(|&start| start <= time).saturating_sub(1)
    }

    /// Each known value of a track, with the columns at which it begins and ends.
    fn spans<'a>(&self, track: &'a Track) -> impl Iterator<Item = (usize, usize, &'a Value)> + use<'a> {
        let ends = track.values.iter().skip(1).map(|value| value.0).chain([self.columns.len()]);
        track.values.iter().zip(ends).filter_map(|((from, value), to)| Some((*from, to, value.as_ref()?)))
    }
}
