//! Finds out why no state explains an event.

use std::collections::BTreeSet;

use poecheck_spec::{Confidence, Dimension, End, Provenance, Range, Severity, Side, Spec};

use super::suspects::{Suspect, Suspects};
use crate::replay::closure::graph::{Mode, Order};
use crate::replay::closure::mark::Owner;
use crate::replay::closure::plan::NOW;
use crate::replay::closure::propagate::Waiver;
use crate::replay::fact::{Origin, What};
use crate::replay::finding::{Breach, Window};
use crate::replay::limit::Trouble;
use crate::replay::observer::view::Observer;
use crate::replay::track::history::{History, Rerun};
use crate::replay::track::measure::{Measure, allowed_range};
use crate::replay::track::position::{Knowledge, Observed, Position};
use crate::{Run, Zone};

/// No timer is looked for further out than this, in microseconds.
const FURTHEST: i64 = 1 << 50;

/// What is added to the excess of a timer whose end the log does not show, so that one that it shows comes first.
const UNSEEN: f64 = 0.25;

/// What is behind an event that the usual way of following a log does not explain.
pub(crate) enum Explanation {
    /// Nothing: another order of simultaneous steps, or a value chosen earlier, explains it.
    Innocent(Position),
    /// Timers were outside their ranges. The position follows the log with them let off.
    Timing(Vec<Breach>, Rerun, Suspects),
    /// No timing explains it.
    Unexplained,
}

/// One timer's part in an explanation.
struct Charge {
    breach: Breach,
    /// How far outside its range it was, as the logarithm of its ratio to the limit.
    excess: f64,
    measured: bool,
    assumed: bool,
    /// The events between which it was measured, and whether that was too long.
    span: Option<(Origin, Origin, bool)>,
}

pub(crate) struct Blame<'a> {
    pub observer: &'a mut Observer,
    pub history: &'a History,
    /// Where the port stood before the event.
    pub position: &'a Position,
    pub event: &'a Observed,
    /// Whether a rule on the event's fields is broken. Then only one timer, between logged events, can take the blame.
    pub rule_broken: bool,
}

impl Blame<'_> {
    /// `every_order` is cleared once trying every order has proved too much for this log.
    pub fn cause(&mut self, every_order: &mut bool) -> Result<Explanation, Trouble> {
        let domain = self.history.wide_domain(self.observer, self.event);
        if domain != 0
            && let Some(rerun) = self.rerun(Some(Mode { order: Order::Quick, domain }), &[])?
        {
            return Ok(Explanation::Innocent(rerun.position));
        }
        if *every_order {
            match self.rerun(Some(Mode { order: Order::Every, domain }), &[]) {
                Ok(Some(rerun)) => return Ok(Explanation::Innocent(rerun.position)),
                Err(Trouble::TooLarge) => *every_order = false,
                other => drop(other?),
            }
        }
        let candidates = self.candidates();
        let Some(mut all) = self.rerun(None, &candidates)?.map(|_| candidates) else {
            return Ok(Explanation::Unexplained);
        };
        let mut alone: Vec<(Charge, Rerun)> = Vec::new();
        for &waiver in &all {
            if self.rerun(None, &[waiver])?.is_some() {
                let (mut charges, rerun) = self.charges(&[waiver])?;
                alone.push((charges.remove(0), rerun));
            }
        }
        alone.retain(|(charge, _)| !self.rule_broken || charge.span.is_some());
        if alone.is_empty() && self.rule_broken {
            return Ok(Explanation::Unexplained);
        }
        if alone.iter().any(|(charge, _)| !charge.assumed) {
            alone.retain(|(charge, _)| !charge.assumed);
        }
        if !alone.is_empty() {
            return Ok(self.any_of(alone));
        }
        // One long wait can overrun several timers at once: find a set of which none can be spared.
        for index in (0..all.len()).rev() {
            let spared = all.remove(index);
            if self.rerun(None, &all)?.is_none() {
                all.insert(index, spared);
            }
        }
        let (charges, rerun) = self.charges(&all)?;
        Ok(Explanation::Timing(charges.into_iter().map(|charge| charge.breach).collect(), rerun, Suspects::default()))
    }

    /// A charge for each of some waivers that together explain the log. The log is followed with each bound let off by
    /// not much more than it needs, which leaves out far-fetched readings.
    fn charges(&mut self, waivers: &[Waiver]) -> Result<(Vec<Charge>, Rerun), Trouble> {
        let least = (0..waivers.len()).map(|index| self.least_excess(waivers, index));
        let least: Vec<i64> = least.collect::<Result<_, Trouble>>()?;
        let room = 4 * self.event.fact.uncertainty + 1000;
        let snug = waivers.iter().zip(&least).map(|(waiver, least)| Waiver { by: least + least / 2 + room, ..*waiver });
        let mut rerun = match self.rerun(None, &snug.collect::<Vec<Waiver>>())? {
            Some(rerun) => rerun,
            None => self.rerun(None, waivers)?.ok_or(Trouble::TooLarge)?,
        };
        // A timer that is still overdue can go on for any time.
        rerun.position.waivers.iter_mut().for_each(|waiver| waiver.by = Zone::UNBOUNDED);
        Ok((waivers.iter().zip(least).map(|(&waiver, least)| self.charge(waiver, least, &rerun)).collect(), rerun))
    }

    fn rerun(&mut self, mode: Option<Mode>, waivers: &[Waiver]) -> Result<Option<Rerun>, Trouble> {
        self.history.rerun(self.observer, self.event, mode, waivers)
    }

    fn spec(&self) -> &Spec {
        self.observer.graph.automaton.spec()
    }

    /// Each bound of each parameter that a timer of the view has. Those of assumed figures come last.
    fn candidates(&self) -> Vec<Waiver> {
        let spec = self.spec();
        let mut found = BTreeSet::new();
        for run in self.runs() {
            let parameter = spec[run.id].parameter;
            for end in [End::Min, End::Max] {
                let bounded = match (Waiver { parameter, end, by: 0 }).frees(spec, run) {
                    Some(End::Min) => run.min > 0,
                    Some(End::Max) => run.max != Zone::UNBOUNDED,
                    None => false,
                };
                let assumed = spec[parameter].provenance.confidence == Confidence::Assumed;
                found.extend(bounded.then_some((assumed, parameter, end)));
            }
        }
        found.into_iter().map(|(_, parameter, end)| Waiver { parameter, end, by: Zone::UNBOUNDED }).collect()
    }

    fn runs(&self) -> impl Iterator<Item = &Run> {
        self.observer.graph.automaton.timers.iter().flat_map(|timer| &timer.runs).map(|(_, run)| run)
    }

    /// One violation for explanations that would each do, and a position that keeps them all open.
    fn any_of(&mut self, mut explanations: Vec<(Charge, Rerun)>) -> Explanation {
        explanations.sort_by(|(a, _), (b, _)| a.excess.total_cmp(&b.excess));
        let mut all = explanations[0].1.clone();
        let mut suspects: Vec<(Charge, Position)> = Vec::new();
        for (charge, Rerun { position, .. }) in explanations {
            if let (Knowledge::At(mine), Knowledge::At(theirs)) = (&mut all.position.knowledge, &position.knowledge)
                && !suspects.is_empty()
            {
                *mine = self.observer.union(mine, theirs);
                all.position.waivers.extend(position.waivers.iter().copied());
            }
            // A span that overran a longer limit has overrun the shorter ones too, which adds nothing.
            if !suspects.iter().any(|(likelier, _)| likelier.span.is_some() && likelier.span == charge.span) {
                suspects.push((charge, position));
            }
        }
        let suspects = Suspects::new(
            suspects
                .into_iter()
                .map(|(Charge { breach, measured, .. }, position)| Suspect { breach, measured, position })
                .collect(),
        );
        Explanation::Timing(vec![suspects.breach()], all, suspects)
    }

    /// Says how a timer was out, whose bound has to be let off by `least_excess` or more.
    fn charge(&self, waiver: Waiver, least_excess: i64, rerun: &Rerun) -> Charge {
        let outside = |measure: &&Measure| {
            measure.parameter == waiver.parameter
                && (measure.allowed.min.is_some_and(|min| measure.greatest < min)
                    || measure.allowed.max.is_some_and(|max| measure.least > max))
        };
        let time = |micros: i64| Dimension::Time.show(micros);
        let fact = &self.event.fact;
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
            let since = self.position.stamps.nearest(at - bound);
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
        let breach = Breach {
            origin,
            time: at,
            severity: Severity::Violation,
            rules: vec![parameter.name.clone()],
            side: parameter.side,
            message: format!("{about} lasted {seen}; allowed {}", range.show(Dimension::Time)),
            provenance: self.provenance(waiver, range),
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
        let runs = self.runs().filter(|run| waiver.frees(self.spec(), run).is_some() && self.range_of(run) == range);
        runs.map(|run| run.case)
            .next()
            .flatten()
            .map_or(&parameter.provenance, |case| &parameter.cases()[case].provenance)
            .clone()
    }

    /// By how little the bound can be let off for the log to be explained.
    fn least_excess(&mut self, waivers: &[Waiver], index: usize) -> Result<i64, Trouble> {
        let mut waivers = waivers.to_vec();
        let (mut too_little, mut enough) = (0, FURTHEST);
        while enough - too_little > 1 {
            // Doubling first finds the usual small excess in a few tries.
            let middle = (too_little + (enough - too_little) / 2).min(1000.max(too_little * 8));
            waivers[index].by = middle;
            match self.rerun(None, &waivers)? {
                Some(_) => enough = middle,
                None => too_little = middle,
            }
        }
        Ok(enough)
    }

    /// The violation for an event that the diagrams cannot give here at any time.
    pub fn out_of_sequence(&mut self, name_of: &dyn Fn(What) -> String) -> Result<Breach, Trouble> {
        let fact = &self.event.fact;
        let mode = self.observer.usual_mode(fact);
        let (set, label) = self.position.departure(self.observer, self.event, mode)?;
        let instead = self.observer.paths(set.config, label)?.instead & !self.event.marks;
        let spec = self.spec();
        let owners = |marks: u128| {
            let all = self.observer.graph.marks.iter().enumerate();
            all.filter(move |(bit, _)| marks >> bit & 1 == 1).map(|(_, mark)| mark.owner)
        };
        let words = |owner: Owner| match owner {
            Owner::State(key) => name_of(What::State(key)),
            Owner::Observation(index) => {
                let observation = &spec.observations[index];
                let (event, same) = (&spec[observation.event], fact.what == What::Event(observation.event));
                let fields = observation.is.iter().filter(|_| same).map(|&(field, value)| {
                    format!(" {}={}", event.fields[field].name, spec.show(event.fields[field].ty, value))
                });
                event.name.clone() + &fields.collect::<String>()
            }
        };
        let allowed: indexmap::IndexSet<String> = owners(instead).map(words).collect();
        let allowed = if allowed.is_empty() { "nothing".to_owned() } else { Vec::from_iter(allowed).join(", ") };
        let observation = owners(self.event.marks).find_map(|owner| match owner {
            Owner::Observation(index) => Some(&spec.observations[index]),
            Owner::State(_) => None,
        });
        let seen = match owners(self.event.marks).collect::<Vec<Owner>>()[..] {
            [] => "the log goes on with an event missing".to_owned(),
            [only] => format!("{} cannot come here", words(only)),
            _ => format!("{} cannot come here", name_of(fact.what)),
        };
        Ok(Breach {
            origin: fact.origin,
            time: fact.time,
            severity: Severity::Violation,
            rules: vec![observation.map_or("sequence", |observation| &observation.rule).to_owned()],
            side: observation.map_or(Side::Link, |observation| observation.side),
            message: format!("{seen}; of the recorded events the diagrams allow {allowed}"),
            provenance: Provenance { confidence: Confidence::Reconstructed, ..Provenance::default() },
            window: None,
        })
    }
}
