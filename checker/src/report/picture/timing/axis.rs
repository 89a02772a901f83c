//! The time axis. It is not to scale: a run mixes steps that take no time with milliseconds and seconds.

use crate::report::picture::svg::text_width;

/// The pixels of the last column, which shows how things end.
const LAST: f64 = 104.0;
/// The pixels between a label and the edges of its room.
pub(super) const PADDING: i32 = 3;

pub(super) struct Axis {
    /// Where each column begins, and where the last ends, in percent.
    edges: Vec<f64>,
    width: f64,
}

impl Axis {
    /// A column's width grows with the fourth root of its duration.
    pub fn new(columns: &[i64], width: i32) -> Self {
        let weight = |pair: &[i64]| match pair[1].abs_diff(pair[0]) {
            0 => 0.3,
            micros => (1.0 + (micros as f64 / 1000.0).powf(0.25)).min(9.0),
        };
        let weights: Vec<f64> = columns.windows(2).map(weight).collect();
        // Many columns are read zoomed in, where the last needs less of the whole.
        let last = 100.0 * LAST / f64::from(width) * (30.0 / columns.len() as f64).min(1.0);
        let scale = (100.0 - last) / weights.iter().sum::<f64>();
        let mut edges = vec![0.0];
        weights.iter().for_each(|weight| edges.push(edges[edges.len() - 1] + weight * scale));
        edges.push(100.0);
        Self { edges, width: f64::from(width) }
    }

    pub fn percent(&self, column: usize) -> f64 {
        self.edges[column]
    }

    fn pixels(&self, column: usize) -> i32 {
        (self.edges[column] * self.width / 100.0) as i32
    }

    /// The pixels that a label has between two columns.
    pub fn room(&self, from: usize, to: usize) -> i32 {
        self.pixels(to) - self.pixels(from) - PADDING
    }

    /// Whether a label that begins at a column clears those to its left, which end at `taken`, and stays inside.
    pub fn claim(&self, text: &str, column: usize, taken: &mut i32) -> bool {
        let (left, right) = (self.pixels(column), self.pixels(column) + text_width(text) + PADDING);
        let free = left >= *taken && f64::from(right) <= self.width;
        if free {
            *taken = right + 2 * PADDING;
        }
        free
    }
}
