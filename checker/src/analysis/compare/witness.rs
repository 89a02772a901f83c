//! Looking for a synthetic trace that two specs judge differently.
//!
//! The candidates are short random runs of the first spec, each with one event added, moved, left out or given other
//! field values. Finding none proves nothing.

use std::cmp::Reverse;
use std::time::Instant;

use poecheck_models::{Dice, Fact, Habits, Races, Recorder, Scenario, Simulator, What};
use poecheck_spec::{Dimension, EventId, Expr, FamilyId, Field, Spec, Type, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::traces::flip;
use crate::analysis::replay::{Conformance, Header, Input, ReplayReport, Replayer, Request, write_trace};
use crate::analysis::subject::Subject;

/// How many runs are made of each family, the steps in one, and the events kept of it.
const RUNS: usize = 6;
const STEPS: usize = 120;
const EVENTS: usize = 24;
/// How many runs are varied for one event, and how many variants are drawn.
const VARIED: usize = 3;
const VARIANTS: usize = 120;
/// How many variants have each field taken through all its values.
const SWEEPS: usize = 2;
/// How many more are tried for another verdict, once one with other warnings is found.
const SECOND_TRIES: usize = 24;
const NAME: &str = "a generated trace";

/// A trace, and what each spec makes of it.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Witness {
    pub trace: String,
    pub before: Conformance,
    pub after: Conformance,
    /// The first violation or warning that only one of them finds.
    pub finding: Option<String>,
}

/// A run as a log shows it.
struct Shown {
    inputs: Vec<(VariableId, i64)>,
    recorded: Vec<EventId>,
    facts: Vec<Fact>,
}

/// A run with one event varied.
#[derive(Clone, PartialEq)]
struct Variant {
    /// Which run it comes from.
    run: usize,
    facts: Vec<Fact>,
    /// Where the event stands, unless it is left out.
    at: Option<usize>,
}

/// The candidates of one spec. Their verdicts are kept, so that many specs can be tried against it.
pub(crate) struct Witnesses<'a> {
    subject: &'a Subject,
    replayer: Replayer<'a>,
    deadline: Option<Instant>,
    runs: Option<Vec<Shown>>,
    judged: FxHashMap<String, Option<ReplayReport>>,
}

impl<'a> Witnesses<'a> {
    /// `request` has `subject` judge every log.
    pub fn new(subject: &'a Subject, request: &'a Request, deadline: Option<Instant>) -> Self {
        Self { subject, replayer: Replayer::new(request), deadline, runs: None, judged: FxHashMap::default() }
    }

    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| deadline < Instant::now())
    }

    /// A short candidate about `event` that `other` judges differently, with another verdict if one is at hand. With
    /// `rule`, only the candidates that break it are put to `other`.
    pub fn find(&mut self, other: &mut Replayer<'_>, event: EventId, rule: Option<&str>) -> Option<Witness> {
        let (subject, spec) = (self.subject, &*self.subject.spec);
        let values: Vec<Vec<i64>> = spec[event].fields.iter().map(|field| telling_values(spec, event, field)).collect();
        let mut open = variants(self.runs.get_or_insert_with(|| runs(subject)), event, &values);
        let (mut warned, mut left, mut sweeps) = (None, usize::MAX, SWEEPS);
        while let Some(variant) = open.pop().filter(|_| left > 0 && !self.is_late()) {
            left -= 1;
            let trace = variant.text(subject, self.runs.as_deref()?, event);
            let input = [Input::text(NAME, &trace)];
            let before = self.judged.entry(trace.clone()).or_insert_with(|| self.replayer.replay(&input, None).ok());
            let Some(before) = before.as_ref().filter(|own| rule.is_none_or(|rule| Self::breaks(own, rule))) else {
                continue;
            };
            let Ok(after) = other.replay(&input, None) else { continue };
            match difference(before, &after) {
                Some(finding) => {
                    let witness = Witness { trace, before: before.verdict, after: after.verdict, finding };
                    if witness.before != witness.after {
                        return Some(witness);
                    }
                    (warned, left) = (warned.or(Some(witness)), left.min(SECOND_TRIES));
                }
                // Both find the rule broken, so a milder value may part them.
                None if rule.is_some() && sweeps > 0 => {
                    sweeps -= 1;
                    open.extend(variant.with_each(&values));
                }
                None => {}
            }
        }
        warned
    }

    pub fn breaks(report: &ReplayReport, rule: &str) -> bool {
        let mut found = report.ports.iter().flat_map(|port| port.violations.iter().chain(&port.warnings));
        found.any(|own| own.rules.iter().any(|name| name == rule))
    }
}

impl Variant {
    fn text(&self, subject: &Subject, runs: &[Shown], event: EventId) -> String {
        let Shown { inputs, recorded, .. } = &runs[self.run];
        let recorded: Vec<EventId> =
            recorded.iter().copied().chain((!recorded.contains(&event)).then_some(event)).collect();
        let header = Header { comment: "A synthetic trace.", spec: &subject.source, inputs, recorded: &recorded };
        write_trace(&subject.spec, &header, &self.facts, self.facts.last().map_or(0, |last| last.time))
    }

    /// The same with each other value in one field that the event gives.
    fn with_each(&self, values: &[Vec<i64>]) -> Vec<Self> {
        let Some(at) = self.at else { return Vec::new() };
        let given = values.iter().enumerate().filter(|&(field, _)| self.facts[at].values[field].is_some());
        let changed =
            given.flat_map(|(field, values)| values.iter().map(move |&value| (field, value))).map(|(field, value)| {
                let mut variant = self.clone();
                variant.facts[at].values[field] = Some(value);
                variant
            });
        changed.filter(|variant| variant != self).take(VARIANTS).collect()
    }
}

/// `None` if two reports have the same verdicts and as many warnings. Otherwise what one of them finds, if anything.
pub(crate) fn difference(before: &ReplayReport, after: &ReplayReport) -> Option<Option<String>> {
    let warnings = |report: &ReplayReport| {
        report.ports.iter().flat_map(|port| &port.warnings).map(|own| own.message.clone()).collect::<Vec<_>>()
    };
    let (was, is) = (warnings(before), warnings(after));
    match flip(NAME, before, after) {
        Some(flip) => Some(flip.message),
        None if was.len() == is.len() => None,
        None => Some(was.iter().chain(&is).find(|own| was.contains(own) != is.contains(own)).cloned()),
    }
}

fn runs(subject: &Subject) -> Vec<Shown> {
    let (mut dice, mut runs) = (Dice(0), Vec::new());
    for family in (0..subject.spec.families.len()).map(FamilyId) {
        let scenarios = Scenario::all(&subject.spec, family).unwrap_or_default();
        for index in (0..RUNS).filter(|_| !scenarios.is_empty()) {
            let scenario = dice.pick(&scenarios);
            let habits = Habits { calm: index == 0, races: Races::Uninterrupted, end: None };
            // A run that meets a fault in the spec is of no use here, and `check` reports it.
            let shown = scenario.automaton().and_then(|automaton| {
                let mut facts = Simulator::new(&automaton, habits, dice.roll())?.run(STEPS)?.facts(&automaton)?;
                facts.truncate(EVENTS);
                Ok(Shown { inputs: scenario.inputs.clone(), recorded: Recorder::new(&automaton).recorded(), facts })
            });
            runs.extend(shown.ok().filter(|shown| !shown.facts.is_empty()));
        }
    }
    runs
}

/// Runs that put `event` to the test, the shortest last. `values` are those to try in each of its fields.
fn variants(runs: &[Shown], event: EventId, values: &[Vec<i64>]) -> Vec<Variant> {
    let (mut dice, is_it) = (Dice(1), |fact: &Fact| fact.what == What::Event(event));
    let mut chosen: Vec<usize> = (0..runs.len()).collect();
    chosen.sort_by_key(|&run| {
        let kinds: FxHashSet<What> = runs[run].facts.iter().map(|fact| fact.what).collect();
        (!kinds.contains(&What::Event(event)), Reverse(kinds.len()))
    });
    chosen.truncate(VARIED);
    let mut variants = Vec::new();
    for _ in (0..VARIANTS).filter(|_| !chosen.is_empty()) {
        let run = *dice.pick(&chosen);
        let whole = &runs[run].facts;
        let places: Vec<usize> = (0..whole.len()).filter(|&at| is_it(&whole[at])).collect();
        let own = (!places.is_empty()).then(|| *dice.pick(&places));
        let at = own.filter(|_| !dice.one_in(3)).unwrap_or_else(|| dice.below(whole.len() + 1));
        let mut facts = whole[..at].to_vec();
        let mut fact = Fact { what: What::Event(event), ..whole[own.unwrap_or(0)].clone() };
        if own.is_none() {
            fact.values = values.iter().map(|_| None).collect();
        }
        for (value, values) in fact.values.iter_mut().zip(values).filter(|(_, values)| !values.is_empty()) {
            let is_drawn = if own.is_some() { dice.one_in(3) } else { !dice.one_in(5) };
            if is_drawn {
                *value = Some(*dice.pick(values));
            }
        }
        if own != Some(at) || dice.one_in(3) {
            fact.time = facts.last().map_or(0, |last| last.time) + dice.pick(&[1_000, 30_000, 1_000_000, 20_000_000]);
        }
        // What follows shows an event that is missing, or a value that was to be remembered.
        let later = whole[at..].iter().skip(usize::from(own == Some(at))).filter(|next| next.time >= fact.time);
        let later: Vec<Fact> = later.take(*dice.pick(&[0, 0, 2, EVENTS])).cloned().collect();
        let is_kept = later.is_empty() || own != Some(at) || !dice.one_in(3);
        facts.extend(is_kept.then_some(fact).into_iter().chain(later));
        let variant = Variant { run, facts, at: is_kept.then_some(at) };
        variants.extend((!variants.contains(&variant)).then_some(variant));
    }
    variants.sort_by_key(|variant| Reverse(variant.facts.len()));
    variants
}

/// The values of a field, or for a quantity those around each figure that the event's rules compare with.
fn telling_values(spec: &Spec, event: EventId, field: &Field) -> Vec<i64> {
    let dimension = match field.ty {
        Type::Quantity(dimension) if field.values.is_empty() => dimension,
        Type::Bool => return vec![0, 1],
        _ => return field.values.clone(),
    };
    let mut figures = vec![1000 * dimension.per_si_unit()];
    let rules = spec.observations.iter().filter(|own| own.event == event).flat_map(|own| &own.rules);
    for condition in rules.flat_map(|rule| rule.when.iter().chain([&rule.require])) {
        spec.walk(&condition.expr, &mut |part| match part {
            Expr::Constant(value) if *value > 1 || dimension == Dimension::Number => figures.push(*value),
            Expr::Parameter { id, end, .. } if spec[*id].dimension == dimension => {
                figures.extend(spec[*id].ranges().into_iter().filter_map(|(_, range)| range.end(*end)));
            }
            _ => {}
        });
    }
    let around = |value: i64| [value - (value / 10).max(1), value, value + (value / 10).max(1)];
    let mut values: Vec<i64> = figures.into_iter().flat_map(around).chain([0]).filter(|&value| value >= 0).collect();
    values.sort_unstable();
    values.dedup();
    values
}
