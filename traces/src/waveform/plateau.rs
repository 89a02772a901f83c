//! A plateau below power: its level, and the signature that a class event draws.

use super::happening::{Happening, Stage, What};
use super::measure::{Level, Step, When, between, mean};
use super::noise::Noise;
use super::signal::{Point, Setup, amps, volts};

/// What a plateau is, given what came before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Rest,
    Detection,
    /// The capture opens on what may be a detection step or a mark.
    Unsure,
    Class {
        follows_mark: bool,
    },
    Mark,
}

pub(super) struct Plateau {
    pub phase: Phase,
    /// Never empty.
    pub points: Vec<Point>,
    /// Absent if the capture began after it.
    pub start: Option<When>,
}

impl Plateau {
    /// What a class event shows, from its rising edge on.
    pub fn class_event(&self, end: Option<When>, setup: &Setup) -> Vec<Happening> {
        let Some(start) = self.start else { return Vec::new() };
        let mut found = vec![What::ClassEvent { amps: None }.at(start)];
        found.extend(self.voltage(Stage::Class, end, setup));
        let Some(current) = setup.current else { return found };
        // A PSE reads the signature one shortest step in, or as late as a shorter event allows.
        let step = setup.limits.shortest_step;
        let points = between(&self.points, start.latest, end.map_or(f64::INFINITY, |end| end.earliest));
        let Some(last) = points.last() else { return found };
        let steady = between(points, (start.latest + step).min(start.latest.midpoint(last.time)), f64::INFINITY);
        let is_first = self.phase == Phase::Class { follows_mark: false };
        let drop = if is_first { signature_drop(steady, current.noise, setup) } else { None };
        let early = between(
            steady,
            start.latest,
            drop.map_or(f64::INFINITY, |drop| drop.earliest).min(start.latest + 5.0 * step),
        );
        if let Some(level) = Level::of(early, amps, current.noise) {
            let is_unmistakable = level.tolerance <= setup.limits.signature_gap;
            found[0].what = What::ClassEvent { amps: is_unmistakable.then_some(level.mean) };
            found.push(What::Current(Stage::Class, level).at(When::amid(early, setup.interval)));
        }
        found.extend(drop.map(|drop| What::ClassDrop.at(drop)));
        found
    }

    /// The level between the edges, unless they leave too little of it.
    pub fn voltage(&self, stage: Stage, end: Option<When>, setup: &Setup) -> Option<Happening> {
        let start = self.start?;
        let until = end.map_or(self.points.last()?.time, |end| end.earliest);
        let from = start.settled().max(start.latest + (until - start.latest) / 3.0);
        let points = between(&self.points, from, until);
        // What may be left of the edge, if it is an exponential.
        let left = mean(points, |point| ((start.earliest - point.time) / (start.latest - start.earliest)).exp());
        voltage_level(stage, points, left * setup.limits.class.max, setup)
    }
}

/// `unsettled` volts are added to the tolerance. No level is given where the instrument was out of range.
pub(super) fn voltage_level(stage: Stage, points: &[Point], unsettled: f64, setup: &Setup) -> Option<Happening> {
    let mut level = Level::of(points, volts, setup.noise)?;
    level.tolerance += unsettled;
    let is_clipped = setup.clipped_at.is_some_and(|ceiling| level.mean + level.tolerance >= ceiling);
    (!is_clipped).then(|| What::Voltage(stage, level).at(When::amid(points, setup.interval)))
}

/// The fall to signature 0, if it is beyond doubt and comes before the event's own end takes the current away.
fn signature_drop(steady: &[Point], noise: Noise, setup: &Setup) -> Option<When> {
    let limits = &setup.limits;
    let signature_1 = limits.signature_0.max + limits.signature_gap;
    let early = mean(between(steady, f64::NEG_INFINITY, steady.first()?.time + limits.shortest_step), amps);
    let step = Step { value: amps, from: early, to: limits.signature_0.at(0.5), noise };
    let low = &steady[step.crossing(steady, 0.5)..];
    let late = &low[low.len() / 2..];
    let (late_amps, tolerance) = (mean(late, amps), noise.tolerance(late.len()));
    // Channels may be skewed, and an edge's start is only an estimate.
    let lasts = low.len() >= setup.samples_in(limits.shortest_step / 30.0).max(1) && low.len() < steady.len();
    let is_a_fall = early > signature_1.midpoint(limits.signature_0.max) && late_amps + tolerance < early;
    (lasts && is_a_fall && late_amps - tolerance <= limits.signature_0.max).then(|| step.edge(steady))
}
