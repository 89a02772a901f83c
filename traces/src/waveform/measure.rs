//! Measurements on a run of points: when an edge began, and where a plateau lies.

use super::noise::{Noise, SIGMAS};
use super::signal::Point;

/// The instants at which something may have happened.
#[derive(Clone, Copy, Debug)]
pub(super) struct When {
    pub earliest: f64,
    pub latest: f64,
    pub line: u64,
}

impl When {
    /// The moment of the middle one of these points, which must not be none.
    pub fn amid(points: &[Point], interval: f64) -> Self {
        let Point { time, line, .. } = points[points.len() / 2];
        Self { earliest: time - interval / 2.0, latest: time + interval / 2.0, line }
    }

    /// When an edge that took this long has died away.
    pub fn settled(self) -> f64 {
        self.latest + 2.0 * (self.latest - self.earliest)
    }
}

/// A step in one channel, from one level to another.
pub(super) struct Step {
    pub value: fn(&Point) -> f64,
    pub from: f64,
    pub to: f64,
    pub noise: Noise,
}

impl Step {
    const EARLY: f64 = 0.2;
    const HALF: f64 = 0.5;
    const LATE: f64 = 0.8;
    const SPIKE_SECONDS: f64 = 100e-6;

    /// From the start of the edge, where the device acted, to its halfway point, where the other end notices.
    /// The start is found by carrying the slope between 20 % and 50 % back to 0 %. Needs two points.
    pub fn edge(&self, points: &[Point]) -> When {
        let half = self.crossing(points, Self::HALF).clamp(1, points.len() - 1);
        let early = self.crossing(&points[..half], Self::EARLY).max(1);
        let late = (half + self.crossing(&points[half..], Self::LATE)).min(points.len() - 1);
        let (early_time, half_time) = (self.passes(points, early, Self::EARLY), self.passes(points, half, Self::HALF));
        let length = (half_time - early_time) / (Self::HALF - Self::EARLY);
        let start = (early_time - Self::EARLY * length).min(points[early - 1].time);

        // Noise can make any short part of an edge look sharp, so its doubt is sized from a longer part.
        let length = length.max((points[late].time - points[early].time) / (Self::LATE - Self::EARLY));
        let noise = (self.noise.sigma.hypot(self.noise.hum / 2.0) / (self.to - self.from).abs()).min(1.0);
        let scatter = 2.0 * noise * length / ((late - early) as f64 / 2.0 + 1.0).sqrt();
        // One sample next to the edge may be on the wrong side: often in heavy noise, or else by a rare spike.
        let interval = points[half].time - points[half - 1].time;
        let stray = if SIGMAS * noise > Self::HALF { interval } else { interval.min(Self::SPIKE_SECONDS) };
        let margin = scatter + if noise > 0.0 { stray } else { 0.0 };
        When { earliest: start - margin, latest: half_time.max(points[early].time) + margin, line: points[half].line }
    }

    /// When a straight line from the point before `index` to the one at it passes `share` of the step.
    fn passes(&self, points: &[Point], index: usize, share: f64) -> f64 {
        let (before, after) = (&points[index - 1], &points[index]);
        let (low, high) = (self.progress(before).min(share), self.progress(after).max(share));
        before.time + (after.time - before.time) * (share - low) / (high - low).max(f64::EPSILON)
    }

    /// The index that best parts the points short of `share` of the step from those past it.
    /// Unlike a first crossing, it is not moved by noise far from the edge.
    pub fn crossing(&self, points: &[Point], share: f64) -> usize {
        let (mut sum, mut least, mut best) = (0.0, 0.0, 0);
        for (index, point) in points.iter().enumerate() {
            sum += self.progress(point) - share;
            if sum <= least {
                (least, best) = (sum, index + 1);
            }
        }
        best
    }

    fn progress(&self, point: &Point) -> f64 {
        let progress = ((self.value)(point) - self.from) / (self.to - self.from);
        if progress.is_nan() { 0.0 } else { progress.clamp(-1.0, 1.5) }
    }
}

/// The mean of a plateau, and how far the true level may be from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub mean: f64,
    pub tolerance: f64,
}

impl Level {
    /// Needs two points. A level that is still moving gets a tolerance for where it may end up.
    pub fn of(points: &[Point], value: fn(&Point) -> f64, noise: Noise) -> Option<Self> {
        if points.len() < 2 {
            return None;
        }
        let (count, whole) = (points.len() as f64, mean(points, value));
        let spread = (points.iter().map(|point| (value(point) - whole).powi(2)).sum::<f64>() / count).sqrt();
        let (first, second) = points.split_at(points.len() / 2);
        let drift = (mean(first, value) - mean(second, value)).abs() - 2.0 * noise.sigma / count.sqrt();
        let noise = Noise { sigma: noise.sigma.max(spread), ..noise };
        Some(Self { mean: whole, tolerance: noise.tolerance(points.len()) + 2.0 * drift.max(0.0) })
    }
}

pub(super) fn mean(points: &[Point], value: impl Fn(&Point) -> f64) -> f64 {
    points.iter().map(value).sum::<f64>() / points.len().max(1) as f64
}

/// The voltage at which the points linger: the middle of the tightest third of them. Edges do not pull it.
pub(super) fn usual_volts(points: &[Point]) -> f64 {
    let mut sorted: Vec<_> = points.iter().map(|point| point.volts.smooth).collect();
    sorted.sort_unstable_by(f32::total_cmp);
    let spread = |run: &&[f32]| run[run.len() - 1] - run[0];
    let tightest = sorted.windows(sorted.len() / 3 + 1).min_by(|a, b| spread(a).total_cmp(&spread(b)));
    tightest.map_or(0.0, |run| f64::from(run[run.len() / 2]))
}

/// The points from `from` up to `to`.
pub(super) fn between(points: &[Point], from: f64, to: f64) -> &[Point] {
    let points = &points[points.partition_point(|point| point.time < from)..];
    &points[..points.partition_point(|point| point.time <= to)]
}
