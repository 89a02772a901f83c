//! The port's signal in volts and amperes, and the filter that takes spikes and noise out of it.

use std::collections::VecDeque;

use super::channels::Tap;
use super::noise::{Noise, SIGMAS};
use super::options::Limits;
use super::samples::Sample;

/// A median of n samples is noisier than their mean by about this much.
const MEDIAN_PENALTY: f64 = 1.25;

#[derive(Clone, Copy, Debug)]
pub(super) struct Current {
    pub tap: Tap,
    /// The reading with no voltage on the port, if the capture shows it.
    pub zero: Option<f64>,
    pub noise: Noise,
}

/// Everything that is settled before decoding starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setup {
    pub limits: Limits,
    /// Seconds from one sample to the next.
    pub interval: f64,
    pub voltage: Tap,
    pub noise: Noise,
    /// The voltage at which the instrument ran out of range.
    pub clipped_at: Option<f64>,
    pub current: Option<Current>,
}

impl Setup {
    pub fn samples_in(&self, seconds: f64) -> usize {
        (seconds / self.interval).round() as usize
    }

    /// A level counts once it has held for this many samples.
    pub fn debounce(&self) -> usize {
        self.samples_in(self.limits.shortest_step / 3.0).max(2)
    }

    /// The running median takes in this many samples on each side.
    fn median_reach(&self) -> usize {
        self.samples_in(self.limits.shortest_step / 8.0).max(1)
    }

    /// What stays open in one value of the running median.
    pub fn smooth_tolerance(&self, noise: Noise) -> f64 {
        let scatter = SIGMAS * MEDIAN_PENALTY * noise.sigma / ((2 * self.median_reach() + 1) as f64).sqrt();
        scatter + noise.quantum / 2.0 + noise.hum
    }

    /// Whether a step of this length always gets three samples.
    pub fn resolves(&self, seconds: f64) -> bool {
        3.0 * self.interval <= 1.001 * seconds
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reading {
    pub raw: f32,
    /// The running median.
    pub smooth: f32,
    /// The raw value, or the median in place of a spike.
    pub clean: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub time: f64,
    pub line: u64,
    pub volts: Reading,
    pub amps: Reading,
}

pub(super) fn volts(point: &Point) -> f64 {
    f64::from(point.volts.clean)
}

pub(super) fn amps(point: &Point) -> f64 {
    f64::from(point.amps.clean)
}

/// A centred running median, which moves no edge.
pub(super) struct Filter {
    setup: Setup,
    reach: usize,
    window: VecDeque<Point>,
    sorted_volts: Vec<f32>,
    sorted_amps: Vec<f32>,
}

impl Filter {
    pub fn new(setup: Setup) -> Self {
        Self { setup, reach: setup.median_reach(), window: VecDeque::new(), sorted_volts: vec![], sorted_amps: vec![] }
    }

    /// Takes a sample, and gives the one at the window's centre.
    pub fn push(&mut self, sample: &Sample) -> Option<Point> {
        let read = |tap: Tap, zero: f64| Reading {
            raw: (sample.values[tap.channel] * tap.gain - zero) as f32,
            ..Reading::default()
        };
        let amps = self.setup.current.map(|current| read(current.tap, current.zero.unwrap_or(0.0)));
        let (time, line) = (sample.time, sample.line);
        let point = Point { time, line, volts: read(self.setup.voltage, 0.0), amps: amps.unwrap_or_default() };
        let oldest = if self.window.len() > 2 * self.reach { self.window.pop_front() } else { None };
        replace(&mut self.sorted_volts, oldest.map(|oldest| oldest.volts.raw), point.volts.raw);
        if amps.is_some() {
            replace(&mut self.sorted_amps, oldest.map(|oldest| oldest.amps.raw), point.amps.raw);
        }
        self.window.push_back(point);
        self.window.len().checked_sub(self.reach + 1).map(|centre| self.filtered(self.window[centre]))
    }

    /// The samples that never reached the centre.
    pub fn rest(&self) -> Vec<Point> {
        let first = self.window.len().saturating_sub(self.reach);
        self.window.range(first..).map(|&point| self.filtered(point)).collect()
    }

    fn filtered(&self, mut point: Point) -> Point {
        let filter = |reading: &mut Reading, sorted: &[f32], noise: Noise| {
            reading.smooth = sorted[sorted.len() / 2];
            let is_spike = f64::from((reading.raw - reading.smooth).abs()) > SIGMAS * noise.sigma + 1.5 * noise.quantum;
            reading.clean = if is_spike { reading.smooth } else { reading.raw };
        };
        filter(&mut point.volts, &self.sorted_volts, self.setup.noise);
        if let Some(current) = self.setup.current {
            filter(&mut point.amps, &self.sorted_amps, current.noise);
        }
        point
    }
}

/// Swaps `old` for `new` in a short sorted list. Counting beats a binary search here, having no branch to mispredict.
fn replace(sorted: &mut Vec<f32>, old: Option<f32>, new: f32) {
    let rank = |value: f32| sorted.iter().map(|&other| u32::from(other < value)).sum::<u32>() as usize;
    let to = rank(new);
    match old.map(rank) {
        None => sorted.insert(to, new),
        Some(from) if from < to => {
            sorted.copy_within(from + 1..to, from);
            sorted[to - 1] = new;
        }
        Some(from) => {
            sorted.copy_within(to..from, to + 1);
            sorted[to] = new;
        }
    }
}
