//! Names each plateau by what came before it, and each edge by the plateaus that it joins.

use std::mem;

use super::happening::{Happening, Stage, What};
use super::measure::{Step, When, between, mean, usual_volts};
use super::plateau::{Phase, Plateau};
use super::powered::{self, Powered};
use super::samples::Sample;
use super::signal::{Filter, Point, Setup, volts};
use super::zones::{Cut, Span, Zone, Zones};

/// Turns samples into happenings. A plateau's are known when the next one has ended.
pub(super) struct Decoder {
    filter: Filter,
    zones: Zones,
    sequence: Sequence,
}

impl Decoder {
    pub fn new(setup: Setup) -> Self {
        let sequence = Sequence {
            setup,
            found: Vec::new(),
            previous: None,
            passage: Vec::new(),
            powered: None,
            lead_in: LeadIn::default(),
            doubted: Vec::new(),
            first_dismissed: None,
        };
        Self { filter: Filter::new(setup), zones: Zones::new(setup), sequence }
    }

    pub fn push(&mut self, sample: &Sample) {
        if let Some(point) = self.filter.push(sample) {
            self.push_point(point);
        }
    }

    fn push_point(&mut self, point: Point) {
        match self.zones.push(point) {
            None => {}
            Some(Cut::Ended { span, next }) => self.sequence.span(span, Some(next.zone), &next.points),
            Some(Cut::Long { span, kept }) => {
                let spare = span.points.len() - kept;
                if span.zone == Zone::Power {
                    self.sequence.power(&span.points, spare);
                }
                span.points.drain(if span.zone == Zone::Power { 0 } else { kept }..spare);
            }
        }
    }

    /// Ends the capture. Gives the time up to which nothing went unreported.
    pub fn finish(&mut self) -> Option<f64> {
        self.filter.rest().into_iter().for_each(|point| self.push_point(point));
        let (span, straying) = self.zones.finish()?;
        Some(self.sequence.finish(span, &straying))
    }

    /// What has been found since the last call, in time order.
    pub fn take(&mut self) -> Vec<Happening> {
        mem::take(&mut self.sequence.found)
    }

    /// The line of the first pulse in the class range that belonged to no sequence.
    pub fn first_dismissed(&self) -> Option<u64> {
        self.sequence.first_dismissed
    }
}

/// What is reported only if a class event or power follows.
#[derive(Default)]
struct LeadIn {
    happening: Option<Happening>,
    /// When a detection or a classification last gave reason to expect a class event.
    ended: Option<f64>,
}

struct Sequence {
    setup: Setup,
    found: Vec<Happening>,
    previous: Option<Plateau>,
    /// The points since `previous`, which stopped nowhere.
    passage: Vec<Point>,
    powered: Option<Powered>,
    lead_in: LeadIn,
    /// A lone pulse in the class range. A PSE that probes an open port makes these too, so it counts only before power.
    doubted: Vec<Happening>,
    first_dismissed: Option<u64>,
}

impl Sequence {
    fn span(&mut self, mut span: Span, after: Option<Zone>, following: &[Point]) {
        if span.zone == Zone::Power {
            span.points.extend(following);
            let end = powered::power_off(&span.points, &self.setup);
            let on = between(&span.points, f64::NEG_INFINITY, end.earliest).len();
            self.power(&span.points, on);
            self.powered = None;
            self.found.push(What::PowerOff.at(end));
            // What follows has a level to come from, and no part in the last sequence.
            self.previous = Some(Plateau { phase: Phase::Rest, points: vec![span.points[0]], start: None });
        } else if span.is_plateau(after, &self.setup) {
            let phase = self.phase_of(&span);
            let head = &span.points[..span.points.len().min(6 * self.setup.debounce() + 2 * self.passage.len())];
            let to = usual_volts(if span.zone == Zone::Rest { head } else { &span.points });
            let start = self.arrive(Some(phase), to, &span.points);
            self.previous = Some(Plateau { phase, points: span.points, start });
        } else {
            self.passage.append(&mut span.points);
        }
    }

    /// Reads the first `on` points of a powered span, opening it first if need be.
    fn power(&mut self, points: &[Point], on: usize) {
        let mut found = Vec::new();
        let mut powered = self.powered.take().unwrap_or_else(|| {
            // The rise often pauses while the PD's capacitor charges, so only its first part is timed.
            let start = self.arrive(None, self.setup.limits.power_floor(), points);
            Powered::open(start, &points[..on], self.setup, &mut found)
        });
        powered.read(&points[..on], &mut found);
        self.powered = Some(powered);
        self.report(found);
    }

    fn phase_of(&self, span: &Span) -> Phase {
        let limits = &self.setup.limits;
        let before = self.previous.as_ref().map(|previous| previous.phase);
        let step = self.setup.samples_in(limits.shortest_step).max(2);
        let dwells_between = |low: f64, high: f64| {
            span.points.iter().filter(|point| (low..high).contains(&f64::from(point.volts.smooth))).count() >= step
        };
        let was_detecting = matches!(self.lead_in.happening, Some(Happening { what: What::DetectDone, .. }));
        let is_a_step = dwells_between(limits.rest_ceiling(), f64::INFINITY)
            || (was_detecting || span.points.len() >= step) && mean(&span.points, volts) >= limits.detect.min;
        match (span.zone, before) {
            (Zone::Class, _) => Phase::Class { follows_mark: before == Some(Phase::Mark) },
            (Zone::Low, Some(Phase::Class { .. })) if usual_volts(&span.points) > limits.rest_ceiling() => Phase::Mark,
            (Zone::Low, None) if !dwells_between(limits.detect.min, 0.85 * limits.mark.min) => Phase::Unsure,
            (Zone::Low, _) if is_a_step => Phase::Detection,
            _ => Phase::Rest,
        }
    }

    /// Times the edge into `next` (`None` for power), and reports the plateau that it ends.
    fn arrive(&mut self, next: Option<Phase>, to: f64, points: &[Point]) -> Option<When> {
        let passage = mem::take(&mut self.passage);
        let previous = self.previous.take()?;
        // Detection has several levels, and only the last matters.
        let tail = match previous.phase {
            Phase::Class { .. } | Phase::Mark => previous.points.len(),
            _ => previous.points.len().min(6 * self.setup.debounce() + 3 * passage.len()),
        };
        let tail = &previous.points[previous.points.len() - tail..];
        let step = Step { value: volts, from: usual_volts(tail), to, noise: self.setup.noise };
        let edge = step.edge(&[tail, &passage, points].concat());
        self.leave(&previous, Some(edge), matches!(next, None | Some(Phase::Mark)));
        match next {
            None => {
                let delay = self.setup.limits.power_on_delay;
                if self.doubted.first().is_some_and(|pulse| edge.earliest - pulse.time() <= delay) {
                    self.found.append(&mut self.doubted);
                }
                let detection = self.lead_in.happening.filter(|lead_in| matches!(lead_in.what, What::DetectDone));
                self.found.extend(detection.into_iter().chain([What::PowerUp.at(edge)]));
                self.lead_in = LeadIn::default();
            }
            Some(Phase::Mark) => self.found.push(What::MarkEvent.at(edge)),
            Some(Phase::Rest) => return Some(edge),
            Some(_) => {}
        }
        self.dismiss_doubted();
        Some(edge)
    }

    /// `goes_on` says that a mark or power follows, which no stray pulse has.
    fn leave(&mut self, plateau: &Plateau, end: Option<When>, goes_on: bool) {
        let ended = end.map(|end| end.latest);
        let reset = LeadIn { happening: end.map(|end| What::ClassReset.at(end)), ended };
        match plateau.phase {
            Phase::Rest => {}
            Phase::Unsure => self.lead_in = LeadIn { happening: None, ended },
            Phase::Detection => self.lead_in = LeadIn { happening: end.map(|end| What::DetectDone.at(end)), ended },
            Phase::Mark => {
                self.found.extend(plateau.voltage(Stage::Mark, end, &self.setup));
                self.lead_in = reset;
            }
            Phase::Class { follows_mark } => {
                let lead_in = mem::take(&mut self.lead_in);
                let delay = lead_in.ended.map(|ended| plateau.points[0].time - ended);
                let mut found = plateau.class_event(end, &self.setup);
                found.sort_by(|a, b| a.time().total_cmp(&b.time()));
                let found = lead_in.happening.filter(|_| !follows_mark).into_iter().chain(found);
                if goes_on || delay.is_some_and(|delay| delay <= self.setup.limits.power_on_delay) {
                    self.found.extend(found);
                    self.lead_in = reset;
                } else {
                    self.doubted = found.collect();
                }
            }
        }
    }

    fn finish(&mut self, span: Span, straying: &[Point]) -> f64 {
        let last = span.points[span.points.len() - 1];
        let mut known_until = last.time;
        if span.zone != Zone::Power || f64::from(last.volts.smooth) < self.setup.limits.pd_on.min {
            self.span(span, None, straying);
        } else {
            known_until = powered::surely_on_until(&span.points, &self.setup).unwrap_or(known_until);
            self.power(&span.points, span.points.len());
        }
        // An unfinished edge may have ended the last plateau as soon as it left its level.
        if let Some(previous) = self.previous.take() {
            let unfinished = self.passage.first().or(straying.first()).map(|point| When {
                earliest: point.time - self.setup.limits.shortest_step / 2.0,
                latest: point.time,
                line: point.line,
            });
            known_until = unfinished.map_or(known_until, |edge| edge.latest);
            self.leave(&previous, unfinished, false);
        }
        self.dismiss_doubted();
        known_until
    }

    fn dismiss_doubted(&mut self) {
        self.first_dismissed = self.first_dismissed.or(self.doubted.last().map(|pulse| pulse.when.line));
        self.doubted.clear();
    }

    fn report(&mut self, mut found: Vec<Happening>) {
        found.sort_by(|a, b| a.time().total_cmp(&b.time()));
        self.found.append(&mut found);
    }
}
