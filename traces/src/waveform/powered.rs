//! The powered port: inrush, its voltage, what it draws, its MPS, and the fall at its end.

use super::happening::{Happening, Stage, What};
use super::measure::{Level, Step, When, between, mean, usual_volts};
use super::noise::SIGMAS;
use super::plateau::voltage_level;
use super::signal::{Current, Point, Setup, amps, volts};

/// A `draw` is the mean over this many seconds.
const BLOCK: f64 = 0.010;
/// An unchanged `draw` is repeated after this many seconds.
const REPEAT: f64 = 0.100;
/// A `draw` within this share of the last, or within its noise, is unchanged.
const UNCHANGED: f64 = 0.001;
/// The port's voltage is measured over this many seconds, at most, once inrush is over.
const LEVEL_WINDOW: f64 = 0.200;

pub(super) struct Powered {
    setup: Setup,
    /// Readings start here, for inrush is no load.
    inrush_over: f64,
    block: Vec<Point>,
    last_draw: Option<(f64, f64)>,
    mps: Option<Mps>,
}

impl Powered {
    /// `head` is the start of the powered stretch, or all of it.
    pub fn open(start: Option<When>, head: &[Point], setup: Setup, out: &mut Vec<Happening>) -> Self {
        let limits = &setup.limits;
        let began = start.map(|start| start.latest).or(head.first().map(|point| point.time)).unwrap_or_default();
        let inrush_over = began + limits.inrush.max;
        if let (Some(_), Some(current)) = (start, setup.current) {
            let inrush = between(head, began, began + limits.inrush.min).chunks_exact(setup.debounce());
            let highest = inrush.max_by(|a, b| mean(a, amps).total_cmp(&mean(b, amps)));
            out.extend(highest.map(|points| {
                let level = Level { mean: mean(points, amps), tolerance: current.noise.tolerance(points.len()) };
                What::Current(Stage::Inrush, level).at(When::amid(points, setup.interval))
            }));
        }
        let steady = between(head, inrush_over, inrush_over + LEVEL_WINDOW);
        if steady.len() >= setup.samples_in(limits.shortest_step) {
            out.extend(voltage_level(Stage::Power, &steady[steady.len() / 2..], 0.0, &setup));
        }
        let mps = setup.current.and_then(|current| Mps::new(current, start, &setup));
        Self { setup, inrush_over, block: Vec::new(), last_draw: None, mps }
    }

    pub fn read(&mut self, points: &[Point], out: &mut Vec<Happening>) {
        let Some(current) = self.setup.current else { return };
        let block_points = self.setup.samples_in(BLOCK).max(1);
        for point in between(points, self.inrush_over, f64::INFINITY) {
            out.extend(self.mps.as_mut().and_then(|mps| mps.read(point, &self.setup)));
            self.block.push(*point);
            if self.block.len() == block_points {
                out.extend(self.draw(current));
                self.block.clear();
            }
        }
    }

    fn draw(&mut self, current: Current) -> Option<Happening> {
        let (first, last, half) = (self.block.first()?, self.block.last()?, self.setup.interval / 2.0);
        // The raw current, since a load's short pulses are power too.
        let watts = mean(&self.block, |point| volts(point) * f64::from(point.amps.raw));
        let noise = (volts(last) * current.noise.sigma).hypot(amps(last) * self.setup.noise.sigma);
        let change = (SIGMAS * noise / (self.block.len() as f64).sqrt()).max(UNCHANGED * watts.abs());
        let is_due = |since: f64| first.time - since > REPEAT - (last.time - first.time) - 1.5 * half;
        if self.last_draw.is_some_and(|(since, last)| (watts - last).abs() <= change && !is_due(since)) {
            return None;
        }
        self.last_draw = Some((first.time, watts));
        Some(What::Draw { watts }.at(When { earliest: first.time - half, latest: last.time + half, line: first.line }))
    }
}

/// Follows the MPS where the current is surely below I_HOLD or surely above it.
struct Mps {
    absent_below: f64,
    present_above: f64,
    /// What was last known for sure, and until when.
    state: Option<(bool, f64)>,
    /// Since when the current has been surely above I_HOLD.
    high_since: Option<f64>,
}

impl Mps {
    fn new(current: Current, start: Option<When>, setup: &Setup) -> Option<Self> {
        let (hold, tolerance) = (setup.limits.hold, setup.smooth_tolerance(current.noise));
        let is_resolved =
            current.zero.is_some() && tolerance <= hold.min / 2.0 && setup.resolves(setup.limits.mps_pulse);
        is_resolved.then_some(Self {
            absent_below: hold.min - tolerance,
            present_above: hold.max + tolerance,
            state: start.map(|start| (true, start.earliest)),
            high_since: None,
        })
    }

    fn read(&mut self, point: &Point, setup: &Setup) -> Option<Happening> {
        let amps = f64::from(point.amps.smooth);
        self.high_since = (amps > self.present_above).then(|| self.high_since.unwrap_or(point.time));
        let was_present = self.state.is_some_and(|(present, _)| present);
        let present = match self.high_since {
            Some(since) if was_present || point.time - since >= setup.limits.mps_pulse => true,
            None if amps < self.absent_below => false,
            _ => return None,
        };
        let (_, earliest) = self.state.replace((present, point.time)).filter(|_| was_present != present)?;
        let what = if present { What::MpsPresent } else { What::MpsAbsent };
        Some(what.at(When { earliest, latest: point.time, line: point.line }))
    }
}

/// The start of the fall at the end of `points`, of which there are at least two.
///
/// A light load lets the voltage sink for most of a second, so only the first volts of the fall are timed.
pub(super) fn power_off(points: &[Point], setup: &Setup) -> When {
    let floor = setup.limits.power_floor();
    let last_above = |level: f64| points.iter().rposition(|point| f64::from(point.volts.smooth) >= level);
    let end = last_above(floor).unwrap_or(0);
    let halfway = last_above(usual_volts(&points[..=end]).midpoint(floor)).unwrap_or(0).min(end);
    let first = halfway.saturating_sub(4 * (end - halfway) + 3 * setup.debounce());
    let from = usual_volts(&points[first..=halfway]);
    let depth =
        (10.0 * (setup.noise.sigma + setup.noise.hum) + 3.0 * setup.noise.quantum).max(from / 10.0).min(from / 2.0);
    let step = Step { value: volts, from, to: from - depth, noise: setup.noise };
    step.edge(&points[first.min(points.len() - 2)..])
}

/// Until when a capture that ends with power on shows no sign of a slow fall.
pub(super) fn surely_on_until(points: &[Point], setup: &Setup) -> Option<f64> {
    let usual = usual_volts(points);
    let floor = usual - setup.smooth_tolerance(setup.noise).max(usual / 100.0);
    points.iter().rfind(|point| f64::from(point.volts.smooth) >= floor).map(|point| point.time)
}
