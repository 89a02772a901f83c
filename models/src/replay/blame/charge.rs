//! Says how far a timer was outside its range.

use poecheck_spec::{Confidence, Dimension, End, Provenance, Range, Severity, Spec};

use crate::Run;
use crate::replay::closure::plan::NOW;
use crate::replay::closure::propagate::Waiver;
use crate::replay::fact::{Fact, Origin};
use crate::replay::finding::{Breach, Timing, Window};
use crate::replay::observer::view::Observer;
use crate::replay::track::history::Rerun;
use crate::replay::track::measure::{Measure, Stamps, allowed_range};
use crate::replay::track::position::{Knowledge, Position};

/// What is added to the excess of a timer whose end the log does not show, so that one that it shows comes first.
const UNSEEN: f64 = 0.25;

/// One timer's part in an explanation.
pub(crate) struct Charge {
    pub breach: Breach,
    /// How far outside its range it was, as the logarithm of its ratio to the limit.
    pub excess: f64,
    pub measured: bool,
    pub assumed: bool,
    /// The events between which it was measured, and whether that was too long.
    pub span: Option<(Origin, Origin, bool)>,
}

/// What a charge is drawn from: the event that no run gives, and the timestamps before it.
pub(crate) struct Evidence<'a> {
    pub observer: &'a Observer,
    pub fact: &'a Fact,
    pub stamps: &'a Stamps,
}

impl Evidence<'_> {
    fn spec(&self) -> &Spec {
        self.observer.graph.automaton.spec()
    }

    /// Says how a timer was out, whose bound has to be let off by `least_excess` or more.
    pub fn charge(&self, waiver: Waiver, least_excess: i64, rerun: &Rerun) -> Charge {
        let outside = |measure: &&Measure| {
            measure.parameter == waiver.parameter
                && (measure.allowed.min.is_some_and(|min| measure.greatest < min)
                    || measure.allowed.max.is_some_and(|max| measure.least > max))
        };
        let time = |micros: i64| Dimension::Time.show(micros);
        let fact = self.fact;
        let (mut origin, mut at) = (fact.origin, fact.time);
        let (seen, lasted, range, start);
        let measured = rerun.measures.iter().rfind(outside);
        if let Some(measure) = measured {
            let Measure { least, greatest, allowed, .. } = *measure;
            (origin, at, range) = (measure.until, measure.ended, allowed);
            lasted = if allowed.min.is_some_and(|min| greatest < min) { greatest } else { least };
            seen = if least == greatest { time(least) } else { format!("{} to {}", time(least), time(greatest)) };
            start = Some((at - greatest, measure.since));
        } else {
            let overdue = self.overdue(&rerun.position, waiver);
            range = overdue.map_or_else(|| self.widest(waiver), |(range, _)| range);
            let late = overdue.is_some() || range.min.is_none() || waiver.end == End::Max;
            let bound = match overdue {
                Some((_, elapsed)) => elapsed,
                None if late => range.max.unwrap_or(0).saturating_add(least_excess),
                None => (range.min.unwrap_or(0) - least_excess).max(0),
            };
            // Where the bound is the time since a logged event, less the benefit of the doubt, give that time.
            let since = self.stamps.nearest(at - bound);
            start =
                since.filter(|(started, _)| overdue.is_some() || (at - started - bound).abs() <= 2 * fact.uncertainty);
            let exact =
                start.map(|(started, _)| at - started).filter(|exact| (exact - bound).abs() <= 2 * fact.uncertainty);
            lasted = exact.filter(|_| fact.uncertainty < bound / 100).unwrap_or(bound);
            seen = format!("{} {}", if late { "at least" } else { "at most" }, time(lasted));
        }
        let parameter = &self.spec()[waiver.parameter];
        let limit = range.max.filter(|&max| lasted > max).or(range.min).unwrap_or(1);
        let about = if parameter.about.is_empty() { &parameter.name } else { &parameter.about };
        let timing = match measured {
            Some(&Measure { least, greatest, uncertainty, .. }) => {
                Timing { count: 1, least, greatest, uncertainty, allowed: range }
            }
            None => {
                Timing { count: 1, least: lasted, greatest: lasted, uncertainty: 2 * fact.uncertainty, allowed: range }
            }
        };
        let breach = Breach {
            origin,
            time: at,
            severity: Severity::Violation,
            rules: vec![parameter.name.clone()],
            side: parameter.side,
            message: format!("{about} lasted {seen}; allowed {}", range.show(Dimension::Time)),
            provenance: self.provenance(waiver, range),
            timing: Some((waiver.parameter, timing)),
            rank: None,
            window: start.map(|(started, since)| Window { since, started, allowed: range }),
        };
        let excess =
            (lasted.max(1) as f64 / limit.max(1) as f64).ln().abs() + if measured.is_some() { 0.0 } else { UNSEEN };
        let span = start.map(|(_, since)| (since, origin, lasted > limit));
        Charge {
            breach,
            excess,
            span,
            measured: measured.is_some(),
            assumed: parameter.provenance.confidence == Confidence::Assumed,
        }
    }

    fn range_of(&self, run: &Run) -> Range {
        allowed_range(self.spec()[run.id].expiry, run.min, run.max)
    }

    /// The range and least age of the waived timer, if it is still running past its limit in every state.
    fn overdue(&self, position: &Position, waiver: Waiver) -> Option<(Range, i64)> {
        let Knowledge::At(set) = &position.knowledge else { return None };
        let groups = self.observer.groups(set.config);
        let ages = set.zones.iter().map(|(group, zone)| {
            let runs = self.observer.graph.runs(groups[*group as usize].shape).iter().enumerate();
            let waived = runs.filter(|(_, run)| waiver.frees(self.spec(), run).is_some());
            let ages = waived.map(|(k, run)| (zone.least(NOW + 1 + k), run));
            ages.filter(|(age, run)| *age > run.max).max_by_key(|(age, _)| *age)
        });
        let (age, run) = ages.collect::<Option<Vec<_>>>()?.into_iter().min_by_key(|(age, _)| *age)?;
        Some((self.range_of(run), age))
    }

    /// The widest range of the waived parameter among the timers that have run.
    fn widest(&self, waiver: Waiver) -> Range {
        let runs = self.observer.graph.shapes.iter().flatten().filter(|run| waiver.frees(self.spec(), run).is_some());
        let wider = |a: Range, b: Range| Range { min: a.min.min(b.min), max: a.max.zip(b.max).map(|(a, b)| a.max(b)) };
        runs.map(|run| self.range_of(run)).reduce(wider).unwrap_or_default()
    }

    /// That of the case in force, if the range is one case's.
    fn provenance(&self, waiver: Waiver, range: Range) -> Provenance {
        let parameter = &self.spec()[waiver.parameter];
        let runs =
            self.observer.runs().filter(|run| waiver.frees(self.spec(), run).is_some() && self.range_of(run) == range);
        runs.map(|run| run.case)
            .next()
            .flatten()
            .map_or(&parameter.provenance, |case| &parameter.cases()[case].provenance)
            .clone()
    }
}
