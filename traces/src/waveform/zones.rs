//! Cuts the signal into spans that each stay in one zone of voltage, with hysteresis and debouncing.

use std::mem;

use super::options::Band;
use super::signal::{Point, Setup};

/// A span keeps this many seconds at each of its ends, enough for the slowest fall at power-off.
const KEPT_SECONDS: f64 = 2.0;
const MAX_KEPT_POINTS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Zone {
    Rest,
    /// Detection steps and marks.
    Low,
    Class,
    Power,
}

pub(super) struct Span {
    pub zone: Zone,
    pub before: Option<Zone>,
    /// Never empty. The middle of a long span is left out.
    pub points: Vec<Point>,
}

pub(super) struct Zones {
    setup: Setup,
    debounce: usize,
    kept: usize,
    span: Option<Span>,
    /// Points outside the span's zone, too few as yet to end it.
    straying: Vec<Point>,
    /// The port has been near 0 V since it last classified, so the lowest detection step can be told from rest.
    has_discharged: bool,
}

pub(super) enum Cut<'a> {
    /// A span is over; `next` has just begun.
    Ended { span: Span, next: &'a Span },
    /// A span has grown long. The receiver removes the points that it can spare, and leaves `kept` at the end.
    Long { span: &'a mut Span, kept: usize },
}

impl Zones {
    pub fn new(setup: Setup) -> Self {
        let kept = setup.samples_in(KEPT_SECONDS).clamp(16, MAX_KEPT_POINTS);
        Self { setup, debounce: setup.debounce(), kept, span: None, straying: Vec::new(), has_discharged: true }
    }

    pub fn push(&mut self, point: Point) -> Option<Cut<'_>> {
        let zone = self.zone_of(f64::from(point.volts.smooth));
        let span = self.span.get_or_insert(Span { zone, before: None, points: Vec::new() });
        if zone == span.zone {
            span.points.append(&mut self.straying);
            span.points.push(point);
            return (span.points.len() >= 3 * self.kept).then_some(Cut::Long { span, kept: self.kept });
        }
        self.straying.push(point);
        if self.straying.len() < self.debounce {
            return None;
        }
        let next = Span { zone, before: Some(span.zone), points: mem::take(&mut self.straying) };
        Some(Cut::Ended { span: mem::replace(span, next), next: span })
    }

    /// The unfinished last span, and the points after it that settled nowhere.
    pub fn finish(&mut self) -> Option<(Span, Vec<Point>)> {
        Some((self.span.take()?, mem::take(&mut self.straying)))
    }

    fn zone_of(&mut self, volts: f64) -> Zone {
        let limits = &self.setup.limits;
        let now = self.span.as_ref().map_or(Zone::Rest, |span| span.zone);
        let discharged = Band { min: 0.65 * limits.detect.min, max: 0.82 * limits.detect.min };
        self.has_discharged = now <= Zone::Low && (self.has_discharged || now == Zone::Rest && volts < discharged.min);
        let reset = Band { min: limits.rest_ceiling(), max: 1.15 * limits.rest_ceiling() };
        let class = Band { min: limits.class_floor(), max: limits.mark_threshold.at(0.625) };
        let is_in = |zone, floor: Band| volts > if now >= zone { floor.min } else { floor.max };
        if volts > limits.power_floor() {
            Zone::Power
        } else if is_in(Zone::Class, class) {
            // Neither a dip nor the fall at power-off is a class event.
            now.max(Zone::Class)
        } else if is_in(Zone::Low, if self.has_discharged { discharged } else { reset }) {
            Zone::Low
        } else {
            Zone::Rest
        }
    }
}

impl Span {
    /// Whether the voltage stops in this span, rather than passing through on its way to `after`.
    pub fn is_plateau(&self, after: Option<Zone>, setup: &Setup) -> bool {
        let limits = &setup.limits;
        let range = match self.zone {
            Zone::Rest | Zone::Power => return true,
            Zone::Low => Band { min: limits.rest_ceiling(), max: limits.class_floor() },
            Zone::Class => Band { min: limits.mark_threshold.at(0.625), max: limits.power_floor() },
        };
        let dwells = self.dwells(range);
        let (most, least) = (*dwells.iter().max().unwrap_or(&0), *dwells.iter().min().unwrap_or(&0));
        match (self.before, after) {
            (Some(before), Some(after)) if (before < self.zone) == (after < self.zone) => true,
            // No ramp or exponential is four times as slow in one part of the zone as in another.
            (Some(_), Some(_)) => most >= 4 * least + setup.debounce(),
            // Detection has two steps, and either may be cut short by the capture.
            (None, _) if self.zone == Zone::Low => most >= setup.debounce(),
            _ => 10 * most >= 7 * self.points.len() && most >= setup.samples_in(limits.shortest_step / 2.0).max(2),
        }
    }

    /// How many points lie in each of some overlapping fifths of `range`.
    fn dwells(&self, range: Band) -> Vec<usize> {
        const TENTHS: usize = 10;
        let mut counts = [0; TENTHS];
        for point in &self.points {
            let share = (f64::from(point.volts.smooth) - range.min) / (range.max - range.min);
            counts[((share * TENTHS as f64) as usize).min(TENTHS - 1)] += 1;
        }
        counts.windows(2).map(|pair| pair[0] + pair[1]).collect()
    }
}
